import { closeSync, openSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { RequestError, systemCodeOf } from '../../document/errors.js';
import type { RememberedOptions } from '../../document/options.js';
import { EntryTable } from './entry-table.js';
import type { MirrorForm } from '../forms.js';
import { isAbandoned, lineFilesIn, linesOf, merge, parsed } from './line-files.js';
import { isWithin } from '../paths.js';
import {
  fingerprintsIn,
  recordVersion,
  textPathIn,
  timeAfter,
  type Entry,
  type RecordLine,
} from './lines.js';

const keptFingerprints = 3;
const maxFinishedFiles = 32;

interface Setting {
  options: RememberedOptions;
  at: number;
}

interface FileState {
  readBytes: number;
  lineCount: number;
  isFinished: boolean;
}

/** What all writers have recorded, merged in memory. `refresh` reads only what was added since. */
export class MirrorRecord {
  readonly entries = new EntryTable();
  readonly mounts = new Set<string>();
  form: MirrorForm | undefined;
  /** Entries whose texts a later entry has under another name. Two runs at once may have left both. */
  superseded: Entry[] = [];
  private readonly removedAt = new Map<string, number>();
  /** Only for texts that are not at their source's path and `.txt`. */
  private readonly sourceByTextPath = new Map<string, string>();
  private settings: (Setting & { folder: string })[] = [];
  private readonly settingsByFile = new Map<string, Setting[]>();
  private readonly files = new Map<string, FileState>();
  private lastSettingAt = 0;
  private firstVersion = recordVersion;

  constructor(private readonly directory: string) {}

  refresh(): this {
    // A file vanishes when another process compacts the record, and then all is read anew.
    while (!this.readNewLines()) this.clear();
    return this;
  }

  /** The source whose text lies at `textPath`; none for a file that textmill did not write. */
  sourceOfText(textPath: string): string | undefined {
    const candidates = [this.sourceByTextPath.get(textPath), textPath.slice(0, -'.txt'.length)];
    return candidates.find((path) => path !== undefined && this.entries.textPathOf(path) === textPath);
  }

  entryOfText(textPath: string): Entry | undefined {
    const path = this.sourceOfText(textPath);
    return path === undefined ? undefined : this.entries.get(path);
  }

  /** For each option, the value that was last named for this folder or one above it. */
  optionsOf(folder: string): RememberedOptions {
    const relevant = this.settings.filter((setting) => isWithin(setting.folder, folder));
    // Release 0.1.0 read only these, and its mirrors do not grow unasked.
    const formats = this.firstVersion === 1 ? 'documents' : 'all';
    return Object.assign({ formats }, ...relevant.map((setting) => setting.options));
  }

  /** As `optionsOf`, for a file that has had options named for it alone. */
  ownOptionsOf(file: string): RememberedOptions | undefined {
    const own = this.settingsByFile.get(file);
    if (!own) return undefined;
    const all = [...this.settings.filter(({ folder }) => isWithin(folder, file)), ...own];
    return Object.assign(
      this.optionsOf(file),
      ...all.sort((a, b) => a.at - b.at).map(({ options }) => options),
    );
  }

  /** When to date a setting so that it comes last; none if it already does, or names nothing. */
  timeForSetting(folder: string | undefined, options: RememberedOptions): number | undefined {
    const last = this.settings.at(-1);
    const isRepeat =
      last !== undefined &&
      last.folder === folder &&
      last.at === this.lastSettingAt &&
      JSON.stringify(last.options) === JSON.stringify(options);
    return isRepeat || Object.keys(options).length === 0 ? undefined : timeAfter({ at: this.lastSettingAt });
  }

  /** Replaces the finished files with one, when they are many or mostly outdated. Returns whether it did. */
  compactIfWorthwhile(temporaryPath: () => string): boolean {
    const finished = [...this.files].filter(([, state]) => state.isFinished);
    const lineCount = finished.reduce((sum, [, state]) => sum + state.lineCount, 0);
    if (finished.length <= maxFinishedFiles && lineCount <= this.entries.size * 1.5 + 1000) return false;

    const names = finished.map(([name]) => name);
    merge(this.directory, names, serialized(this.allLines()), temporaryPath());
    this.refresh();
    return true;
  }

  private *allLines(): Generator<RecordLine> {
    yield { version: recordVersion, since: this.firstVersion };
    if (this.form) yield { form: this.form };
    yield* this.settings;
    for (const [file, settings] of this.settingsByFile) {
      if (this.entries.has(file)) yield* settings.map((setting) => ({ ...setting, file }));
    }
    for (const mount of this.mounts) yield { mount };
    yield* this.entries.values();
  }

  private clear(): void {
    for (const part of [
      this.entries,
      this.mounts,
      this.removedAt,
      this.sourceByTextPath,
      this.settingsByFile,
      this.files,
    ])
      part.clear();
    this.settings = [];
    this.superseded = [];
    this.form = undefined;
    this.firstVersion = recordVersion;
  }

  private readNewLines(): boolean {
    const names = new Set(lineFilesIn(this.directory));
    if ([...this.files.keys()].some((name) => !names.has(name))) return false;
    try {
      for (const name of names) this.readFile(name);
      return true;
    } catch (error) {
      if (systemCodeOf(error) === 'ENOENT') return false;
      throw error;
    }
  }

  private readFile(name: string): void {
    const state = this.files.get(name) ?? { readBytes: 0, lineCount: 0, isFinished: false };
    this.files.set(name, state);
    if (state.isFinished) return;
    const path = join(this.directory, name);
    const { size, mtimeMs } = statSync(path);
    if (size > state.readBytes) this.readLines(path, state);
    if (isAbandoned(mtimeMs)) state.isFinished = true;
  }

  /** A damaged line is passed over: its document is then converted again. */
  private readLines(path: string, state: FileState): void {
    const descriptor = openSync(path, 'r');
    try {
      for (const { lines, end } of linesOf(descriptor, state.readBytes)) {
        for (const json of lines) {
          const line = parsed<RecordLine>(json);
          if (line) this.apply(line, state);
        }
        state.readBytes = end;
      }
    } finally {
      closeSync(descriptor);
    }
  }

  private apply(line: RecordLine, state: FileState): void {
    state.lineCount += 1;
    if ('path' in line) this.applyEntry(line);
    else if ('removed' in line) this.applyRemoval(line.removed, line.at);
    else if ('folder' in line) this.applySetting(line);
    else if ('file' in line) this.applyOwnSetting(line.file, line);
    else if ('mount' in line) this.mounts.add(line.mount);
    else if ('form' in line) this.form = line.form;
    else if ('closed' in line) state.isFinished = true;
    else if ('version' in line) this.applyVersion(line.version, line.since);
  }

  private applyVersion(version: number, since = version): void {
    if (version > recordVersion) {
      const cause = `The mirror's record has format version ${version}, from a newer textmill`;
      throw new RequestError('bad_request', `${cause}. Upgrade textmill, or choose another --out.`);
    }
    this.firstVersion = Math.min(this.firstVersion, since);
  }

  private applyEntry(entry: Entry): void {
    if (entry.at <= (this.removedAt.get(entry.path) ?? 0)) return;
    const other = this.entries.get(entry.path);
    const [newer, older] = other && other.at > entry.at ? [other, entry] : [entry, other];
    if (older?.text) {
      if (newer.text && textPathIn(newer) !== textPathIn(older)) this.superseded.push(older);
      const earlier = new Set([...fingerprintsIn(older), ...(newer.earlier ?? [])]);
      if (newer.text) earlier.delete(newer.text.fingerprint);
      if (earlier.size > 0) newer.earlier = [...earlier].slice(0, keptFingerprints);
    }
    this.entries.set(newer);
    if (newer.text?.path !== undefined) this.sourceByTextPath.set(newer.text.path, newer.path);
  }

  private applyRemoval(path: string, at: number): void {
    this.removedAt.set(path, Math.max(at, this.removedAt.get(path) ?? 0));
    if ((this.entries.get(path)?.at ?? 0) <= at) this.entries.delete(path);
  }

  private applyOwnSetting(file: string, { options, at }: Setting): void {
    this.lastSettingAt = Math.max(this.lastSettingAt, at);
    const isKept = (other: Setting): boolean =>
      other.at > at || Object.keys(other.options).some((name) => !(name in options));
    this.settingsByFile.set(file, [...(this.settingsByFile.get(file) ?? []).filter(isKept), { options, at }]);
  }

  private applySetting(setting: Setting & { folder: string }): void {
    this.lastSettingAt = Math.max(this.lastSettingAt, setting.at);
    const sorted = [...this.settings, setting].sort((a, b) => a.at - b.at);
    // A setting is dropped once a later one names all of its options for all of its folder.
    this.settings = sorted.filter((earlier, index) => {
      const names = Object.keys(earlier.options);
      const covers = (later: typeof earlier): boolean =>
        isWithin(later.folder, earlier.folder) && names.every((name) => name in later.options);
      return !sorted.slice(index + 1).some(covers);
    });
  }
}

function* serialized(lines: Iterable<RecordLine>): Generator<string> {
  for (const line of lines) yield JSON.stringify(line);
}
