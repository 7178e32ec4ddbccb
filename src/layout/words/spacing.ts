// Finds how wide a gap must be to part two words, in a run whose gaps are not all plainly spaces or kerning.
import { removed, type Glyphs } from '../glyphs.js';
import { countOf, median } from '../piece.js';
import { isBlank, type Run } from './runs.js';

/** In em: above kerning and italic correction, below the usual spaces of justified text. */
const usualWordGap = 0.14;
/** Letters that are closer than this belong together in any run. */
export const leastGap = 0.06;
/** Where the file draws its spaces, a mere gap is more likely a font with the wrong widths. */
const wordGapAmongDrawnSpaces = 0.23;
export const minSpacedLetters = 4;

/** In em. Also widens the letters of s p a c e d words, so that only the gaps between words are left. */
export function measureWordGap(glyphs: Glyphs, run: Run): number {
  const ink = inkOf(glyphs, run);
  if (ink.length < minSpacedLetters) return usualWordGap;
  let gaps = gapsOf(glyphs, ink, run.size);
  if (closeLetterSpacing(glyphs, ink, gaps, run.size)) gaps = gapsOf(glyphs, ink, run.size);

  let drawn = 0;
  let undrawn = 0;
  let uneven = 0;
  for (let place = 0; place < gaps.length; place++) {
    const gap = gaps[place]!;
    if (hasSpaceAfter(glyphs, ink[place]!, ink[place + 1]!)) drawn++;
    else if (gap >= usualWordGap) undrawn++;
    else if (Math.abs(gap) > 0.02) uneven++;
  }
  if (drawn === 0) return uneven < 0.35 * gaps.length ? tightWordGap(gaps) : usualWordGap;
  return uneven > 0.4 * gaps.length && drawn >= 0.5 * undrawn ? wordGapAmongDrawnSpaces : usualWordGap;
}

function inkOf({ codes }: Glyphs, { start, end }: Run): number[] {
  const ink: number[] = [];
  for (let index = start; index < end; index++) if (!isBlank(codes[index]!)) ink.push(index);
  return ink;
}

function gapsOf({ xs, advances }: Glyphs, ink: number[], size: number): number[] {
  const gaps: number[] = [];
  for (let place = 1; place < ink.length; place++) {
    gaps.push((xs[ink[place]!]! - xs[ink[place - 1]!]! - advances[ink[place - 1]!]!) / size);
  }
  return gaps;
}

function hasSpaceAfter({ codes }: Glyphs, index: number, next: number): boolean {
  return next > index + 1 && codes[next - 1] !== removed;
}

/** In a tightly justified line all spaces are narrow, and alike. */
function tightWordGap(gaps: number[]): number {
  const wide = gaps.filter((gap) => gap > leastGap);
  const typical = median(wide);
  const alike = countOf(wide, (gap) => Math.abs(gap - typical) < 0.025);
  return alike >= 3 && alike > 0.6 * wide.length ? Math.min(usualWordGap, 0.7 * typical) : usualWordGap;
}

/** `gaps` holds the gap after each glyph of `ink`. */
function closeLetterSpacing(glyphs: Glyphs, ink: number[], gaps: number[], size: number): boolean {
  const standsAlone = (place: number): boolean =>
    (place === 0 || gaps[place - 1]! > leastGap) && (place === gaps.length || gaps[place]! > leastGap);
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
