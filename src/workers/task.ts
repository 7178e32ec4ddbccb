// What crosses the boundary between the pool and a child.
import type { ErrorCode, Warning } from '../document/errors.js';
import type { Format, FormatGroup } from '../document/formats.js';
import type { Limits } from '../document/limits.js';
import type { Metadata } from '../document/model.js';
import type { ConvertOptions, Engine } from '../document/options.js';
import type { Landmark } from '../document/read-source.js';
import type { WriterName } from '../document/writers/index.js';
import type { SourceOptions } from '../extractors/loop/read.js';
import type { PictureCounts } from '../extractors/loop/source-pictures.js';
import type { Asides } from './asides.js';
import type { PartCopy, WantedCopy } from './part-copies.js';
import type { Summary, SummaryRequest } from './summaries.js';

export interface Task extends Pick<SourceOptions, 'fatalParts' | 'pdfOcr' | 'skipsEmbedded'> {
  /** A path is a Buffer where it is not UTF-8. */
  source: { path: string | Buffer } | { bytes: Uint8Array };
  /** The file's name as its user knows it, and the type that a request states. The bytes count for more. */
  name?: string;
  mediaType?: string;
  options: ConvertOptions;
  writer: WriterName;
  /** Where the output goes. Without it, the output comes back in the result. */
  outputPath?: string;
  /** Also tell which file was opened, and gather what a mirror keeps beside the text. */
  isForMirror?: boolean;
  /** The first pass: note the pictures, and decode none. */
  putsOffPictures?: boolean;
  /** Where the pages that OCR has read are kept, so that none is read twice. */
  ocrFolder?: string;
  /** For a file whose name does not say what it is: refuse it unless its format is of one of these groups. */
  groups?: FormatGroup[];
  /** Also tell of the source and its parts one by one. */
  summaries?: SummaryRequest;
  /** Only tell the media type, so that a damaged or encrypted file is no failure. */
  detectOnly?: boolean;
  /** Only write the bytes of these parts. */
  copies?: WantedCopy[];
}

export interface TaskResult {
  format: Format;
  mediaType: string;
  engine: Engine;
  warnings: Warning[];
  metadata: Metadata;
  /** Where parts and sheets begin in a text. */
  landmarks: Landmark[];
  /** The readers that were at work, on the source or on anything in it. */
  formatsUsed: Format[];
  pictures: PictureCounts;
  asides?: Asides;
  summaries?: Summary[];
  copies?: PartCopy[];
  /** Empty when the task has an `outputPath`. */
  output: Buffer;
  fingerprint: string;
}

/** The file that a task has read, as it was when it was opened. */
export interface OpenedFile {
  /** Without links. Absent where the file was replaced as it was opened. */
  realPath: string | undefined;
  size: number;
  modifiedMs: number;
  changedMs: number;
  /** Absent for a large file that is refused by its first bytes. */
  fingerprint?: string;
}

/** How far a task has come. */
interface Advance {
  partCount: number;
  /** From 0 to 1, or 0 where none can say. */
  share: number;
}

/** What a child says of every task at its end. */
export type Answer = Advance & { opened?: OpenedFile } & (
    | { kind: 'done'; result: TaskResult }
    | { kind: 'failed'; code: ErrorCode; message: string; holdsNoText: boolean; stack?: string }
  );

export type PoolMessage =
  | { kind: 'tasks'; tasks: Task[]; limits: Limits }
  /** The answer to `borrow`. */
  | { kind: 'loan'; isGranted: boolean };

export type ChildMessage =
  | ({ kind: 'progress' } & Advance)
  | { kind: 'ocrPage'; share: number }
  /** Of an idle core. */
  | { kind: 'borrow' }
  | { kind: 'giveBack' }
  /** For the first task, and those after it that there was time for. */
  | { kind: 'answers'; answers: Answer[]; residentBytes: number };

/** What V8 prints as its heap fills, and what the watchdog prints, just before the child dies. */
export const outOfMemoryNotice = 'out of memory';

/** What the watchdog prints before the number of the part that is being read. */
export const partNotice = 'reading part ';
