// Step 4: spells out a run, with a space wherever the gap between two glyphs is one between words.
import type { Glyphs } from '../glyphs.js';
import { attachAccent, isAccent } from './accents.js';
import { median, type Piece } from './piece.js';
import { hasRightToLeft, reorder } from './right-to-left.js';
import { dropCapScale, isBlank, removed, type Run } from './runs.js';

/** In em: above kerning and italic correction, below the tightest space of justified text. */
const minWordGap = 0.14;
/** Justified Chinese and Japanese spread their characters, and set Latin words off by a quarter em. */
const minIdeographGap = 0.4;
const minLetterSpacing = 0.06;
const minSpacedLetters = 4;

const space = 0x20;
const hyphen = 0x2d;

/** The text of the run in hand, as UTF-16. */
let units = new Uint16Array(1024);
let unitBytes = Buffer.from(units.buffer);

function reserve(length: number): void {
  if (length <= units.length) return;
  const larger = new Uint16Array(2 * length);
  larger.set(units);
  units = larger;
  unitBytes = Buffer.from(units.buffer);
}

function isIdeograph(code: number): boolean {
  return code >= 0x2e80 && (code <= 0x9fff || (code >= 0xff00 && code <= 0xff9f));
}

/** Right-to-left text comes out as it stands on the page, from left to right. */
export function spellOut(glyphs: Glyphs, run: Run): Piece {
  const { codes } = glyphs;
  for (let index = run.start; index < run.end; index++) {
    if (isAccent(codes[index]!) && attachAccent(glyphs, index, run.start, run.end)) codes[index] = removed;
  }
  return spell(glyphs, run, true);
}

function spell(glyphs: Glyphs, run: Run, mayBeLetterSpaced: boolean): Piece {
  const { codes, xs, advances, styleIndexes, styles } = glyphs;
  const { start, end, size, left } = run;
  reserve(2 * (end - start));
  let length = 0;
  let last = -1;
  let right = -Infinity;
  let spaceWidth = -1;
  let firstWordEnd = Infinity;
  let boldCount = 0;
  let inkCount = 0;
  let gapsInARow = 0;

  for (let index = start; index < end; index++) {
    const code = codes[index]!;
    if (isBlank(code)) {
      if (code !== removed && code !== 0x200b && code !== 0xfeff) spaceWidth = advances[index]!;
      continue;
    }
    const gap = xs[index]! - right;
    if (last >= 0 && (spaceWidth >= 0 || gap > minLetterSpacing * size)) {
      // A space that the next letter is drawn over is not seen.
      const isSpace =
        spaceWidth >= 0
          ? gap > Math.min(0.3 * spaceWidth, 0.1 * size) || spaceWidth === 0
          : isWordGap(glyphs, last, index, gap, run);
      if (isSpace) {
        units[length++] = space;
        if (right < firstWordEnd) firstWordEnd = right;
      }
      if (++gapsInARow === minSpacedLetters - 1 && mayBeLetterSpaced) {
        closeLetterSpacing(glyphs, run);
        return spell(glyphs, run, false);
      }
    } else {
      gapsInARow = 0;
    }

    if (code < 0xad) units[length++] = code;
    else length = addRareGlyph(glyphs, index, length, end);
    if (styles[styleIndexes[index]!]!.font.bold) boldCount++;
    inkCount++;
    right = Math.max(right, xs[index]! + advances[index]!);
    spaceWidth = -1;
    last = index;
  }
  return {
    text: unitBytes.toString('utf16le', 0, 2 * length).trim(),
    left,
    right: run.right,
    baseline: run.baseline,
    size,
    bold: boldCount > 0.9 * inkCount,
    firstWordWidth: isIdeograph(codes[start]!) ? size : Math.min(firstWordEnd, run.right) - left,
  };
}

function isWordGap(glyphs: Glyphs, last: number, next: number, gap: number, run: Run): boolean {
  const { codes, styles, styleIndexes } = glyphs;
  if (isIdeograph(codes[last]!) || isIdeograph(codes[next]!)) return gap > minIdeographGap * run.size;
  const lastSize = styles[styleIndexes[last]!]!.size;
  if (last === run.start && lastSize > dropCapScale * run.size) return false;
  return gap > minWordGap * Math.max(lastSize, styles[styleIndexes[next]!]!.size);
}

/** Gives the new length of the text. */
function addRareGlyph(glyphs: Glyphs, index: number, length: number, end: number): number {
  const code = glyphs.codes[index]!;
  // Many fonts name their hyphen a soft one. If it takes room or ends the line, it is seen.
  const isHyphen =
    code === 0xad ? glyphs.advances[index]! > 0 || index === end - 1 : code === 0x2010 || code === 0x2011;
  if (code <= 0xffff) {
    units[length] = isHyphen ? hyphen : code;
    return length + 1;
  }
  let text = glyphs.textOf(code);
  if (/[\0-\x1f\xad]/.test(text)) text = text.replace(/[\0-\x1f]/g, ' ').replace(/\xad$/, '-');
  // The letters of a ligature are in logical order, and will be turned round with the rest of the line.
  if (hasRightToLeft(text)) text = reorder(text, true);
  reserve(length + text.length + 2 * (end - index));
  for (let offset = 0; offset < text.length; offset++) units[length + offset] = text.charCodeAt(offset);
  return length + text.length;
}

/** Widens the letters of s p a c e d words by their spacing, so that only the gaps between words are left. */
function closeLetterSpacing(glyphs: Glyphs, { start, end, size }: Run): void {
  const { codes, xs, advances } = glyphs;
  const ink: number[] = [];
  for (let index = start; index < end; index++) if (!isBlank(codes[index]!)) ink.push(index);
  const gaps = ink.slice(1).map((next, place) => xs[next]! - xs[ink[place]!]! - advances[ink[place]!]!);
  const standsAlone = (place: number): boolean =>
    Math.min(gaps[place - 1] ?? Infinity, gaps[place] ?? Infinity) > minLetterSpacing * size;

  for (let first = 0, after = 0; first < ink.length; first = ++after) {
    while (after < ink.length && standsAlone(after)) after++;
    if (after - first < minSpacedLetters) continue;
    const letters = ink.slice(first, after);
    const spacing = median(gaps.slice(first, after - 1));
    // Single letters that are as far apart as the words around them are words.
    const outerGap = Math.max(gaps[first - 1] ?? 0, gaps[after - 1] ?? 0);
    const isWholeRun = letters.length === ink.length;
    if (spacing > minWordGap * size && !isWholeRun && outerGap < spacing + 0.1 * size) continue;
    const text = letters.map((index) => glyphs.textOf(codes[index]!)).join('');
    const spaceCount = letters.at(-1)! - letters[0]! + 1 - letters.length;
    if (spaceCount >= letters.length / 2 || !isSpacedWord(text, letters.length, spaceCount > 0)) continue;
    for (const index of letters) advances[index]! += spacing;
  }
}

/** Formulas and rows of digits also consist of single glyphs with gaps. */
function isSpacedWord(text: string, glyphCount: number, hasDrawnSpaces: boolean): boolean {
  if (text.length > 1.5 * glyphCount) return false;
  return (
    hasDrawnSpaces || (!/[=+<>−×]/.test(text) && text.replace(/\P{L}/gu, '').length >= 0.6 * text.length)
  );
}
