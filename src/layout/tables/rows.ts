// Decides which stacks side by side are a row of a table, and which are columns of the page.
import { maxCellLines } from './cells.js';
import { isProse } from '../blocks/columns.js';
import { boxOf, countOf, isOnSameLine, median, overlapOf, widthOf } from '../piece.js';
import { isRow, Region, type Stack } from '../blocks/regions.js';
import { endsInSplitWord, isFigure, runsOn } from '../wording.js';

/** In em, between the ink of two rows of one table. */
const maxRowGap = 3;
/** Two stacks of prose with this many lines each are columns. */
const minColumnLines = 6;
const minTableColumnLines = 3;
/** Fewer stacks side by side, with no row above or below, are addresses or authors. */
const minLoneRowCells = 5;

export function areRowsOfOneTable(upper: Region | undefined, lower: Region | undefined): boolean {
  if (!upper || !lower || !isRow(upper) || !isRow(lower)) return false;
  const gap = (lower.top - upper.bottom) / lower.cells[0]![0]!.size;
  return lower.top > upper.top && gap > -1 && gap < maxRowGap && overlapOf(upper, lower) > 0;
}

export function settleRows(regions: Region[]): Region[] {
  const settled: Region[] = [];
  regions.forEach((region, index) => {
    const { cells } = region;
    if (cells.length === 1 || cells.every((cell) => cell.length === 1)) {
      settled.push(region);
      return;
    }
    const isInTable =
      areRowsOfOneTable(regions[index - 1], region) || areRowsOfOneTable(region, regions[index + 1]);
    const isInGrid =
      isInTable && (linesUpWith(region, regions[index - 1]) || linesUpWith(region, regions[index + 1]));
    for (const row of rowsOf(cells, isInTable, isInGrid)) settled.push(new Region(row));
  });
  return settled;
}

function linesUpWith({ cells }: Region, other: Region | undefined): boolean {
  if (other?.cells.length !== cells.length) return false;
  return cells.every(
    ([line], index) => Math.abs(line!.left - other.cells[index]![0]!.left) < 0.2 * line!.size,
  );
}

function rowsOf(cells: Stack[], isInTable: boolean, isInGrid: boolean): Stack[][] {
  const rows = rowsAcross(cells, isInTable);
  if (rows) return rows;
  const isTermAndText = cells.every((cell, index) => cell.length === 1 || index === cells.length - 1);
  const startsLevel = isOnSameLine(cells[0]![0]!, cells.at(-1)![0]!);
  const mayBeRow = isInTable || cells.length >= minLoneRowCells || (isTermAndText && startsLevel);
  return mayBeRow && !arePageColumns(cells, isInGrid) ? [cells] : apart(cells);
}

/** Each stack on its own, but for single lines that stand level. */
function apart(cells: Stack[]): Stack[][] {
  const rows: Stack[][] = [];
  cells.forEach((cell, index) => {
    const before = cells[index - 1];
    if (before?.length === 1 && cell.length === 1 && isOnSameLine(before[0]!, cell[0]!))
      rows.at(-1)!.push(cell);
    else rows.push([cell]);
  });
  return rows;
}

export function arePageColumns(cells: Stack[], isInGrid: boolean): boolean {
  if (cells.some((cell) => cell.length > maxCellLines)) return true;
  const widths = cells.map((cell) => widthOf(boxOf(cell)));
  const isEven = widths.every((width) => Math.abs(width - widths[0]!) < 0.15 * width);
  if (!isEven || widths[0]! < 10 * cells[0]![0]!.size) return false;
  const flowsOn = cells[0]!.length > 1 && runsOn(cells[0]!.at(-1)!.text, cells[1]![0]!.text);
  return flowsOn || (!isInGrid && cells.some((cell) => cell.length >= minColumnLines && isProse(cell)));
}

/** The rows of a table that was drawn column by column: short lines that stand level with each other. */
function rowsAcross(columns: Stack[], isInTable: boolean): Stack[][] | undefined {
  const longest = columns.reduce((a, b) => (b.length > a.length ? b : a));
  const tall = columns.filter(
    (column) => column.length >= Math.max(minTableColumnLines, 0.6 * longest.length),
  );
  if (tall.length < 2 || tall[0] !== columns[0] || !looksTabular(tall, isInTable)) return undefined;

  const rows = longest.map((): Stack[] => []);
  for (const column of columns) {
    let place = 0;
    for (const line of column) {
      while (place < longest.length && !isOnSameLine(longest[place]!, line)) place++;
      if (place === longest.length) return undefined;
      rows[place++]!.push([line]);
    }
  }
  return rows;
}

function looksTabular(columns: Stack[], isInTable: boolean): boolean {
  if (columns.some((column) => isProse(column) || column.some((line) => endsInSplitWord(line.text))))
    return false;
  const mostly = (lines: Stack, test: (text: string) => boolean): boolean =>
    countOf(lines, (line) => test(line.text)) > 0.6 * lines.length;
  if (columns.some((column) => mostly(column, isFigure)) || mostly(columns[0]!, (text) => text.endsWith(':')))
    return true;
  if (isInTable) return false;
  const first = columns[0]!;
  const pitch = median(
    first.slice(1).map((line, index) => (line.baseline - first[index]!.baseline) / line.size),
  );
  const isTerse = columns.every((column) => mostly(column, (text) => /^[^ ,]+(?: [^ ,]+)?$/.test(text)));
  return isTerse && (pitch > 1.45 || columns.length > 2);
}
