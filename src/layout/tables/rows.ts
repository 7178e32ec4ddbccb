// Decides which stacks side by side are a row of a table, and which are columns of the page.
import { maxCellLines } from './cells.js';
import { isProse } from '../blocks/columns.js';
import { countOf, mapped } from '../lists.js';
import { boxOf, isOnSameLine, overlapOf, widthOf } from '../piece.js';
import { isRow, Region, type Stack } from '../blocks/regions.js';
import { isFigure } from '../wording.js';

/** In em, between the ink of two rows of one table. */
const maxRowGap = 3;
/** Two stacks of prose with this many lines each are columns. */
const minColumnLines = 6;
/** Columns of the page agree in their width to within this share. */
const widthTolerance = 0.15;
/** A column of a table has this many lines, and this share as many as the longest. That share of one are figures. */
const minTableColumnLines = 3;
const minColumnShare = 0.6;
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
    for (const row of rowsOf(cells, isInTable)) settled.push(new Region(row));
  });
  return settled;
}

function rowsOf(cells: Stack[], isInTable: boolean): Stack[][] {
  const rows = rowsAcross(cells);
  if (rows) return rows;
  const isTermAndText = cells.every((cell, index) => cell.length === 1 || index === cells.length - 1);
  const startsLevel = isOnSameLine(cells[0]![0]!, cells.at(-1)![0]!);
  const mayBeRow = isInTable || cells.length >= minLoneRowCells || (isTermAndText && startsLevel);
  return mayBeRow && !arePageColumns(cells) ? [cells] : apart(cells);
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

export function arePageColumns(cells: Stack[]): boolean {
  if (cells.some((cell) => cell.length > maxCellLines)) return true;
  const widths = mapped(cells, (cell) => widthOf(boxOf(cell)));
  const isEven = widths.every((width) => Math.abs(width - widths[0]!) < widthTolerance * width);
  if (!isEven) return false;
  return cells.some((cell) => cell.length >= minColumnLines && isProse(cell));
}

/** The rows of a table that was drawn column by column: short lines that stand level with each other. */
function rowsAcross(columns: Stack[]): Stack[][] | undefined {
  const longest = columns.reduce((a, b) => (b.length > a.length ? b : a));
  const tall = columns.filter(
    (column) => column.length >= Math.max(minTableColumnLines, minColumnShare * longest.length),
  );
  if (tall.length < 2 || !looksTabular(tall)) return undefined;

  const rows = mapped(longest, (): Stack[] => []);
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

function looksTabular(columns: Stack[]): boolean {
  const isOfFigures = (lines: Stack): boolean =>
    countOf(lines, ({ text }) => isFigure(text)) > minColumnShare * lines.length;
  return columns.some(isOfFigures);
}
