// Spells out a run, with a space wherever the gap between two glyphs is one between words.
import { removed, type Glyphs } from '../glyphs.js';
import { attachAccents, isAccent } from './accents.js';
import { minSeenSpace, type DrawnSpaces } from './drawn-spaces.js';
import { minRise, spacesAroundMarks } from './note-marks.js';
import { Piece } from '../piece.js';
import { hasRightToLeft, reorder } from './right-to-left.js';
import { dropCapScale, isBlank, type Run } from './runs.js';
import { withRephMarked } from './signs.js';
import { leastGap, measureWordGap, minSpacedLetters } from './spacing.js';

/** Justified Chinese and Japanese spread their characters, and set Latin words off by a quarter em. */
const minIdeographGap = 0.4;
/** In em. A run with no narrower gaps needs no measuring. */
const clearWordGap = 0.19;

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
  return (
    code >= 0x2e80 &&
    (code <= 0x9fff || (code >= 0xf900 && code <= 0xfaff) || (code >= 0xff00 && code <= 0xff9f))
  );
}

/** Right-to-left text comes out as it stands on the page, from left to right. */
export function spellOut(glyphs: Glyphs, run: Run, spaces: DrawnSpaces): Piece {
  const { start, end, size } = run;
  reserve(2 * (end - start));
  const length = spellPlain(glyphs, run) || spellAny(glyphs, run, spaces);
  const piece = new Piece();
  piece.text = unitBytes.toString('utf16le', 0, 2 * length).trim();
  piece.left = run.left;
  piece.right = run.right;
  piece.baseline = run.baseline;
  piece.size = size;
  piece.bold = run.boldGlyphs > 0.9 * (end - start);
  const opening = glyphs.styles[glyphs.styleIndexes[start]!]!;
  piece.opensBold = opening.font.bold;
  piece.hasInitial = opening.size > dropCapScale * size;
  piece.firstWordWidth = firstWordWidthOf(glyphs, run, piece.text);
  return piece;
}

/** Near enough: a ligature in the word makes it a glyph too wide. */
function firstWordWidthOf({ codes, xs, advances }: Glyphs, run: Run, text: string): number {
  if (isIdeograph(codes[run.start]!)) return run.size;
  const length = text.indexOf(' ');
  if (length < 0) return run.right - run.left;
  const last = Math.min(run.start + length, run.end) - 1;
  return xs[last]! + advances[last]! - run.left;
}

/**
 * Nine runs in ten need no judgement: ordinary letters, with gaps that are plainly kerning or plainly spaces.
 * Gives the length of the text, or 0 for any other run.
 */
function spellPlain({ codes, xs, ys, advances }: Glyphs, { start, end, size, baseline }: Run): number {
  if (ys[start] !== baseline) return 0;
  const raised = baseline - minRise * size;
  const text = units;
  const maxKerning = leastGap * size;
  let length = 0;
  let right = xs[start]!;
  let isAfterSpace = false;
  let gapsInARow = 0;
  for (let index = start; index < end; index++) {
    const code = codes[index]!;
    if (code === space) {
      isAfterSpace = true;
      continue;
    }
    if (!isOrdinary(code) || ys[index]! < raised) return 0;
    const gap = xs[index]! - right;
    if (isAfterSpace || gap > maxKerning) {
      if (gap < (isAfterSpace ? minSeenSpace : clearWordGap) * size || ++gapsInARow === minSpacedLetters - 1)
        return 0;
      text[length++] = space;
      isAfterSpace = false;
    } else {
      gapsInARow = 0;
    }
    text[length++] = code;
    right = Math.max(right, xs[index]! + advances[index]!);
  }
  return length;
}

/** Not a space, an accent, an unusual hyphen, an ideograph or several characters. */
function isOrdinary(code: number): boolean {
  if (code < 0x7e) return code > 0x60 || (code > 0x20 && code !== 0x5e && code !== 0x60);
  if (code < 0x2012) return code > 0xa0 && code < 0x2000 && code !== 0xad && !isAccent(code);
  return (code < 0x2e80 && code !== 0x202f) || (code >= 0xfb00 && code <= 0xfb06);
}

function spellAny(glyphs: Glyphs, run: Run, spaces: DrawnSpaces): number {
  const { codes, xs, advances } = glyphs;
  const { start, end, size } = run;
  attachAccents(glyphs, start, end);
  const wordGap = measureWordGap(glyphs, run);
  const markSpaces = spacesAroundMarks(glyphs, run);
  let nextMark = 0;
  let length = 0;
  let last = -1;
  let right = -Infinity;
  let drawnSpace = -1;
  for (let index = start; index < end; index++) {
    const code = codes[index]!;
    if (isBlank(code)) {
      if (code !== removed && code !== 0x200b && code !== 0xfeff) drawnSpace = index;
      continue;
    }
    const gap = xs[index]! - right;
    const isSpace =
      drawnSpace >= 0
        ? spaces.partsWords(drawnSpace, index, gap, size)
        : last >= 0 && gap > leastGap * size && gap > minGapBetween(glyphs, last, index, run, wordGap);
    const isAtMark = index === markSpaces[nextMark];
    if (isAtMark) nextMark++;
    if (isSpace || isAtMark) units[length++] = space;
    if (code < 0xad) units[length++] = code;
    else length = addRareGlyph(glyphs, index, length, end);
    right = Math.max(right, xs[index]! + advances[index]!);
    drawnSpace = -1;
    last = index;
  }
  return length;
}

function minGapBetween(glyphs: Glyphs, last: number, next: number, run: Run, wordGap: number): number {
  const { codes, styles, styleIndexes } = glyphs;
  if (isIdeograph(codes[last]!) || isIdeograph(codes[next]!)) return minIdeographGap * run.size;
  const lastSize = styles[styleIndexes[last]!]!.size;
  if (last <= run.start + 1 && lastSize > dropCapScale * run.size) return Infinity;
  return wordGap * Math.max(lastSize, styles[styleIndexes[next]!]!.size);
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
  if (hasRightToLeft(text)) text = reorder(text, !/[a-z]/i.test(text));
  text = withRephMarked(text, glyphs.advances[index]! / glyphs.styles[glyphs.styleIndexes[index]!]!.size);
  reserve(length + text.length + 2 * (end - index));
  for (let offset = 0; offset < text.length; offset++) units[length + offset] = text.charCodeAt(offset);
  return length + text.length;
}
