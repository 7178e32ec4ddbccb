// What the kinds of table have in common: rows of cells, each with its pieces of text.
import { countOf, flat, mapped } from '../lists.js';
import {
  Box,
  fromLeft,
  isOnSameLine,
  linesOf,
  maxLineShift,
  maxSinglePitch,
  middleHeight,
  overlapOf,
  widthOf,
  type Piece,
} from '../piece.js';
import type { Stack } from '../blocks/regions.js';
import { endsOpen, isFigure, isLabel, labelOf, runsOn } from '../wording.js';

/** A cell that has no text is an empty stack. */
export type Row = Stack[];

/** A cell with more lines than this may be a column of the page. */
export const maxCellLines = 20;
/** Rules and tags may claim any number of rows and columns. Past this they are no table's, and not worth making. */
export const maxPlacesPerPiece = 60;
/** In em: the least white space between two cells, and the most between a list's label and its text. */
const minChannel = 0.6;
const maxLabelGap = 3;
/** Of both sides of a cell together. */
const cellPadding = 1.5;
/** A column of figures may have a few words, and a few entries may have nothing beside them. */
const minFigureShare = 0.7;
const minLevelShare = 0.8;
/** Two columns of two figures each may be one row of values over their units. With one more, they are rows. */
const minColumnsAndFigures = 5;

export function filledCount(row: Row): number {
  return countOf(row, (cell) => cell.length > 0);
}

export function lineStartsOf(cell: Stack): Piece[] {
  return cell.length < 2 ? cell : mapped(linesOf(cell), (line) => line[0]!);
}

export function isTall(cell: Stack): boolean {
  return cell.length > maxCellLines && lineStartsOf(cell).length > maxCellLines;
}

/** Divides pieces where white space runs from top to bottom between them. A list's labels stay with their text. */
export function splitAtChannels(pieces: Piece[]): Stack[] {
  if (pieces.length < 2) return pieces.length === 0 ? [] : [pieces];
  const stacks: Stack[] = [];
  let right = -Infinity;
  let hasOnlyLabels = false;
  for (const piece of fromLeft(pieces)) {
    const gap = (piece.left - right) / piece.size;
    if (stacks.length === 0 || gap > (hasOnlyLabels ? maxLabelGap : minChannel)) {
      stacks.push([]);
      hasOnlyLabels = true;
    }
    stacks.at(-1)!.push(piece);
    hasOnlyLabels &&= isLabel(piece.text);
    right = Math.max(right, piece.right);
  }
  return stacks;
}

/** Whether `lower` only goes on with `upper`, in a cell of the given width. */
export function isWrapped(upper: Piece, lower: Piece, width: number): boolean {
  if (lower.baseline - upper.baseline > maxSinglePitch * lower.size) return false;
  if (endsOpen(upper.text) || runsOn(upper.text, lower.text)) return true;
  const isFull = widthOf(upper) + lower.firstWordWidth + cellPadding * upper.size > width;
  return isFull && !(isFigure(upper.text) && isFigure(lower.text));
}

/**
 * Statements, invoices and scientific tables rule their columns but not their rows, so that all that lies between two
 * rules is many rows. `isBody` says that this row holds most of its table.
 */
export function unruledRowsOf(row: Row, widths: number[], isBody: boolean): Row[] {
  if (countOf(row, (cell) => cell.length > 1) < 2) return [row];
  const cells = mapped(row, lineStartsOf);
  const stubIndex = cells.findIndex((lines) => lines.length > 1);
  if (stubIndex < 0) return [row];
  const stub = cells[stubIndex]!;
  const entries = stub.filter(
    (line, index) => index === 0 || !isWrapped(stub[index - 1]!, line, widths[stubIndex]!),
  );
  const others = flat(cells.slice(stubIndex + 1));
  const levelCount = (lines: Piece[]): number =>
    countOf(lines, (line) => others.some((other) => isOnSameLine(line, other)));
  const figures = cells.filter(
    (lines) =>
      lines.length > 1 && countOf(lines, ({ text }) => isFigure(text)) > minFigureShare * lines.length,
  );
  const key = figures.reduce((a, b) => (b.length > a.length ? b : a), []);

  const isOfFigures =
    figures.length > 1
      ? entries.length > 1 || figures.length + key.length >= minColumnsAndFigures
      : isBody && key.length > 2;
  const isOfEntries =
    isBody &&
    entries.length > 2 &&
    levelCount(entries) > minLevelShare * entries.length &&
    !entries.some(({ text }) => labelOf(text));
  if (!(isOfFigures && levelCount(stub) > 1) && !isOfEntries) return [row];
  return cutRow(row, rowTopsOf(entries, key));
}

/** A row starts with each entry of the first column, and with a figure that would be the second of its row. */
function rowTopsOf(entries: Piece[], figures: Piece[]): number[] {
  const topOf = ({ baseline, size }: Piece): number => baseline - maxLineShift * size;
  const tops = mapped(entries, topOf);
  figures.forEach((figure, index) => {
    const above = figures[index - 1];
    if (above && !tops.some((top) => top > above.baseline && top < figure.baseline)) tops.push(topOf(figure));
  });
  return tops.sort((a, b) => a - b).slice(1);
}

function cutRow(row: Row, tops: number[]): Row[] {
  const rows = Array.from({ length: tops.length + 1 }, (): Row => mapped(row, () => []));
  row.forEach((cell, column) => {
    for (const piece of cell) rows[placeAmong(tops, piece.baseline)]![column]!.push(piece);
  });
  return rows;
}

/** How many of the sorted `edges` lie before `place`. */
export function placeAmong(edges: number[], place: number): number {
  let low = 0;
  let high = edges.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (edges[middle]! < place) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Double rules, and the edges of other rows' cells, make rows and columns that hold nothing. */
export function withoutEmptyLines(rows: Row[]): Row[] {
  const isUsed = mapped(rows[0] ?? [], (_, column) => rows.some((row) => row[column]!.length > 0));
  return mapped(
    rows.filter((row) => filledCount(row) > 0),
    (row) => row.filter((_, column) => isUsed[column]),
  );
}

/**
 * Shaded rows have edges that the others lack, so the entries of one column may fall on both sides of an edge.
 * Such columns stand over each other, and no row fills both.
 */
export function withSplitColumnsJoined(rows: Row[]): Row[] {
  if (rows.length === 0) return rows;
  const boxes = columnBoxesOf(rows);
  const joined = mapped(rows, (row): Row => [row[0]!]);
  for (let column = 1; column < boxes.length; column++) {
    const [before, box] = [boxes[column - 1]!, boxes[column]!];
    const isSplit =
      overlapOf(before, box) > Math.min(widthOf(before), widthOf(box)) / 2 &&
      Math.abs(before.right - box.right) < Math.max(widthOf(before), widthOf(box)) / 2 &&
      rows.every((row, index) => row[column]!.length === 0 || joined[index]!.at(-1)!.length === 0);
    joined.forEach((row, index) =>
      row.push(isSplit ? row.pop()!.concat(rows[index]![column]!) : rows[index]![column]!),
    );
  }
  return joined;
}

/** Text that overflows its cell belongs where it starts. */
export function anchorOf({ left, right, size }: Piece): number {
  return Math.min(left + size, (left + right) / 2);
}

export function isWithin(piece: Piece, box: Box): boolean {
  const x = anchorOf(piece);
  const y = piece.baseline - middleHeight * piece.size;
  return x > box.left && x < box.right && y > box.top && y < box.bottom;
}

export function piecesOf(rows: Row[]): Piece[] {
  return flat(flat(rows));
}

/** Takes rows of one length. */
export function columnBoxesOf(rows: Row[]): Box[] {
  const boxes = mapped(rows[0]!, () => new Box());
  for (const row of rows) row.forEach((cell, column) => boxes[column]!.add(cell));
  return boxes;
}
