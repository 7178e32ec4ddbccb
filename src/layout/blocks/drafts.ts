// Sorts the pieces of a page into its paragraphs and tables, in reading order.
import { pairValuesWithLabels } from '../lines/fields.js';
import type { PrintedText } from '../lines/printed-page.js';
import { flat, mapped } from '../lists.js';
import { joined, type Piece } from '../piece.js';
import type { Row } from '../tables/cells.js';
import { areRowsOfOneTable } from '../tables/rows.js';
import { markedRowsOf, spacedRowsOf } from '../tables/tables.js';
import { arrange } from './arrange.js';
import { findParagraphs } from './paragraphs.js';
import type { Region } from './regions.js';

/** A block as it is printed: the lines of a paragraph, or else the rows of a table. */
export interface Draft {
  lines: Piece[];
  rows: Row[] | undefined;
}

export function draftsOf({ pieces, size }: PrintedText): Draft[] {
  const { lines, tables, tablePlaces } = linesAndTablesOf(arrange(pairValuesWithLabels(pieces)));
  const drafts: Draft[] = [];
  let nextTable = 0;
  const addTablesBefore = (lineIndex: number): void => {
    while (nextTable < tables.length && tablePlaces[nextTable]! <= lineIndex)
      drafts.push({ lines: [], rows: tables[nextTable++]! });
  };
  for (const paragraph of findParagraphs(lines, tablePlaces, size)) {
    addTablesBefore(paragraph.lineIndex);
    drafts.push({ lines: paragraph.lines, rows: undefined });
  }
  addTablesBefore(lines.length);
  return drafts;
}

/** The lines outside tables, the tables, and for each of these the index of the line that follows it. */
function linesAndTablesOf(regions: Region[]): { lines: Piece[]; tables: Row[][]; tablePlaces: number[] } {
  const lines: Piece[] = [];
  const tables: Row[][] = [];
  const tablePlaces: number[] = [];
  for (let start = 0, end = 1; start < regions.length; start = end++) {
    while (end < regions.length && areRowsOfOneTable(regions[end - 1], regions[end])) end++;
    const { cells } = regions[start]!;
    const marked = cells[0]![0]!.table;
    if (
      marked ||
      end > start + 1 ||
      cells.some((cell, index) => cell.length > 1 && index < cells.length - 1)
    ) {
      tables.push(marked ? markedRowsOf(marked.rows) : spacedRowsOf(regions.slice(start, end)));
      tablePlaces.push(lines.length);
    } else {
      for (const line of linesOfRow(cells)) lines.push(line);
    }
  }
  return { lines, tables, tablePlaces };
}

/** A row on its own is a line with tabs, such as a running header, or a term and the start of its text. */
function linesOfRow(cells: Row): Piece[] {
  if (cells.length === 1) return cells[0]!;
  const firsts = mapped(cells, (cell) => cell[0]!);
  // What stands beside a heading, such as a date at the right margin, is no part of it.
  if (firsts[0]!.heading && firsts[0]!.heading !== firsts[1]!.heading) return flat(cells);
  return [firsts.reduce((line, piece) => joined(line, '\t', piece))].concat(cells.at(-1)!.slice(1));
}
