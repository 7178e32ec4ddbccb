import type { Warning } from '../document/errors.js';
import type { Format } from '../document/formats.js';
import type { TextDocument } from '../document/model.js';
import type { Engine, ReadOptions } from '../document/options.js';

export interface ExtractOptions extends ReadOptions {
  /** Called before each page of OCR, which has a deadline of its own. */
  onOcrPage?: () => void;
}

export interface Extraction {
  document: TextDocument;
  warnings: Warning[];
  engine: Engine;
}

/** One format. Its module stays small and loads the reader on first use, because every child imports it. */
export interface Extractor {
  format: Format;
  mediaType: string;
  /** In lower case, with the dot. A file with another extension gets the warning `wrong_extension`. */
  extensions: string[];
  /** Raise when the output changes, so that the mirror converts again. */
  version: number;
  /** Never throws. */
  matches(bytes: Buffer): boolean;
  /** Throws a `ConversionError` where nothing can be read. */
  extract(bytes: Buffer, options: ExtractOptions): Promise<Extraction>;
}
