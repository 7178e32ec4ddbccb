// Finds how wide a gap must be to part two words, in a run whose gaps are not all plainly spaces or kerning.
import { countOf } from '../lists.js';
import { median } from '../sorting.js';
import { indexesOf, isBlank, withGlyphs, type Run } from './runs.js';

/** In em: above kerning and italic correction, below the usual spaces of justified text. */
export const usualWordGap = 0.14;
/** Letters that are closer than this belong together in any run. */
export const leastGap = 0.06;
/** Where the file draws its spaces, a mere gap is more likely a font with the wrong widths. */
const wordGapAmongDrawnSpaces = 0.23;
/** Letters that stand off by more than this are kerned, or have the wrong widths. */
const maxEvenGap = 0.02;
/** Kerning touches fewer than this share of the pairs of letters. */
const maxKernedShare = 0.37;
/** The spaces of a justified line agree to within this, and most of its wider gaps are such spaces. */
const tightSpaces = { tolerance: 0.025, minCount: 3, minShare: 0.6, minWidthShare: 0.7 };
export const minSpacedLetters = 4;
/** Spaced words stand further apart than their letters, by at least this. */
const minExtraWordGap = 0.1;
/** Formulas and rows of digits are single glyphs with gaps too, but have fewer letters. */
const minLetterShare = 0.6;

/** The glyphs that are not blank, and the gap in em after each but the last. */
interface Ink {
  indexes: number[];
  gaps: number[];
}

/** The gap is in em. In the run that it gives, s p a c e d letters touch, so that only the words stand apart. */
export function measureSpacing(drawn: Run): { run: Run; wordGap: number } {
  const ink = inkOf(drawn);
  const run = withSpacingClosed(drawn, ink);
  if (run === drawn) return { run, wordGap: wordGapOf(ink) };
  // Kerning breaks up slightly spaced words. What is left of their gaps must not pass for a tight line's spaces.
  return { run, wordGap: Math.max(wordGapOf(ink), wordGapOf(inkOf(run))) };
}

function inkOf({ glyphs: { codes, xs, advances }, start, end, size }: Run): Ink {
  const indexes: number[] = [];
  const gaps: number[] = [];
  for (let index = start, last = -1; index < end; index++) {
    if (isBlank(codes[index]!)) continue;
    if (last >= 0) gaps.push((xs[index]! - xs[last]! - advances[last]!) / size);
    indexes.push((last = index));
  }
  return { indexes, gaps };
}

function wordGapOf({ indexes, gaps }: Ink): number {
  if (indexes.length < minSpacedLetters) return usualWordGap;
  let hasDrawnSpaces = false;
  let uneven = 0;
  for (let place = 0; place < gaps.length; place++) {
    if (indexes[place + 1]! > indexes[place]! + 1) hasDrawnSpaces = true;
    else if (gaps[place]! < usualWordGap && Math.abs(gaps[place]!) > maxEvenGap) uneven++;
  }
  const isUneven = uneven > maxKernedShare * gaps.length;
  if (hasDrawnSpaces) return isUneven ? wordGapAmongDrawnSpaces : usualWordGap;
  return isUneven ? usualWordGap : tightWordGap(gaps);
}

/** In a tightly justified line all spaces are narrow, and alike. */
function tightWordGap(gaps: number[]): number {
  const wide = gaps.filter((gap) => gap > leastGap);
  const typical = median(wide);
  const alike = countOf(wide, (gap) => Math.abs(gap - typical) < tightSpaces.tolerance);
  const isTight = alike >= tightSpaces.minCount && alike > tightSpaces.minShare * wide.length;
  return isTight ? Math.min(usualWordGap, tightSpaces.minWidthShare * typical) : usualWordGap;
}

function withSpacingClosed(drawn: Run, { indexes, gaps }: Ink): Run {
  const standsAlone = (place: number): boolean =>
    (place === 0 || gaps[place - 1]! > leastGap) && (place === gaps.length || gaps[place]! > leastGap);
  let run = drawn;
  for (let first = 0, after = 0; first < indexes.length; first = ++after) {
    while (after < indexes.length && standsAlone(after)) after++;
    if (after - first < minSpacedLetters) continue;
    const letters = indexes.slice(first, after);
    const spacing = median(gaps.slice(first, after - 1));
    // Single letters that are as far apart as the words around them are words.
    const outerGap = Math.max(gaps[first - 1] ?? 0, gaps[after - 1] ?? 0);
    if (spacing > usualWordGap && letters.length < indexes.length && outerGap < spacing + minExtraWordGap)
      continue;
    if (!isSpacedWord(drawn, letters)) continue;
    if (run === drawn) run = withGlyphs(drawn, drawn.glyphs.picked(indexesOf(drawn)));
    for (const index of letters) run.glyphs.advances[index - drawn.start]! += spacing * run.size;
  }
  return run;
}

function isSpacedWord({ glyphs }: Run, letters: number[]): boolean {
  const drawnSpaces = letters.at(-1)! - letters[0]! + 1 - letters.length;
  if (drawnSpaces > 0) return drawnSpaces < letters.length / 2;
  const text = letters.map((index) => glyphs.textOf(glyphs.codes[index]!)).join('');
  return !/[=+<>−×]/.test(text) && text.replace(/\P{L}/gu, '').length >= minLetterShare * text.length;
}
