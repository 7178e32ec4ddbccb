// Counts how much of the writing on a picture has been read.
import { overlapOf, scaledBox, heightOf, widthOf } from './box.js';
import type { FoundWord } from './hocr.js';
import type { Look } from './look.js';

export interface Tally {
  /** This and the next two count letters and digits. */
  sure: number;
  /** In words that are more likely wrong than right. */
  doubtful: number;
  /** In lines that the look has seen, and where no word was found. */
  missed: number;
  /** How many long lines have hardly a sure word. No stamp or signature is so long. */
  lostLines: number;
}

const minSureConfidence = 60;
/** A line counts as read if words take up this share of it. Their boxes leave out the spaces and are lower. */
const minCoveredShare = 0.3;
const minLettersInLongLine = 20;

/** `scale` takes the look's pixels to those of the words. */
export function tallyOf(words: FoundWord[], look: Look, scale: number): Tally {
  const tally = { sure: 0, doubtful: 0, missed: 0, lostLines: 0 };
  for (const { text, confidence } of words)
    tally[confidence >= minSureConfidence ? 'sure' : 'doubtful'] += text.match(/[\p{L}\p{N}]/gu)?.length ?? 0;

  const sureWords = words.filter((word) => word.confidence >= minSureConfidence);
  for (const line of look.lines) {
    const box = scaledBox(line, scale);
    const isCoveredBy = (some: FoundWord[]): boolean =>
      some.reduce((sum, word) => sum + overlapOf(word, box), 0) >= minCoveredShare * widthOf(box) * heightOf(box);
    if (isCoveredBy(sureWords)) continue;
    const letters = Math.round(line.letters);
    if (!isCoveredBy(words)) tally.missed += letters;
    if (letters >= minLettersInLongLine) tally.lostLines++;
  }
  return tally;
}
