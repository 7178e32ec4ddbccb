// Takes the line numbers of bills, pleadings and manuscripts out of the text that they stand beside.
import { countOf } from '../lists.js';
import { sortedBy } from '../sorting.js';
import { isOnSameLine, maxSinglePitch, type Piece } from '../piece.js';
import { runsOn } from '../wording.js';

/** Of every line, and of every fifth. */
const minNumbers = 8;
const minSparseNumbers = 3;
const sparseStep = 5;
const maxDigits = 5;
/** In em. Numbers that are set flush right start this far apart. */
const maxNumberShift = 1.5;
/** Pleading paper and transcripts have 25 to 28 numbered lines, whatever is written on them. */
const ruledLineCounts = [24, 28] as const;
/** With more lines than this beyond the numbers, for each number, they stand within the text. */
const maxAsideShare = 0.3;
/** With more pieces than this for each line, they are cells. */
const maxPiecesPerLine = 1.5;
/** So many lines that run on, or that stand off the numbered lines, show that they are no rows of a table. */
const minTellingShare = 0.2;

/** `margin` has the numbers as one line, and then what stands beyond them, such as a firm's name. */
export function splitOffLineNumbers(pieces: Piece[]): { text: Piece[]; margin: string[] } {
  const found = pieces.filter(({ text, cell }) => text.length <= maxDigits && !cell && /^\d+$/.test(text));
  if (found.length < minSparseNumbers) return { text: pieces, margin: [] };
  const integers = sortedBy(found, ({ baseline }) => baseline);
  const leftmost = integers.reduce((a, b) => (b.right < a.right ? b : a));
  const rightmost = integers.reduce((a, b) => (b.left > a.left ? b : a));
  for (const outer of new Set([leftmost, rightmost, integers[0]!])) {
    const numbers = integers.filter(({ left, size }) => Math.abs(left - outer.left) < maxNumberShift * size);
    if (!countsUp(numbers)) continue;
    const taken = new Set(numbers);
    const others = pieces.filter((piece) => !taken.has(piece));
    const beyond = others.filter(({ right }) => right < outer.right);
    const aside =
      beyond.length <= maxAsideShare * numbers.length && beyond.length < others.length ? beyond : [];
    const text = others.filter((piece) => !aside.includes(piece));
    if (!standInMargin(numbers, text)) continue;
    return {
      text,
      margin: [numbers.map((number) => number.text).join(' '), ...aside.map((piece) => piece.text)],
    };
  }
  return { text: pieces, margin: [] };
}

function countsUp(numbers: Piece[]): boolean {
  const stepCount = (step: number): number =>
    countOf(numbers, ({ text }, index) => Number(text) - Number(numbers[index - 1]?.text) === step);
  // One may be the number of the page.
  const needed = numbers.length - 2;
  return (
    stepCount(1) >= Math.max(needed, minNumbers - 1) ||
    stepCount(sparseStep) >= Math.max(needed, minSparseNumbers - 1)
  );
}

/** The first column of a table counts up too, but no sentences run from row to row beside it. */
function standInMargin(numbers: Piece[], text: Piece[]): boolean {
  const first = numbers[0]!;
  const last = numbers.at(-1)!;
  const beside = text.filter(({ baseline }) => baseline > first.baseline - 1 && baseline < last.baseline + 1);
  const isOutside =
    beside.every(({ left }) => left > last.right) || beside.every(({ right }) => right < last.left);
  const lineCount = Number(last.text) - Number(first.text) + 1;
  if (!isOutside || beside.length === 0) return false;
  const isOneColumn = beside.length <= maxPiecesPerLine * Math.max(lineCount, numbers.length);
  if (isPleadingPaper(numbers, lineCount)) {
    // The caption of a case is set in columns, but does not keep to the numbered lines as a table's rows would.
    return (
      isOneColumn ||
      countOf(beside, (line) => !numbers.some((number) => isOnSameLine(number, line))) >
        minTellingShare * beside.length
    );
  }
  const runOns = countOf(beside, (line, index) => index > 0 && runsOn(beside[index - 1]!.text, line.text));
  return isOneColumn && runOns > minTellingShare * Math.max(beside.length, minNumbers);
}

function isPleadingPaper(numbers: Piece[], lineCount: number): boolean {
  const first = numbers[0]!;
  const pitch = (numbers.at(-1)!.baseline - first.baseline) / (numbers.length - 1);
  const isEven = numbers.every(
    ({ baseline }, index) => Math.abs(baseline - first.baseline - index * pitch) < pitch / 2,
  );
  const hasCount = first.text === '1' && lineCount >= ruledLineCounts[0] && lineCount <= ruledLineCounts[1];
  return hasCount && isEven && pitch > maxSinglePitch * first.size;
}
