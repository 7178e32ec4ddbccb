// What an extractor and the reading loop know of each other.
import type { Warning } from '../document/errors.js';
import type { Format } from '../document/formats.js';
import type { Picture, TextDocument } from '../document/model.js';
import type { Engine, ReadOptions } from '../document/options.js';
import type { Budget } from './loop/budget.js';
import type { ByteSource } from './containers/byte-source.js';
import type { Storage } from './containers/compound-file.js';
import type { Input } from './containers/input.js';
import type { Scans } from './loop/scans.js';
import type { SourcePictures } from './loop/source-pictures.js';
import type { Stated } from '../document/stated.js';

export type { Budget, Input, Scans, Stated };

/** What a holder knows of a file inside it. */
export interface Known extends Stated {
  /** Where the holder is sure of it, as of the HTML body of a mail. The bytes are then not asked. */
  format?: Format;
  /** Finds a file that this one refers to by an address, as a page does to its pictures. */
  linked?: (address: string) => InnerFile | undefined;
}

/** A document that its holder builds, because it is no file: a message in a mailbox of Outlook's. */
export interface Built {
  format: Format;
  read(reading: Reading): Promise<Extraction>;
  /** For someone who wants a copy of it: the message as an `.eml` file. */
  asFile(): Promise<Buffer>;
}

/** What a file inside another can be: its bytes, ranges of them, a storage of a compound file, or a stream. */
export type Content = Buffer | ByteSource | Storage | AsyncIterable<Buffer> | Built;

/** A file inside another. A picture is always its bytes. */
export interface InnerFile<Opened extends Content = Buffer> extends Known {
  /** Called when the file's turn comes, and for a part only once. A `ConversionError` makes a gap of this file alone. */
  open(): Opened | Promise<Opened>;
  /** The bytes are only what could be saved. It is looked at after `open`, or when the stream has ended. */
  isDamaged?: boolean;
}

export interface Attachment<Opened extends Content = Buffer> extends InnerFile<Opened> {
  name: string;
  /** The slides or sheets on which it stands, which the loop finds for what is shown. */
  positions?: (number | string)[];
}

/** A picture or an embedded object that a person sees on the page. */
export interface Shown {
  /** The alternative text. */
  description?: string;
  object?: Attachment<Content>;
  /** Beside an `object` it is the preview, which is read only if the object cannot be. */
  picture?: InnerFile;
  /** An object of which only an icon shows. It becomes a part. */
  icon?: Attachment<Content>;
}

/** The reading of one file: the user's options, and the loop's services for the files that it holds. */
export interface Reading extends ReadOptions, Omit<Known, 'format'> {
  /** The file is a picture that another shows, and not a source or a part. */
  isPicture: boolean;
  /** One for the whole source. */
  budget: Budget;
  /** One for the whole source too. A reader notes its pictures here, and decodes none while they are put off. */
  pictures: SourcePictures;
  /** Adds parts, which are read after their holder, one at a time. A generator is run only then. */
  attach(files: Iterable<Attachment<Content>> | AsyncIterable<Attachment<Content>>): void;
  /**
   * Reads a file whose text belongs in the running text, such as the HTML body of a mail. Its warnings and
   * parts become the holder's. Rejects with a `ConversionError`.
   */
  include(file: InnerFile<Content>): Promise<TextDocument>;
  /** Gives the inline to put in a paragraph. The loop reads the file later, and puts its text after that paragraph. */
  show(shown: Shown): Picture;
  /** Reads what the file turns out to be once a wrapping, such as encryption, is off. */
  unwrap(content: Content): Promise<Extraction>;
  /** The stage that judges and reads the pictures of a file with so many pages. It is loaded on first use. */
  scans(pageCount: number): Promise<Scans>;
  /** Takes what must be done once the file and its parts have been read, or given up. */
  atEnd(release: () => unknown): void;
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
  /** An archive or a mailbox. It is read in pieces, so the limit of size is on each of the files that it holds. */
  holdsFiles?: true;
  /** Looks at as little as it can, and throws for nothing but a limit. */
  accepts(input: Input, stated: Stated): boolean;
  /** Throws a `ConversionError` where nothing can be read. Gives nothing where the file is of another kind after all. */
  read(input: Input, reading: Reading): Promise<Extraction | undefined>;
}
