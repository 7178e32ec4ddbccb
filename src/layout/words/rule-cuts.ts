// Cuts runs where a rule divides them, however close the text on both sides stands.
import { ascent } from '../piece.js';
import type { Rule } from '../tables/rules.js';
import { isBlank, splitRun, type Run } from './runs.js';
import { usualWordGap } from './spacing.js';

/** In em. Text that overflows its cell runs across the rule with less of a gap, and stays whole. */
const minGapAtRule = 0.035;
/** How far the width of a glyph may reach across a rule that its ink stays clear of. */
const maxOverhang = 0.1;
/** A rule divides a line if it reaches nearly as high as its letters. */
const minRuleHeight = ascent - maxOverhang;
/** A form's row of boxes has a rule after nearly every letter, and holds one word. */
const minCombShare = 0.7;

export function cutAtRules(runs: Run[], upright: Rule[]): Run[] {
  if (upright.length === 0) return runs;
  const parts: Run[] = [];
  for (const run of runs) {
    const cuts = cutsIn(run, upright);
    if (cuts.length === 0) parts.push(run);
    else for (const part of splitRun(run, cuts)) parts.push(part);
  }
  return parts;
}

function cutsIn(run: Run, upright: Rule[]): number[] {
  const cuts: number[] = [];
  for (let index = 0; index < upright.length && upright[index]!.at < run.right; index++) {
    const { at, from, to } = upright[index]!;
    if (at <= run.left || from > run.baseline - minRuleHeight * run.size || to < run.baseline) continue;
    const cut = glyphAfter(run, at);
    if (cut > (cuts.at(-1) ?? run.start)) cuts.push(cut);
  }
  if (cuts.length === 0) return cuts;
  if (cuts.length > 2 && cuts.length > minCombShare * (run.end - run.start)) return [];
  const minGap = unevennessOf(run, cuts) + minGapAtRule;
  return cuts.filter(
    (cut) => isBlank(run.glyphs.codes[cut - 1]!) || gapBefore(run, cut) > Math.min(minGap, usualWordGap),
  );
}

/** The glyph after the gap in which `x` lies; -1 if it lies in none. */
function glyphAfter({ glyphs: { codes, xs, advances }, start, end, size }: Run, x: number): number {
  let right = -Infinity;
  for (let index = start; index < end && right < x + maxOverhang * size; index++) {
    if (isBlank(codes[index]!)) continue;
    const left = xs[index]!;
    if (left > x - maxOverhang * size && left - right > minGapAtRule * size) return index;
    right = Math.max(right, left + advances[index]!);
  }
  return -1;
}

/** In em. */
function gapBefore({ glyphs: { xs, advances }, size }: Run, index: number): number {
  return (xs[index]! - xs[index - 1]! - advances[index - 1]!) / size;
}

/** Letters that are placed on a coarse grid stand too near or too far by up to so much, with no rule between them. */
function unevennessOf(run: Run, cuts: number[]): number {
  let most = 0;
  for (let index = run.start + 1; index < run.end; index++) {
    const gap = Math.abs(gapBefore(run, index));
    if (gap > most && gap < usualWordGap && !cuts.includes(index)) most = gap;
  }
  return most;
}
