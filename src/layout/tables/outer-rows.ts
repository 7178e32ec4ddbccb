// A table whose rules only lie between its rows has its head above the first rule, and a row below the last.
import { columnBoxesOf, filledCount, piecesOf, type Row } from './cells.js';
import { boxOf, linesOf, overlapOf, type Box, type Piece } from '../piece.js';

/** In em: from the table's text to the baseline of the next row, and between the lines of that row. */
const maxRowDistance = 2.6;
const maxPitch = 1.6;
const maxLines = 6;

/** `others` are the pieces that belong to no table. */
export function withOuterRows(rows: Row[], others: Piece[], minCells: number): Row[] {
  const most = rows.reduce((count, row) => Math.max(count, filledCount(row)), 0);
  const full = rows.filter((row) => filledCount(row) === most);
  if (rows.some((row) => row.length !== rows[0]!.length)) return rows;
  const columns = columnBoxesOf(full);
  const box = boxOf(piecesOf(rows));
  const isNear = ({ baseline, size }: Piece): boolean =>
    Math.max(box.top - baseline, baseline - box.bottom) < (maxRowDistance + maxLines * maxPitch) * size;
  const lines = linesOf(others.filter((piece) => !piece.table && isNear(piece) && overlapOf(piece, box) > 0));
  const above = lines.filter(([piece]) => piece!.baseline < box.top).reverse();
  const below = lines.filter(([piece]) => piece!.baseline > box.bottom);
  const isRow = (row: Row): boolean => filledCount(row) >= Math.max(minCells, columns.length / 2);
  return [rowFrom(above, box.top, columns)]
    .filter(isRow)
    .concat(rows, [rowFrom(below, box.bottom, columns)].filter(isRow));
}

/** Takes lines from the table's edge outwards. The row is empty if they make none. */
function rowFrom(lines: Piece[][], edge: number, columns: Box[]): Row {
  const row: Row = columns.map(() => []);
  let last = edge;
  for (const [index, line] of lines.entries()) {
    const { baseline, size } = line[0]!;
    if (Math.abs(baseline - last) > (index === 0 ? maxRowDistance : maxPitch) * size) break;
    const places = line.map((piece) => columnOf(piece, columns));
    if (index === maxLines || (places.includes(-1) && line.length > 1)) return [];
    if (places.includes(-1)) break;
    line.forEach((piece, place) => row[places[place]!]!.push(piece));
    last = baseline;
  }
  return row;
}

/** The nearest; -1 if the piece reaches into several. */
function columnOf(piece: Piece, columns: Box[]): number {
  const overlaps = columns.map((column) => overlapOf(piece, column));
  return overlaps.filter((overlap) => overlap > 0).length > 1 ? -1 : overlaps.indexOf(Math.max(...overlaps));
}
