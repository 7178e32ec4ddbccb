// Has Tesseract read single rows. They are listed on one sheet, since each call of an engine has its price.
import { darkened, type Bitmap } from '../bitmap.js';
import { centreOf } from '../box.js';
import type { Recognizer } from '../engines/engine.js';
import { cutOut } from '../frame.js';
import type { FoundLine } from '../engines/hocr.js';
import type { Row } from './rows.js';
import { lineOnPage, stripOf } from './strips.js';

/** In pixels. Tesseract scales each line to about this height, and misses letters that touch the edge. */
const stripHeight = 36;
const border = 10;
const pitch = stripHeight + border;
/** Another than for the first reading, so that the two err differently. */
const boldness = 1.3;
/** Tesseract takes no more than 32,767 pixels a side. */
const maxRows = 400;

/** Gives the lines in the page's coordinates. */
export async function readOnSheet(
  page: Bitmap,
  rows: Row[],
  { engine, languages }: Recognizer,
): Promise<FoundLine[]> {
  if (rows.length === 0) return [];
  const strips = rows.slice(0, maxRows).map((row) => stripOf(row, stripHeight));
  const sheet = sheetOf(strips.map((strip) => cutOut(page, strip)));
  const lines = await engine.recognize(darkened(sheet, boldness), languages, 'list');
  return lines.flatMap((line) => {
    const strip = strips[Math.floor((centreOf(line).y - border / 2) / pitch)];
    const words = line.words.map((word) => ({
      ...word,
      left: word.left - border,
      right: word.right - border,
    }));
    return strip ? lineOnPage(words, strip) : [];
  });
}

function sheetOf(strips: Bitmap[]): Bitmap {
  const width = Math.max(...strips.map((strip) => strip.width)) + 2 * border;
  const height = strips.length * pitch + border;
  const pixels = new Uint8Array(width * height).fill(255);
  for (const [index, strip] of strips.entries()) {
    for (let y = 0; y < strip.height; y++) {
      const row = strip.pixels.subarray(y * strip.width, (y + 1) * strip.width);
      pixels.set(row, (border + index * pitch + y) * width + border);
    }
  }
  return { width, height, pixels };
}
