// Finds columns of prose that were drawn line by line across the page, and takes them one by one.
import { countOf, flat } from '../lists.js';
import { boxOf, minColumnWidth, widthOf, type Piece } from '../piece.js';
import { startsInLowerCase } from '../wording.js';

/** In em. */
const minGutter = 0.6;
/** The lines of two columns need not be level, and the drawing may go back up by as much. */
const maxLineOffset = 1.5;
const maxRise = 2;
/** Space across all columns that ends them. */
const maxVerticalGap = 3.5;
const minLines = 3;
const maxColumns = 12;
/** A line of prose that wraps fills most of its column. Most lines do, and a third start in mid-sentence. */
const prose = { minLineFill: 0.7, minFullShare: 0.55, minRunOnShare: 0.35 };

interface Gutter {
  left: number;
  right: number;
}

export function separateColumns(pieces: Piece[], depth = 1): Piece[] {
  const ordered: Piece[] = [];
  let done = 0;
  let searched = 0;
  for (let index = 1; index < pieces.length && depth < maxColumns; index++) {
    const gutter = gutterBetween(pieces[index - 1]!, pieces[index]!);
    if (!gutter) continue;
    const end = followDown(pieces, index, gutter);
    const start = followUp(pieces, index - 1, searched, gutter);
    const range = pieces.slice(start, end);
    const left = range.filter((piece) => piece.left < gutter.left);
    const right = range.filter((piece) => piece.left >= gutter.left);
    if (areColumns(left, right, range, gutter)) {
      const parts = [
        pieces.slice(done, start),
        separateColumns(left, depth + 1),
        separateColumns(right, depth + 1),
      ];
      for (const piece of flat(parts)) ordered.push(piece);
      done = end;
    }
    index = searched = end;
  }
  return done === 0 ? pieces : ordered.concat(pieces.slice(done));
}

function gutterBetween(a: Piece, b: Piece): Gutter | undefined {
  const size = Math.max(a.size, b.size);
  const isBeside =
    b.left - a.right >= minGutter * size && Math.abs(a.baseline - b.baseline) < maxLineOffset * size;
  if (!isBeside || Math.min(widthOf(a), widthOf(b)) < minColumnWidth * size) return undefined;
  return { left: a.right, right: b.left };
}

/** Narrows the gutter so that the piece stays out of it. False if too little would be left. */
function makeRoom(gutter: Gutter, piece: Piece): boolean {
  if (piece.right <= gutter.left || piece.left >= gutter.right) return true;
  const roomBefore = piece.left - gutter.left;
  const roomAfter = gutter.right - piece.right;
  if (Math.max(roomBefore, roomAfter) < minGutter * piece.size) return false;
  if (roomBefore > roomAfter) gutter.right = piece.left;
  else gutter.left = piece.right;
  return true;
}

function followDown(pieces: Piece[], from: number, gutter: Gutter): number {
  let lowest = pieces[from]!.baseline;
  let end = from + 1;
  for (; end < pieces.length; end++) {
    const piece = pieces[end]!;
    const drop = (piece.baseline - lowest) / piece.size;
    if (drop > maxVerticalGap || drop < -maxRise || !makeRoom(gutter, piece)) break;
    lowest = Math.max(lowest, piece.baseline);
  }
  return end;
}

function followUp(pieces: Piece[], from: number, limit: number, gutter: Gutter): number {
  let start = from;
  for (; start > limit; start--) {
    const piece = pieces[start - 1]!;
    const rise = (pieces[start]!.baseline - piece.baseline) / piece.size;
    if (rise > maxVerticalGap || rise < -maxLineOffset || !makeRoom(gutter, piece)) break;
  }
  return start;
}

function areColumns(left: Piece[], right: Piece[], range: Piece[], gutter: Gutter): boolean {
  const isLeft = (piece: Piece | undefined): boolean => piece !== undefined && piece.left < gutter.left;
  const returns = countOf(range, (piece, index) => index > 0 && isLeft(piece) && !isLeft(range[index - 1]));
  if (returns === 0) return false;
  const firstOnRight = right.filter((piece, index) => index === 0 || piece.left < right[index - 1]!.right);
  return (
    isProse(left) && (isProse(firstOnRight) || (right.length < minLines && startsInLowerCase(right[0]!.text)))
  );
}

export function isProse(lines: Piece[]): boolean {
  if (lines.length < minLines) return false;
  const width = widthOf(boxOf(lines));
  const isFull = (line: Piece): boolean => widthOf(line) > prose.minLineFill * width;
  if (countOf(lines, isFull) < prose.minFullShare * lines.length) return false;
  const goesOn = (line: Piece, index: number): boolean =>
    index > 0 && isFull(lines[index - 1]!) && mayContinue(line.text);
  return countOf(lines, goesOn) >= prose.minRunOnShare * (lines.length - 1);
}

/** Letters without case say nothing against it. */
function mayContinue(text: string): boolean {
  return /^[\p{Ll}\p{Lo}]/u.test(text);
}
