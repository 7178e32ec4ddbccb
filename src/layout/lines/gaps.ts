// Closes the wide gaps that are only spaces: those of justified or typewritten lines, and the one
// after a list label. A gap between columns or cells is part of a white channel that runs through other lines.
import {
  countOf,
  hasSameSize,
  isOnSameLine,
  appendPiece,
  maxLinePitch,
  widthOf,
  type Piece,
} from '../piece.js';
import { endsUnspaced, hasLeader, isBullet, isLabel, startsInLowerCase, startsUnspaced } from '../wording.js';

/** In em. A gap with nothing to compare it to is a space up to here. */
const maxLoneSpace = 1.3;
/** A gap that the text above or below runs across is a space up to here. */
const maxStretchedSpace = 3;
/** The text layer of a scan may draw a long word much narrower than it is printed. */
const maxScannedSpace = 7;
const maxLabelGap = 5;
const minChannelWidth = 0.5;
const linesEachWay = 4;
/** In lines: longer than a river in prose. */
const minLongChannel = 6;

/** Pieces that were drawn one after the other on one baseline, from left to right. */
type Line = Piece[];

/** What the lines above and below say of a gap. */
interface Channel {
  /** Lines with a gap at the same place, and those among them whose next piece lines up too. */
  shared: number;
  aligned: number;
  /** A line of the same paragraph runs across it. */
  isCrossed: boolean;
}

export function closeGaps(pieces: Piece[]): Piece[] {
  if (!pieces.some((piece, index) => index > 0 && isOnSameLine(pieces[index - 1]!, piece))) return pieces;
  const lines = linesOf(pieces);
  const isLoose = isLooseProse(pieces, lines);
  // All gaps are judged before any is closed, since each is compared with those of other lines.
  const separators: (string | undefined)[] = [];
  for (let index = 0; index < lines.length; index++) {
    separators.push(undefined);
    if (lines[index]!.length > 1) addSeparators(lines, index, isLoose, separators);
  }
  const closed: Piece[] = [];
  let next = 0;
  for (const line of lines) {
    for (const piece of line) {
      const separator = separators[next++];
      if (separator === undefined) closed.push(piece);
      else appendPiece(closed.at(-1)!, separator, piece);
    }
  }
  return closed;
}

/** The text layer of a typewritten scan: nearly every word stands alone. */
function isLooseProse(pieces: Piece[], lines: Line[]): boolean {
  const isWord = ({ text }: Piece): boolean => startsInLowerCase(text) && !text.includes(' ');
  return pieces.length > 2.5 * lines.length && countOf(pieces, isWord) > 0.45 * pieces.length;
}

function linesOf(pieces: Piece[]): Line[] {
  const lines: Line[] = [];
  for (let start = 0, end = 1; start < pieces.length; start = end++) {
    while (end < pieces.length && isOnSameLine(pieces[end - 1]!, pieces[end]!)) end++;
    const drawn = pieces.slice(start, end);
    const sorted = drawn.length === 1 ? drawn : drawn.toSorted((a, b) => a.left - b.left);
    if (sorted.every((piece, index) => index === 0 || isAfter(sorted[index - 1]!, piece))) {
      lines.push(sorted);
      continue;
    }
    drawn.forEach((piece, index) => {
      if (index > 0 && isAfter(drawn[index - 1]!, piece)) lines.at(-1)!.push(piece);
      else lines.push([piece]);
    });
  }
  return lines;
}

function isAfter(before: Piece, after: Piece): boolean {
  return after.left > before.right - 0.5 * after.size && isOnSameLine(before, after);
}

/** For each gap of a line, the text that closes it, or nothing if it stays. */
function addSeparators(
  lines: Line[],
  lineIndex: number,
  isLoose: boolean,
  separators: (string | undefined)[],
): void {
  const line = lines[lineIndex]!;
  const isStretched =
    hasEvenGaps(line) &&
    (isFlushProse(lines[lineIndex - 1], line) || isFlushProse(lines[lineIndex + 1], line));
  for (let index = 1; index < line.length; index++) {
    const before = line[index - 1]!;
    const after = line[index]!;
    if (separators.at(-1) === undefined && leadsItem(before, after, line.length)) {
      // Word's second-level bullet is a Courier letter.
      if (before.text === 'o') before.text = '◦';
      separators.push(' ');
    } else if (
      (isLoose && isLooseSpace(lines, lineIndex, index)) ||
      isSpace(lines, lineIndex, index, isStretched)
    ) {
      separators.push(isStretched && endsUnspaced(before.text) && startsUnspaced(after.text) ? '' : ' ');
    } else {
      separators.push(undefined);
    }
  }
}

function leadsItem(label: Piece, text: Piece, piecesOnLine: number): boolean {
  if (text.left - label.right > maxLabelGap * text.size) return false;
  if (piecesOnLine === 2 && numbersHeading(label, text)) return true;
  if (!isLabel(label.text) || isLabel(text.text)) return false;
  // In a longer row, a number or a dash is a cell.
  return isBullet(label.text) || piecesOnLine === 2 || widthOf(text) > 15 * text.size;
}

function numbersHeading(label: Piece, title: Piece): boolean {
  const number = label.bold && title.bold ? /^\d{1,2}(?:\.\d{1,2})*$/ : /^\d{1,2}(?:\.\d{1,2})+$/;
  return number.test(label.text) && /^\p{Lu}/u.test(title.text) && !hasLeader(title.text);
}

function hasEvenGaps(line: Line): boolean {
  const firstGap = line[1]!.left - line[0]!.right;
  return line.every((piece, index) => {
    const isEven =
      index === 0 || Math.abs(piece.left - line[index - 1]!.right - firstGap) < 0.15 * piece.size;
    return isEven && !piece.text.includes(' ');
  });
}

function isFlushProse(other: Line | undefined, line: Line): boolean {
  if (other?.length !== 1) return false;
  const { left, right, size } = other[0]!;
  const last = line.at(-1)!;
  return Math.abs(right - last.right) < 0.3 * size && left < line[0]!.right && pitchOf(other, line) < 1.7;
}

/** In em. */
function pitchOf(a: Line, b: Line): number {
  return Math.abs(a[0]!.baseline - b[0]!.baseline) / Math.max(a[0]!.size, b[0]!.size);
}

/** Whether the gap before the piece at `index` of a line is one between words. */
function isSpace(lines: Line[], lineIndex: number, index: number, isStretched: boolean): boolean {
  const line = lines[lineIndex]!;
  const before = line[index - 1]!;
  const after = line[index]!;
  const gap = (after.left - before.right) / Math.max(before.size, after.size);
  if (gap < minChannelWidth) return true;
  const isProse = startsInLowerCase(after.text) || startsInLowerCase(line[0]!.text);
  const isWide = gap > maxStretchedSpace && !isStretched;
  if (isWide && !(isProse && gap < maxScannedSpace && /^\p{L}/u.test(after.text))) return false;
  const { shared, aligned, isCrossed } = channelAt(lines, lineIndex, index);
  if (!isCrossed) return shared === 0 && (gap < maxLoneSpace || isStretched);
  // Rivers run through a few lines of prose by chance.
  if (isProse) return aligned < (isWide ? 2 : 4) && shared < minLongChannel;
  return aligned < (gap < 1.8 ? 2 : 1) && shared < 3;
}

function isLooseSpace(lines: Line[], lineIndex: number, index: number): boolean {
  const before = lines[lineIndex]![index - 1]!;
  const after = lines[lineIndex]![index]!;
  if (after.left - before.right > maxScannedSpace * after.size) return false;
  const { aligned, isCrossed } = channelAt(lines, lineIndex, index);
  return isCrossed || aligned < minLongChannel;
}

function channelAt(lines: Line[], lineIndex: number, index: number): Channel {
  const channel = { shared: 0, aligned: 0, isCrossed: false };
  followChannel(lines, lineIndex, index, -1, channel);
  followChannel(lines, lineIndex, index, 1, channel);
  return channel;
}

function followChannel(
  lines: Line[],
  lineIndex: number,
  index: number,
  step: number,
  channel: Channel,
): void {
  const after = lines[lineIndex]![index]!;
  let left = lines[lineIndex]![index - 1]!.right;
  let right = after.left;
  for (let other = lineIndex + step; Math.abs(other - lineIndex) <= linesEachWay; other += step) {
    if (other < 0 || other === lines.length) return;
    const line = lines[other]!;
    const pitch = pitchOf(line, lines[other - step]!);
    if (pitch > maxLinePitch) return;
    const place = indexAt(line, right - 0.1 * after.size);
    const next = line[place];
    if (place > 0) left = Math.max(left, line[place - 1]!.right);
    right = Math.min(right, next?.left ?? right);
    if (right - left < minChannelWidth * after.size) {
      const isHeading = line.length === 1 && (line[0]!.bold !== after.bold || !hasSameSize(line[0]!, after));
      // A table or a pair of columns ends at a heading, or at a paragraph that is set off from it.
      channel.isCrossed ||=
        !isHeading &&
        (line.length > 1 || pitch < 1.7 || pitch < 1.1 * pitchOf(line, lines[other + step] ?? line));
      return;
    }
    if (!next) continue;
    const isAligned = linesUp(next, after);
    if (isAligned) channel.aligned++;
    if (isAligned || place > 0) channel.shared++;
  }
}

function linesUp(a: Piece, b: Piece): boolean {
  const tolerance = 0.1 * b.size;
  // The last pieces of justified lines end alike without being cells.
  const endsAlike = Math.abs(a.right - b.right) < tolerance && Math.max(widthOf(a), widthOf(b)) < 8 * b.size;
  return endsAlike || Math.abs(a.left - b.left) < tolerance;
}

/** The first piece of a line that ends after `x`. */
function indexAt(line: Line, x: number): number {
  let low = 0;
  let high = line.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (line[middle]!.right > x) high = middle;
    else low = middle + 1;
  }
  return low;
}
