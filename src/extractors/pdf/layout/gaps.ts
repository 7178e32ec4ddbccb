// Step 7: closes the wide gaps that are only spaces: those of justified lines, and the one after a list label.
import { isOnSameLine, joinPieces, maxLinePitch, widthOf, type Piece } from './piece.js';
import { endsUnspaced, isBullet, isLabel, startsUnspaced } from './wording.js';

/** In em. A gap with nothing to compare it to is a space up to here. */
const maxLoneSpace = 1.3;
/** A gap that the text above or below runs across is a space up to here. */
const maxStretchedSpace = 3;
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

function neighboursOf(lines: Line[], index: number): Line[] {
  const { baseline, size } = lines[index]![0]!;
  return [lines[index - 1], lines[index + 1]].filter((line): line is Line => {
    const distance = Math.abs((line?.[0]!.baseline ?? Infinity) - baseline);
    return distance > 0.5 * size && distance < maxLinePitch * size;
  });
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
  let isCrossed = false;
  let isShared = false;
  for (const line of neighbours) {
    const index = indexAt(line, after.left);
    const [otherBefore, other] = [line[index - 1], line[index]];
    if (!other) continue;
    const isLastFlush = index === line.length - 1 && widthOf(other) > 2 * widthOf(after);
    const startsAlike = Math.abs(other.left - after.left) < 0.1 * size;
    const endsAlike = Math.abs(other.right - after.right) < 0.1 * size && !isLastFlush;
    if (other.left < before.right) isCrossed = true;
    else if (otherBefore && otherBefore.right < after.left && (startsAlike || endsAlike)) return isStretched;
    else isShared ||= otherBefore !== undefined || startsAlike;
  }
  return isCrossed || (!isShared && gap < maxLoneSpace * size);
}
