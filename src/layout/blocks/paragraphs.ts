// Joins printed lines into paragraphs.
import { hasSameSize, isUnder, overlapOf, widthOf, type Piece } from '../piece.js';
import {
  endsInSplitWord,
  endsOpen,
  endsSentence,
  endsUnspaced,
  hasLeader,
  isBullet,
  labelOf,
  runsOn,
  startsInLowerCase,
  startsUnspaced,
} from '../wording.js';

/** What the lines near one say about its column. */
class Surroundings {
  /** The right edge. */
  margin = -Infinity;
  /** The least distance between baselines, in em. */
  pitch = Infinity;
  /** Lines that end at the margin. */
  flushCount = 0;
  /** Lines that go on with the sentence of the line before. */
  runOnCount = 0;
}

const linesEachWay = 4;
const maxLinesToProse = 30;
/** In em. Lines this long that fill their column are wrapped; shorter ones may be an address or a list. */
const proseWidth = 20;
const minColumnWidth = 7;
/** An ideograph says as much as two or three letters, so shorter lines are prose. */
const minUnspacedWidth = 10;
const minIndent = 0.6;
/** Single spacing, with some to spare. */
const maxUsualPitch = 1.65;

export interface PrintedParagraph {
  lines: Piece[];
  /** Of its first line. */
  lineIndex: number;
}

/** Takes lines in reading order, and the indexes of those that follow a table. */
export function findParagraphs(
  lines: Piece[],
  interruptions: Set<number>,
  bodySize: number,
): PrintedParagraph[] {
  return new ParagraphFinder(lines, bodySize).find(interruptions);
}

class ParagraphFinder {
  /** Whether each line is in the column and type of the one before, and whether its sentence began there. */
  private readonly follows: boolean[];
  private readonly runsOn: boolean[];

  constructor(
    private readonly lines: Piece[],
    private readonly bodySize: number,
  ) {
    this.follows = lines.map(
      (line, index) => index > 0 && isUnder(lines[index - 1]!, line) && hasSameSize(lines[index - 1]!, line),
    );
    this.runsOn = lines.map((line, index) => index > 0 && runsOn(lines[index - 1]!.text, line.text));
  }

  find(interruptions: Set<number>): PrintedParagraph[] {
    const { lines } = this;
    const paragraphs: PrintedParagraph[] = [];
    let open: Piece[] = [];
    /** A paragraph that broke off in mid-sentence, perhaps for a footnote, a table or a figure. */
    let unfinished: Piece[] | undefined;
    lines.forEach((line, index) => {
      if (index === 0 || interruptions.has(index) || !this.continues(open, index)) {
        if (index > 0 && this.breaksOff(open, index - 1)) unfinished = open;
        else if (unfinished && open.length > 1 && hasSameSize(open[0]!, unfinished[0]!))
          unfinished = undefined;
        const isNext = unfinished === open && !interruptions.has(index);
        const resumed = unfinished && resumes(unfinished.at(-1)!, line, isNext) ? unfinished : undefined;
        if (resumed) unfinished = undefined;
        open = resumed ?? [];
        if (!resumed) paragraphs.push({ lines: open, lineIndex: index });
      }
      open.push(line);
    });
    return paragraphs;
  }

  private breaksOff(paragraph: Piece[], index: number): boolean {
    const line = this.lines[index]!;
    if (paragraph.length < 2 || line.size < 0.93 * this.bodySize || endsSentence(line.text)) return false;
    return this.surroundingsOf(index).margin - line.right < 0.2 * widthOf(line);
  }

  private surroundingsOf(index: number): Surroundings {
    const { lines, follows } = this;
    let first = index;
    let last = index;
    while (first > index - linesEachWay && follows[first]) first--;
    while (last < index + linesEachWay && follows[last + 1]) last++;
    const surroundings = new Surroundings();
    for (let other = first; other <= last; other++) {
      const { right, baseline, size } = lines[other]!;
      surroundings.margin = Math.max(surroundings.margin, right);
      if (other === first) continue;
      if (this.runsOn[other]) surroundings.runOnCount++;
      if (Math.abs(other - index - 1) > 2) continue;
      surroundings.pitch = Math.min(surroundings.pitch, (baseline - lines[other - 1]!.baseline) / size);
    }
    // Justified text that flows round a picture has a margin of its own.
    const { right, size } = lines[index]!;
    const endsLevel = (other: number): boolean =>
      other >= first && other <= last && Math.abs(lines[other]!.right - right) < 0.02 * size;
    if (surroundings.runOnCount > 1 && (endsLevel(index - 1) || endsLevel(index + 1)))
      surroundings.margin = right;
    for (let other = first; other <= last; other++) {
      if (surroundings.margin - lines[other]!.right < 0.15 * lines[other]!.size) surroundings.flushCount++;
    }
    return surroundings;
  }

  private continues(paragraph: Piece[], index: number): boolean {
    const upper = this.lines[index - 1]!;
    const lower = this.lines[index]!;
    if (upper.heading || lower.heading) return upper.heading === lower.heading;
    if (hasLeader(upper.text) || (lower.text.includes('\t') && !endsOpen(upper.text))) return false;
    const label = labelOf(lower.text);
    if (label !== undefined && startsItem(label, paragraph, lower)) return false;
    const isSplit = endsInSplitWord(upper.text) && /^[\p{L}\d]/u.test(lower.text);
    if (!isUnder(upper, lower)) return this.continuesInNextColumn(index, isSplit);

    const goesOn = isSplit || this.runsOn[index]!;
    if (Math.abs(upper.size - lower.size) > sizeToleranceOf(upper, goesOn) * upper.size) return false;
    if (isSplit) return true;
    const around = this.surroundingsOf(index - 1);
    const pitch = (lower.baseline - upper.baseline) / lower.size;
    if (goesOn) return pitch < around.pitch + 0.7 && isFullEnough(upper, lower, around);

    if (pitch > around.pitch + 0.22 || !this.hasSameWeight(paragraph, lower)) return false;
    if (isUprightColumn(upper, lower)) return true;
    if (upper.text.includes('\t') && Math.abs(lower.left - upper.left) < upper.size && !endsOpen(upper.text))
      return false;
    if (!this.isWrapped(index, around, pitch)) return false;
    return !this.isIndentedAsNew(paragraph, index, around);
  }

  /** A paragraph may open in bold, and go on in regular type within a line. */
  private hasSameWeight(paragraph: Piece[], lower: Piece): boolean {
    const upper = paragraph.at(-1)!;
    if (lower.opensBold && !upper.bold && endsSentence(upper.text)) return false;
    return (
      upper.bold === lower.bold || (paragraph.length > 1 && !paragraph[0]!.bold && !endsSentence(upper.text))
    );
  }

  /** Whether the line before `index` ended because the next word did not fit. */
  private isWrapped(index: number, around: Surroundings, pitch: number): boolean {
    const upper = this.lines[index - 1]!;
    const lower = this.lines[index]!;
    const { size, text } = upper;
    const room = around.margin - upper.right;
    const isJustified = around.flushCount >= 3;
    const hasEnded = endsSentence(text);
    if (hasEnded && isJustified && room > 1.1 * size) return false;
    const width = widthOf(upper) / size;
    if (endsOpen(text) && room < 0.5 * widthOf(upper)) return width > minColumnWidth;
    if (text.endsWith(',') && width > proseWidth && room < 0.2 * widthOf(upper)) return true;
    const maxRoom = lower.firstWordWidth + (hasEnded ? 0.4 : 1.5) * size;
    if (room > maxRoom) return false;

    if (isUnspacedProse(upper, lower) && room < 1.5 * size) return true;
    if (size > 1.15 * this.bodySize) return pitch < maxUsualPitch && width > 6 && !hasEnded;
    const minWidth = pitch > maxUsualPitch ? proseWidth : minColumnWidth;
    if (around.runOnCount > 0) return width > minWidth;
    if (isJustified && room < size && width > minWidth && text.length > 8 && !/\d$/.test(text)) return true;
    // The longest line of an address or a list fills its block, but not the column of the prose nearby.
    const prose = this.proseNear(index);
    if (pitch > Math.max(maxUsualPitch, (prose?.pitch ?? 0) + 0.1) || width < proseWidth) return false;
    return !prose || prose.margin - upper.right < maxRoom || endsUnspaced(text) || endsSentence(lower.text);
  }

  /** The surroundings of the nearest wrapped line that starts at about the same place. */
  private proseNear(index: number): Surroundings | undefined {
    const { left, size } = this.lines[index]!;
    const isProse = (other: number): boolean =>
      this.runsOn[other] === true &&
      this.follows[other]! &&
      Math.abs(this.lines[other]!.left - left) < 3 * size;
    for (let distance = 1; distance <= maxLinesToProse; distance++) {
      if (isProse(index + distance)) return this.surroundingsOf(index + distance - 1);
      if (distance < index && isProse(index - distance)) return this.surroundingsOf(index - distance - 1);
    }
    return undefined;
  }

  /** A first line may be indented or hang out; the others start level, or are centred. */
  private isIndentedAsNew(paragraph: Piece[], index: number, around: Surroundings): boolean {
    const upper = this.lines[index - 1]!;
    const lower = this.lines[index]!;
    const indent = (lower.left - upper.left) / upper.size;
    const isCentred = Math.abs(lower.left - upper.left + lower.right - upper.right) < 0.3 * upper.size;
    if (Math.abs(indent) < minIndent || isCentred) return false;
    const hasEnded = endsSentence(upper.text);
    if (paragraph.length > 1) return hasEnded || (indent < 0 && around.margin - upper.right > upper.size);
    const isItem = labelOf(upper.text) !== undefined || upper.text.includes('\t');
    if (indent < 0) return isItem && hasEnded && around.runOnCount === 0;
    const next = this.follows[index + 1] ? this.lines[index + 1] : undefined;
    const isFirstLine =
      next !== undefined && next.left < lower.left - minIndent * upper.size && !endsSentence(lower.text);
    return hasEnded && !isItem && isFirstLine;
  }

  private continuesInNextColumn(index: number, isSplit: boolean): boolean {
    const upper = this.lines[index - 1]!;
    const lower = this.lines[index]!;
    if (!isInNextColumn(upper, lower) || !hasSameSize(upper, lower) || !this.follows[index - 1]) return false;
    if (isSplit && this.runsOn[index]) return true;
    const around = this.surroundingsOf(index - 1);
    const isFull = around.margin - upper.right < lower.firstWordWidth + upper.size;
    if (!isFull || widthOf(upper) < minColumnWidth * upper.size || upper.bold !== lower.bold) return false;
    if (this.runsOn[index]) return true;
    const next = this.follows[index + 1] ? this.lines[index + 1] : undefined;
    const isIndented = next !== undefined && lower.left - next.left > minIndent * lower.size;
    const isProse = around.runOnCount > 0 || around.flushCount >= 3;
    return isProse && !isIndented && !endsSentence(upper.text) && widthOf(lower) > 0.6 * widthOf(upper);
  }
}

/** As a share of the size. OCR gives each line the size of its tallest letters. */
function sizeToleranceOf(upper: Piece, goesOn: boolean): number {
  if (goesOn || endsOpen(upper.text)) return 0.25;
  return widthOf(upper) > 1.5 * proseWidth * upper.size && !endsSentence(upper.text) ? 0.12 : 0.08;
}

function isInNextColumn(upper: Piece, lower: Piece): boolean {
  return (
    lower.left > upper.left && overlapOf(upper, lower) < 0 && lower.baseline < upper.baseline + upper.size
  );
}

/** In the next column, after a stray index of a formula, or further down the same column with only a picture between. */
function resumes(upper: Piece, lower: Piece, isNext: boolean): boolean {
  if (!startsInLowerCase(lower.text) || !hasSameSize(upper, lower) || labelOf(lower.text)) return false;
  if (upper.heading || lower.heading) return false;
  return (
    isInNextColumn(upper, lower) ||
    (!isNext && isUnder(upper, lower)) ||
    (isNext && Math.abs(upper.left - lower.left) < upper.size && widthOf(lower) > 0.8 * widthOf(upper))
  );
}

/** A number or a dash may also be where a sentence happens to wrap. */
function startsItem(label: string, paragraph: Piece[], line: Piece): boolean {
  const upper = paragraph.at(-1)!;
  if (isBullet(label) || upper.text.endsWith(';')) return true;
  const first = paragraph[0]!;
  const isAfterItem = labelOf(first.text) !== undefined;
  if (isAfterItem && line.left < first.left + minIndent * line.size) return true;
  const isInitial = /^[A-Z]\.$/.test(label);
  if (endsSentence(upper.text)) return !isInitial;
  return (
    line.left > upper.left + minIndent * line.size && (paragraph.length > 1 || !isAfterItem) && !isInitial
  );
}

/** Lower case at the start is good evidence, but verse, code and lists of terms have it too. */
function isFullEnough(upper: Piece, lower: Piece, around: Surroundings): boolean {
  const { text, size } = upper;
  const width = widthOf(upper);
  const room = around.margin - upper.right - lower.firstWordWidth;
  if (text.endsWith('{') || (room > size && ';}'.includes(text.at(-1)!))) return false;
  if (width > 0.7 * proseWidth * size) return room < 0.8 * width;
  if (room > 2 * size) return false;
  const isColumn = around.margin - upper.left > (around.runOnCount > 3 ? 0.6 : 1) * minColumnWidth * size;
  return endsOpen(text) || (isColumn && (text.includes(' ') || around.runOnCount > 1));
}

/** Chinese and Japanese have no lower case to show that a sentence goes on, and are often set with wide leading. */
function isUnspacedProse(upper: Piece, lower: Piece): boolean {
  return (
    (endsUnspaced(upper.text) || startsUnspaced(lower.text)) &&
    !endsSentence(upper.text) &&
    widthOf(upper) > minUnspacedWidth * upper.size &&
    /[，。、；]/.test(upper.text + lower.text)
  );
}

/** Vertical writing made of upright characters, each on a line of its own. */
function isUprightColumn(upper: Piece, lower: Piece): boolean {
  return (
    upper.text.length === 1 &&
    lower.text.length === 1 &&
    endsUnspaced(upper.text) &&
    startsUnspaced(lower.text)
  );
}
