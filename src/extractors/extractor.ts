// What an extractor and the reading loop know of each other.
import type { Warning } from '../document/errors.js';
import type { Format } from '../document/formats.js';
import type { Picture, TextDocument } from '../document/model.js';
import type { Engine, ReadOptions } from '../document/options.js';
import type { Budget } from './loop/budget.js';
import { byteSourceOf, type ByteSource } from './containers/byte-source.js';
import type { Scans } from './loop/scans.js';
import type { Stated } from '../document/stated.js';

export type { Stated };

/** What a holder knows of a file inside it. */
export interface Known extends Stated {
  /** Where the holder is sure of it, as of the HTML body of a mail. The bytes are then not asked. */
  format?: Format;
  /** Finds a file that this one refers to by an address, as a page does to its pictures. */
  linked?: (address: string) => InnerFile | undefined;
}

/** A file inside another. */
export interface InnerFile extends Known {
  /** Called when the file's turn comes, and for a part only once. A `ConversionError` makes a gap of this file alone. */
  open(): Buffer | Promise<Buffer>;
  /** The bytes are only what could be saved. It is looked at after `open`. */
  isDamaged?: boolean;
}

export interface Attachment extends InnerFile {
  name: string;
}

/** A picture or an embedded object that a person sees on the page. */
export interface Shown {
  /** The alternative text. */
  description?: string;
  object?: Attachment;
  /** Beside an `object` it is the preview, which is read only if the object cannot be. */
  picture?: InnerFile;
}

/** The reading of one file: the user's options, and the loop's services for the files that it holds. */
export interface Reading extends ReadOptions, Omit<Known, 'format'> {
  /** The file is a picture that another shows, and not a source or a part. */
  isPicture: boolean;
  /** One for the whole source. */
  budget: Budget;
  /** Adds parts, which are read after their holder, one at a time. A generator is run only then. */
  attach(files: Iterable<Attachment> | AsyncIterable<Attachment>): void;
  /**
   * Reads a file whose text belongs in the running text, such as the HTML body of a mail. Its warnings and
   * parts become the holder's. Rejects with a `ConversionError`.
   */
  include(file: InnerFile): Promise<TextDocument>;
  /** Gives the inline to put in a paragraph. The loop reads the file later, and puts its text after that paragraph. */
  show(shown: Shown): Picture;
  /** Reads what the file turns out to be once a wrapping, such as encryption, is off. */
  unwrap(bytes: Buffer): Promise<Extraction>;
  /** The stage that judges and reads the pictures of a file with so many pages. It is loaded on first use. */
  scans(pageCount: number): Promise<Scans>;
  /** Moves the deadline, for work that grows with the source: a page of OCR, a member of an archive. */
  onProgress(): void;
}

export interface Extraction {
  document: TextDocument;
  warnings: Warning[];
  engine: Engine;
  /** Where it is not the extractor's own, as after `unwrap`. */
  format?: Format;
}

/** One format. Its module stays small and loads the reader on first use, because every child imports it. */
export interface Extractor {
  format: Format;
  /** Never throws. */
  matches(bytes: Buffer, stated: Stated): boolean;
  /** Throws a `ConversionError` where nothing can be read. */
  extract(bytes: Buffer, reading: Reading): Promise<Extraction>;
}

/** A format that only holds other files. It is read in pieces, so the limit of size is on each of those. */
export interface StreamingExtractor extends Extractor {
  streamed: {
    matches(file: ByteSource, stated: Stated): boolean;
    extract(file: ByteSource, reading: Reading): Promise<Extraction>;
  };
}

export function streamingExtractor(
  format: Format,
  streamed: StreamingExtractor['streamed'],
): StreamingExtractor {
  return {
    format,
    matches: (bytes, stated) => streamed.matches(byteSourceOf(bytes), stated),
    extract: (bytes, reading) => streamed.extract(byteSourceOf(bytes), reading),
    streamed,
  };
}
