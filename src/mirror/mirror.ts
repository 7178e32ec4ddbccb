import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  type Stats,
} from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { ConversionError, RequestError, systemCodeOf } from '../document/errors.js';
import { writeFailure } from '../document/file-errors.js';
import { fingerprintOf } from '../document/fingerprint.js';
import { limits } from '../document/limits.js';
import type { PartProperties } from '../document/properties.js';
import { DetailFiles, type Details, type PartOcrLines } from './record/details.js';
import { folderByForm, mirrorForms, type MirrorForm } from './forms.js';
import { LineWriter } from './record/line-files.js';
import { parentOf, privateFolder, realFolderOf, realPathOf } from './paths.js';
import { PropertyFiles } from './record/properties.js';
import {
  fingerprintsIn,
  recordVersion,
  textPathIn,
  timeAfter,
  type Entry,
  type RecordLine,
} from './record/lines.js';
import { MirrorRecord } from './record/record.js';
import { renamePatiently } from './renaming.js';
import { newProcessOwner, Scratch } from './scratch.js';
import { TextFolders } from './text-folders.js';

export interface MirrorPlaces {
  /** The folder of documents. */
  root: string;
  /** By default `txt` inside the root; for other forms `md` or `json`. */
  out?: string;
  /** Job records and uploads. By default a place in the mirror's private folder. */
  data?: string;
}

interface MirrorChoices extends MirrorPlaces {
  form?: MirrorForm;
  /** A mirror that is not there is not made. */
  isLookedAtOnly?: boolean;
}

export interface MadeText {
  temporaryPath: string;
  details: Details;
  ocrLines?: PartOcrLines[];
  /** None where they are stored already, as those of a twin are. */
  properties?: PartProperties[];
}

/** A folder of text files that follows a folder of documents, and the record of what is in it. */
export class Mirror {
  /** These three are absolute and free of links. */
  readonly root: string;
  readonly out: string;
  readonly data: string;
  readonly form: MirrorForm;
  /** Holds the pages that OCR has read. */
  readonly ocrFolder: string;
  readonly record: MirrorRecord;
  readonly details: DetailFiles;
  readonly properties: PropertyFiles;
  readonly scratch: Scratch;
  private readonly writer: LineWriter<RecordLine>;
  private readonly folders: TextFolders;
  private readonly companions = new Map<MirrorForm, Mirror>();

  constructor(places: MirrorChoices) {
    this.form = places.form ?? 'text';
    this.root = realFolderOf(resolve(places.root), places.root);
    if (existsSync(join(this.root, privateFolder))) {
      const cause = `"${places.root}" is a mirror, and a mirror is never read as input`;
      throw new RequestError('bad_request', `${cause}. Name the folder of the documents.`);
    }
    const out = resolve(places.out ?? join(this.root, folderByForm[this.form]));
    if (places.out === undefined && this.form !== 'text') requireNoStrangersIn(out);
    this.out = places.isLookedAtOnly && !existsSync(out) ? out : createdFolder(out, '--out');
    if (this.out === this.root) {
      throw new RequestError('bad_request', 'The text needs a folder of its own. Name another with --out.');
    }
    const own = join(this.out, privateFolder);
    this.data = places.data === undefined ? join(own, 'data') : createdFolder(places.data, '--data');
    this.folders = new TextFolders(this.out);
    this.ocrFolder = join(own, 'ocr');
    this.record = new MirrorRecord(join(own, 'record'));
    this.writer = new LineWriter(join(own, 'record'), recordVersion);
    this.properties = new PropertyFiles(join(own, 'properties'), this.record);
    this.details = new DetailFiles(join(own, 'details'));
    // Inside the mirror, because a rename is atomic only within one file system.
    this.scratch = new Scratch(join(own, 'tmp'));
  }

  /** The mirror of the same root in this form. It is made on first use, and closed with this one. */
  inForm(form: MirrorForm = 'text'): Mirror {
    if (form === this.form) return this;
    const { root, data } = this;
    const companion = this.companions.get(form) ?? new Mirror({ root, data, form, out: this.outFor(form) });
    this.companions.set(form, companion);
    return companion;
  }

  /** This one, and those in other forms that are on the disk. */
  inEveryForm(): Mirror[] {
    const exists = (form: MirrorForm): boolean =>
      existsSync(join(this.outFor(form) ?? join(this.root, folderByForm[form]), privateFolder));
    return mirrorForms.filter((form) => form === this.form || exists(form)).map((form) => this.inForm(form));
  }

  /** Before anything is converted, so that no folder comes to hold two forms. */
  requireOwnForm(): void {
    const { form, entries } = this.record.refresh();
    const found = form ?? (entries.size > 0 ? 'text' : this.form);
    if (found !== this.form) {
      const cause = `The mirror "${this.out}" holds ${found}, and this run needs ${this.form}`;
      throw new RequestError('bad_request', `${cause}. Choose another --out.`);
    }
    if (!form && found !== 'text') this.append({ form: found });
  }

  /** The absolute path of a text file. */
  locate(textPath: string): string {
    return this.out + sep + textPath;
  }

  append(line: RecordLine): void {
    this.writer.append(line);
  }

  /** Whether the entry's text is on the disk as it was written. */
  holdsTextOf(entry: Entry): boolean {
    const path = this.locate(textPathIn(entry));
    const stats = statsOf(path);
    if (!entry.text || stats?.size !== entry.text.size) return false;
    // Copying a mirror may change the times.
    return (
      stats.mtimeMs === entry.text.modifiedMs ||
      fingerprintOfText(path, stats, entry) === entry.text.fingerprint
    );
  }

  /**
   * Moves a finished text into its place. The entry goes first: after a crash in between, the disk does not
   * agree with it and the source is converted again, whereas a text without an entry would pass for the user's.
   */
  async install(made: MadeText, entry: Entry, previous: Entry | undefined, force: boolean): Promise<void> {
    const { temporaryPath, details, ocrLines = [], properties = [] } = made;
    const textPath = textPathIn(entry);
    const target = this.locate(textPath);
    if (!force && !this.isReplaceable(entry, previous)) throw outputExists(textPath);
    try {
      this.folders.make(parentOf(textPath));
      if (entry.hasDetails) await this.details.write(entry, details, `${temporaryPath}.json`);
      if (entry.hasOcrLines) await this.details.writeOcrLines(entry, ocrLines, `${temporaryPath}.json`);
      if (properties.length > 0) this.properties.add(entry, properties);
      this.append(entry);
      await renamePatiently(temporaryPath, target);
    } catch (error) {
      const isBlocked = ['EEXIST', 'ENOTDIR', 'EISDIR'].includes(systemCodeOf(error) ?? '');
      throw isBlocked ? outputExists(textPath) : error;
    }
    if (previous) this.details.remove(previous, entry);
    if (previous && textPathIn(previous) !== textPath) this.removeText(previous);
  }

  /** Removes the entry's text, unless the user has changed it. Returns whether it did. */
  removeText(entry: Entry): boolean {
    const textPath = textPathIn(entry);
    const path = this.locate(textPath);
    const stats = statsOf(path);
    if (!stats || !fingerprintsIn(entry).includes(fingerprintOfText(path, stats, entry))) return false;
    rmSync(path, { force: true });
    this.removeEmptyFolders(parentOf(textPath));
    return true;
  }

  /** For a source that is gone. Returns whether a text went with it. */
  forget(entry: Entry): boolean {
    const hadText = this.removeText(entry);
    this.details.remove(entry);
    this.append({ removed: entry.path, at: timeAfter(entry) });
    return hadText;
  }

  /** Clears away what crashes have left, and keeps the record short. */
  tidy(): void {
    const owner = newProcessOwner();
    try {
      this.scratch.sweep();
      this.removeSupersededTexts();
      const temporaryPath = (): string => this.scratch.newPath(owner);
      if (this.record.compactIfWorthwhile(temporaryPath)) this.properties.compact(temporaryPath());
    } catch (error) {
      // A full or read-only disk is no reason to stop: the mirror is right without tidying.
      if (error instanceof RequestError) throw error;
    } finally {
      this.scratch.remove(owner);
    }
  }

  /** Two runs at once with different `naming` each write a text, and neither knows of the other's. */
  removeSupersededTexts(): void {
    for (const entry of this.record.refresh().superseded.splice(0)) {
      if (this.record.sourceOfText(textPathIn(entry)) === undefined) this.removeText(entry);
    }
  }

  close(): void {
    this.writer.close();
    this.properties.close();
    for (const companion of this.companions.values()) companion.close();
  }

  /** Where the user chose this mirror's place, that may be the only one that can be written to. */
  private outFor(form: MirrorForm): string | undefined {
    const isAtUsualPlace = this.out === join(this.root, folderByForm[this.form]);
    return isAtUsualPlace ? undefined : join(this.out, `_${folderByForm[form]}`);
  }

  private isReplaceable(entry: Entry, previous: Entry | undefined): boolean {
    const path = this.locate(textPathIn(entry));
    const stats = statsOf(path);
    // A power cut can leave one of ours empty, and nothing is lost with an empty file.
    if (!stats || (stats.size === 0 && previous?.text)) return true;
    const found = fingerprintOfText(path, stats, previous);
    if ([...fingerprintsIn(entry), ...fingerprintsIn(previous)].includes(found)) return true;
    // Another writer may have been here since the run was planned.
    return fingerprintsIn(this.record.refresh().entries.get(entry.path)).includes(found);
  }

  private removeEmptyFolders(innermost: string): void {
    try {
      for (let folder = innermost; folder !== ''; folder = parentOf(folder)) rmdirSync(this.locate(folder));
    } catch {
      // Not empty.
    }
  }
}

/** A folder named `json` may well be the user's, and as a mirror it would no longer be searched. */
function requireNoStrangersIn(out: string): void {
  if (!existsSync(out) || existsSync(join(out, privateFolder)) || readdirSync(out).length === 0) return;
  const cause = `The folder "${out}" holds files that textmill did not write`;
  throw new RequestError('bad_request', `${cause}. Rename it, or name another place with --out.`);
}

function createdFolder(path: string, flag: string): string {
  try {
    mkdirSync(path, { recursive: true });
    return realPathOf(path);
  } catch (error) {
    throw placeFailure(`The folder "${path}"`, error, flag);
  }
}

/** As `writeFailure`. Where the user may not write, it also names the flag that chooses another place. */
export function placeFailure(subject: string, error: unknown, flag: string): ConversionError {
  const failure = writeFailure(subject, error);
  if (['EACCES', 'EPERM'].includes(systemCodeOf(error) ?? ''))
    failure.message += ` Or choose another place with ${flag}.`;
  return failure;
}

function statsOf(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Empty for what cannot be one of our texts. That of an archive may pass the limit by its last part. */
function fingerprintOfText(path: string, stats: Stats, recorded: Entry | undefined): string {
  if (!stats.isFile() || stats.size > Math.max(limits.maxTextBytes, recorded?.text?.size ?? 0)) return '';
  try {
    return fingerprintOf(readFileSync(path));
  } catch {
    return '';
  }
}

function outputExists(textPath: string): ConversionError {
  const cause = `Its text belongs in ${textPath}, where there is something that textmill did not write`;
  return new ConversionError('output_exists', `${cause}. Move that away, or overwrite it with --force.`);
}
