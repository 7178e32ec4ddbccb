// Joins accents that are glyphs of their own to their letters.
import type { Glyphs } from '../glyphs.js';
import { indexesOf, withGlyphs, type Run } from './runs.js';

/** Unicode gives most spacing accents as a space and the combining mark; these it does not. */
const combiningMarks = new Map([
  [0x5e, '\u0302'],
  [0x60, '\u0300'],
  [0x7e, '\u0303'],
  [0x2c6, '\u0302'],
  [0x2c7, '\u030c'],
  [0x2c9, '\u0304'],
  [0x2ca, '\u0301'],
  [0x2cb, '\u0300'],
]);
for (const accent of '¨¯´¸˘˙˚˛˜˝')
  combiningMarks.set(accent.charCodeAt(0), accent.normalize('NFKD').slice(1));

/** Latin, Hebrew and Arabic marks lie below this. Those of Indic scripts are drawn in order, beside their letters. */
const accentCodeEnd = 0x700;
const accentTable = new Uint8Array(accentCodeEnd);
for (const code of combiningMarks.keys()) accentTable[code] = 1;
for (let code = 0x300; code < accentCodeEnd; code++) {
  if (/\p{Mn}/u.test(String.fromCharCode(code))) accentTable[code] = 1;
}

/** TeX puts accents on letters without their dots. */
const dottedLetters = new Map([
  ['ı', 'i'],
  ['ȷ', 'j'],
]);
/** A letter carries few accents, so its glyph is near in the run. */
const maxGlyphDistance = 3;
/** In em. A mark without width hangs back over the letter before it: to the left, but from Hebrew on to the right. */
const maxHangingWidth = 0.05;
const overhang = 0.1;
const firstHebrewCode = 0x590;

export function isAccent(code: number): boolean {
  return code < accentCodeEnd && accentTable[code] === 1;
}

export function withAccentsAttached(run: Run): Run {
  let first = run.start;
  while (first < run.end && !isAccent(run.glyphs.codes[first]!)) first++;
  if (first === run.end) return run;
  const copy = withGlyphs(run, run.glyphs.picked(indexesOf(run)));
  const { glyphs } = copy;
  const kept = indexesOf(copy).filter(
    (index) => !(isAccent(glyphs.codes[index]!) && attachAccent(glyphs, index)),
  );
  return withGlyphs(run, glyphs.picked(kept));
}

/** Adds the accent at `index` to the letter under it. False if there is none. */
function attachAccent(glyphs: Glyphs, index: number): boolean {
  const { codes, xs, advances } = glyphs;
  const code = codes[index]!;
  const centre = xs[index]! + advances[index]! / 2 + inkOffset(glyphs, index);
  for (const direction of [-1, 1]) {
    let base = index + direction;
    while (Math.abs(base - index) < maxGlyphDistance && isAccent(codes[base] ?? 0)) {
      base += direction;
    }
    if (base < 0 || base >= glyphs.count) continue;
    if (centre <= xs[base]! || centre >= xs[base]! + advances[base]!) continue;
    const letter = glyphs.textOf(codes[base]!);
    if (isAccent(codes[base]!) || !/^\p{L}/u.test(letter)) continue;
    const mark = combiningMarks.get(code) ?? String.fromCharCode(code);
    codes[base] = glyphs.codeOf(((dottedLetters.get(letter) ?? letter) + mark).normalize('NFC'));
    return true;
  }
  return false;
}

function inkOffset({ codes, advances, styles, styleIndexes }: Glyphs, index: number): number {
  const { size } = styles[styleIndexes[index]!]!;
  if (advances[index]! > maxHangingWidth * size) return 0;
  return (codes[index]! >= firstHebrewCode ? overhang : -overhang) * size;
}
