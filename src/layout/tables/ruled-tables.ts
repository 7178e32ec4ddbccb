// Decides which parts of a grid are tables. Frames, boxes around paragraphs and charts are made of rules too.
import {
  filledCount,
  isTall,
  isWithin,
  lineStartsOf,
  maxPlacesPerPiece,
  piecesOf,
  splitAtChannels,
  unruledRowsOf,
  withoutEmptyLines,
  type Row,
} from './cells.js';
import { isProse } from '../blocks/columns.js';
import type { Band, Grid } from './grid.js';
import { flat, flatMap } from '../lists.js';
import { withOuterRows } from './outer-rows.js';
import { boxOf, countOf, widthOf, type Piece } from '../piece.js';
import { arePageColumns } from './rows.js';
import { alignedRows } from './tables.js';

/** A cell across the whole table that has more lines than this is a box of text, and ends the table. */
const maxSpanningLines = 4;
/** In em: one line with its padding. A caption between two tables takes more room. */
const maxOpenBandHeight = 2.4;
const maxPitchInCell = 1.9;
const maxPadding = 2.5;
/** The labels of a chart or a diagram leave most places of their grid empty. */
const minFilledShare = 0.2;
/** Shaded rows look framed, and may have their head above them. Fewer cells there are a caption or a header. */
const minCellsBeyondFrame = 4;

export function tablesIn(grid: Grid, pieces: Piece[]): Row[][] {
  const pieceCount = countOf(pieces, (piece) => isWithin(piece, grid));
  if (pieceCount < 3 || grid.bandCount * grid.edges.length > maxPlacesPerPiece * pieceCount) return [];
  const tables: Row[][] = [];
  const stretches = stretchesOf(grid.bandsOf(pieces), grid);
  const taken = new Set(flatMap(flat(stretches), (band) => band.pieces));
  for (const stretch of stretches) {
    const hasColumns = stretch.some((band) => band.dividers.length > 0 && band.pieces.length > 1);
    const inner = (hasColumns ? tableOfCells(stretch, grid) : undefined) ?? tableOfBands(stretch);
    if (!inner) continue;
    const isClosed = stretch.some((band) => band.isFramed && band.dividers.length > 0);
    const free = pieces.filter((piece) => !taken.has(piece));
    const rows = withOuterRows(inner, free, isClosed ? minCellsBeyondFrame : 2);
    // A lone row of single lines is a row of boxes, highlighted words, or the head of a table without rules.
    if (rows.length === 1 && !wraps(rows[0]!)) continue;
    tables.push(rows);
    for (const piece of piecesOf(rows)) taken.add(piece);
  }
  return tables;
}

/** The runs of bands that could be rows. */
function stretchesOf(bands: Band[], grid: Grid): Band[][] {
  const stretches: Band[][] = [[]];
  bands.forEach((band, index) => {
    if (mayBeRow(band, [bands[index - 1], bands[index + 1]], grid)) stretches.at(-1)!.push(band);
    else stretches.push([]);
  });
  const isInside = (band: Band): boolean =>
    band.dividers.length > 0 || splitAtChannels(band.pieces).length > 1;
  return stretches
    .filter((stretch) => stretch.some(isInside))
    .map((stretch) => stretch.slice(stretch.findIndex(isInside), stretch.findLastIndex(isInside) + 1));
}

function mayBeRow(band: Band, neighbours: (Band | undefined)[], grid: Grid): boolean {
  const { pieces, dividers, isFramed } = band;
  if (dividers.length > 0) {
    if (!isTall(pieces)) return true;
    const hasHead = neighbours.some(
      (other) => other?.pieces.length && other.dividers.join() === dividers.join(),
    );
    const tall = grid.rowsOf([band])[0]!.filter(isTall);
    return tall.length === 0 || (hasHead && countOf(tall, isProse) < 2);
  }
  const stacks = splitAtChannels(pieces);
  if (!isFramed && !isOneRow(band)) return false;
  if (stacks.length > 1) return !arePageColumns(stacks.map(lineStartsOf), false);
  if (isFramed) return lineStartsOf(pieces).length <= maxSpanningLines;
  return band.bottom - band.top < maxOpenBandHeight * (pieces[0]?.size ?? 2);
}

/** Between two tables lie a caption, or the last row of one and the head of the next, with room between them. */
function isOneRow({ pieces, top, bottom }: Band): boolean {
  const lines = lineStartsOf(pieces);
  return lines.every(({ baseline, size }, index) => {
    if (index === lines.length - 1 && bottom - baseline > maxPadding * size) return false;
    if (index === 0) return baseline - size - top < maxPadding * size;
    return baseline - lines[index - 1]!.baseline < maxPitchInCell * size;
  });
}

/** Rules divide the columns. */
function tableOfCells(bands: Band[], whole: Grid): Row[] | undefined {
  const grid = whole.partBetween(bands[0]!.top, bands.at(-1)!.bottom);
  const ruled = grid.rowsOf(grid.bandsOf(flatMap(bands, (band) => band.pieces)));
  const cells = flat(ruled).filter((cell) => cell.length > 0);
  const pieces = flat(cells);
  // Where the rules only divide groups of columns, white space says more than they do.
  const grouped = flat(cells.filter((cell) => splitAtChannels(cell).length > 1));
  if (grouped.length > 0.5 * pieces.length) return undefined;

  const widths = grid.edges.slice(1).map((_, column) => grid.widthOf(column));
  const isBody = (row: Row): boolean => flat(row).length > 0.6 * pieces.length;
  const rows = withoutEmptyLines(flatMap(ruled, (row) => unruledRowsOf(row, widths, isBody(row))));
  const counts = rows.map(filledCount);
  const filled = counts.reduce((sum, count) => sum + count, 0);
  const isLoneRow = rows.length === 1 && filled > 2 && !rows[0]!.some(isTall);
  if (!isLoneRow && countOf(counts, (count) => count > 1) < 2) return undefined;
  const hasFullRow = counts.some((count) => count > 0.7 * rows[0]!.length);
  return hasFullRow || filled > minFilledShare * rows.length * rows[0]!.length ? rows : undefined;
}

function wraps(row: Row): boolean {
  return row.length > 1 && row.some((cell) => lineStartsOf(cell).length > 1);
}

/** Rules or stripes divide the rows, and white space the columns. Rows of one line each need no help from them. */
function tableOfBands(bands: Band[]): Row[] | undefined {
  const rows = bands.map(({ pieces }) => splitAtChannels(pieces)).filter((row) => row.length > 0);
  if (countOf(rows, (row) => row.length > 1) < 3 || !rows.some(wraps)) return undefined;
  const holdsRows = (row: Row): boolean =>
    row.some(isTall) ||
    unruledRowsOf(
      row,
      row.map((cell) => widthOf(boxOf(cell))),
      true,
    ).length > 1;
  return rows.some(holdsRows) ? undefined : alignedRows(rows);
}
