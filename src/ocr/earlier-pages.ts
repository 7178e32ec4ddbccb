// Takes over the pages that were stored in the first format, which had one reading and no boxes.
import { boxAround, type Box } from './box.js';
import type { Look } from './look.js';
import type { RecognizedLine } from './placing.js';
import type { Recognition } from './recognition.js';
import { tallyOf } from './tally.js';

type EarlierLine = Omit<RecognizedLine, 'box'>;
export type EarlierRecognition = Omit<Recognition, 'lines' | 'tally'> & { lines: EarlierLine[] };

export const earlierVersion = 1;
/** A page below this is worth reading again. */
const minConfidence = 90;
/** Of the size of type: how far letters reach above the baseline, and below. */
const ascent = 0.75;
const descent = 0.2;

/** Gives nothing where the reading was poor or has left writing out. */
export function migrated(earlier: EarlierRecognition, look: Look): Recognition | undefined {
  const words = earlier.lines.flatMap((line) =>
    line.words.map((word) => ({ ...boxOf(word, line), text: word.text, confidence: line.confidence })),
  );
  const tally = tallyOf(words, look, earlier.width / look.width);
  if (earlier.confidence < minConfidence || tally.missed + tally.lostLines > 0) return undefined;
  const lines = earlier.lines.map((line) => ({
    ...line,
    box: boxAround(line.words.map((word) => boxOf(word, line))),
  }));
  return { ...earlier, lines, tally };
}

function boxOf(
  { x, y, length }: EarlierLine['words'][number],
  { size, directionX, directionY }: EarlierLine,
): Box {
  const corner = (along: number, down: number): Box => {
    const left = Math.round(x + along * directionX - down * directionY);
    const top = Math.round(y + along * directionY + down * directionX);
    return { left, top, right: left, bottom: top };
  };
  return boxAround([corner(0, -ascent * size), corner(length, descent * size)]);
}
