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
  withSplitColumnsJoined,
  type Row,
} from './cells.js';
import type { Band, Grid } from './grid.js';
import { countOf, flat, flatMap, mapped } from '../lists.js';
import { withOuterRows } from './outer-rows.js';
import { boxOf, widthOf, type Piece } from '../piece.js';
import { arePageColumns } from './rows.js';
import { alignedRows } from './tables.js';

/** A cell across the whole table that has more lines than this is a box of text, and ends the table. */
const maxSpanningLines = 4;
/** In em: one line with its padding. A caption between two tables takes more room. */
const maxOpenBandHeight = 2.4;
/** The lines of one row, and the room above them. */
const maxPitchInCell = 1.9;
const maxPadding = 2.5;
/** The labels of a chart or a diagram leave most places of their grid empty. */
const minFilledShare = 0.2;
/** Shaded rows look framed, and may have their head above them. Fewer cells there are a caption or a header. */
const minCellsBeyondFrame = 4;
/** Fewer pieces in a grid, or fewer rows without upright rules, are a box or a heading between lines. */
const minPieces = 3;
const minOpenRows = 3;
/** What lies between two rules is the body of its table where it has this share of the pieces. */
const minBodyShare = 0.6;

export function tablesIn(grid: Grid, pieces: Piece[]): Row[][] {
  const pieceCount = countOf(pieces, (piece) => isWithin(piece, grid));
  if (pieceCount < minPieces || grid.bandCount * grid.edges.length > maxPlacesPerPiece * pieceCount)
    return [];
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
  for (const band of bands) {
    if (mayBeRow(band, grid)) stretches.at(-1)!.push(band);
    else stretches.push([]);
  }
  const isInside = (band: Band): boolean =>
    band.dividers.length > 0 || splitAtChannels(band.pieces).length > 1;
  return mapped(
    stretches.filter((stretch) => stretch.some(isInside)),
    (stretch) => stretch.slice(stretch.findIndex(isInside), stretch.findLastIndex(isInside) + 1),
  );
}

function mayBeRow(band: Band, grid: Grid): boolean {
  const { pieces, dividers, isFramed } = band;
  if (dividers.length > 0) return !isTall(pieces) || !grid.rowsOf([band])[0]!.some(isTall);
  const stacks = splitAtChannels(pieces);
  if (!isFramed && !isOneRow(band)) return false;
  if (stacks.length > 1) return !arePageColumns(mapped(stacks, lineStartsOf));
  if (isFramed) return lineStartsOf(pieces).length <= maxSpanningLines;
  return band.bottom - band.top < maxOpenBandHeight * (pieces[0]?.size ?? 2);
}

/** Between two tables lie a caption, or the last row of one and the head of the next, with room between them. */
function isOneRow({ pieces, top }: Band): boolean {
  const lines = lineStartsOf(pieces);
  return lines.every(({ baseline, size }, index) => {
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
  if (grouped.length > pieces.length / 2) return undefined;

  const widths = mapped(grid.edges.slice(1), (_, column) => grid.widthOf(column));
  const isBody = (row: Row): boolean => flat(row).length > minBodyShare * pieces.length;
  const allRows = flatMap(ruled, (row) => unruledRowsOf(row, widths, isBody(row)));
  const rows = withSplitColumnsJoined(withoutEmptyLines(allRows));
  const counts = mapped(rows, filledCount);
  const filled = counts.reduce((sum, count) => sum + count, 0);
  const isLoneRow = rows.length === 1 && filled > 2;
  if (!isLoneRow && countOf(counts, (count) => count > 1) < 2) return undefined;
  return filled > minFilledShare * rows.length * rows[0]!.length ? rows : undefined;
}

function wraps(row: Row): boolean {
  return row.length > 1 && row.some((cell) => lineStartsOf(cell).length > 1);
}

/** Rules or stripes divide the rows, and white space the columns. Rows of one line each need no help from them. */
function tableOfBands(bands: Band[]): Row[] | undefined {
  const rows = mapped(bands, ({ pieces }) => splitAtChannels(pieces)).filter((row) => row.length > 0);
  if (countOf(rows, (row) => row.length > 1) < minOpenRows || !rows.some(wraps)) return undefined;
  const holdsRows = (row: Row): boolean =>
    unruledRowsOf(
      row,
      mapped(row, (cell) => widthOf(boxOf(cell))),
      true,
    ).length > 1;
  return rows.some(holdsRows) ? undefined : alignedRows(rows);
}
