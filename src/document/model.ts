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
}

export interface Metadata {
  title?: string;
  author?: string;
  subject?: string;
  keywords?: string;
  /** ISO 8601 in UTC, such as `2026-03-01T09:30:00Z`. */
  created?: string;
  modified?: string;
  /** PDF only: the other formats hold no reliable page count. */
  pageCount?: number;
}

export type Block = Paragraph | Heading | ListItem | Table | Page;

export interface Paragraph {
  kind: 'paragraph';
  content: Inline[];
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
}

export interface Cell {
  blocks: Block[];
}

/** The body of a PDF is its pages, all of them, in order. */
export interface Page {
  kind: 'page';
  /** 1 is the first. */
  number: number;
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
  | { kind: 'picture'; description: string };

export const bullet = '•';

export function documentOf(parts: Partial<TextDocument>): TextDocument {
  return { metadata: {}, headers: [], body: [], comments: [], footers: [], ...parts };
}

export function paragraphOf(text: string): Paragraph {
  return { kind: 'paragraph', content: text === '' ? [] : [{ kind: 'text', text }] };
}
