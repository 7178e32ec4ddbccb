// Makes a picture what Tesseract was trained on: level lines of black print on white, with nothing else.
import type { Bitmap } from '../bitmap.js';
import { heightOf, scaledBox, widthOf, type Box } from '../box.js';
import { cutOut, frameOfAll, type Frame } from '../frame.js';
import { connectedMarks } from '../marks.js';
import { inkBelow } from './evening.js';
import { withoutRules } from './rules.js';
import { tiltOf } from './tilt.js';

export interface CleanPage extends Bitmap {
  /** Where it lies on the picture. */
  frame: Frame;
  /** That of the smaller print. */
  letterHeight: number;
  /** The marks of ink that could be letters, or words whose letters touch. */
  marks: Box[];
}

/** In radians. Tesseract follows lines that slope by less. */
const minTilt = 0.02;
/** In heights of a letter. Smaller marks are dots and dust, and larger ones are drawings. */
const markSize = { least: 0.5, most: 6 };

/** Takes a picture that has been evened, and how far clockwise it lies turned, in radians. */
export function straightened(evened: Bitmap, letterHeight: number, angle: number): CleanPage {
  const page = pageAt(evened, letterHeight, angle);
  const tilt = tiltOf(page.marks, letterHeight);
  return Math.abs(tilt) < minTilt ? page : pageAt(evened, letterHeight, angle + tilt);
}

function pageAt(evened: Bitmap, letterHeight: number, angle: number): CleanPage {
  const frame = frameOfAll(evened, angle);
  const bitmap = withoutRules(angle === 0 ? evened : cutOut(evened, frame), letterHeight);
  return { ...bitmap, frame, letterHeight, marks: marksOf(bitmap, letterHeight, inkBelow) };
}

/** Of what is darker than `shade`. They are found at half the size, which is quicker, and joins the dots of a till's printer. */
export function marksOf({ width, height, pixels }: Bitmap, letterHeight: number, shade: number): Box[] {
  const [columns, rows] = [width >> 1, height >> 1];
  const isInk = new Uint8Array(columns * rows);
  for (let row = 0, to = 0; row < rows; row++) {
    for (let at = 2 * row * width, end = to + columns; to < end; to++, at += 2) {
      if (Math.min(pixels[at]!, pixels[at + 1]!, pixels[at + width]!, pixels[at + width + 1]!) < shade)
        isInk[to] = 1;
    }
  }
  return connectedMarks(isInk, columns, rows)
    .map((mark) => scaledBox(mark, 2))
    .filter((mark) => {
      const sides = [widthOf(mark), heightOf(mark)];
      return (
        Math.max(...sides) >= markSize.least * letterHeight &&
        Math.min(...sides) <= markSize.most * letterHeight
      );
    });
}
