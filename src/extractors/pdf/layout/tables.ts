// Step 13: makes a table of rows that follow each other.
import { paragraphOf, type Cell, type Table } from '../../../document/model.js';
import { joinLines } from './joints.js';
import { boxOf, isUnder, overlapOf, type Box } from './piece.js';
import type { Region, Stack } from './regions.js';
import { endsInSplitWord, runsOn } from './wording.js';

/** Empty cells are filled in up to this many columns, so that the table cannot outgrow its glyphs. */
const maxColumns = 64;

export function tableOf(regions: Region[]): Table {
  const rows = withWrappedCellsJoined(regions.map((region) => region.cells));
  const columns = columnsOf(rows);
  return { kind: 'table', rows: rows.map((row) => cellsOf(row, columns)) };
}

/** A table that is drawn line by line gives the second lines of its cells as a row of their own. */
function withWrappedCellsJoined(lines: Stack[][]): Stack[][] {
  const rows: Stack[][] = [];
  for (const line of lines) {
    const above = line.length <= maxColumns ? cellsContinuedBy(line, rows.at(-1) ?? []) : undefined;
    if (!above) rows.push(line);
    else line.forEach((cell, index) => cell.forEach((piece) => above[index]!.push(piece)));
  }
  return rows;
}

function cellsContinuedBy(line: Stack[], row: Stack[]): Stack[] | undefined {
  if (line.length >= row.length) return undefined;
  const cells: Stack[] = [];
  for (const [piece] of line) {
    const cell = row.find((each) => isUnder(each.at(-1)!, piece!));
    if (!cell || cells.includes(cell)) return undefined;
    const { text, left, right, baseline, size } = cell.at(-1)!;
    const shift = piece!.left - left;
    const isAligned = Math.min(Math.abs(shift), Math.abs(shift + piece!.right - right)) < 0.3 * size;
    const goesOn = endsInSplitWord(text) || (text.includes(' ') && runsOn(text, piece!.text));
    if (!goesOn || !isAligned || piece!.baseline - baseline > 1.4 * size) return undefined;
    cells.push(cell);
  }
  return cells;
}

/** The extent of each column over the rows that have the most cells. */
function columnsOf(rows: Stack[][]): Box[] {
  const count = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const fullRows = rows.filter((row) => row.length === count);
  if (count > maxColumns || fullRows.length === rows.length) return [];
  return fullRows[0]!.map((_, index) => boxOf(fullRows.flatMap((row) => row[index]!)));
}

function cellsOf(row: Stack[], columns: Box[]): Cell[] {
  const cells: Cell[] = [];
  row.forEach((stack, index) => {
    const box = boxOf(stack);
    const lastPlace = columns.length - (row.length - index);
    const fitsNextBetter = (place: number): boolean =>
      overlapOf(columns[place]!, box) <= 0 &&
      overlapOf(columns[place + 1]!, box) > overlapOf(columns[place]!, box);
    while (cells.length < lastPlace && fitsNextBetter(cells.length)) cells.push({ blocks: [] });
    cells.push({ blocks: [paragraphOf(joinLines(stack))] });
  });
  while (cells.length < columns.length) cells.push({ blocks: [] });
  return cells;
}
