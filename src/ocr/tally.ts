// Counts how much of the writing on a picture has been read.
import { overlapOf, scaledBox, heightOf, quantileOf, widthOf, type Box } from './box.js';
import { BoxIndex } from './box-index.js';
import { marksOf, type CleanPage } from './cleaning/index.js';
import type { FoundWord } from './engines/hocr.js';
import type { Look } from './look.js';
import { confidence as levels } from './rereading/confidence.js';
import { rowsOf } from './rereading/rows.js';

export interface Tally {
  /** This and the next two count letters and digits. */
  sure: number;
  /** In words that are more likely wrong than right. */
  doubtful: number;
  /** In lines that the look has seen, and where no word was found. */
  missed: number;
  /** How many long lines have hardly a legible word. No stamp or signature is so long. */
  lostLines: number;
}

/** A line counts as read if words take up this share of it. Their boxes leave out the spaces and are lower. */
const minCoveredShare = 0.3;
/** A long code or number often scores little more, though it is nearly right. */
const minLegibleConfidence = 45;
const minLettersInLongLine = 20;

/** `scale` takes the look's pixels to those of the words. */
export function tallyOf(words: FoundWord[], look: Look, scale: number): Tally {
  const tally = { sure: 0, doubtful: 0, missed: 0, lostLines: 0 };
  for (const { text, confidence } of words)
    tally[confidence >= levels.even ? 'sure' : 'doubtful'] += text.match(/[\p{L}\p{N}]/gu)?.length ?? 0;

  const legible = words.filter((word) => word.confidence >= minLegibleConfidence);
  for (const line of look.lines) {
    const box = scaledBox(line, scale);
    const isCoveredBy = (some: FoundWord[]): boolean =>
      some.reduce((sum, word) => sum + overlapOf(word, box), 0) >=
      minCoveredShare * widthOf(box) * heightOf(box);
    if (isCoveredBy(legible)) continue;
    const letters = Math.round(line.letters);
    if (!isCoveredBy(words)) tally.missed += letters;
    if (letters >= minLettersInLongLine) tally.lostLines++;
  }
  return tally;
}

/** In heights of a letter: the least length of a long row, and the heights that a row of writing may have. */
const minRowLength = 20;
const rowHeights = { least: 0.8, most: 2.5 };
const smudgeShade = 205;
const minMarksInRow = 5;
/** Letters and words differ in width by this factor, and the stars or dashes of a dividing line do not. */
const minWidthVariety = 1.7;
const minReadShareOfRow = 0.12;

/** The look sees no letters in a smudged line, but on the cleaned page its words are still a row of marks. */
export function lostRowCount(words: FoundWord[], page: CleanPage): number {
  const { letterHeight } = page;
  const legible = new BoxIndex(words.filter((word) => word.confidence >= minLegibleConfidence));
  const marks = marksOf(page, letterHeight, smudgeShade);
  const unread = new Set(marks.filter((mark) => !legible.holdsCentreOf(mark)));
  if (unread.size < minMarksInRow) return 0;
  const widthIn = (boxes: Box[]): number => boxes.reduce((sum, box) => sum + widthOf(box), 0);
  return rowsOf(marks, letterHeight).filter((row) => {
    const height = row.height / letterHeight;
    const widths = row.marks.map(widthOf);
    const isWriting =
      row.length >= minRowLength * letterHeight &&
      height >= rowHeights.least &&
      height <= rowHeights.most &&
      widths.length >= minMarksInRow &&
      quantileOf(widths, 0.9) >= minWidthVariety * quantileOf(widths, 0.1);
    if (!isWriting) return false;
    const read = row.marks.filter((mark) => !unread.has(mark));
    return widthIn(read) < minReadShareOfRow * widthIn(row.marks);
  }).length;
}
