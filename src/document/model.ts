/**
 * The one shape in which extractors and writers meet. It is plain data, and holds characters as the
 * file has them: writers apply the character rules.
 */
export interface TextDocument {
  metadata: Metadata;
  /** Every header of the file; writers drop the repeats. */
  headers: Block[][];
  body: Block[];
  comments: Block[][];
  footers: Block[][];
  /** People whom the file names outside its text and its metadata. No writer shows them. */
  mentions?: Mention[];
  /** Where OCR found each line. No writer shows them. */
  ocrLines?: OcrLine[];
}

export interface OcrLine {
  /** 1 is the first, and stands for a picture too. */
  page: number;
  text: string;
  /** As shares, from 0 to 1, of the page as it is shown. */
  box: [left: number, top: number, right: number, bottom: number];
}

export interface Mention {
  /** `mailto` is for a link that is not among the inlines. */
  label: 'comment author' | 'change author' | 'mailto';
  value: string;
}

export interface Metadata {
  title?: string;
  author?: string;
  subject?: string;
  keywords?: string;
  /** ISO 8601 in UTC, such as `2026-03-01T09:30:00Z`. */
  created?: string;
  modified?: string;
  /** Only for formats with pages of their own: PDF, slides and TIFF. */
  pageCount?: number;
  /** The count that a word processor stored, which depends on its layout. */
  statedPageCount?: number;
  description?: string;
  /** A tag such as `en-GB`. */
  language?: string;
  lastAuthor?: string;
  revision?: string;
  /** The program in which the document was written. */
  generator?: string;
  /** The encoding that a text, a page or a mail was read in, by its IANA name. */
  charset?: string;
  /** PDF only: the program that made the file, the version in its header, and whether it is encrypted. */
  producer?: string;
  pdfVersion?: string;
  isEncrypted?: boolean;
  /** Mail only, decoded. The subject is the `title`, and the date `created`. */
  from?: string;
  to?: string;
  cc?: string;
  bcc?: string;
  messageId?: string;
}

export type Block = (Paragraph | Heading | ListItem | Table | Page | Sheet) & {
  /** Its words were read from a picture, and may hold look-alike letters. */
  isFromOcr?: true;
};

export interface Paragraph {
  kind: 'paragraph';
  content: Inline[];
  /** It is repeated at the top or the foot of the pages, or is the page's number. */
  running?: 'header' | 'footer';
}

export interface Heading {
  kind: 'heading';
  /** 1 is the top. */
  level: number;
  /** The number as it is shown, such as `2.1`; absent when the heading has none. */
  label?: string;
  content: Inline[];
}

export interface ListItem {
  kind: 'listItem';
  /** 1 is the top. */
  level: number;
  /** As it is shown, such as `b)`; `bullet` for every bullet; empty for an item without a label. */
  label: string;
  content: Inline[];
}

export interface Table {
  kind: 'table';
  /** The places that a merged cell covers are empty cells. */
  rows: Cell[][];
  /** It is the rest of the last table on the page before. Markdown joins the two. */
  continues?: true;
  /** Its first row only repeats the head of the table that it continues. */
  repeatsHead?: true;
}

export interface Cell {
  blocks: Block[];
}

/** The body of a PDF, a TIFF or a deck of slides is its pages, all of them, in order. */
export interface Page {
  kind: 'page';
  /** 1 is the first. */
  number: number;
  /** A slide's title is a heading, and comes first. */
  blocks: Block[];
  /** What the speaker of a slide is to say. */
  notes?: Block[];
  comments: Block[][];
}

/** The body of a workbook is its sheets. */
export interface Sheet {
  kind: 'sheet';
  /** Empty for a CSV file, whose text has no line that names a sheet. */
  name: string;
  /** A row is its cells, joined by tabs: a million rows of objects would not fit in memory. None is empty. */
  rows: string[];
  /** The sheet's own numbers of these rows, from 1: the first and the last of each run between empty ones. */
  rowRanges?: [number, number][];
  /** Text boxes, charts, headers and footers. */
  blocks: Block[];
  comments: Block[][];
}

export type Inline =
  /** May hold tabs. Line ends are `lineBreak`s. */
  | { kind: 'text'; text: string }
  | { kind: 'lineBreak' }
  | { kind: 'link'; target: string; content: Inline[] }
  /** A footnote or endnote, at its reference. Writers number the notes. */
  | { kind: 'note'; blocks: Block[] }
  | Picture;

export interface Picture {
  kind: 'picture';
  description: string;
}

export const bullet = '•';

export function checkBox(isChecked: boolean): string {
  return isChecked ? '☒' : '☐';
}

export function documentOf(parts: Partial<TextDocument>): TextDocument {
  return { metadata: {}, headers: [], body: [], comments: [], footers: [], ...parts };
}

export function paragraphOf(text: string): Paragraph {
  return { kind: 'paragraph', content: text === '' ? [] : [{ kind: 'text', text }] };
}

/** No table for a sheet without rows. */
export function tableOfSheet({ rows }: Sheet): Table[] {
  const cellsOf = (row: string): Cell[] => row.split('\t').map((text) => ({ blocks: [paragraphOf(text)] }));
  return rows.length === 0 ? [] : [{ kind: 'table', rows: rows.map(cellsOf) }];
}

/** The content of a page or a sheet as ordinary blocks. */
export function unfolded(block: Block): Block[] {
  if (block.kind === 'page') return [block.blocks, block.notes ?? [], ...block.comments].flat();
  if (block.kind === 'sheet') return [tableOfSheet(block), block.blocks, ...block.comments].flat();
  return [block];
}
