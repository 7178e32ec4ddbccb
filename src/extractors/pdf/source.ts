import type { Attachment } from '../extractor.js';
import { corrupt, type ConversionError } from '../../document/errors.js';
import type { Glyphs } from '../../layout/glyphs.js';
import type { Box, OutlineEntry, PageSetting } from '../../layout/placed.js';

export type { Box, FormField, Link, OutlineEntry, TaggedSpan } from '../../layout/placed.js';

/** An open file, as an engine gives it to the layout. */
export interface PdfSource {
  pageCount: number;
  info: PdfInfo;
  xfa?: XfaForm | undefined;
  /** 1 is the first. */
  readPage(number: number): PageFacts | Promise<PageFacts>;
  /** The bookmarks, in their own order. */
  readOutline(): OutlineEntry[] | Promise<OutlineEntry[]>;
  /** The files that it holds. They can be opened after `close` too. */
  attachments(): Iterable<Attachment> | Promise<Iterable<Attachment>>;
  close?(): Promise<void>;
}

export interface XfaForm {
  /** A viewer lays the form out, and the file's own pages only stand in for it. */
  isDynamic: boolean;
  /** All that is filled in, whether a field shows it or not. */
  values: string[];
  /** More values may have followed. */
  isDamaged: boolean;
}

export function lostAttachment(): ConversionError {
  return corrupt('its data in the PDF is missing or cut short');
}

/** A file's name may be the whole path on its author's computer. */
export function attachmentName(path: string | undefined): string {
  return path?.split(/[/\\]/).at(-1)?.trim() || 'attachment';
}

/** The entries of the information dictionary as decoded strings; dates as the file has them (`D:2026…`). */
export type PdfInfo = Partial<
  Record<
    'title' | 'author' | 'subject' | 'keywords' | 'created' | 'modified' | 'generator' | 'producer',
    string
  >
> & {
  language?: string;
  pdfVersion?: string;
  isEncrypted?: boolean;
  /** The catalog's XMP packet. It is asked for only when the dictionary lacks a title, an author or a producer. */
  readXmp?: () => string | undefined;
};

export interface PageFacts extends PageSetting {
  glyphs: Glyphs;
  /** Glyphs that were left out because nothing says which characters they show, or kept in doubt of it. */
  unmappedGlyphs: number;
  /** Those of `unmappedGlyphs` that seem to be letters of words, and no symbols. */
  lostLetters?: number;
  /** Glyphs that are neither filled nor stroked, as in the text layer over a scan. */
  invisibleGlyphs?: number;
  /** In drawing order. */
  pictures?: PlacedPicture[];
  /** Small filled shapes with curves, one for each closed contour. Many in a row are letters drawn as outlines. */
  contours?: Box[];
  /** The text of a page that has no glyphs, because a viewer lays it out itself: that of a dynamic form. */
  paragraphs?: string[];
  /** The `Contents` of the markup annotations (ISO 32000-1, §12.5.6.2), in the order of `Annots`. */
  notes: string[];
  /** Of those annotations. */
  authors: string[];
  /** Part of the page could not be read. */
  isPartial?: boolean;
}

/** The box is the smallest upright one around the picture. */
export interface PlacedPicture extends Box {
  /** Maps (x, y) in the unit square to (ax + cy + e, bx + dy + f). The first pixel is at (0, 1). */
  matrix: [a: number, b: number, c: number, d: number, e: number, f: number];
  /** Absent where only drawing the page shows the picture: inline images, patterns, and all under pdf.js. */
  image?: PdfImage;
}

/** One object for each image of a file, however often it is drawn. */
export interface PdfImage {
  objectNumber: number;
  /** In pixels, as the file states them. */
  width: number;
  height: number;
  bitsPerComponent: number;
  /** Of its data in the file. */
  storedBytes: number;
  /** Parts of it are transparent, so the page may look different from its data. */
  isMasked: boolean;
  /** Gives nothing where the data is damaged, or its colours are of a rare kind. */
  read(): ImageContent | undefined;
}

/** The box of a picture whose unit square `matrix` puts on the page. */
export function placePicture(matrix: PlacedPicture['matrix'], image?: PdfImage): PlacedPicture {
  const [a, b, c, d, e, f] = matrix;
  const left = e + Math.min(a, 0) + Math.min(c, 0);
  const top = f + Math.min(b, 0) + Math.min(d, 0);
  const right = left + Math.abs(a) + Math.abs(c);
  const bottom = top + Math.abs(b) + Math.abs(d);
  return { left, top, right, bottom, matrix, image };
}

export type ImageContent =
  /** A byte for each pixel, row by row; 0 is black. */
  | { encoding: 'grey'; bytes: Buffer }
  /** `isInverted`: what the encoding calls black is shown white. */
  | { encoding: 'jpeg' | 'jpx'; bytes: Buffer; isInverted: boolean }
  | { encoding: 'jbig2'; bytes: Buffer; isInverted: boolean; globals?: Buffer }
  /** `k` is below 0 for Group 4, 0 for Group 3, and above 0 for its two-dimensional form. */
  | {
      encoding: 'ccitt';
      bytes: Buffer;
      isInverted: boolean;
      k: number;
      columns: number;
      isByteAligned: boolean;
    };

/**
 * Thrown by the native engine for what it is not sure of: on opening for the whole file, from `readPage`
 * for that page alone. The message is a clause, such as "it uses a predefined CMap".
 */
export class Declined extends Error {
  override readonly name = 'Declined';
}
