// Step 7: takes the line numbers of bills, pleadings and manuscripts out of the text that they stand beside.
import { countOf, type Piece } from './piece.js';
import { runsOn } from './wording.js';

/** Of every line, and of every fifth. */
const minNumbers = 8;
const minSparseNumbers = 3;
/** Pleading paper and transcripts have 25 to 28 numbered lines, whatever is written on them. */
const ruledLineCounts = [24, 28] as const;

export function splitOffLineNumbers(pieces: Piece[]): { text: Piece[]; numbers: Piece[] } {
  const integers = pieces.filter(({ text }) => text.length < 6 && /^\d+$/.test(text));
  if (integers.length >= minSparseNumbers) {
    integers.sort((a, b) => a.baseline - b.baseline);
    const leftmost = integers.reduce((a, b) => (b.right < a.right ? b : a));
    const rightmost = integers.reduce((a, b) => (b.left > a.left ? b : a));
    for (const outer of [leftmost, rightmost]) {
      const numbers = integers.filter(({ left, size }) => Math.abs(left - outer.left) < 1.5 * size);
      if (!countsUp(numbers)) continue;
      const taken = new Set(numbers);
      const text = pieces.filter((piece) => !taken.has(piece));
      if (standInMargin(numbers, text)) return { text, numbers };
    }
  }
  return { text: pieces, numbers: [] };
}

function countsUp(numbers: Piece[]): boolean {
  const stepCount = (step: number): number =>
    countOf(numbers, ({ text }, index) => Number(text) - Number(numbers[index - 1]?.text) === step);
  // One may be the number of the page.
  const needed = numbers.length - 2;
  return (
    stepCount(1) >= Math.max(needed, minNumbers - 1) || stepCount(5) >= Math.max(needed, minSparseNumbers - 1)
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
  if (!isOutside || beside.length > 1.5 * Math.max(lineCount, numbers.length)) return false;
  const pitch = (last.baseline - first.baseline) / (numbers.length - 1) / first.size;
  const isRuled = first.text === '1' && lineCount >= ruledLineCounts[0] && lineCount <= ruledLineCounts[1];
  const runOns = countOf(beside, (line, index) => index > 0 && runsOn(beside[index - 1]!.text, line.text));
  return (isRuled && pitch > 1.8 && beside.length > 0) || runOns > 0.2 * Math.max(beside.length, minNumbers);
}
