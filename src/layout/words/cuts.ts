// Cuts runs where a rule or the file's tags divide them, however close the text on both sides stands.
import type { Glyphs } from '../glyphs.js';
import type { TaggedSpan } from '../placed.js';
import { flatMap } from '../lists.js';
import type { Rule } from '../tables/rules.js';
import { isBlank, splitRun, type Run } from './runs.js';

/** In em. Text that overflows its cell runs across the rule with less of a gap, and stays whole. */
const minGapAtRule = 0.035;
/** How far the width of a glyph may reach across a rule that its ink stays clear of. */
const maxOverhang = 0.1;

export function cutAtRules(glyphs: Glyphs, runs: Run[], upright: Rule[]): Run[] {
  if (upright.length === 0) return runs;
  const parts: Run[] = [];
  for (const run of runs) {
    const cuts: number[] = [];
    for (const { at, from, to } of upright) {
      if (at >= run.right) break;
      if (at <= run.left || from > run.baseline - 0.6 * run.size || to < run.baseline) continue;
      const cut = glyphAfter(glyphs, run, at);
      if (cut > (cuts.at(-1) ?? run.start)) cuts.push(cut);
    }
    // A form's row of boxes, with one letter in each, holds one word.
    const isComb = cuts.length > 2 && cuts.length > 0.7 * (run.end - run.start);
    if (cuts.length === 0 || isComb) parts.push(run);
    else for (const part of splitRun(glyphs, run, cuts)) parts.push(part);
  }
  return parts;
}

/** The glyph after the gap in which `x` lies; -1 if it lies in none. */
function glyphAfter({ codes, xs, advances }: Glyphs, { start, end, size }: Run, x: number): number {
  let right = -Infinity;
  for (let index = start; index < end && right < x + maxOverhang * size; index++) {
    if (isBlank(codes[index]!)) continue;
    const left = xs[index]!;
    if (left > x - maxOverhang * size && left - right > minGapAtRule * size) return index;
    right = Math.max(right, left + advances[index]!);
  }
  return -1;
}

/** Takes runs in drawing order, and gives each its tag. */
export function cutAtTags(glyphs: Glyphs, runs: Run[], tags: TaggedSpan[]): Run[] {
  if (tags.length === 0) return runs;
  const cellStarts = tags.filter((tag, index) => tag.cell && !isSameCell(tags[index - 1], tag));
  let nextCell = 0;
  const parts = flatMap(runs, (run) => {
    const cuts: number[] = [];
    for (; (cellStarts[nextCell]?.start ?? Infinity) < run.end; nextCell++) {
      if (cellStarts[nextCell]!.start > run.start) cuts.push(cellStarts[nextCell]!.start);
    }
    return cuts.length === 0 ? [run] : splitRun(glyphs, run, cuts);
  });
  let next = 0;
  for (const run of parts) {
    // The middle decides, so that a heading that only opens a line does not claim it.
    const middle = (run.start + run.end) >> 1;
    while ((tags[next]?.end ?? Infinity) <= middle) next++;
    if ((tags[next]?.start ?? Infinity) <= middle) run.tag = tags[next];
  }
  return parts;
}

export function isSameCell(a: TaggedSpan | undefined, b: TaggedSpan | undefined): boolean {
  return (
    a?.cell?.table === b?.cell?.table && a?.cell?.row === b?.cell?.row && a?.cell?.column === b?.cell?.column
  );
}
