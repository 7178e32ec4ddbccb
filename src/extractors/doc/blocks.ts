// Builds headings, list items and tables from a story's flat run of paragraphs (§2.4.3).
import type { Block, Cell, Inline, Table } from '../../document/model.js';
import type { Labeller } from './labels.js';
import { bodyOutlineLevel } from './paragraph-properties.js';
import type { ParagraphProperties } from './paragraph-properties.js';

export interface StoryParagraph {
  content: Inline[];
  /** The text of the shapes that it anchors. */
  anchored: Block[];
  properties: ParagraphProperties;
  /** How many tables are around it. */
  depth: number;
  endsCell: boolean;
  /** Its mark is deleted or hidden, and stays only to hold a table together. */
  isRemoved: boolean;
}

/** `depth` is that of the paragraphs which are no part of a table here. */
export function buildBlocks(paragraphs: StoryParagraph[], labeller: Labeller, depth = 0): Block[] {
  const blocks: Block[] = [];
  let table: Table | undefined;
  let row: StoryParagraph[] = [];
  const endRow = (end?: StoryParagraph): void => {
    const isGone = end?.isRemoved && row.every(isEmpty);
    if (row.length > 0 && !isGone) {
      if (!table) blocks.push((table = { kind: 'table', rows: [] }));
      table.rows.push(buildRow(row, end?.properties.coveredCells, labeller, depth + 1));
    }
    if (row.length > 0) row = [];
  };

  for (const paragraph of paragraphs) {
    if (paragraph.depth > depth) {
      const endsRow = paragraph.depth === depth + 1 && paragraph.properties.endsRow;
      // The mark that ends a row has no text, unless the file is damaged.
      if (!endsRow || !isEmpty(paragraph)) row.push(paragraph);
      if (endsRow) endRow(paragraph);
      continue;
    }
    endRow();
    table = undefined;
    if (paragraph.isRemoved && isEmpty(paragraph)) continue;
    blocks.push(blockOf(paragraph, labeller));
    for (const block of paragraph.anchored) blocks.push(block);
  }
  endRow();
  return blocks;
}

function buildRow(
  paragraphs: StoryParagraph[],
  coveredCells: boolean[] | undefined,
  labeller: Labeller,
  depth: number,
): Cell[] {
  const cells: Cell[] = [];
  let start = 0;
  for (let end = 1; end <= paragraphs.length; end++) {
    const last = paragraphs[end - 1]!;
    if (end < paragraphs.length && !(last.endsCell && last.depth === depth)) continue;
    const content = paragraphs.slice(start, end);
    // A covered cell repeats the paragraph format of the merged one, and must not take a number for it.
    const isBlank = coveredCells?.[cells.length] && content.every(isEmpty);
    cells.push({ blocks: isBlank ? [] : buildBlocks(content, labeller, depth) });
    start = end;
  }
  return cells;
}

function isEmpty({ content, anchored }: StoryParagraph): boolean {
  return content.length === 0 && anchored.length === 0;
}

function blockOf({ content, properties }: StoryParagraph, labeller: Labeller): Block {
  const label = labeller.next(properties);
  if (properties.outlineLevel < bodyOutlineLevel) {
    const level = properties.outlineLevel + 1;
    return label?.text
      ? { kind: 'heading', level, label: label.text, content }
      : { kind: 'heading', level, content };
  }
  return label
    ? { kind: 'listItem', level: label.level, label: label.text, content }
    : { kind: 'paragraph', content };
}
