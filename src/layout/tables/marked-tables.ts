// Takes the tables that the file marks, by tags or by rules, out of the text around them.
import {
  columnBoxesOf,
  filledCount,
  isTall,
  maxPlacesPerPiece,
  piecesOf,
  withoutEmptyLines,
  type Row,
} from './cells.js';
import { countOf, mapped } from '../lists.js';
import { Grid } from './grid.js';
import { ascent, boxOf, Piece, type Box } from '../piece.js';
import { tablesIn } from './ruled-tables.js';
import { gridsOf, type Rules } from './rules.js';

/** A table that lays out a page has tall cells, and fewer rows of several cells than this. */
const minRowsIfTall = 3;

/** In the place of each table's first piece stands one that holds the table. */
export function gatherTables(pieces: Piece[], rules: Rules): Piece[] {
  let rest = withTables(pieces, taggedTables(pieces));
  for (const grid of gridsOf(rules)) rest = withTables(rest, tablesIn(new Grid(grid), rest));
  return rest;
}

function withTables(pieces: Piece[], tables: Row[][]): Piece[] {
  if (tables.length === 0) return pieces;
  const tableOf = new Map<Piece, Row[]>();
  for (const rows of tables) for (const piece of piecesOf(rows)) tableOf.set(piece, rows);
  const waiting = new Set(tables);
  const rest: Piece[] = [];
  for (const piece of pieces) {
    const rows = tableOf.get(piece);
    if (!rows) rest.push(piece);
    else if (waiting.delete(rows)) rest.push(standInFor(rows, piece.size));
  }
  return rest;
}

function standInFor(rows: Row[], size: number): Piece {
  const box = boxOf(piecesOf(rows));
  const piece = new Piece();
  piece.left = box.left;
  piece.right = box.right;
  piece.baseline = box.top + ascent * size;
  piece.size = size;
  piece.table = { rows, box };
  return piece;
}

function taggedTables(pieces: Piece[]): Row[][] {
  if (!pieces.some((piece) => piece.cell)) return [];
  const groups = new Map<number, Piece[]>();
  for (const piece of pieces) {
    if (!piece.cell) continue;
    const group = groups.get(piece.cell.table) ?? [];
    group.push(piece);
    groups.set(piece.cell.table, group);
  }
  return mapped([...groups.values()], taggedRowsOf).filter(holdsData);
}

function taggedRowsOf(pieces: Piece[]): Row[] {
  const placesOf = (numbers: number[]): Map<number, number> =>
    new Map(
      mapped(
        [...new Set(numbers)].sort((a, b) => a - b),
        (number, place) => [number, place],
      ),
    );
  const rowPlaces = placesOf(mapped(pieces, ({ cell }) => cell!.row));
  const columnPlaces = placesOf(mapped(pieces, ({ cell }) => cell!.column));
  if (rowPlaces.size * columnPlaces.size > maxPlacesPerPiece * pieces.length) return [];
  const rows = Array.from(rowPlaces, (): Row => Array.from(columnPlaces, () => []));
  for (const piece of pieces)
    rows[rowPlaces.get(piece.cell!.row)!]![columnPlaces.get(piece.cell!.column)!]!.push(piece);
  return withSpansAllowedFor(withoutEmptyLines(rows));
}

/** Many producers leave out empty cells, or do not say that one spans several. The cells after it have then shifted. */
function withSpansAllowedFor(rows: Row[]): Row[] {
  const complete = rows.filter((row) => row.at(-1)!.length > 0);
  if (complete.length === rows.length) return rows;
  const columns = columnBoxesOf(complete);
  return mapped(rows, (row) => {
    const placed: Row = mapped(row, () => []);
    let shift = 0;
    const room = row.length - 1 - row.findLastIndex((cell) => cell.length > 0);
    row.forEach((cell, column) => {
      if (cell.length === 0) return;
      const { left } = boxOf(cell);
      const liesAfter = ({ right }: Box): boolean => Number.isFinite(right) && left > right;
      while (shift < room && liesAfter(columns[column + shift]!)) shift++;
      placed[column + shift] = cell;
    });
    return placed;
  });
}

/** Tables also lay out whole pages: they then have few rows with several cells, or most of their text in other rows. */
function holdsData(rows: Row[]): boolean {
  const neededRows = rows.some((row) => row.some(isTall)) ? minRowsIfTall : Math.min(rows.length, 2);
  if (rows.length === 0 || countOf(rows, (row) => filledCount(row) > 1) < neededRows) return false;
  const lengthOf = (some: Row[]): number => piecesOf(some).reduce((sum, { text }) => sum + text.length, 0);
  const prose = rows.filter((row) => filledCount(row) === 1 && row.some((cell) => cell.length > 1));
  return lengthOf(prose) <= lengthOf(rows) / 2;
}
