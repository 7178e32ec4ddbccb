// Chooses the rows of a page that are worth another reading.
import { boxAround, holdsCentreOf, widthOf, type Box } from '../box.js';
import { BoxIndex } from '../box-index.js';
import type { CleanPage } from '../cleaning/index.js';
import { confidenceOf, type FoundWord } from '../engines/hocr.js';
import { confidence } from './confidence.js';
import { columnsOf, isTall, rowsOf, stretchesOf, type Row } from './rows.js';

/** A clean page too has a word or two in doubt, and another reading seldom mends those. */
const minDoubtfulShare = 0.025;
/** Short words, and most digits, look like others when they are turned. */
const minMarksInLongRow = 6;
/** What a doubt is worth beside that in a word, which is what people search for. */
const worth = { word: 1, unreadMark: 0.5, number: 0.3 };

export function isLong(row: Row): boolean {
  return row.marks.length >= minMarksInLongRow;
}

export function upsideDown(row: Row): Row {
  return { ...row, angle: row.angle + Math.PI };
}

/** Whole rows with marks that were not read, or on a worn page with words in doubt. */
export function doubtfulRows(page: CleanPage, words: FoundWord[]): Row[] {
  return doubtsOn(page, words, isWorn(words) ? confidence.good : 0).rows;
}

/** The words of a worn page that are not sure, with their neighbours. Those that promise most for their length come first. */
export function wornStretches(page: CleanPage, words: FoundWord[]): Row[] {
  if (!isWorn(words)) return [];
  const { rows, doubts } = doubtsOn(page, words, confidence.sure);
  const promiseOf = ({ marks, length, height }: Row): number =>
    marks.reduce((sum, mark) => sum + (doubts.get(mark) ?? 0) * widthOf(mark), 0) / (length + 2 * height);
  return rows
    .flatMap((row) => stretchesOf(row, (mark) => doubts.has(mark)))
    .sort((a, b) => promiseOf(b) - promiseOf(a));
}

/** Long rows that read badly may lie upside down, and unread marks may form rows on their side. */
export function turnedRows(page: CleanPage, words: FoundWord[]): Row[] {
  if (marksBeside(page, words, confidence.good).length < minMarksInLongRow) return [];
  // A letter on its side may have been read, surely, as another.
  const longer = words.filter((word) => word.text.length > 2);
  const columns = columnsOf(marksBeside(page, longer, confidence.good), page.letterHeight).filter(isLong);
  const rows = rowsOf(page.marks, page.letterHeight).filter((row) => {
    if (!isLong(row)) return false;
    const box = boxAround(row.marks);
    return (
      confidenceOf(words.filter((word) => holdsCentreOf(box, word) || holdsCentreOf(word, box))) <
      confidence.even
    );
  });
  return [...columns, ...[...rows, ...columns].map(upsideDown)];
}

function isWorn(words: FoundWord[]): boolean {
  const doubtful = words.filter((word) => isInDoubt(word, confidence.good));
  return doubtful.length > minDoubtfulShare * words.length;
}

function isInDoubt(word: FoundWord, least: number): boolean {
  return word.confidence < least && /[\p{L}\p{N}]{2}/u.test(word.text);
}

/** The marks that no word of this confidence accounts for. */
function marksBeside(page: CleanPage, words: FoundWord[], least: number): Box[] {
  const counted = new BoxIndex(words.filter((word) => word.confidence >= least));
  return page.marks.filter((mark) => !counted.holdsCentreOf(mark));
}

/** Gives the rows with words below this confidence or with unread marks, and what each of those is worth. */
function doubtsOn(
  page: CleanPage,
  words: FoundWord[],
  least: number,
): { rows: Row[]; doubts: Map<Box, number> } {
  const doubts = new Map<Box, number>();
  const unread = marksBeside(page, words, confidence.possible);
  for (const { marks, length, height } of rowsOf(unread, page.letterHeight)) {
    const isSpeck = marks.length === 1 && length < 2 * height;
    if (!isSpeck) for (const mark of marks) doubts.set(mark, worth.unreadMark);
  }
  const read = words.filter((word) => word.confidence >= confidence.possible);
  if (doubts.size === 0 && !read.some((word) => isInDoubt(word, least))) return { rows: [], doubts };

  // A word holds its broken letters together, which as marks would fall into no row.
  const boxes = read.map((word) => {
    const box = tightBoxOf(word, page);
    if (isInDoubt(word, least)) doubts.set(box, /\p{L}{3}/u.test(word.text) ? worth.word : worth.number);
    return box;
  });
  const rows = rowsOf([...boxes, ...unread], page.letterHeight);
  return { rows: rows.filter((row) => row.marks.some((mark) => doubts.has(mark))), doubts };
}

/** Tesseract's box may take in a dotted line, or the line above. */
function tightBoxOf(word: FoundWord, page: CleanPage): Box {
  const marks = page.marks.filter((mark) => holdsCentreOf(word, mark) && isTall(mark, page.letterHeight));
  const { top, bottom } = boxAround(marks.length > 0 ? marks : [word]);
  return {
    left: word.left,
    right: word.right,
    top: Math.max(word.top, top),
    bottom: Math.min(word.bottom, bottom),
  };
}
