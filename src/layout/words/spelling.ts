// Spells out a run, with a space wherever the gap between two glyphs is one between words.
import { Piece } from '../piece.js';
import { isAccent, withAccentsAttached } from './accents.js';
import { minSeenSpace, type DrawnSpaces } from './drawn-spaces.js';
import { minRise, signsAroundRaised } from './raised.js';
import { hasRightToLeft, reorder } from './right-to-left.js';
import { dropCapScale, isBlank, type Run } from './runs.js';
import { withRephMarked } from './signs.js';
import { leastGap, measureSpacing, minSpacedLetters } from './spacing.js';

/** Justified Chinese and Japanese spread their characters, and set Latin words off by a quarter em. */
const minIdeographGap = 0.4;
/** In em. A run with no narrower gaps needs no measuring. */
const clearWordGap = 0.19;

const space = 0x20;
const hyphen = 0x2d;
const softHyphen = 0xad;

/** The text of the run in hand, as UTF-16. */
let units = new Uint16Array();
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
export function spellOut(run: Run, spaces: DrawnSpaces): Piece {
  const { glyphs, start, end, size } = run;
  reserve(2 * (end - start));
  const length = spellPlain(run) || spellAny(run, spaces);
  const piece = new Piece();
  piece.text = unitBytes.toString('utf16le', 0, 2 * length).trim();
  piece.left = run.left;
  piece.right = run.right;
  piece.baseline = run.baseline;
  piece.size = size;
  piece.bold = run.bold;
  const opening = glyphs.styles[glyphs.styleIndexes[start]!]!;
  piece.opensBold = opening.font.bold;
  piece.hasInitial = opening.size > dropCapScale * size;
  // Near enough: a ligature in the word makes it a glyph too wide.
  const firstSpace = piece.text.indexOf(' ');
  const last = (firstSpace < 0 ? end : Math.min(start + firstSpace, end)) - 1;
  piece.firstWordWidth = isIdeograph(glyphs.codes[start]!)
    ? size
    : glyphs.xs[last]! + glyphs.advances[last]! - run.left;
  return piece;
}

/**
 * Nine runs in ten need no judgement: ordinary letters, with gaps that are plainly kerning or plainly spaces.
 * Gives the length of the text, or 0 for any other run.
 */
function spellPlain(run: Run): number {
  const { start, end, size } = run;
  const { codes, xs, advances } = run.glyphs;
  if (run.glyphs.ys[start] !== run.baseline || hasRaisedGlyphs(run)) return 0;
  let text = units;
  const maxKerning = leastGap * size;
  const minDrawnGap = minSeenSpace * size;
  const minGap = clearWordGap * size;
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
    const x = xs[index]!;
    if (isAfterSpace || x - right > maxKerning) {
      if (x - right < (isAfterSpace ? minDrawnGap : minGap) || ++gapsInARow === minSpacedLetters - 1)
        return 0;
      text[length++] = space;
      isAfterSpace = false;
    } else {
      gapsInARow = 0;
    }
    if ((code > 0x60 && code < 0x7e) || isOrdinary(code)) {
      text[length++] = code;
    } else {
      if (!isLatinLigature(run.glyphs.textOf(code))) return 0;
      length = addText(run.glyphs.textOf(code), length, end - index);
      text = units;
    }
    if (x + advances[index]! > right) right = x + advances[index]!;
  }
  return length;
}

function hasRaisedGlyphs({ glyphs: { ys }, start, end, baseline, size, isLevel }: Run): boolean {
  if (isLevel) return false;
  const raised = baseline - minRise * size;
  for (let index = start; index < end; index++) if (ys[index]! < raised) return true;
  return false;
}

/** Not a space, an accent, an unusual hyphen, an ideograph or several characters. */
function isOrdinary(code: number): boolean {
  if (code < 0x7e) return code > space && code !== 0x5e && code !== 0x60;
  if (code < 0x2012) return code > 0xa0 && code < 0x2000 && code !== softHyphen && !isAccent(code);
  return (code < 0x2e80 && code !== 0x202f) || (code >= 0xfb00 && code <= 0xfb06);
}

function isLatinLigature(text: string): boolean {
  return /^[a-zA-Z]+$/.test(text);
}

function spellAny(drawn: Run, spaces: DrawnSpaces): number {
  const { run, wordGap } = measureSpacing(withAccentsAttached(drawn));
  const { codes, xs, advances } = run.glyphs;
  const signs = hasRaisedGlyphs(run) ? signsAroundRaised(run) : undefined;
  const maxKerning = leastGap * run.size;
  let length = 0;
  let last = -1;
  let right = -Infinity;
  let drawnSpace = -1;
  for (let index = run.start; index < run.end; index++) {
    const code = codes[index]!;
    if (isBlank(code)) {
      // Two of them have no width, and part no words.
      if (code !== 0x200b && code !== 0xfeff) drawnSpace = index;
      continue;
    }
    const gap = xs[index]! - right;
    const isSpace =
      drawnSpace >= 0
        ? spaces.partsWords(run, drawnSpace, index, gap)
        : last >= 0 && gap > maxKerning && gap > minGapBetween(run, last, index, wordGap);
    const sign = signs?.get(index) || (isSpace ? ' ' : '');
    if (sign !== '') units[length++] = sign.charCodeAt(0);
    if (code < softHyphen) units[length++] = code;
    else length = addRareGlyph(run, index, length);
    right = Math.max(right, xs[index]! + advances[index]!);
    drawnSpace = -1;
    last = index;
  }
  return length;
}

function minGapBetween({ glyphs, size }: Run, last: number, next: number, wordGap: number): number {
  const { codes, styles, styleIndexes } = glyphs;
  if (isIdeograph(codes[last]!) || isIdeograph(codes[next]!)) return minIdeographGap * size;
  return wordGap * Math.max(styles[styleIndexes[last]!]!.size, styles[styleIndexes[next]!]!.size);
}

/** Gives the new length of the text. */
function addRareGlyph({ glyphs, end }: Run, index: number, length: number): number {
  const code = glyphs.codes[index]!;
  // Many fonts name their hyphen a soft one. If it takes room or ends the line, it is seen.
  const isHyphen =
    code === softHyphen
      ? glyphs.advances[index]! > 0 || index === end - 1
      : code === 0x2010 || code === 0x2011;
  if (code <= 0xffff) {
    units[length] = isHyphen ? hyphen : code;
    return length + 1;
  }
  let text = glyphs
    .textOf(code)
    .replace(/[\0-\x1f]/g, ' ')
    .replace(/\xad$/, '-');
  // The letters of a ligature are in logical order, and will be turned round with the rest of the line.
  if (hasRightToLeft(text)) text = reorder(text, !/[a-z]/i.test(text));
  text = withRephMarked(text, glyphs.advances[index]! / glyphs.styles[glyphs.styleIndexes[index]!]!.size);
  return addText(text, length, end - index);
}

/** Leaves room for the glyphs that follow, each with a space. */
function addText(text: string, length: number, glyphsLeft: number): number {
  reserve(length + text.length + 2 * glyphsLeft);
  for (let offset = 0; offset < text.length; offset++) units[length + offset] = text.charCodeAt(offset);
  return length + text.length;
}
