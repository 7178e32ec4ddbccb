// Turns a page's regions into the blocks of the document model.
import {
  bullet,
  paragraphOf,
  type Block,
  type Heading,
  type Inline,
  type Table,
} from '../../../document/model.js';
import { joinLines } from './joints.js';
import { findParagraphs } from './paragraphs.js';
import { appendPiece, type Piece } from './piece.js';
import type { Region } from './regions.js';
import { areRowsOfOneTable } from './rows.js';
import { tableOf } from './tables.js';
import { endsSentence, hasLeader, isBullet, labelOf } from './wording.js';

const maxHeadingLines = 3;
const maxHeadingLength = 200;
/** The least size of a heading of each level, as a multiple of the body's. A bold line comes after them. */
const headingScales = [1.7, 1.35, 1.12];
const maxListLevel = 6;

export function blocksOf(regions: Region[], bodySize: number): Block[] {
  const { lines, tables } = linesAndTablesOf(regions);
  const blocks: Block[] = [];
  const listIndents: number[] = [];
  let nextTable = 0;
  const addTablesBefore = (lineIndex: number): void => {
    while ((tables[nextTable]?.lineIndex ?? Infinity) <= lineIndex) blocks.push(tables[nextTable++]!.table);
  };
  const interruptions = new Set(tables.map(({ lineIndex }) => lineIndex));
  for (const paragraph of findParagraphs(lines, interruptions, bodySize)) {
    addTablesBefore(paragraph.lineIndex);
    blocks.push(blockOf(paragraph.lines, bodySize, listIndents));
  }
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
    if (end > start + 1 || cells.some((cell, index) => cell.length > 1 && index < cells.length - 1)) {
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
  const firstLine = region.cells
    .map((cell) => cell[0]!)
    .reduce((line, piece) => appendPiece(line, '\t', piece));
  return [firstLine].concat(region.cells.at(-1)!.slice(1));
}

/** `listIndents` holds where the labels of the open lists stand, from the outermost. */
function blockOf(lines: Piece[], bodySize: number, listIndents: number[]): Block {
  const text = joinLines(lines);
  const label = labelOf(lines[0]!.text);
  const heading = label !== undefined && isBullet(label) ? undefined : headingOf(lines, text, bodySize);
  if (heading || label === undefined || text.length === label.length) {
    listIndents.length = 0;
    return heading ?? paragraphOf(text);
  }
  return {
    kind: 'listItem',
    level: listLevelOf(lines[0]!, listIndents),
    label: isBullet(label) ? bullet : label,
    content: contentOf(text.slice(label.length).trimStart()),
  };
}

function contentOf(text: string): Inline[] {
  return [{ kind: 'text', text }];
}

function listLevelOf({ left, size }: Piece, indents: number[]): number {
  // Numbers that are set flush right start a little apart. A long way off is another column.
  const tolerance = 0.9 * size;
  if (left > (indents.at(-1) ?? left) + 8 * size) indents.length = 0;
  while (indents.length > 0 && indents.at(-1)! > left - tolerance) indents.pop();
  return Math.min(indents.push(left), maxListLevel);
}

function headingOf(lines: Piece[], text: string, bodySize: number): Heading | undefined {
  const { size, bold } = lines[0]!;
  const rank = headingScales.findIndex((scale) => size >= scale * bodySize);
  const isBoldLine = bold && lines.length === 1 && size > 0.95 * bodySize && !endsSentence(text);
  if ((rank < 0 && !isBoldLine) || lines.length > maxHeadingLines || text.length > maxHeadingLength)
    return undefined;
  if (!/\p{L}{2}/u.test(text) || hasLeader(text)) return undefined;
  return { kind: 'heading', level: 1 + (rank < 0 ? headingScales.length : rank), content: contentOf(text) };
}
