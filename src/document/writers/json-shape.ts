// The shape that docs/outputs.md promises. It is spelt out here, so that the model is free to change.
import type { Warning } from '../errors.js';
import type { Format } from '../formats.js';
import type { Metadata } from '../model.js';
import type { Engine } from '../options.js';

export interface JsonDocument extends JsonContent {
  /** It is raised when a field goes or changes its meaning. A new field needs no new version. */
  version: 1;
  format: Format;
  engine: Engine;
  parts?: JsonPart[];
  warnings: Warning[];
}

/** One that gave no text has only its name. */
export interface JsonPart extends Partial<JsonContent> {
  /** From the document, such as `old.zip/invoice.pdf`. */
  part: string;
  format?: Format;
  engine?: Engine;
}

export interface JsonContent {
  metadata: Metadata;
  headers: JsonStory[];
  blocks: JsonBlock[];
  notes: (JsonStory & { number: number })[];
  comments: (JsonStory & Pick<JsonPlace, 'page' | 'sheet'>)[];
  footers: JsonStory[];
}

export interface JsonStory {
  blocks: JsonBlock[];
}

export type JsonBlock = JsonPassage | JsonTable;

export interface JsonPlace {
  page?: number;
  sheet?: string;
  /** A running header or footer, or what the speaker of a slide is to say. */
  role?: 'header' | 'footer' | 'notes';
}

export interface JsonPassage extends JsonPlace {
  kind: 'paragraph' | 'heading' | 'listItem';
  /** Of a heading or a list item. 1 is the top. */
  level?: number;
  label?: string;
  text: string;
  links?: { text: string; target: string }[];
  /** The numbers of the notes that it refers to. */
  notes?: number[];
  pictures?: { description: string }[];
}

export interface JsonTable extends JsonPlace {
  kind: 'table';
  /** It is the rest of the last table on the page before. */
  continues?: true;
  /** Rows of cells. */
  rows: JsonStory[][];
}
