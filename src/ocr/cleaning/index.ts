// Makes a picture what Tesseract was trained on: level lines of black print on white, with nothing else.
import type { Bitmap } from '../bitmap.js';
import { heightOf, quantileOf, scaledBox, widthOf, type Box } from '../box.js';
import { cutOut, frameOfAll, type Frame } from '../frame.js';
import { connectedMarks } from '../marks.js';
import { shadesIn } from '../shades.js';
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
  /** The page before its rules were taken off, and with them the feet of some letters. */
  ruled: Bitmap;
  /** The power by which its greys are best darkened: thin and broken strokes gain, and heavy ones clog. */
  boldness: number;
}

/** In radians. Tesseract follows lines that slope by less. */
const minTilt = 0.02;
/** In heights of a letter. Smaller marks are dots and dust, and larger ones are drawings. */
const markSize = { least: 0.5, most: 6 };

/** How much of a letter's box is ink in ordinary print, and how much one more power of darkening adds. */
const usualInkShare = 0.42;
const inkShareForPower = 0.1;
const maxBoldness = 2.4;
const sampleMarks = 100;

/** Takes a picture that has been evened, and how far clockwise it lies turned, in radians. */
export function straightened(evened: Bitmap, letterHeight: number, angle: number): CleanPage {
  const page = pageAt(evened, letterHeight, angle);
  const tilt = tiltOf(page.marks, letterHeight);
  return Math.abs(tilt) < minTilt ? page : pageAt(evened, letterHeight, angle + tilt);
}

function pageAt(evened: Bitmap, letterHeight: number, angle: number): CleanPage {
  const frame = frameOfAll(evened, angle);
  const ruled = angle === 0 ? evened : cutOut(evened, frame);
  const bitmap = withoutRules(ruled, letterHeight);
  const marks = marksOf(bitmap, letterHeight, inkBelow);
  return { ...bitmap, frame, letterHeight, marks, ruled, boldness: boldnessFor(bitmap, marks) };
}

function boldnessFor(page: Bitmap, marks: Box[]): number {
  const stride = Math.ceil(marks.length / sampleMarks);
  const inkShares = marks
    .filter((_, index) => index % stride === 0)
    .map((mark) => {
      const shades = shadesIn(page, mark);
      return shades.reduce((sum, shade) => sum + 1 - shade / 255, 0) / (shades.length || 1);
    });
  const lack = usualInkShare - quantileOf(inkShares);
  return Math.min(Math.max(1 + lack / inkShareForPower, 1), maxBoldness);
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
