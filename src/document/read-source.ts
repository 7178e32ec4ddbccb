// What the reading loop gives to the writers.
import type { Warning } from './errors.js';
import type { Format } from './formats.js';
import type { TextDocument } from './model.js';
import type { Engine } from './options.js';

/** A document, and what was learnt in reading it. */
export interface ReadDocument {
  document: TextDocument;
  format: Format;
  engine: Engine;
  warnings: Warning[];
}

/** An attachment, a member of an archive, or an embedded file. */
export interface ReadPart {
  /** The path from the source, such as `old.zip/invoice.pdf`. */
  name: string;
  /** Absent where it cannot be unpacked, or is too large to hold. It works until the next part is asked for. */
  asFile?: () => Buffer | Promise<Buffer>;
  /** Absent where it gives no text. If that is a loss, the source has a warning that names the part. */
  read?: ReadDocument;
}

/** `warnings` and `formatsUsed` take in those of each part, so they are complete once `parts` has ended. */
export interface ReadSource extends ReadDocument {
  /** Each after its holder. It can be run through once, and holds one part in memory at a time. */
  parts: AsyncIterable<ReadPart>;
  formatsUsed: ReadonlySet<Format>;
}

/** The first and the last of some lines of a text. */
export type LineRange = [number, number];

/**
 * Where a part or a sheet begins in a text. It holds until the next one. The source's own text has one only
 * to list its special lines.
 */
export interface Landmark {
  /** 1 is the first. This is the line that names the part or the sheet. */
  line: number;
  /** Of that line, in bytes. */
  offset: number;
  part: string | null;
  sheet: string | null;
  /** Pages are counted from here, by their form feeds. */
  hasPages: boolean;
  /** Running headers, footers and page numbers, past which a phrase runs on. */
  runningLines?: LineRange[];
  /** What was read from pictures. */
  ocrLines?: LineRange[];
  /** Of a sheet: its own numbers of the rows that follow this line. */
  rowRanges?: LineRange[];
}
