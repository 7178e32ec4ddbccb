// Finds the lines at the top and the foot of a page that could be running headers or footers.
import { mapped } from '../lists.js';
import { linesOf, type Piece } from '../piece.js';
import type { PrintedText } from '../lines/printed-page.js';

export type Edge = 'header' | 'footer';

export interface EdgeLine {
  edge: Edge;
  /** On one baseline, from left to right, each with its wording. */
  pieces: Piece[];
  wordings: Wording[];
  text: PrintedText;
  /** 0 is the first. */
  page: number;
  /** From its edge of the page to the baseline, in points. */
  distance: number;
  /** More white space follows it, towards the text, than lies between lines. */
  isSetApart: boolean;
}

export interface Wording {
  /** The text without its numbers. */
  words: string;
  numbers: number[];
}

/** A running header or footer has no more lines, and no more pieces in a line. */
const maxLines = 4;
const maxPieces = 4;
/** As a share of the page's height. Books and theses have margins this deep. */
const maxDistance = 0.2;
/** In em, from baseline to baseline. */
const minPitchApart = 1.55;
const maxRowPitch = 3;
/** Double-spaced lines agree in their pitch, in em, and in their size, as a share. Rows agree less in size. */
const tolerances = { pitch: 0.1, size: 0.02, sizeOfRow: 0.15 };

export const namesPage =
  /(?:\b(?:p|pg|page|seite|p[aá]g(?:ina)?|sida|side|sivu|str(?:ona|ana)?)|стр|第)\.?:? ?\d|\d ?(?:\/|of) ?\d/i;

/** From the edge inwards, up to the last that stands apart from the text. */
export function edgeLinesOf(text: PrintedText, edge: Edge, page: number): EdgeLine[] {
  const { box } = text;
  const distanceOf = ({ baseline }: Piece): number =>
    edge === 'header' ? baseline - box.top : box.bottom - baseline;
  const limit = maxDistance * (box.bottom - box.top);
  const lines = linesOf(nearestOf(text.pieces, edge === 'header' ? 1 : -1, limit));
  if (edge === 'footer') lines.reverse();
  const found: EdgeLine[] = [];
  for (let index = 0; index < Math.min(lines.length, maxLines); index++) {
    const pieces = lines[index]!;
    const distance = distanceOf(pieces[0]!);
    // A web page that was printed has its page numbers right under the text, however high that ends.
    const isLastNumber = edge === 'footer' && index === 0 && pieces.length === 1 && isNumber(pieces[0]!);
    if ((distance > limit && !isLastNumber) || pieces.some(isText) || isRowOfTable(pieces, lines[index + 1]))
      break;
    const isSetApart = standsApart(pieces, lines[index + 1]?.[0], lines[index + 2]?.[0], distanceOf);
    found.push({ edge, pieces, wordings: [], text, page, distance, isSetApart });
  }
  found.length = found.findLastIndex((line) => line.isSetApart) + 1;
  for (const line of found) line.wordings = mapped(line.pieces, wordingOf);
  return found;
}

/** Sorting all the pieces of each page would be slow. `inwards` is 1 from the top, and -1 from the foot. */
function nearestOf(pieces: Piece[], inwards: number, depth: number): Piece[] {
  let least = Infinity;
  for (let index = 0; index < pieces.length; index++)
    least = Math.min(least, inwards * pieces[index]!.baseline);
  const limit = least + depth;
  return pieces.filter((piece) => inwards * piece.baseline < limit);
}

function isText({ table, heading }: Piece): boolean {
  return table !== undefined || heading !== undefined;
}

function standsApart(
  pieces: Piece[],
  next: Piece | undefined,
  afterNext: Piece | undefined,
  distanceOf: (piece: Piece) => number,
): boolean {
  if (!next) return true;
  const first = pieces[0]!;
  const size = Math.min(first.size, next.size);
  const pitch = distanceOf(next) - distanceOf(first);
  if (pitch < minPitchApart * size) return false;
  // In double-spaced text every line stands apart, so a header has to stand out in another way.
  const keepsPitch =
    afterNext && Math.abs(distanceOf(afterNext) - distanceOf(next) - pitch) < tolerances.pitch * size;
  return !keepsPitch || Math.abs(first.size - next.size) > tolerances.size * size || pieces.every(isNumber);
}

/** The head of a long table is repeated too, but its cells stand over those of the next row. */
function isRowOfTable(pieces: Piece[], next: Piece[] = []): boolean {
  if (pieces.length > maxPieces) return true;
  if (pieces.length < 2 || next.length < 2) return false;
  const { baseline, size } = pieces[0]!;
  const isOver = (piece: Piece): boolean =>
    next.some(({ left, right }) => left < piece.right && right > piece.left);
  return (
    Math.abs(next[0]!.baseline - baseline) < maxRowPitch * size &&
    Math.abs(next[0]!.size - size) < tolerances.sizeOfRow * size &&
    pieces.every(isOver) &&
    !pieces.concat(next).some(({ text }) => namesPage.test(text))
  );
}

const romanNumber = /^[-–— ]*(x{0,3})(ix|iv|v?i{0,3})[-–— ]*$/i;
const romanUnits = ['', 'i', 'ii', 'iii', 'iv', 'v', 'vi', 'vii', 'viii', 'ix'];

function romanValueOf(text: string): number {
  const parts = romanNumber.exec(text);
  return parts ? romanUnits.length * parts[1]!.length + romanUnits.indexOf(parts[2]!.toLowerCase()) : 0;
}

function wordingOf({ text }: Piece): Wording {
  const roman = romanValueOf(text);
  if (roman > 0) return { words: '', numbers: [roman] };
  return { words: text.replace(/[\d ]+/g, ''), numbers: mapped(text.match(/\d+/g) ?? [], Number) };
}

/** `12`, `- 12 -`, `3-12`, `12 / 40` or `xii`. */
export function isNumber({ text }: Piece): boolean {
  return /^[-–—|[( ]*\d+(?: ?[-–/] ?\d+)?[-–—|\]) ]*$/.test(text) || romanValueOf(text) > 0;
}
