// Changes to glyphs that have been added already.
import type { Glyphs } from '../../glyphs.js';
import { unmapped } from '../fonts/font.js';

const wordCharacter = /[\p{L}\p{N}]/u;
/** Further from the baseline than this, a glyph is on another line. */
const maxLineOffsetEms = 0.5;

/** Replaces the glyphs from `start` on by one that reads as `text` (ISO 32000-1, §14.9.4). */
export function applyActualText(glyphs: Glyphs, start: number, text: string): void {
  let drawn = '';
  for (let index = start; index < glyphs.count; index++) {
    const code = glyphs.codes[index]!;
    drawn += code === unmapped ? '\ufffd' : glyphs.textOf(code);
  }
  // Where the glyphs say the same, their own places serve the layout better.
  if (drawn === '' || drawn.replace(/\s/g, '') === text.replace(/\s/g, '')) return;
  // Words that a person sees stay, even if the producer marks them as nothing.
  if (wordCharacter.test(drawn) && text.trim() === '') return;
  const { size, directionX, directionY } = glyphs.styles[glyphs.styleIndexes[start]!]!;
  let from = 0;
  let to = 0;
  for (let index = start; index < glyphs.count; index++) {
    const x = glyphs.xs[index]! - glyphs.xs[start]!;
    const y = glyphs.ys[index]! - glyphs.ys[start]!;
    if (Math.abs(x * directionY - y * directionX) > size * maxLineOffsetEms) continue;
    const along = x * directionX + y * directionY;
    from = Math.min(from, along);
    to = Math.max(to, along + glyphs.advances[index]!);
  }
  glyphs.count = text === '' ? start : start + 1;
  glyphs.codes[start] = glyphs.codeOf(text);
  glyphs.xs[start]! += from * directionX;
  glyphs.ys[start]! += from * directionY;
  glyphs.advances[start] = to - from;
}

/** Gives how many glyphs had no character. */
export function removeUnmapped(glyphs: Glyphs): number {
  const { codes, xs, ys, advances, styleIndexes, count } = glyphs;
  let kept = codes.subarray(0, count).indexOf(unmapped);
  if (kept < 0) return 0;
  for (let index = kept; index < count; index++) {
    if (codes[index] === unmapped) continue;
    codes[kept] = codes[index]!;
    xs[kept] = xs[index]!;
    ys[kept] = ys[index]!;
    advances[kept] = advances[index]!;
    styleIndexes[kept++] = styleIndexes[index]!;
  }
  glyphs.count = kept;
  return count - kept;
}
