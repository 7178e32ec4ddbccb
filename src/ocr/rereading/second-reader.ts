// PP-OCRv4, which reads worn and dotted print better than Tesseract does, but is slow and knows no accents.
import { setFlagsFromString } from 'node:v8';
import { darkened, type Bitmap } from '../bitmap.js';
import type { CleanPage } from '../cleaning/index.js';
import { cutOut } from '../frame.js';
import type { FoundLine, FoundWord } from '../engines/hocr.js';
import { Threads } from '../threads.js';
import type { Row } from './rows.js';
import { lineOnPage, stripOf } from './strips.js';

/** In pixels. The model takes no other height. */
const stripHeight = 48;
/** Its time grows with the length of the strips. Five pixels take as long as Tesseract does for a letter. */
const budgetPixels = { forLetter: 12, least: 1500, most: 6000 };
/** Each takes about 150 MB. */
const maxThreads = 3;

// By default V8 optimises much of the runtime that hardly runs, which takes three seconds and 200 MB.
setFlagsFromString('--wasm-tiering-budget=100000000');
const threads = new Threads<Bitmap[], FoundWord[][]>('rereading/second-reader-thread.js');

/** Reads the first of the rows, as many as a page has time for. Gives the lines in the page's coordinates. */
export async function readBySecondReader(
  page: Pick<CleanPage, 'ruled' | 'boldness'>,
  rows: Row[],
  lettersOnPage: number,
): Promise<FoundLine[]> {
  const { forLetter, least, most } = budgetPixels;
  const budget = Math.min(Math.max(forLetter * lettersOnPage, least), most);
  let pixels = 0;
  const strips = rows
    .map((row) => stripOf(row, stripHeight))
    .filter((strip) => (pixels += strip.width) <= budget);
  if (strips.length === 0) return [];
  const bitmaps = strips.map((strip) => darkened(cutOut(page.ruled, strip), page.boldness));
  const answers = await threads.run(bitmaps, maxThreads);
  return answers.flatMap((words, index) => (words.length > 0 ? lineOnPage(words, strips[index]!) : []));
}
