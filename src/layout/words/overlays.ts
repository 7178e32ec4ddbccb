// Unites runs that touch or cover each other though they were drawn apart: text drawn twice, words
// filled in later, and right-to-left text drawn letter by letter.
import { removed, type Glyphs } from '../glyphs.js';
import { isSameCell } from './cuts.js';
import { flatMap } from '../lists.js';
import { dropCapScale, isBlank, isMark, maxReprintOffset, type Run } from './runs.js';

/** In em. Runs that were drawn apart need to be closer than words within a run, as they may be columns. */
const maxGap = 0.62;
const maxBaselineShift = 0.25;
/** More texts than this printed over each other cannot be told apart by anyone. */
const maxLayers = 8;

/** Takes runs of one angle, and gives them back in drawing order. */
export function uniteOverlays(glyphs: Glyphs, runs: Run[]): Run[] {
  if (runs.every((run, index) => index === 0 || isClearOf(runs[index - 1]!, run))) return runs;
  const sorted = runs.toSorted((a, b) => a.baseline - b.baseline);
  const united: Run[] = [];
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    const first = sorted[start]!;
    while (end < sorted.length && sharesBaseline(first, sorted[end]!)) end++;
    if (end === start + 1) united.push(first);
    else uniteBand(glyphs, sorted.slice(start, end), united);
  }
  return united.sort((a, b) => a.order - b.order);
}

function isClearOf(last: Run, run: Run): boolean {
  return run.baseline === last.baseline
    ? run.left - last.right > maxGap * run.size
    : !sharesBaseline(last, run);
}

function sharesBaseline(upper: Run, lower: Run): boolean {
  return lower.baseline - upper.baseline <= maxBaselineShift * Math.min(upper.size, lower.size);
}

function uniteBand(glyphs: Glyphs, band: Run[], united: Run[]): void {
  band.sort((a, b) => a.left - b.left);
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
    else for (const run of uniteGroup(glyphs, band.slice(start, end))) united.push(run);
  }
}

function uniteGroup(glyphs: Glyphs, touching: Run[]): Run[] {
  const group = touching.filter((run, index) => index === 0 || !isShadow(glyphs, touching[index - 1]!, run));
  if (group.length === 1) {
    group[0]!.order = touching.reduce((order, run) => Math.min(order, run.order), Infinity);
    return group;
  }
  const { xs } = glyphs;
  const indexes = flatMap(group, (run) => glyphIndexes(glyphs, run)).sort((a, b) => xs[a]! - xs[b]!);
  const { reprints, collisions } = compareGlyphs(glyphs, indexes, group[0]!.size);
  const filledIn = indexes.length - lengthOf(longestOf(group));
  if (collisions < Math.max(2, 0.25 * filledIn)) {
    return [
      copyAsRun(
        glyphs,
        group,
        indexes.filter((index) => !reprints.has(index)),
      ),
    ];
  }
  const isOriginal = (index: number): boolean => !reprints.has(index) && !isBlank(glyphs.codes[index]!);
  const layers = layersOf(group.filter((run) => glyphIndexes(glyphs, run).some(isOriginal)));
  return layers.map((layer) =>
    copyAsRun(
      glyphs,
      layer,
      layer.flatMap((run) => glyphIndexes(glyphs, run)),
    ),
  );
}

function lengthOf(run: Run): number {
  return run.end - run.start;
}

function longestOf(runs: Run[]): Run {
  return runs.reduce((longest, run) => (lengthOf(run) > lengthOf(longest) ? run : longest));
}

function glyphIndexes({ codes }: Glyphs, { start, end }: Run): number[] {
  const indexes: number[] = [];
  for (let index = start; index < end; index++) if (codes[index] !== removed) indexes.push(index);
  return indexes;
}

/** The same glyphs again, a little to the right. */
function isShadow({ codes }: Glyphs, run: Run, next: Run): boolean {
  const maxOffset = Math.min(0.3 * run.size, 0.4 * (run.right - run.left));
  if (lengthOf(run) !== lengthOf(next) || next.left - run.left > maxOffset) return false;
  return codes.subarray(run.start, run.end).every((code, offset) => code === codes[next.start + offset]);
}

/** Takes glyphs from left to right, and finds those that repeat another and the number that cover another. */
function compareGlyphs(
  { codes, xs, advances }: Glyphs,
  indexes: number[],
  size: number,
): { reprints: Set<number>; collisions: number } {
  const reprints = new Set<number>();
  let collisions = 0;
  const recent: number[] = [];
  for (const index of indexes) {
    const code = codes[index]!;
    if (isBlank(code)) continue;
    const maxOffset = maxReprintOffset(size, advances[index]!);
    if (recent.some((other) => codes[other] === code && xs[index]! - xs[other]! < maxOffset)) {
      reprints.add(index);
      continue;
    }
    const last = recent.at(-1);
    if (last !== undefined && !isMark(code) && !isMark(codes[last]!)) {
      const narrower = Math.min(advances[last]!, advances[index]!);
      if (narrower > 0 && xs[last]! + advances[last]! - xs[index]! > 0.5 * narrower) collisions++;
    }
    if (recent.push(index) > maxLayers) recent.shift();
  }
  return { reprints, collisions };
}

/** Sorts runs that are printed over each other into chains that are not. */
function layersOf(runs: Run[]): Run[][] {
  const layers: Run[][] = [];
  for (const run of runs) {
    const follows = (layer: Run[]): boolean => Math.abs(run.left - layer.at(-1)!.right) < maxGap * run.size;
    const layer = layers.slice(-maxLayers).find(follows);
    if (layer) layer.push(run);
    else layers.push([run]);
  }
  return layers;
}

/** Copies glyphs to the end of the page's, so that they form one range. */
function copyAsRun(glyphs: Glyphs, parts: Run[], indexes: number[]): Run {
  const run = longestOf(parts);
  const isBold = run.boldGlyphs > 0.9 * lengthOf(run);
  run.start = glyphs.count;
  for (const index of indexes) {
    glyphs.add(glyphs.codes[index]!, glyphs.xs[index]!, glyphs.ys[index]!, glyphs.advances[index]!);
    glyphs.styleIndexes[glyphs.count - 1] = glyphs.styleIndexes[index]!;
  }
  run.end = glyphs.count;
  run.boldGlyphs = isBold ? lengthOf(run) : 0;
  for (const part of parts) {
    run.order = Math.min(run.order, part.order);
    run.left = Math.min(run.left, part.left);
    run.right = Math.max(run.right, part.right);
  }
  return run;
}
