// Finds how wide a gap must be to part two words, in a run whose gaps are not all plainly spaces or kerning.
import type { Glyphs } from '../glyphs.js';
import { countOf, median } from './piece.js';
import { isBlank, removed, type Run } from './runs.js';

/** In em: above kerning and italic correction, below the usual spaces of justified text. */
export const usualWordGap = 0.14;
/** Letters that are closer than this belong together in any run. */
export const leastGap = 0.06;
/** Where the file draws its spaces, a mere gap is more likely a font with the wrong widths. */
const wordGapAmongDrawnSpaces = 0.23;
export const minSpacedLetters = 4;

/** In em. Also widens the letters of s p a c e d words, so that only the gaps between words are left. */
export function measureWordGap(glyphs: Glyphs, { start, end, size }: Run): number {
  const { codes, xs, advances } = glyphs;
  const ink: number[] = [];
  let drawnSpaces = 0;
  for (let index = start; index < end; index++) {
    if (!isBlank(codes[index]!)) ink.push(index);
    else if (codes[index] !== removed) drawnSpaces++;
  }
  const gapsNow = (): number[] =>
    ink.slice(1).map((next, place) => (xs[next]! - xs[ink[place]!]! - advances[ink[place]!]!) / size);
  let gaps = gapsNow();
  if (closeLetterSpacing(glyphs, ink, gaps, size)) gaps = gapsNow();

  const wide = gaps.filter((gap) => gap > leastGap);
  const unevenShare = countOf(gaps, (gap) => Math.abs(gap) > 0.02 && gap < usualWordGap) / gaps.length;
  if (drawnSpaces > 0) {
    const undrawn = countOf(gaps, (gap, place) => gap > usualWordGap && ink[place + 1] === ink[place]! + 1);

    if (unevenShare > 0.5 && drawnSpaces >= 0.5 * undrawn) return wordGapAmongDrawnSpaces;
  }
  // A tightly justified line: all its spaces are narrow, and alike.
  const typical = median(wide);
  const alike = countOf(wide, (gap) => Math.abs(gap - typical) < 0.025);
  const isTight = alike >= 3 && alike > 0.6 * wide.length && unevenShare < 0.35;
  return isTight && drawnSpaces === 0 ? Math.min(usualWordGap, 0.7 * typical) : usualWordGap;
}

/** `gaps` holds the gap after each glyph of `ink`. */
function closeLetterSpacing(glyphs: Glyphs, ink: number[], gaps: number[], size: number): boolean {
  const standsAlone = (place: number): boolean =>
    Math.min(gaps[place - 1] ?? Infinity, gaps[place] ?? Infinity) > leastGap;
  let isChanged = false;
  for (let first = 0, after = 0; first < ink.length; first = ++after) {
    while (after < ink.length && standsAlone(after)) after++;
    if (after - first < minSpacedLetters) continue;
    const letters = ink.slice(first, after);
    const spacing = median(gaps.slice(first, after - 1));
    // Single letters that are as far apart as the words around them are words.
    const outerGap = Math.max(gaps[first - 1] ?? 0, gaps[after - 1] ?? 0);
    if (spacing > usualWordGap && letters.length < ink.length && outerGap < spacing + 0.1) continue;
    if (!isSpacedWord(glyphs, letters)) continue;
    for (const index of letters) glyphs.advances[index]! += spacing * size;
    isChanged = true;
  }
  return isChanged;
}

/** Formulas, rows of digits and the words of OCR are also single glyphs with gaps. */
function isSpacedWord(glyphs: Glyphs, letters: number[]): boolean {
  const text = letters.map((index) => glyphs.textOf(glyphs.codes[index]!)).join('');
  const drawnSpaces = letters.at(-1)! - letters[0]! + 1 - letters.length;
  if (text.length > 1.5 * letters.length || drawnSpaces >= letters.length / 2) return false;
  return (
    drawnSpaces > 0 || (!/[=+<>−×]/.test(text) && text.replace(/\P{L}/gu, '').length >= 0.6 * text.length)
  );
}
