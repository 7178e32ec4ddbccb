// Makes a table of rows that follow each other.
import { mapped } from '../lists.js';
import type { Cell, Table } from '../../document/model.js';
import { columnBoxesOf, type Row } from './cells.js';
import { joinLines } from '../blocks/joints.js';
import { contentOf } from '../structure/links.js';
import { boxOf, isUnder, joined, linesOf, overlapOf, type Box } from '../piece.js';
import type { Region, Stack } from '../blocks/regions.js';
import { endsInSplitWord, runsOn } from '../wording.js';

/** Empty cells are filled in up to this many columns, so that the table cannot outgrow its glyphs. */
const maxColumns = 64;
/** In em. The second line of a cell stands close under the first, and starts or is centred with it. */
const maxWrapPitch = 1.4;
const alignmentTolerance = 0.3;

/** Of rows that only white space marks. */
export function spacedRowsOf(regions: Region[]): Row[] {
  return alignedRows(withWrappedCellsJoined(mapped(regions, (region) => region.cells)));
}

/** Of rows that rules or tags mark, whose cells have their pieces in no order. */
export function markedRowsOf(rows: Row[]): Row[] {
  return mapped(rows, (row) => mapped(row, inLineOrder));
}

export function tableOf(rows: Row[]): Table {
  const cellOf = (lines: Stack): Cell => ({
    blocks: lines.length === 0 ? [] : [{ kind: 'paragraph', content: contentOf(lines, joinLines(lines)) }],
  });
  return { kind: 'table', rows: mapped(rows, (row) => mapped(row, cellOf)) };
}

function inLineOrder(cell: Stack): Stack {
  return cell.length < 2 ? cell : mapped(linesOf(cell), (line) => line.reduce((a, b) => joined(a, ' ', b)));
}

/** Adds empty cells where a row has none. */
export function alignedRows(rows: Row[]): Row[] {
  const columns = columnsOf(rows);
  return mapped(rows, (row) => alignedRow(row, columns));
}

/** A table that is drawn line by line gives the second lines of its cells as a row of their own. */
function withWrappedCellsJoined(lines: Stack[][]): Stack[][] {
  const rows: Stack[][] = [];
  for (const line of lines) {
    const above = line.length <= maxColumns ? cellsContinuedBy(line, rows.at(-1) ?? []) : undefined;
    if (!above) rows.push(mapped(line, (cell) => cell.slice()));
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
    const isAligned =
      Math.min(Math.abs(shift), Math.abs(shift + piece!.right - right)) < alignmentTolerance * size;
    const goesOn = endsInSplitWord(text) || (text.includes(' ') && runsOn(text, piece!.text));
    if (!goesOn || !isAligned || piece!.baseline - baseline > maxWrapPitch * size) return undefined;
    cells.push(cell);
  }
  return cells;
}

/** The extent of each column over the rows that have the most cells. */
function columnsOf(rows: Stack[][]): Box[] {
  const count = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const fullRows = rows.filter((row) => row.length === count);
  if (count > maxColumns || fullRows.length === rows.length) return [];
  return columnBoxesOf(fullRows);
}

function alignedRow(row: Row, columns: Box[]): Row {
  const cells: Row = [];
  row.forEach((stack, index) => {
    const box = boxOf(stack);
    const lastPlace = columns.length - (row.length - index);
    const fitsNextBetter = (place: number): boolean =>
      overlapOf(columns[place]!, box) <= 0 &&
      overlapOf(columns[place + 1]!, box) > overlapOf(columns[place]!, box);
    while (cells.length < lastPlace && fitsNextBetter(cells.length)) cells.push([]);
    cells.push(stack);
  });
  while (cells.length < columns.length) cells.push([]);
  return cells;
}
