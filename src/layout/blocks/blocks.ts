// Turns a page's regions into the blocks of the document model.
import { bullet, type Block, type Table } from '../../document/model.js';
import type { Headings } from '../structure/headings.js';
import { joinLines } from './joints.js';
import { contentOf } from '../structure/links.js';
import { findParagraphs } from './paragraphs.js';
import { appendPiece, type Piece } from '../piece.js';
import type { Region } from './regions.js';
import { areRowsOfOneTable } from '../tables/rows.js';
import { markedTableOf, tableOf } from '../tables/tables.js';
import { isBullet, labelOf } from '../wording.js';

const maxListLevel = 6;

export interface Setting {
  /** The size of most of the page's text. */
  bodySize: number;
  /** The size that a heading stands out from. */
  plainSize: number;
  headings: Headings;
}

export function blocksOf(regions: Region[], setting: Setting): Block[] {
  const { lines, tables } = linesAndTablesOf(regions);
  const blocks: Block[] = [];
  const listIndents: number[] = [];
  let nextTable = 0;
  const addTablesBefore = (lineIndex: number): void => {
    while ((tables[nextTable]?.lineIndex ?? Infinity) <= lineIndex) blocks.push(tables[nextTable++]!.table);
  };
  const interruptions = new Set(tables.map(({ lineIndex }) => lineIndex));
  const paragraphs = findParagraphs(lines, interruptions, setting.bodySize);
  paragraphs.forEach((paragraph, index) => {
    addTablesBefore(paragraph.lineIndex);
    blocks.push(blockOf(paragraph.lines, paragraphs[index + 1]?.lines, setting, listIndents));
  });
  addTablesBefore(lines.length);
  return blocks;
}

/** The lines outside tables, and each table with the index of the line that follows it. */
function linesAndTablesOf(regions: Region[]): {
  lines: Piece[];
  tables: { table: Table; lineIndex: number }[];
} {
  const lines: Piece[] = [];
  const tables = [];
  for (let start = 0, end = 1; start < regions.length; start = end++) {
    while (areRowsOfOneTable(regions[end - 1], regions[end])) end++;
    const { cells } = regions[start]!;
    const marked = cells[0]![0]!.table;
    if (marked) {
      tables.push({ table: markedTableOf(marked.rows), lineIndex: lines.length });
    } else if (end > start + 1 || cells.some((cell, index) => cell.length > 1 && index < cells.length - 1)) {
      tables.push({ table: tableOf(regions.slice(start, end)), lineIndex: lines.length });
    } else {
      for (const line of linesOf(regions[start]!)) lines.push(line);
    }
  }
  return { lines, tables };
}

/** A row on its own is a line with tabs, such as a running header, or a term and the start of its text. */
function linesOf(region: Region): Piece[] {
  if (region.cells.length === 1) return region.cells[0]!;
  // What stands beside a heading, such as a date at the right margin, is no part of it.
  const [[first], [second]] = region.cells as [Piece[], Piece[]];
  if (first!.heading && first!.heading !== second!.heading) return region.cells.flat();
  const firstLine = region.cells
    .map((cell) => cell[0]!)
    .reduce((line, piece) => appendPiece(line, '\t', piece));
  return [firstLine].concat(region.cells.at(-1)!.slice(1));
}

/** `listIndents` holds where the labels of the open lists stand, from the outermost. */
function blockOf(lines: Piece[], next: Piece[] | undefined, setting: Setting, listIndents: number[]): Block {
  const text = joinLines(lines);
  const label = labelOf(lines[0]!.text);
  const isBulleted = label !== undefined && isBullet(label) && !lines[0]!.heading;
  const heading = isBulleted ? undefined : setting.headings.headingOf(lines, text, next, setting.plainSize);
  if (heading || label === undefined || text.length === label.length) {
    listIndents.length = 0;
    return heading ?? { kind: 'paragraph', content: contentOf(lines, text) };
  }
  return {
    kind: 'listItem',
    level: listLevelOf(lines[0]!, listIndents),
    label: isBullet(label) ? bullet : label,
    content: contentOf(lines, text, text.length - text.slice(label.length).trimStart().length),
  };
}

function listLevelOf({ left, size }: Piece, indents: number[]): number {
  // Numbers that are set flush right start a little apart. A long way off is another column.
  const tolerance = 0.9 * size;
  if (left > (indents.at(-1) ?? left) + 8 * size) indents.length = 0;
  while (indents.length > 0 && indents.at(-1)! > left - tolerance) indents.pop();
  return Math.min(indents.push(left), maxListLevel);
}
