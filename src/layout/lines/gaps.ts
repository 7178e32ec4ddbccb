// Closes the wide gaps that are only spaces: those of justified or typewritten lines, and the one
// after a list label. A gap between columns or cells is part of a white channel that runs through other lines.
import { countOf } from '../lists.js';
import {
  changed,
  fromLeft,
  hasSameSize,
  isOnSameLine,
  joined,
  maxLinePitch,
  maxSinglePitch,
  widthOf,
  type Piece,
} from '../piece.js';
import { hasLeader, isBullet, isLabel, startsInLowerCase } from '../wording.js';

/** In em. A gap with nothing to compare it to is a space up to here. */
const maxLoneSpace = 1.3;
/** A gap that the text above or below runs across is a space up to here. */
const maxStretchedSpace = 3;
/** The text layer of a scan may draw a long word much narrower than it is printed. */
const maxScannedSpace = 7;
/** A list's label stands at most a tab stop or two from its text. */
const maxLabelGap = 5;
/** A wider text after a label is that of a list's item, and no cell. */
const minItemWidth = 15;
/** A narrower gap is a space wherever it stands, and pieces may overlap by as much. */
const minChannelWidth = 0.5;
/** Cells line up to within this. */
const alignmentTolerance = 0.1;
/** A gap between words that is narrower than this lines up with one other by chance. */
const maxChanceSpace = 1.8;
const linesEachWay = 4;
/** How many other lines must line up with a gap in prose, or share one elsewhere, to show a channel. */
const minAlignedInProse = 4;
const minSharing = 3;
/** In lines: longer than a river in prose. */
const minLongChannel = 6;
/** A line is set off from those beyond it where it stands this many times their pitch away. */
const minSetOffScale = 1.1;
/** In the text layer of a typewritten scan, a line has several pieces, and many are single words in lower case. */
const looseProse = { minPiecesPerLine: 2.5, minWordShare: 0.45 };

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
  const closed: Piece[] = [];
  lines.forEach((line, lineIndex) => {
    closed.push(line[0]!);
    for (let index = 1; index < line.length; index++) {
      const before = closed.at(-1)!;
      const after = line[index]!;
      const isItem = before === line[index - 1] && leadsItem(before, after, line.length);
      // Word's second-level bullet is a Courier letter.
      const left = isItem && before.text === 'o' ? changed(before, { text: '◦' }) : before;
      if (isItem || (isLoose && isLooseSpace(lines, lineIndex, index)) || isSpace(lines, lineIndex, index))
        closed[closed.length - 1] = joined(left, ' ', after);
      else closed.push(after);
    }
  });
  return closed;
}

function isLooseProse(pieces: Piece[], lines: Line[]): boolean {
  const isWord = ({ text }: Piece): boolean => startsInLowerCase(text) && !text.includes(' ');
  return (
    pieces.length > looseProse.minPiecesPerLine * lines.length &&
    countOf(pieces, isWord) > looseProse.minWordShare * pieces.length
  );
}

function linesOf(pieces: Piece[]): Line[] {
  const lines: Line[] = [];
  for (let start = 0, end = 1; start < pieces.length; start = end++) {
    while (end < pieces.length && isOnSameLine(pieces[end - 1]!, pieces[end]!)) end++;
    const drawn = pieces.slice(start, end);
    const sorted = fromLeft(drawn);
    if (
      drawn.length === 1 ||
      sorted.every((piece, index) => index === 0 || isAfter(sorted[index - 1]!, piece))
    ) {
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
  return after.left > before.right - minChannelWidth * after.size && isOnSameLine(before, after);
}

function leadsItem(label: Piece, text: Piece, piecesOnLine: number): boolean {
  if (text.left - label.right > maxLabelGap * text.size) return false;
  if (piecesOnLine === 2 && numbersHeading(label, text)) return true;
  if (!isLabel(label.text) || isLabel(text.text)) return false;
  // In a longer row, a number or a dash is a cell.
  return isBullet(label.text) || piecesOnLine === 2 || widthOf(text) > minItemWidth * text.size;
}

function numbersHeading(label: Piece, title: Piece): boolean {
  const number = title.bold ? /^\d{1,2}(?:\.\d{1,2})*$/ : /^\d{1,2}(?:\.\d{1,2})+$/;
  return number.test(label.text) && /^(?:\d+-)?\p{Lu}/u.test(title.text) && !hasLeader(title.text);
}

/** In em. */
function pitchOf(a: Line, b: Line): number {
  return Math.abs(a[0]!.baseline - b[0]!.baseline) / Math.max(a[0]!.size, b[0]!.size);
}

/** Whether the gap before the piece at `index` of a line is one between words. */
function isSpace(lines: Line[], lineIndex: number, index: number): boolean {
  const line = lines[lineIndex]!;
  const before = line[index - 1]!;
  const after = line[index]!;
  const gap = (after.left - before.right) / Math.max(before.size, after.size);
  if (gap < minChannelWidth) return true;
  const isProse = startsInLowerCase(after.text) || startsInLowerCase(line[0]!.text);
  const isWide = gap > maxStretchedSpace;
  if (isWide && !(isProse && gap < maxScannedSpace && /^\p{L}/u.test(after.text))) return false;
  const { shared, aligned, isCrossed } = channelAt(lines, lineIndex, index);
  if (!isCrossed) return shared === 0 && gap < maxLoneSpace;
  // Rivers run through a few lines of prose by chance.
  if (isProse) return aligned < (isWide ? 2 : minAlignedInProse);
  return aligned < (gap < maxChanceSpace ? 2 : 1) && shared < minSharing;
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
    const place = indexAt(line, right - alignmentTolerance * after.size);
    const next = line[place];
    if (place > 0) left = Math.max(left, line[place - 1]!.right);
    right = Math.min(right, next?.left ?? right);
    if (right - left < minChannelWidth * after.size) {
      const isHeading = line.length === 1 && (line[0]!.bold !== after.bold || !hasSameSize(line[0]!, after));
      // A table or a pair of columns ends at a heading, or at a paragraph that is set off from it.
      channel.isCrossed ||=
        !isHeading &&
        (line.length > 1 ||
          pitch < maxSinglePitch ||
          pitch < minSetOffScale * pitchOf(line, lines[other + step] ?? line));
      return;
    }
    if (!next) continue;
    const isAligned = linesUp(next, after);
    if (isAligned) channel.aligned++;
    if (isAligned || place > 0) channel.shared++;
  }
}

function linesUp(a: Piece, b: Piece): boolean {
  return Math.min(Math.abs(a.left - b.left), Math.abs(a.right - b.right)) < alignmentTolerance * b.size;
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
