// Builds headings, list items and tables from a story's flat run of paragraphs (§2.4.3).
import type { Block, Cell, Inline } from '../../../document/model.js';
import type { PendingNumber } from '../../office/fields/numbers.js';
import type { Labeller } from './labels.js';
import { bodyOutlineLevel } from '../formatting/paragraph-properties.js';
import type { Merge, ParagraphProperties } from '../formatting/paragraph-properties.js';

export interface StoryParagraph {
  content: Inline[];
  /** The text of the shapes that it anchors. */
  anchored: Block[];
  numbers: PendingNumber[];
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
  for (let index = 0; index < paragraphs.length;) {
    const start = index;
    while ((paragraphs[index]?.depth ?? depth) > depth) index++;
    if (index > start) {
      const rows = buildRows(paragraphs.slice(start, index), labeller, depth + 1);
      if (rows.length > 0) blocks.push({ kind: 'table', rows });
      continue;
    }
    const paragraph = paragraphs[index++]!;
    if (!paragraph.isRemoved || paragraph.content.length > 0) blocks.push(blockOf(paragraph, labeller));
    for (const block of paragraph.anchored) blocks.push(block);
  }
  return blocks;
}

/** Whether `blocks` are nothing but empty paragraphs. */
export function isBlank(blocks: Block[]): boolean {
  return blocks.every((block) => block.kind === 'paragraph' && block.content.length === 0);
}

function buildRows(paragraphs: StoryParagraph[], labeller: Labeller, depth: number): Cell[][] {
  const rows: Cell[][] = [];
  let mergesAbove: Merge[] = [];
  for (const row of splitAfter(paragraphs, (last) => last.depth === depth && last.properties.endsRow)) {
    const end = row.at(-1)!;
    if (end.isRemoved && row.every(isEmpty)) continue;
    // The mark that ends a row has no text, unless the file is damaged.
    if (end.properties.endsRow && isEmpty(end)) row.pop();

    const merges = end.properties.merges ?? [];
    // A cell that claims to continue a merge which never began is shown as it is.
    const continuesMerge = mergesAbove.includes('top') || mergesAbove.includes('down');
    const cells = splitAfter(row, (last) => last.depth === depth && last.endsCell).map((cell, index) => {
      const isCovered = merges[index] === 'down' ? continuesMerge : merges[index] === 'across' && index > 0;
      return { blocks: isCovered ? [] : buildBlocks(cell, labeller, depth) };
    });
    if (cells.length > 0) rows.push(cells);
    mergesAbove = merges;
  }
  return rows;
}

/** The last group may lack its end. */
function splitAfter(
  paragraphs: StoryParagraph[],
  isEnd: (last: StoryParagraph) => boolean,
): StoryParagraph[][] {
  const groups: StoryParagraph[][] = [];
  let start = 0;
  for (let end = 1; end <= paragraphs.length; end++) {
    if (end < paragraphs.length && !isEnd(paragraphs[end - 1]!)) continue;
    groups.push(paragraphs.slice(start, end));
    start = end;
  }
  return groups;
}

function isEmpty({ content, anchored }: StoryParagraph): boolean {
  return content.length === 0 && anchored.length === 0;
}

function blockOf({ content, numbers, properties }: StoryParagraph, labeller: Labeller): Block {
  const label = labeller.next(properties);
  for (const { words, place } of numbers) place.text = labeller.nextOfField(words, properties) + place.text;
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
