// Gives the lines that were found on a straightened page their places for the layout.
import type { Bitmap, Turn } from './bitmap.js';
import { boxAround, centreOf, heightOf, quantileOf, widthOf, type Box } from './box.js';
import { boxOnPicture, frameAround, pointOnPicture, type Frame } from './frame.js';
import { confidenceOf, type FoundLine } from './engines/hocr.js';

export interface RecognizedLine {
  size: number;
  confidence: number;
  /** The unit vector along which it is read. */
  directionX: number;
  directionY: number;
  /** Each starts at its place on the baseline, as it would be if the sheet had lain straight. */
  words: { text: string; x: number; y: number; length: number }[];
  /** Where it is on the picture. */
  box: Box;
}

const quarter = Math.PI / 2;
/** The em square is a little taller than the letters. */
const emShare = 1.08;

/** `page` is where the straightened page lies on the picture. */
export function placeLines(lines: FoundLine[], page: Frame, picture: Bitmap): RecognizedLine[] {
  const quarters = Math.round(Math.atan2(page.stepY, page.stepX) / quarter);
  const middle = { x: picture.width / 2, y: picture.height / 2 };
  const untilted = frameAround(middle, page.width, page.height, quarters * quarter);
  const usualSize = quantileOf(lines.map((line) => line.size));
  // A sheet is never fed quite straight. Without its slope, the cells of a row are level again.
  const skew = quantileOf(lines.filter((line) => line.words.length > 3).map((line) => line.slope));
  const centre = quantileOf(lines.map((line) => centreOf(line).x));

  return lines.map((line) => {
    // The size of a line depends on its letters, so lines of about the usual size count as one size of type.
    const size = line.size > 0.75 * usualSize && line.size < 1.25 * usualSize ? usualSize : line.size;
    const words = line.turn ? turnedWords(line, line.turn) : levelWords(line, skew, centre);
    const angle = (quarters + (line.turn ?? 0) / 90) * quarter;
    return {
      size: emShare * size,
      confidence: Math.round(confidenceOf(line.words)),
      directionX: Math.round(Math.cos(angle)) || 0,
      directionY: Math.round(Math.sin(angle)) || 0,
      words: words.map((word) => {
        const { x, y } = pointOnPicture(untilted, word.x, word.y);
        return { ...word, x: Math.round(x), y: Math.round(y) };
      }),
      box: boxOnPicture(page, boxAround(line.words)),
    };
  });
}

function levelWords(line: FoundLine, skew: number, centre: number): RecognizedLine['words'] {
  const middle = centreOf(line).x;
  const y = line.baseline + line.slope * (middle - line.left) - skew * (middle - centre);
  return line.words.map((word) => ({ text: word.text, x: word.left + skew * y, y, length: widthOf(word) }));
}

function turnedWords(line: FoundLine, turn: Exclude<Turn, 0>): RecognizedLine['words'] {
  return line.words.map(({ text, ...box }) => {
    if (turn === 180) return { text, x: box.right, y: line.top, length: widthOf(box) };
    const start = turn === 90 ? { x: line.left, y: box.top } : { x: line.right, y: box.bottom };
    return { text, ...start, length: heightOf(box) };
  });
}
