// Unites runs that touch or cover each other though they were drawn apart: text drawn twice, words
// filled in later, and right-to-left text drawn letter by letter.
import { Glyphs } from '../glyphs.js';
import { flatMap } from '../lists.js';
import { sortedBy } from '../sorting.js';
import { fromLeft } from '../piece.js';
import {
  dropCapScale,
  indexesOf,
  isBlank,
  isMark,
  isSameCell,
  maxReprintOffset,
  withGlyphs,
  type Run,
} from './runs.js';

/** In em. Runs that were drawn apart need to be closer than words within a run, as they may be columns. */
const maxGap = 0.62;
/** A shadow lies this far under its text, and to its right. */
const maxBaselineShift = 0.25;
const maxShadowShift = { inEm: 0.3, ofWidth: 0.4 };
/** More texts than this printed over each other cannot be told apart by anyone. */
const maxLayers = 8;
/** Where this share of the added glyphs cover others, they are another text, and fill no gap. */
const minCollidingShare = 0.25;

interface Glyph {
  run: Run;
  index: number;
  code: number;
  x: number;
  advance: number;
}

/** Takes runs of one angle, and gives them back in drawing order. */
export function uniteOverlays(runs: Run[]): Run[] {
  if (runs.every((run, index) => index === 0 || isClearOf(runs[index - 1]!, run))) return runs;
  const fromTop = sortedBy(runs, ({ baseline }) => baseline);
  const united: Run[] = [];
  let isChanged = false;
  for (let start = 0, end = 1; start < fromTop.length; start = end++) {
    while (end < fromTop.length && sharesBaseline(fromTop[start]!, fromTop[end]!)) end++;
    if (end === start + 1) united.push(fromTop[start]!);
    else if (uniteBand(fromLeft(fromTop.slice(start, end)), united)) isChanged = true;
  }
  return isChanged ? sortedBy(united, ({ order }) => order) : runs;
}

function isClearOf(last: Run, run: Run): boolean {
  return run.baseline === last.baseline
    ? run.left - last.right > maxGap * run.size
    : !sharesBaseline(last, run);
}

function sharesBaseline(upper: Run, lower: Run): boolean {
  return lower.baseline - upper.baseline <= maxBaselineShift * Math.min(upper.size, lower.size);
}

/** Adds the band's runs to `united`. False if none touches another. */
function uniteBand(band: Run[], united: Run[]): boolean {
  let isChanged = false;
  for (let start = 0, end = 1; start < band.length; start = end++) {
    const first = band[start]!;
    let { right } = first;
    for (; end < band.length; end++) {
      const next = band[end]!;
      if (next.left - right > maxGap * Math.min(first.size, next.size)) break;
      // A large initial stands on the baseline of a later line than the one that it opens.
      if (lengthOf(first) <= 2 && first.size > dropCapScale * next.size) break;
      if (first.tag?.cell && next.tag?.cell && !isSameCell(first.tag, next.tag)) break;
      right = Math.max(right, next.right);
    }
    if (end === start + 1) united.push(first);
    else for (const run of uniteGroup(band.slice(start, end))) united.push(run);
    isChanged ||= end > start + 1;
  }
  return isChanged;
}

function uniteGroup(touching: Run[]): Run[] {
  const group = touching.filter((run, index) => index === 0 || !isShadow(touching[index - 1]!, run));
  const longest = group.reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
  const all = sortedBy(flatMap(group, glyphsOf), ({ x }) => x);
  const { originals, collisions } = compareGlyphs(all, group[0]!.size);
  if (collisions >= Math.max(2, minCollidingShare * (all.length - lengthOf(longest)))) {
    const seen = new Set(originals.filter(({ code }) => !isBlank(code)).map(({ run }) => run));
    return group.filter((run) => seen.has(run));
  }
  const glyphs = new Glyphs(longest.glyphs.texts, longest.glyphs.styles, originals.length);
  for (const { run, index } of originals) glyphs.addFrom(run.glyphs, index);
  const united = withGlyphs(longest, glyphs);
  united.isLevel = false;
  united.left = group[0]!.left;
  for (const { right } of group) united.right = Math.max(united.right, right);
  for (const { order } of touching) united.order = Math.min(united.order, order);
  return [united];
}

function lengthOf(run: Run): number {
  return run.end - run.start;
}

function glyphsOf(run: Run): Glyph[] {
  const { codes, xs, advances } = run.glyphs;
  return indexesOf(run).map((index) => ({
    run,
    index,
    code: codes[index]!,
    x: xs[index]!,
    advance: advances[index]!,
  }));
}

/** The same glyphs again, a little to the right. */
function isShadow(run: Run, next: Run): boolean {
  const maxOffset = Math.min(maxShadowShift.inEm * run.size, maxShadowShift.ofWidth * (run.right - run.left));
  if (lengthOf(run) !== lengthOf(next) || next.left - run.left > maxOffset) return false;
  return indexesOf(run).every(
    (index, offset) => run.glyphs.codes[index] === next.glyphs.codes[next.start + offset],
  );
}

/** Takes glyphs from left to right. Gives those that repeat no other, and the number of them that cover another. */
function compareGlyphs(glyphs: Glyph[], size: number): { originals: Glyph[]; collisions: number } {
  const originals: Glyph[] = [];
  const recent: Glyph[] = [];
  let collisions = 0;
  for (const glyph of glyphs) {
    const { code, x, advance } = glyph;
    if (!isBlank(code)) {
      if (recent.some((other) => other.code === code && x - other.x < maxReprintOffset(size, advance)))
        continue;
      if (recent.length > 0 && covers(recent.at(-1)!, glyph)) collisions++;
      if (recent.push(glyph) > maxLayers) recent.shift();
    }
    originals.push(glyph);
  }
  return { originals, collisions };
}

function covers(first: Glyph, second: Glyph): boolean {
  const narrower = Math.min(first.advance, second.advance);
  const overlaps = narrower > 0 && first.x + first.advance - second.x > narrower / 2;
  return overlaps && !isMark(first.code) && !isMark(second.code);
}
