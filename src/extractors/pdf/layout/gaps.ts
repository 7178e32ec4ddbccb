// Step 7: closes the wide gaps that are only spaces: those of justified lines, and the one after a list label.
import { isOnSameLine, joinPieces, maxLinePitch, widthOf, type Piece } from './piece.js';
import { endsUnspaced, isBullet, isLabel, startsUnspaced } from './wording.js';

/** In em. A gap with nothing to compare it to is a space up to here. */
const maxLoneSpace = 1.3;
/** A gap that the text above or below runs across is a space up to here. */
const maxStretchedSpace = 3;
/** A gap of this width is a space even if one other line happens to have it too. */
const maxAlignedSpace = 1.8;
const maxLabelGap = 5;

/** Pieces that were drawn one after the other along a line. */
type Line = Piece[];

export function closeGaps(pieces: Piece[]): Piece[] {
  const lines = linesOf(pieces);
  if (lines.length === pieces.length) return pieces;
  const closed: Piece[] = [];
  lines.forEach((line, index) => {
    if (line.length === 1) closed.push(line[0]!);
    else closeLine(line, neighboursOf(lines, index), closed);
  });
  return closed;
}

function linesOf(pieces: Piece[]): Line[] {
  const lines: Line[] = [];
  let last: Piece | undefined;
  for (const piece of pieces) {
    const follows = last && isOnSameLine(last, piece) && piece.left > last.right - 0.5 * piece.size;
    if (follows) lines.at(-1)!.push(piece);
    else lines.push([piece]);
    last = piece;
  }
  return lines;
}

/** Up to two lines each way, as long as they are close. */
function neighboursOf(lines: Line[], index: number): Line[] {
  const neighbours: Line[] = [];
  for (const direction of [-1, 1]) {
    for (let other = index + direction; Math.abs(other - index) <= 2 && lines[other]; other += direction) {
      const { baseline, size } = lines[other - direction]![0]!;
      const distance = Math.abs(lines[other]![0]!.baseline - baseline);
      if (distance < 0.5 * size || distance > maxLinePitch * size) break;
      neighbours.push(lines[other]!);
    }
  }
  return neighbours;
}

function closeLine(line: Line, neighbours: Line[], closed: Piece[]): void {
  const isStretched = hasEvenGaps(line) && neighbours.some((other) => isFlushProse(other, line));
  let open = line[0]!;
  for (let index = 1; index < line.length; index++) {
    const [before, after] = [line[index - 1]!, line[index]!];
    const isAfterLabel = open === before && leadsItem(before, after, line.length);
    if (isAfterLabel && before.text === 'o') open = { ...open, text: '◦' };
    if (isAfterLabel || isSpace(before, after, neighbours, isStretched)) {
      const isUnspaced = endsUnspaced(before.text) && startsUnspaced(after.text) && isStretched;
      open = joinPieces(open, isUnspaced ? '' : ' ', after);
    } else {
      closed.push(open);
      open = after;
    }
  }
  closed.push(open);
}

function leadsItem(label: Piece, text: Piece, piecesOnLine: number): boolean {
  if (text.left - label.right > maxLabelGap * text.size || isLabel(text.text)) return false;
  // In a longer row, a number or a dash is a cell.
  return (
    isBullet(label.text) || (isLabel(label.text) && (piecesOnLine === 2 || widthOf(text) > 15 * text.size))
  );
}

function hasEvenGaps(line: Line): boolean {
  const firstGap = line[1]!.left - line[0]!.right;
  return line.every((piece, index) => {
    const isEven =
      index === 0 || Math.abs(piece.left - line[index - 1]!.right - firstGap) < 0.15 * piece.size;
    return isEven && !piece.text.includes(' ');
  });
}

function isFlushProse(other: Line, line: Line): boolean {
  const last = line.at(-1)!;
  return other.length === 1 && Math.abs(other[0]!.right - last.right) < 0.3 * last.size;
}

/** The first piece of a line that ends after `x`. */
function indexAt(line: Line, x: number): number {
  let [low, high] = [0, line.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (line[middle]!.right > x) high = middle;
    else low = middle + 1;
  }
  return low;
}

function isSpace(before: Piece, after: Piece, neighbours: Line[], isStretched: boolean): boolean {
  const size = Math.max(before.size, after.size);
  const gap = after.left - before.right;
  if (gap < 0.6 * size) return true;
  if (gap > maxStretchedSpace * size && !isStretched) return false;
  const { crossing, open, aligned } = compareGap(before, after, neighbours);
  if (aligned > 0) return aligned === 1 && crossing > 0 && gap < maxAlignedSpace * size;
  return crossing > open || (open === 0 && gap < maxLoneSpace * size) || (isStretched && crossing > 0);
}

/** Counts the lines that run across the gap, that have a gap there too, and that have a cell edge there. */
function compareGap(
  before: Piece,
  after: Piece,
  neighbours: Line[],
): Record<'crossing' | 'open' | 'aligned', number> {
  const counts = { crossing: 0, open: 0, aligned: 0 };
  const middle = (before.right + after.left) / 2;
  const tolerance = 0.1 * after.size;
  for (const line of neighbours) {
    const index = indexAt(line, middle);
    const other = line[index];
    if (!other) continue;
    if (other.left < middle) {
      counts.crossing++;
      continue;
    }
    // The last pieces of justified lines end alike without being cells.
    const endsAlike = Math.abs(other.right - after.right) < tolerance && widthOf(other) < 8 * other.size;
    if (Math.abs(other.left - after.left) < tolerance || endsAlike) counts.aligned++;
    else if (index > 0) counts.open++;
  }
  return counts;
}
