// Builds headings, list items and tables from a story's flat run of paragraphs (§2.4.3).
import type { Block } from '../../../document/model.js';
import { headingLevelOf } from '../../office/paragraphs/headings.js';
import type { Paragraph } from '../../office/paragraphs/paragraph.js';
import { Table } from '../../office/paragraphs/table.js';
import type { ParagraphProperties } from '../formatting/paragraph-properties.js';
import type { Labeller } from './labels.js';

export interface StoryParagraph {
  paragraph: Paragraph;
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
    while (index < paragraphs.length && paragraphs[index]!.depth > depth) index++;
    if (index > start) {
      tableOf(paragraphs.slice(start, index), labeller, depth + 1).addTo(blocks);
      continue;
    }
    const { paragraph, properties, isRemoved } = paragraphs[index++]!;
    if (isRemoved && paragraph.isEmpty) {
      paragraph.addAnchoredTo(blocks);
      continue;
    }
    const kind = { headingLevel: headingLevelOf(properties.outlineLevel), label: labeller.next(properties) };
    paragraph.addTo(blocks, kind, (words) => labeller.nextOfField(words, properties));
  }
  return blocks;
}

function tableOf(paragraphs: StoryParagraph[], labeller: Labeller, depth: number): Table {
  const table = new Table();
  for (const row of splitAfter(paragraphs, (last) => last.depth === depth && last.properties.endsRow)) {
    const end = row.at(-1)!;
    if (end.isRemoved && !row.some(({ paragraph }) => paragraph.hasContent)) continue;
    // The mark that ends a row has no text, unless the file is damaged.
    if (end.properties.endsRow && !end.paragraph.hasContent) row.pop();
    for (const cell of splitAfter(row, (last) => last.depth === depth && last.endsCell))
      table.addCell(end.properties.merges?.[table.cellCount] ?? {}, () => buildBlocks(cell, labeller, depth));
    table.endRow();
  }
  return table;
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
