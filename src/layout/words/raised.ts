// Sets note marks and exponents apart, so that the word or number beside them stays whole.
import { raisedContextLength, signAfterRaised, signBeforeRaised } from '../../document/raised-text.js';
import type { Glyphs } from '../glyphs.js';
import { isBlank, type Run } from './runs.js';

/** In em. Type that is raised less only sits unevenly on its line. */
export const minRise = 0.2;
/** The words of a skewed scan rise too, but keep their size. */
const maxMarkScale = 0.9;
const symbolMark = /^[*∗†‡§¶α-ω]+$/;

/** By the index of a glyph: the space or `^` that goes before it. */
export function signsAroundRaised({
  glyphs,
  start: first,
  end: after,
  baseline,
  size,
}: Run): Map<number, string> {
  const { codes, ys, styles, styleIndexes } = glyphs;
  const isRaised = (index: number): boolean =>
    ys[index]! < baseline - minRise * size && !isBlank(codes[index]!);
  const signs = new Map<number, string>();
  for (let start = first, end = start + 1; start < after; start = end++) {
    if (!isRaised(start)) continue;
    while (end < after && isRaised(end)) end++;
    if (start > first && styles[styleIndexes[start]!]!.size >= maxMarkScale * size) continue;
    const before = textOf(glyphs, Math.max(start - raisedContextLength, first), start);
    const raised = textOf(glyphs, start, end);
    const following = textOf(glyphs, end, Math.min(end + raisedContextLength, after));
    const opensNote = symbolMark.test(raised) && /^\p{L}{2}/u.test(following) && !/\p{L}$/u.test(before);
    signs.set(start, signBeforeRaised(before, raised));
    signs.set(end, opensNote ? ' ' : signAfterRaised(before, raised, following));
  }
  return signs;
}

function textOf(glyphs: Glyphs, start: number, end: number): string {
  let text = '';
  for (let index = start; index < end; index++) {
    const code = glyphs.codes[index]!;
    text += isBlank(code) ? ' ' : glyphs.textOf(code);
  }
  return text;
}
