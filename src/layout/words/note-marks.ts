// Finds where a raised note mark must be set apart, so that the word or number beside it stays whole.
import type { Glyphs } from '../glyphs.js';
import { isBlank, type Run } from './runs.js';

/** In em. Type that is raised less only sits unevenly on its line. */
export const minRise = 0.2;
/** Enough of the text on either side to tell a word from a symbol. */
const contextLength = 4;

/** The indexes of the glyphs before which a space is needed. */
export function spacesAroundMarks(glyphs: Glyphs, run: Run): number[] {
  const { codes, ys } = glyphs;
  const isRaised = (index: number): boolean =>
    ys[index]! < run.baseline - minRise * run.size && !isBlank(codes[index]!);
  const spaces: number[] = [];
  for (let start = run.start, end = start + 1; start < run.end; start = end++) {
    if (!isRaised(start)) continue;
    while (end < run.end && isRaised(end)) end++;
    const before = textOf(glyphs, Math.max(start - contextLength, run.start), start);
    const mark = textOf(glyphs, start, end);
    const after = textOf(glyphs, end, Math.min(end + contextLength, run.end));
    const isApart = isSmaller(glyphs, start, run) && isNoteMark(before, mark);
    if (isApart) spaces.push(start);
    const opensNote = before === '' && mark.length <= 3 && after.length === contextLength;
    if ((isApart || opensNote) && /^\p{L}[\p{L} ]/u.test(after)) spaces.push(end);
    else if (/\d$/.test(mark) && /^\d/.test(after) && isSmaller(glyphs, start, run)) spaces.push(end);
  }
  return spaces;
}

function textOf(glyphs: Glyphs, start: number, end: number): string {
  let text = '';
  for (let index = start; index < end; index++) {
    const code = glyphs.codes[index]!;
    text += isBlank(code) ? ' ' : glyphs.textOf(code);
  }
  return text;
}

/** The words of a skewed scan rise too, but keep their size. */
function isSmaller({ styles, styleIndexes }: Glyphs, index: number, run: Run): boolean {
  return styles[styleIndexes[index]!]!.size < 0.9 * run.size;
}

/** People type `m2`, `x2`, `1st` and `Mme` without a space, so powers and the ends of abbreviations stay. */
function isNoteMark(before: string, mark: string): boolean {
  if (/^\d/.test(mark)) {
    const isPower = /(?:^|\P{L})(?:[\p{LC}]|[kcdmµn]m|ft|yd)$/u.test(before);
    return !isPower && /[\p{L}\p{M}\d.,;:!?%”"]$|[\p{L}\d]{3}[)\]]$/u.test(before);
  }
  const isLetterOrRoman = /^(?:[a-z](?:,[a-z])*|[ivx]{2,4})\)?$/.test(mark);
  // A single e or o ends an ordinal in French, Spanish and Italian.
  return isLetterOrRoman && (/\p{Ll}{3}$/u.test(before) || (/\d$/.test(before) && !/^[eo]$/.test(mark)));
}
