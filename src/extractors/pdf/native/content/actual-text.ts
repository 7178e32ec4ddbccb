// Replacement text for glyphs that have been added already (ISO 32000-1, §14.9.4).
import { type Glyphs, silent } from '../../../../layout/glyphs.js';

const wordCharacter = /[\p{L}\p{N}]/u;
const softHyphen = '\xad';
/** Further from the baseline than this, a glyph is on another line. */
const maxLineOffsetEms = 0.5;

/** Makes the glyphs from `start` on read as `text`. Those that are left over become `silent`. */
export function applyActualText(glyphs: Glyphs, start: number, text: string): void {
  const drawn = drawnText(glyphs, start, glyphs.count);
  // Where the glyphs say the same, their own places serve the layout better.
  if (drawn === '' || (text !== softHyphen && withoutBlanks(drawn) === withoutBlanks(text))) return;
  // Words that a person sees stay, even if the producer marks them as nothing.
  if (wordCharacter.test(drawn) && withoutBlanks(text) === '') return;
  // A soft hyphen inside a word is often carried by a space that takes no room, and prints nothing.
  if (text === softHyphen && drawn.trim() === '') return void glyphs.codes.fill(silent, start, glyphs.count);
  const starts = lineStarts(glyphs, start);
  const ends = [...starts.slice(1), glyphs.count];
  const lines = starts.map((first, line) => drawnText(glyphs, first, ends[line]!));
  const shares = shareAmong(lines, text);
  starts.forEach((first, line) => replaceLine(glyphs, first, ends[line]!, lines[line]!, shares[line]!));
}

function withoutBlanks(text: string): string {
  return text.replace(/[\s\xad]/g, '');
}

function drawnText(glyphs: Glyphs, start: number, end: number): string {
  let drawn = '';
  for (const code of glyphs.codes.subarray(start, end)) drawn += code < 0 ? '\ufffd' : glyphs.textOf(code);
  return drawn;
}

function lineStarts(glyphs: Glyphs, start: number): number[] {
  const { xs, ys } = glyphs;
  const starts = [start];
  for (let index = start + 1, first = start; index < glyphs.count; index++) {
    const { size, directionX, directionY } = glyphs.styles[glyphs.styleIndexes[first]!]!;
    const offset = (xs[index]! - xs[first]!) * directionY - (ys[index]! - ys[first]!) * directionX;
    if (Math.abs(offset) > size * maxLineOffsetEms) starts.push((first = index));
  }
  return starts;
}

/** Gives each line the part of the text that is printed on it. */
function shareAmong(lines: string[], text: string): string[] {
  const drawn = lines.map((line) => line.trim());
  let drawnLength = drawn.join('').length;
  if (drawnLength === 0) return lines.map((_, index) => (index === 0 ? text : ''));
  let rest = text;
  return drawn.map((line, index) => {
    if (line === '') return '';
    const next = drawn.find((later, place) => place > index && later !== '');
    const cut = next ? cutBefore(next, rest, (rest.length * line.length) / drawnLength) : rest.length;
    const share = rest.slice(0, cut);
    rest = rest.slice(cut).trimStart();
    drawnLength -= line.length;
    return share;
  });
}

/** The end of a word near `estimate`, and if possible one that the first word of the next line follows. */
function cutBefore(nextLine: string, text: string, estimate: number): number {
  const [opening] = nextLine.split(' ', 1) as [string];
  const spaces = Array.from(text.matchAll(/\s/g), ({ index }) => index);
  const fitting = spaces.filter((index) => text.startsWith(opening, index + 1));
  const distance = (index: number): number => Math.abs(index - estimate);
  const cuts = fitting.length > 0 ? fitting : [...spaces, text.length];
  return cuts.reduce((best, index) => (distance(index) < distance(best) ? index : best));
}

/** The first glyph takes the text, and the room of them all. */
function replaceLine(glyphs: Glyphs, start: number, end: number, drawn: string, text: string): void {
  if (text !== softHyphen && withoutBlanks(drawn) === withoutBlanks(text)) return;
  const { codes, xs, ys, advances } = glyphs;
  const { directionX, directionY } = glyphs.styles[glyphs.styleIndexes[start]!]!;
  let from = 0;
  let to = 0;
  for (let index = start; index < end; index++) {
    const along = (xs[index]! - xs[start]!) * directionX + (ys[index]! - ys[start]!) * directionY;
    from = Math.min(from, along);
    to = Math.max(to, along + advances[index]!);
  }
  codes.fill(silent, start, end);
  if (text !== '') codes[start] = glyphs.codeOf(text);
  xs[start]! += from * directionX;
  ys[start]! += from * directionY;
  advances[start] = to - from;
}
