// The record's entries in memory. As objects, a million of them would take a third of a gibibyte in every process.
import type { Entry, TextFile } from './lines.js';

/** What an entry says besides its path, numbers and fingerprints. Most entries share theirs with many others. */
export interface Outline extends Omit<Entry, OwnField> {
  hasText: boolean;
}

type OwnField = 'path' | 'at' | 'size' | 'modifiedMs' | 'changedMs' | 'fingerprint' | 'text' | 'earlier';

/** What few entries have. */
interface Extras {
  earlier?: string[];
  textPath?: string;
}

/** A row of numbers. One that an entry lacks is NaN. */
const column = { at: 0, size: 1, modifiedMs: 2, changedMs: 3, textSize: 4, textModifiedMs: 5, outline: 6 };
const numbersInRow = 7;
/** A row of bytes: the source's fingerprint, then the text's. One that an entry lacks is zeros. */
const fingerprintBytes = 8;
const noFingerprint = '00'.repeat(fingerprintBytes);

/** Behaves as a map by path, but gives a new object for each call. */
export class EntryTable {
  private readonly rows = new Map<string, number>();
  private readonly extras = new Map<string, Extras>();
  private readonly outlines: Outline[] = [];
  private readonly outlineIndexes = new Map<string, number>();
  private numbers = new Float64Array(0);
  private fingerprints = Buffer.alloc(0);
  private rowCount = 0;
  private lastOutlineIndex = 0;
  /** Made on first use, since only a process that converts needs it. */
  private twins: { sizes: Set<number>; paths: Map<number, string> } | undefined;

  get size(): number {
    return this.rows.size;
  }

  has(path: string): boolean {
    return this.rows.has(path);
  }

  keys(): Iterable<string> {
    return this.rows.keys();
  }

  get(path: string): Entry | undefined {
    const row = this.rows.get(path);
    return row === undefined ? undefined : this.entryAt(path, row);
  }

  /** Only those whose path passes the test are made. */
  *values(test: (path: string) => boolean = () => true): Generator<Entry> {
    for (const [path, row] of this.rows) {
      if (test(path)) yield this.entryAt(path, row);
    }
  }

  /** Many times quicker than `get`. */
  outlineOf(path: string): Outline | undefined {
    const row = this.rows.get(path);
    return row === undefined ? undefined : this.outlineAt(row);
  }

  textPathOf(path: string): string | undefined {
    if (!this.outlineOf(path)?.hasText) return undefined;
    return this.extras.get(path)?.textPath ?? `${path}.txt`;
  }

  /** Whether it is worth taking the fingerprint of a file of this size, to look for its twin. */
  hasTextOfSize(size: number): boolean {
    return this.indexed().sizes.has(size);
  }

  /** One of the entries that have a text, and whose source has this fingerprint. */
  withFingerprint(fingerprint: string): Entry | undefined {
    const path = this.indexed().paths.get(keyOf(Buffer.from(fingerprint, 'hex'), 0));
    const entry = path === undefined ? undefined : this.get(path);
    return entry?.fingerprint === fingerprint ? entry : undefined;
  }

  set(entry: Entry): void {
    const { path, text, earlier } = entry;
    const row = this.rows.get(path) ?? this.addRow(path);
    const start = row * numbersInRow;
    const { numbers } = this;
    numbers[start + column.at] = entry.at;
    numbers[start + column.size] = entry.size;
    numbers[start + column.modifiedMs] = entry.modifiedMs;
    numbers[start + column.changedMs] = entry.changedMs ?? NaN;
    numbers[start + column.textSize] = text?.size ?? NaN;
    numbers[start + column.textModifiedMs] = text?.modifiedMs ?? NaN;
    numbers[start + column.outline] = this.outlineIndexOf(entry);
    const both = (entry.fingerprint || noFingerprint) + (text?.fingerprint || noFingerprint);
    this.fingerprints.write(both, row * 2 * fingerprintBytes, 2 * fingerprintBytes, 'hex');
    if (earlier || text?.path !== undefined) this.extras.set(path, { earlier, textPath: text?.path });
    else if (this.extras.size > 0) this.extras.delete(path);
    this.index(path, row);
  }

  /** Its row is not used again. The record is read anew when it is merged, and that frees it. */
  delete(path: string): void {
    this.rows.delete(path);
    this.extras.delete(path);
  }

  clear(): void {
    for (const map of [this.rows, this.extras, this.outlineIndexes]) map.clear();
    this.outlines.length = 0;
    this.rowCount = 0;
    this.twins = undefined;
  }

  private entryAt(path: string, row: number): Entry {
    const { numbers } = this;
    const start = row * numbersInRow;
    const outline = this.outlineAt(row);
    const extras = this.extras.get(path);
    const both = this.fingerprints.toString(
      'hex',
      row * 2 * fingerprintBytes,
      (row + 1) * 2 * fingerprintBytes,
    );
    const fingerprint = both.slice(0, noFingerprint.length);
    const changedMs = numbers[start + column.changedMs] as number;
    const text: TextFile = {
      path: extras?.textPath,
      size: numbers[start + column.textSize] as number,
      modifiedMs: numbers[start + column.textModifiedMs] as number,
      fingerprint: both.slice(noFingerprint.length),
    };
    // Spelt out, because spreading the outline would take several times as long.
    return {
      path,
      at: numbers[start + column.at] as number,
      size: numbers[start + column.size] as number,
      modifiedMs: numbers[start + column.modifiedMs] as number,
      changedMs: Number.isNaN(changedMs) ? undefined : changedMs,
      fingerprint: fingerprint === noFingerprint ? undefined : fingerprint,
      text: outline.hasText ? text : undefined,
      earlier: extras?.earlier,
      recipe: outline.recipe,
      format: outline.format,
      innerFormats: outline.innerFormats,
      failure: outline.failure,
      warnings: outline.warnings,
      lossCount: outline.lossCount,
      hasDetails: outline.hasDetails,
      hasRunningLines: outline.hasRunningLines,
      hasOcrLines: outline.hasOcrLines,
      hasProperties: outline.hasProperties,
      hasPictures: outline.hasPictures,
      awaitsPictures: outline.awaitsPictures,
      picturesNotRead: outline.picturesNotRead,
      hadPasswords: outline.hadPasswords,
      ignored: outline.ignored,
      unread: outline.unread,
      job: outline.job,
    } satisfies Record<keyof Entry, unknown>;
  }

  private outlineAt(row: number): Outline {
    return this.outlines[this.numbers[row * numbersInRow + column.outline] ?? 0] as Outline;
  }

  private outlineIndexOf(entry: Entry): number {
    const { recipe, format, innerFormats, failure, warnings, lossCount, job } = entry;
    const { hasDetails, hasRunningLines, hadPasswords, ignored, unread } = entry;
    const { hasOcrLines, hasProperties, hasPictures, awaitsPictures, picturesNotRead } = entry;
    const outline = {
      hasText: entry.text !== undefined,
      recipe,
      format,
      innerFormats,
      failure,
      warnings,
      lossCount,
      hasDetails,
      hasRunningLines,
      hasOcrLines,
      hasProperties,
      hasPictures,
      awaitsPictures,
      picturesNotRead,
      hadPasswords,
      ignored,
      unread,
      job,
    } satisfies Record<keyof Outline, unknown>;
    // A job writes the entries of one format together, so this mostly spares making the key.
    const last = this.outlines[this.lastOutlineIndex];
    if (last && isAlike(last, outline)) return this.lastOutlineIndex;
    const key = JSON.stringify(outline);
    let index = this.outlineIndexes.get(key);
    if (index === undefined) {
      index = this.outlines.push(outline) - 1;
      this.outlineIndexes.set(key, index);
    }
    this.lastOutlineIndex = index;
    return index;
  }

  private addRow(path: string): number {
    if (this.rowCount * numbersInRow === this.numbers.length) {
      const capacity = Math.ceil(this.rowCount * 1.5) + 64;
      const numbers = new Float64Array(capacity * numbersInRow);
      numbers.set(this.numbers);
      this.numbers = numbers;
      this.fingerprints = Buffer.concat([this.fingerprints], capacity * 2 * fingerprintBytes);
    }
    this.rows.set(path, this.rowCount);
    return this.rowCount++;
  }

  private indexed(): NonNullable<EntryTable['twins']> {
    if (!this.twins) {
      this.twins = { sizes: new Set(), paths: new Map() };
      for (const [path, row] of this.rows) this.index(path, row);
    }
    return this.twins;
  }

  private index(path: string, row: number): void {
    if (!this.twins) return;
    const { hasText, awaitsPictures } = this.outlineAt(row);
    if (!hasText || awaitsPictures) return;
    this.twins.sizes.add(this.numbers[row * numbersInRow + column.size] as number);
    this.twins.paths.set(keyOf(this.fingerprints, row * 2 * fingerprintBytes), path);
  }
}

function isAlike(a: Outline, b: Outline): boolean {
  let field: keyof Outline;
  for (field in a) {
    if (a[field] !== b[field]) return false;
  }
  return true;
}

/** Thirty bits, which V8 holds without an object. */
function keyOf(fingerprints: Buffer, offset: number): number {
  return fingerprints.readUInt32BE(offset) >>> 2;
}
