// Joins printed lines into paragraphs.
import {
  hasSameSize,
  isUnder,
  maxSinglePitch,
  minColumnWidth,
  overlapOf,
  sizeTolerance,
  widthOf,
  type Piece,
} from '../piece.js';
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

/** How many lines show a line's margin, how many its pitch, and how far off the nearest prose is sought. */
const linesEachWay = 4;
const pitchLinesEachWay = 2;
const maxLinesToProse = 30;
/** So many lines that end at the margin are justified, and so many that run on are prose however narrow. */
const minFlushLines = 3;
const minRunOnLines = 4;

/** The least widths, in em, of lines that wrap. Shorter ones may be an address, a list or verse. */
const minWidth = {
  prose: 20,
  /** A line in lower case follows. */
  runningOn: 14,
  /** An ideograph says as much as two or three letters. */
  unspaced: 10,
  title: 6,
  narrowColumn: 4.2,
  /** Of a line whose size OCR may have misjudged. */
  long: 30,
};
/** The most room, in em, that a wrapped line leaves at the margin. The last two come on top of the next word. */
const maxRoom = { level: 0.02, flush: 0.15, justified: 1.1, afterSentence: 0.4, inSentence: 1.5 };
/** The same as a share of the line's width, by how plainly its sentence goes on. */
const maxRoomShare = { unfinished: 0.2, open: 0.5, runningOn: 0.8 };
/** How much further apart, in em, two lines of a paragraph may stand than the others: a formula spreads them. */
const maxExtraPitch = { ofProse: 0.1, usual: 0.22, runningOn: 0.7 };
/** As shares of the size. OCR gives each line the size of its tallest letters. */
const maxSizeChange = { longLine: 0.12, runningOn: 0.25 };
/** Of the body's size. Smaller type is that of notes and captions, and larger that of a title. */
const bodyScale = { least: 0.93, most: 1.15 };
/** The first line after a break is this share as wide as the last before it. */
const minResumedShare = { inNextColumn: 0.6, belowPicture: 0.8 };
/** In em: a first line is indented by between these, and centred lines have their middles this near. */
const minIndent = 0.6;
const maxIndent = 3;
const centreTolerance = 0.3;

export interface PrintedParagraph {
  lines: Piece[];
  /** Of its first line. */
  lineIndex: number;
}

/** Takes lines in reading order, and the indexes of those that follow a table. */
export function findParagraphs(
  lines: Piece[],
  interruptions: number[],
  bodySize: number,
): PrintedParagraph[] {
  if (lines.length === 1) return [{ lines, lineIndex: 0 }];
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

  find(interruptions: number[]): PrintedParagraph[] {
    const { lines } = this;
    const paragraphs: PrintedParagraph[] = [];
    let open: Piece[] = [];
    /** A paragraph that broke off in mid-sentence, perhaps for a footnote, a table or a figure. */
    let unfinished: Piece[] | undefined;
    lines.forEach((line, index) => {
      if (index === 0 || interruptions.includes(index) || !this.continues(open, index)) {
        if (index > 0 && this.breaksOff(open, index - 1)) unfinished = open;
        else if (unfinished && open.length > 1 && hasSameSize(open[0]!, unfinished[0]!))
          unfinished = undefined;
        const isNext = unfinished === open && !interruptions.includes(index);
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
    if (paragraph.length < 2 || line.size < bodyScale.least * this.bodySize || endsSentence(line.text))
      return false;
    return this.surroundingsOf(index).margin - line.right < maxRoomShare.unfinished * widthOf(line);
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
      if (Math.abs(other - index - 1) > pitchLinesEachWay) continue;
      surroundings.pitch = Math.min(surroundings.pitch, (baseline - lines[other - 1]!.baseline) / size);
    }
    // Justified text that flows round a picture has a margin of its own.
    const { right, size } = lines[index]!;
    const endsLevel =
      (index > first && Math.abs(lines[index - 1]!.right - right) < maxRoom.level * size) ||
      (index < last && Math.abs(lines[index + 1]!.right - right) < maxRoom.level * size);
    if (surroundings.runOnCount > 1 && endsLevel) surroundings.margin = right;
    for (let other = first; other <= last; other++) {
      if (surroundings.margin - lines[other]!.right < maxRoom.flush * lines[other]!.size)
        surroundings.flushCount++;
    }
    return surroundings;
  }

  /** Most lines of prose are settled here: the sentence goes on in lower case, after a line as long as its neighbours. */
  private isPlainlyWrapped(index: number): boolean {
    if (!this.runsOn[index] || !this.follows[index] || !this.follows[index - 1]) return false;
    const before = this.lines[index - 2]!;
    const upper = this.lines[index - 1]!;
    const lower = this.lines[index]!;
    const { size } = upper;
    return (
      upper.right - upper.left > minWidth.prose * size &&
      Math.max(before.right, lower.right) - upper.right < lower.firstWordWidth + size &&
      lower.baseline - upper.baseline <
        Math.min(upper.baseline - before.baseline + maxExtraPitch.usual * size, maxSinglePitch * size) &&
      isPlainJoint(upper.text, lower.text)
    );
  }

  private continues(paragraph: Piece[], index: number): boolean {
    const upper = this.lines[index - 1]!;
    const lower = this.lines[index]!;
    if (upper.heading || lower.heading) return upper.heading === lower.heading;
    if (this.isPlainlyWrapped(index)) return true;
    if (hasLeader(upper.text) || (lower.text.includes('\t') && !endsOpen(upper.text))) return false;
    const label = labelOf(lower.text);
    if (label !== undefined && startsItem(label, paragraph, lower)) return false;
    if (!isUnder(upper, lower)) return this.continuesInNextColumn(index);

    const goesOn = endsInSplitWord(upper.text) || this.runsOn[index]!;
    if (Math.abs(upper.size - lower.size) > sizeToleranceOf(upper, goesOn) * upper.size) return false;
    const around = this.surroundingsOf(index - 1);
    const pitch = (lower.baseline - upper.baseline) / lower.size;
    if (goesOn) return pitch < around.pitch + maxExtraPitch.runningOn && isFullEnough(upper, lower, around);

    if (pitch > around.pitch + maxExtraPitch.usual || !this.hasSameWeight(paragraph, lower)) return false;
    if (isUprightColumn(upper, lower)) return true;
    if (upper.text.includes('\t') && Math.abs(lower.left - upper.left) < upper.size) return false;
    if (this.isWrappedTitle(upper, lower)) return true;
    if (!this.isWrapped(index, around, pitch)) return false;
    return !this.isIndentedAsNew(paragraph, index);
  }

  /** A centred title is broken where it looks best, and not at the margin. */
  private isWrappedTitle(upper: Piece, lower: Piece): boolean {
    const isLarge =
      upper.size > bodyScale.most * this.bodySize && widthOf(upper) > minWidth.runningOn * upper.size;
    return isLarge && areCentred(upper, lower) && !upper.text.endsWith('.');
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
    const isJustified = around.flushCount >= minFlushLines;
    const hasEnded = endsSentence(text);
    if (hasEnded && isJustified && room > maxRoom.justified * size) return false;
    const width = widthOf(upper) / size;
    if (endsOpen(text) && room < maxRoomShare.open * widthOf(upper)) return width > minColumnWidth;
    if (text.endsWith(',') && width > minWidth.prose && room < maxRoomShare.unfinished * widthOf(upper))
      return true;
    const neededRoom = lower.firstWordWidth + (hasEnded ? maxRoom.afterSentence : maxRoom.inSentence) * size;
    if (room > neededRoom) return false;

    if (isUnspacedProse(upper, lower)) return true;
    if (size > bodyScale.most * this.bodySize)
      return pitch < maxSinglePitch && width > minWidth.title && !hasEnded;
    const neededWidth = pitch > maxSinglePitch ? minWidth.prose : minColumnWidth;
    if (around.runOnCount > 0) return width > neededWidth;
    if (isJustified && room < size && width > neededWidth && !/\d$/.test(text)) return true;
    // The longest line of an address or a list fills its block, but not the column of the prose nearby.
    const prose = this.proseNear(index);
    if (
      pitch > Math.max(maxSinglePitch, (prose?.pitch ?? 0) + maxExtraPitch.ofProse) ||
      width < minWidth.prose
    )
      return false;
    return !prose || prose.margin - upper.right < neededRoom || endsSentence(lower.text);
  }

  /** The surroundings of the nearest wrapped line that starts at about the same place. */
  private proseNear(index: number): Surroundings | undefined {
    const { left, size } = this.lines[index]!;
    const isProse = (other: number): boolean =>
      this.runsOn[other] === true &&
      this.follows[other]! &&
      Math.abs(this.lines[other]!.left - left) < maxIndent * size;
    for (let distance = 1; distance <= maxLinesToProse; distance++) {
      if (isProse(index + distance)) return this.surroundingsOf(index + distance - 1);
      if (distance < index && isProse(index - distance)) return this.surroundingsOf(index - distance - 1);
    }
    return undefined;
  }

  /** A first line may be indented or hang out; the others start level, or are centred. */
  private isIndentedAsNew(paragraph: Piece[], index: number): boolean {
    const upper = this.lines[index - 1]!;
    const lower = this.lines[index]!;
    const indent = (lower.left - upper.left) / upper.size;
    if (Math.abs(indent) < minIndent || areCentred(upper, lower)) return false;
    const hasEnded = endsSentence(upper.text);
    if (paragraph.length > 1 || !hasEnded) return hasEnded;
    if (labelOf(upper.text) !== undefined) return false;
    const next = this.follows[index + 1] ? this.lines[index + 1] : undefined;
    return next !== undefined && next.left < lower.left - minIndent * upper.size && !endsSentence(lower.text);
  }

  private continuesInNextColumn(index: number): boolean {
    const upper = this.lines[index - 1]!;
    const lower = this.lines[index]!;
    if (!isInNextColumn(upper, lower) || !hasSameSize(upper, lower) || !this.follows[index - 1]) return false;
    const around = this.surroundingsOf(index - 1);
    const isFull = around.margin - upper.right < lower.firstWordWidth + upper.size;
    if (!isFull || widthOf(upper) < minColumnWidth * upper.size || upper.bold !== lower.bold) return false;
    if (this.runsOn[index]) return true;
    const next = this.follows[index + 1] ? this.lines[index + 1] : undefined;
    const isIndented = next !== undefined && lower.left - next.left > minIndent * lower.size;
    const isProse = around.runOnCount > 0;
    return (
      isProse &&
      !isIndented &&
      !endsSentence(upper.text) &&
      widthOf(lower) > minResumedShare.inNextColumn * widthOf(upper)
    );
  }
}

/** Neither line is an entry of a list, a table or a program. */
function isPlainJoint(upper: string, lower: string): boolean {
  return (
    !';{}'.includes(upper.at(-1)!) &&
    !hasLeader(upper) &&
    !lower.includes('\t') &&
    labelOf(lower) === undefined
  );
}

function sizeToleranceOf(upper: Piece, goesOn: boolean): number {
  if (goesOn || endsOpen(upper.text)) return maxSizeChange.runningOn;
  const isLong = widthOf(upper) > minWidth.long * upper.size;
  return isLong && !endsSentence(upper.text) ? maxSizeChange.longLine : sizeTolerance;
}

function areCentred(upper: Piece, lower: Piece): boolean {
  return Math.abs(lower.left - upper.left + lower.right - upper.right) < centreTolerance * upper.size;
}

function isInNextColumn(upper: Piece, lower: Piece): boolean {
  return (
    lower.left > upper.left && overlapOf(upper, lower) < 0 && lower.baseline < upper.baseline + upper.size
  );
}

/** In the next column, after a stray index of a formula, or further down the same column with only a picture between. */
function resumes(upper: Piece, lower: Piece, isNext: boolean): boolean {
  if (!startsInLowerCase(lower.text) || !hasSameSize(upper, lower)) return false;
  if (upper.heading || lower.heading) return false;
  return (
    isInNextColumn(upper, lower) ||
    (!isNext && isUnder(upper, lower)) ||
    (isNext &&
      Math.abs(upper.left - lower.left) < upper.size &&
      widthOf(lower) > minResumedShare.belowPicture * widthOf(upper))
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
  return line.left > upper.left + minIndent * line.size && !isAfterItem && !isInitial;
}

/** Lower case at the start is good evidence, but verse, code and lists of terms have it too. */
function isFullEnough(upper: Piece, lower: Piece, around: Surroundings): boolean {
  const { text, size } = upper;
  const width = widthOf(upper);
  const room = around.margin - upper.right - lower.firstWordWidth;
  if (text.endsWith('{') || (room > size && ';}'.includes(text.at(-1)!))) return false;
  if (width > minWidth.runningOn * size) return room < maxRoomShare.runningOn * width;
  if (room > 2 * size) return false;
  const isColumn =
    around.margin - upper.left >
    (around.runOnCount >= minRunOnLines ? minWidth.narrowColumn : minColumnWidth) * size;
  return endsOpen(text) || (isColumn && (text.includes(' ') || around.runOnCount > 1));
}

/** Chinese and Japanese have no lower case to show that a sentence goes on, and are often set with wide leading. */
function isUnspacedProse(upper: Piece, lower: Piece): boolean {
  return (
    (endsUnspaced(upper.text) || startsUnspaced(lower.text)) &&
    !endsSentence(upper.text) &&
    widthOf(upper) > minWidth.unspaced * upper.size &&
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
