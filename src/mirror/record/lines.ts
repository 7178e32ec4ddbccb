// The lines of the mirror's record, format version 2, which only adds to version 1. docs/operations.md describes the files.
import type { ErrorCode, Warning } from '../../document/errors.js';
import type { Format } from '../../document/formats.js';
import type { RememberedOptions } from '../../document/options.js';
import type { MirrorForm } from '../forms.js';

export const recordVersion = 2;

/** A text file as textmill wrote it. The disk is always checked against this, never assumed to agree. */
export interface TextFile {
  /** Absent for the usual one: the source's path and `.txt`. */
  path?: string;
  size: number;
  modifiedMs: number;
  fingerprint: string;
}

/** What came of one source. For each path, the entry with the highest `at` counts. */
export interface Entry {
  path: string;
  at: number;
  size: number;
  modifiedMs: number;
  /** The source's change time, which no program can set back. When it alone differs, `fingerprint` decides. */
  changedMs?: number;
  /** Of the source's bytes. */
  fingerprint?: string;
  /** The options and reader versions that were used. Empty after a failure that is to be retried. */
  recipe: string;
  format?: Format;
  /** The other formats that were read inside it. */
  innerFormats?: Format[];
  /** Beside a `failure`, it is the text of an earlier state of the source. */
  text?: TextFile;
  /** Fingerprints of other texts of ours that a crash or a second writer may have left in its place. */
  earlier?: string[];
  failure?: { code: ErrorCode; message: string };
  warnings?: Warning[];
  /** Where `warnings` is cut short: how many gaps all of them make. */
  lossCount?: number;
  /** A file beside the record has its landmarks, and all its warnings. */
  hasDetails?: true;
  /** Its landmarks list running headers or footers. */
  hasRunningLines?: true;
  /** The places of the lines that OCR has read lie beside its details. */
  hasOcrLines?: true;
  /** Whether it has a line among the properties. Absent where the release that wrote it gathered none. */
  hasProperties?: boolean;
  /** It has pictures that call for a look, so the options of OCR bear on it. */
  hasPictures?: true;
  /** Its text is that of the first pass, and a warning says so. */
  awaitsPictures?: true;
  /** Pictures that are large enough for words and were passed over, which is no gap. */
  picturesNotRead?: number;
  /** Its job had passwords, so the text may be a secret, and is given to no other source. */
  hadPasswords?: true;
  /** Its name did not say what it is, and by its bytes it is no source. */
  ignored?: true;
  /** Why an ignored file was not read, if it may hold text. */
  unread?: string;
  /** The job that wrote the entry, so that it knows its own work when it resumes. */
  job?: string;
}

export type RecordLine =
  | Entry
  | { removed: string; at: number }
  | { folder: string; options: RememberedOptions; at: number }
  /** Options that were named for some files alone. */
  | { file: string; options: RememberedOptions; at: number }
  /** A folder that was once a mount point. */
  | { mount: string }
  /** A mirror without this line holds text. */
  | { form: MirrorForm }
  /** `since` is the version with which the mirror began, where that was an earlier one. */
  | { version: number; since?: number }
  /** The writer has finished with this file. */
  | { closed: true };

export function textPathIn(entry: Pick<Entry, 'path' | 'text'>): string {
  return entry.text?.path ?? `${entry.path}.txt`;
}

export function fingerprintsIn(entry: Entry | undefined): string[] {
  const earlier = entry?.earlier ?? [];
  return entry?.text ? [entry.text.fingerprint, ...earlier] : earlier;
}

/** Later than `previous` even when that was written by a machine whose clock is ahead. */
export function timeAfter(previous: { at: number } | undefined): number {
  return Math.max(Date.now(), (previous?.at ?? 0) + 1);
}
