// Reads again the rows of a page that Tesseract has missed or is not sure of.
import type { Turn } from '../bitmap.js';
import type { CleanPage } from '../cleaning/index.js';
import type { Recognizer } from '../engines/engine.js';
import { confidenceOf, wordsOf, type FoundLine, type FoundWord } from '../engines/hocr.js';
import { doubtfulRows, isLong, turnedRows, upsideDown, wornStretches } from './choosing.js';
import { confidence } from './confidence.js';
import { merged } from './merging.js';
import { columnsOf, rowsOf, type Row } from './rows.js';
import { readOnSheet } from './sheet.js';

/** Enough to tell which way up a page is. */
const sampleRows = 6;
/** Any turn gives a few letters that look like a word. */
const chanceLetters = 6;

/** How far clockwise a page lies turned, by a sample of its longest rows. */
export async function turnOf(page: CleanPage, recognizer: Recognizer): Promise<Turn> {
  const longest = (rows: Row[]): Row[] =>
    rows
      .filter(isLong)
      .sort((a, b) => b.marks.length - a.marks.length)
      .slice(0, sampleRows);
  const rows = [rowsOf, columnsOf].flatMap((find) => longest(find(page.marks, page.letterHeight)));
  const sample = await readOnSheet(page, [...rows, ...rows.map(upsideDown)], recognizer);
  const lettersAt = (turn: Turn): number =>
    wordsOf(sample.filter((line) => line.turn === turn))
      .filter((word) => word.confidence >= confidence.good && word.text.length > 2)
      .reduce((sum, word) => sum + word.text.length, 0);
  const best = ([90, 180, 270] as const).reduce((a, b) => (lettersAt(b) > lettersAt(a) ? b : a));
  // Between two bad readings, the likelier turn stays.
  return lettersAt(best) > 2 * lettersAt(0) + chanceLetters ? best : 0;
}

/** By Tesseract, which reads a row by itself differently, and also where it took it for a picture. */
export async function reread(
  page: CleanPage,
  lines: FoundLine[],
  recognizer: Recognizer,
): Promise<FoundLine[]> {
  const words = wordsOf(lines);
  const again = await readOnSheet(
    page,
    [...doubtfulRows(page, words), ...turnedRows(page, words)],
    recognizer,
  );
  const likely = again.filter((line) => !line.turn || confidenceOf(line.words) >= confidence.good);
  return merged(lines, likely, { least: confidence.possible, stays: isSure });
}

/** By the second reader, which a clean page never loads. */
export async function rereadWornPrint(page: CleanPage, lines: FoundLine[]): Promise<FoundLine[]> {
  const words = wordsOf(lines);
  const stretches = wornStretches(page, words);
  if (stretches.length === 0) return lines;
  const { readBySecondReader } = await import('./second-reader.js');
  const letterCount = words.reduce((sum, word) => sum + word.text.length, 0);
  const again = await readBySecondReader(page, stretches, letterCount);
  // It would write José as Jose.
  const hasAccent = (word: FoundWord): boolean =>
    word.confidence >= confidence.good && /(?![a-z])\p{L}/iu.test(word.text);
  const stays = (word: FoundWord): boolean => isSure(word) || hasAccent(word);
  const result = merged(lines, again, { least: confidence.good, stays });
  // Its reading is mostly the better one, but it is fairly sure even of rubbish, which must not pass for read.
  for (const word of wordsOf(again)) word.confidence = Math.max(2 * word.confidence - 100, 0);
  return result;
}

function isSure(word: FoundWord): boolean {
  return word.confidence >= confidence.sure;
}
