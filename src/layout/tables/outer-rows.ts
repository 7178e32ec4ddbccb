// A table whose rules only lie between its rows has its head above the first rule, and a row below the last.
import { mapped } from '../lists.js';
import { boxOf, linesOf, overlapOf, widthOf, type Box, type Piece } from '../piece.js';
import { columnBoxesOf, filledCount, piecesOf, unruledRowsOf, type Row } from './cells.js';

/** In em: from the table's text to the baseline of the next row, and between the lines of that row. */
const maxRowDistance = 2.6;
const maxPitch = 1.6;
/** The cells of a head wrap into six lines or so, which need not be level from cell to cell. */
const maxLines = 12;

/** `others` are the pieces that belong to no table. */
export function withOuterRows(rows: Row[], others: Piece[], minCells: number): Row[] {
  if (rows.some((row) => row.length !== rows[0]!.length)) return rows;
  const most = rows.reduce((count, row) => Math.max(count, filledCount(row)), 0);
  const columns = columnBoxesOf(rows.filter((row) => filledCount(row) === most));
  const box = boxOf(piecesOf(rows));
  const lines = linesOf(others.filter((piece) => !piece.table && overlapOf(piece, box) > 0));
  const above = lines.filter((line) => line[0]!.baseline < box.top).reverse();
  const below = lines.filter((line) => line[0]!.baseline > box.bottom);
  const isRow = (row: Row): boolean =>
    filledCount(row) >= Math.max(minCells, columns.length / 2) &&
    unruledRowsOf(row, mapped(columns, widthOf), true).length === 1;

  // The title of the first group of rows may stand between them and the head.
  const title = rowFrom(above.slice(0, 1), box.top, columns);
  const hasTitle = filledCount(title) === 1 && title[0]!.length === 1;
  const head = hasTitle
    ? rowFrom(above.slice(1), title[0]![0]!.baseline, columns)
    : rowFrom(above, box.top, columns);
  const foot = rowFrom(below, box.bottom, columns);
  return [
    ...(isRow(head) ? [head] : []),
    ...(isRow(head) && hasTitle ? [title] : []),
    ...rows,
    ...(isRow(foot) ? [foot] : []),
  ];
}

/** Takes lines from the table's edge outwards. The row is empty if they make none. */
function rowFrom(lines: Piece[][], edge: number, columns: Box[]): Row {
  const row: Row = mapped(columns, () => []);
  let last = edge;
  for (const [index, line] of lines.entries()) {
    const { baseline, size } = line[0]!;
    if (Math.abs(baseline - last) > (index === 0 ? maxRowDistance : maxPitch) * size) break;
    const spans = mapped(line, (piece) => columnsOf(piece, columns));
    // A lone line across columns is a caption or prose. In a head, a title may span some, but not the first.
    if (line.length === 1 && spans[0]!.length > 1) break;
    if (index === maxLines || spans.some((span) => span.length > 1 && span[0] === 0)) return [];
    line.forEach((piece, place) => row[spans[place]![0]!]!.push(piece));
    last = baseline;
  }
  return row;
}

/** Those that it reaches into, or else the nearest. */
function columnsOf(piece: Piece, columns: Box[]): number[] {
  const overlaps = mapped(columns, (column) => overlapOf(piece, column));
  const reached = overlaps.flatMap((overlap, column) => (overlap > 0 ? [column] : []));
  return reached.length > 0 ? reached : [overlaps.indexOf(Math.max(...overlaps))];
}
