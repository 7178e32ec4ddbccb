// What the `cmap` and `post` tables of a font say about its glyphs (OpenType 1.9).
import { namesOf } from '../tables.js';
import { isPrivateUse, textOfGlyphName } from './glyph-names.js';

const signatures = ['\0\x01\0\0', 'true', 'OTTO'];
const directoryStart = 12;
const tableRecordBytes = 16;
const platforms = { unicode: 0, macintosh: 1, windows: 3 };
const windowsSymbolEncoding = 0;
const windowsUnicodeEncodings = [1, 10];
/** Symbol fonts keep their codes in this part of the private use area. */
const symbolBase = 0xf000;
const postWithNames = 0x00020000;
const postHeaderBytes = 32;
/** No real subtable maps more codes than this, however its ranges overlap. */
const maxMappings = 0x20000;
const maxCodePoint = 0x10ffff;

type Visit = (code: number, glyph: number) => void;

export class TrueType {
  /** The glyph for each code of a simple font that has no `Encoding` (ISO 32000-1, §9.6.6.4). */
  readonly glyphsByCode = new Map<number, number>();
  /** The codes are those of Mac OS Roman, as far as the font says. */
  hasOnlyMacCodes = false;

  private readonly codePoints = new Map<number, number>();
  private readonly names: string[];

  static matches(bytes: Buffer): boolean {
    return signatures.includes(bytes.toString('latin1', 0, 4));
  }

  constructor(private readonly bytes: Buffer) {
    this.readCharacterMaps();
    this.names = readNames(this.table('post'));
  }

  table(tag: string): Buffer | undefined {
    const { bytes } = this;
    const end = directoryStart + bytes.readUInt16BE(4) * tableRecordBytes;
    for (let record = directoryStart; record < end; record += tableRecordBytes) {
      if (bytes.toString('latin1', record, record + 4) !== tag) continue;
      const offset = bytes.readUInt32BE(record + 8);
      const length = bytes.readUInt32BE(record + 12);
      return length > 0 ? bytes.subarray(offset, offset + length) : undefined;
    }
    return undefined;
  }

  textOfGlyph(glyph: number): string | undefined {
    const codePoint = this.codePoints.get(glyph);
    const text = codePoint === undefined ? undefined : String.fromCodePoint(codePoint);
    if (text !== undefined && !isPrivateUse(text)) return text;
    return textOfGlyphName(this.names[glyph] ?? '') ?? text;
  }

  private readCharacterMaps(): void {
    const cmap = this.table('cmap');
    if (!cmap) return;
    const subtables: Partial<Record<'unicode' | 'symbol' | 'macintosh', Buffer>> = {};
    for (let index = 0; index < cmap.readUInt16BE(2); index++) {
      const record = 4 + index * 8;
      const platform = cmap.readUInt16BE(record);
      const encoding = cmap.readUInt16BE(record + 2);
      const subtable = cmap.subarray(cmap.readUInt32BE(record + 4));
      if (platform === platforms.unicode) subtables.unicode ??= subtable;
      else if (platform === platforms.macintosh) subtables.macintosh = subtable;
      else if (platform !== platforms.windows) continue;
      else if (encoding === windowsSymbolEncoding) subtables.symbol = subtable;
      else if (windowsUnicodeEncodings.includes(encoding)) subtables.unicode = subtable;
    }
    visitMappings(subtables.unicode, (code, glyph) => {
      // Of several characters that share a glyph the lowest is the plain one, control characters aside.
      const isPlainest = code >= 0x20 && !this.codePoints.has(glyph);
      if (glyph > 0 && isPlainest && code <= maxCodePoint) this.codePoints.set(glyph, code);
    });
    this.hasOnlyMacCodes = !!subtables.macintosh && !subtables.symbol && !subtables.unicode;
    visitMappings(subtables.symbol ?? subtables.macintosh, (code, glyph) => {
      if (glyph === 0) return;
      this.glyphsByCode.set(code >= symbolBase ? code - symbolBase : code, glyph);
      if (code >= symbolBase && !this.codePoints.has(glyph)) this.codePoints.set(glyph, code);
    });
  }
}

const formats = { bytes: 0, segments: 4, trimmed: 6, groups: 12 };

function visitMappings(subtable: Buffer | undefined, visit: Visit): void {
  if (!subtable) return;
  let remaining = maxMappings;
  const visitRange = (first: number, last: number, glyphAt: (index: number) => number): void => {
    for (let code = first; code <= last && remaining-- > 0; code++) visit(code, glyphAt(code - first));
  };
  const word = (offset: number): number => subtable.readUInt16BE(offset);
  const long = (offset: number): number => subtable.readUInt32BE(offset);
  const format = word(0);
  if (format === formats.bytes) visitRange(0, 0xff, (index) => subtable.readUInt8(6 + index));
  if (format === formats.trimmed) visitRange(word(6), word(6) + word(8) - 1, (index) => word(10 + index * 2));
  if (format === formats.groups) {
    for (let group = 16; group < 16 + long(12) * 12; group += 12) {
      visitRange(long(group), long(group + 4), (index) => long(group + 8) + index);
    }
  }
  if (format !== formats.segments) return;
  // Four arrays follow one another: last codes, first codes, deltas, and offsets to lists of glyphs.
  const arrayBytes = word(6);
  for (let segment = 0; segment < arrayBytes; segment += 2) {
    const first = word(16 + arrayBytes + segment);
    const delta = word(16 + 2 * arrayBytes + segment);
    const offsetPlace = 16 + 3 * arrayBytes + segment;
    const offset = word(offsetPlace);
    // The closing segment, for code 0xFFFF, often points nowhere.
    visitRange(first, Math.min(word(14 + segment), 0xfffe), (index) => {
      const glyph = offset === 0 ? first + index : word(offsetPlace + offset + index * 2);
      return glyph === 0 ? 0 : (glyph + delta) & 0xffff;
    });
  }
}

function readNames(post: Buffer | undefined): string[] {
  if (!post || post.length <= postHeaderBytes || post.readUInt32BE(0) !== postWithNames) return [];
  const glyphCount = post.readUInt16BE(postHeaderBytes);
  const indexesStart = postHeaderBytes + 2;
  const names = [...namesOf('MacStandardGlyphOrdering')];
  for (
    let position = indexesStart + glyphCount * 2;
    position < post.length;
    position += post[position]! + 1
  ) {
    names.push(post.toString('latin1', position + 1, position + 1 + post[position]!));
  }
  return Array.from(
    { length: glyphCount },
    (_, glyph) => names[post.readUInt16BE(indexesStart + glyph * 2)] ?? '',
  );
}
