// Cuts the glyphs, in drawing order, into runs along one baseline.
import { removed, type Glyphs } from '../glyphs.js';
import type { TaggedSpan } from '../placed.js';
import { isAccent } from './accents.js';
import { isSign } from './signs.js';

export class Run {
  /** A range of glyphs. */
  start = 0;
  end = 0;
  /** The place of its first glyph in the drawing order. */
  order = 0;
  angle = 0;
  left = NaN;
  right = NaN;
  /** The baseline and size of most of its ink. */
  baseline = NaN;
  size = NaN;
  boldGlyphs = 0;
  tag: TaggedSpan | undefined = undefined;
}

/** In em. A wider gap may be a gutter or lie between cells, which later steps decide. */
const maxWordGap = 0.75;
const maxLetterSpacing = 0.6;
/** A first letter this much larger than the next is a drop cap. */
export const dropCapScale = 1.8;

/** Spaces of all widths, and control characters. */
export function isBlank(code: number): boolean {
  if (code < 0xa1) return code <= 0x20 || code >= 0x7f;
  return (code >= 0x2000 && code <= 0x200b) || code === 0x202f || code === 0x3000 || code === 0xfeff;
}

/** How far, along the line, a second print of a glyph may lie from the first. Less than any double letter. */
export function maxReprintOffset(size: number, advance: number): number {
  return Math.min(0.15 * size, 0.5 * advance);
}

export function findRuns(glyphs: Glyphs, angles: Int16Array): Run[] {
  return runsBetween(glyphs, angles, 0, glyphs.count);
}

/** `cuts` are the glyphs with which the later parts start. */
export function splitRun(glyphs: Glyphs, run: Run, cuts: number[]): Run[] {
  const starts = [run.start, ...cuts];
  const parts = starts.flatMap((start, index) =>
    runsBetween(glyphs, undefined, start, cuts[index] ?? run.end),
  );
  for (const part of parts) {
    part.angle = run.angle;
    part.order = run.order;
    part.tag = run.tag;
  }
  return parts;
}

/** Without `angles`, all the glyphs have the same. */
function runsBetween(glyphs: Glyphs, angles: Int16Array | undefined, start: number, end: number): Run[] {
  const runs: Run[] = [];
  let index = start;
  while (index < end) {
    const isPlaced = Number.isFinite(glyphs.xs[index]! + glyphs.ys[index]! + glyphs.advances[index]!);
    if (isBlank(glyphs.codes[index]!) || !isPlaced) {
      index++;
      continue;
    }
    const run = readRun(glyphs, angles, index, end);
    runs.push(run);
    index = run.end;
  }
  return runs;
}

/** A run is made of stretches, within which nothing needs a second look. */
function readRun(glyphs: Glyphs, angles: Int16Array | undefined, start: number, end: number): Run {
  const { xs, ys, advances, styleIndexes, styles } = glyphs;
  const run = new Run();
  run.start = run.order = start;
  run.angle = angles?.[styleIndexes[start]!] ?? 0;
  run.left = run.right = xs[start]!;
  // The size and baseline are found by a running majority vote.
  let votes = 0;
  for (let first = start; first >= 0; first = nextStretch(glyphs, angles, run, end)) {
    const { size, font } = styles[styleIndexes[first]!]!;
    const last = endOfStretch(glyphs, first, end, size);
    const glyphCount = last + 1 - first;
    // However much ink a large initial has, the line is set in the type that follows it.
    if (isInitial(run) && run.size > dropCapScale * size) votes = 0;
    votes += (size === run.size ? 1 : -1) * size * size * glyphCount;
    if (votes <= 0) {
      votes = -votes;
      run.size = size;
      run.baseline = ys[first]!;
    }
    if (font.bold) run.boldGlyphs += last + 1 - Math.max(run.end, start);
    run.right = Math.max(run.right, xs[last]! + advances[last]!);
    run.end = last + 1;
  }
  return run;
}

/** So far the run is one letter, perhaps after a quotation mark. */
function isInitial(run: Run): boolean {
  return run.end > run.start && run.end - run.start <= 2;
}

/** The last of the glyphs that follow `first` in its style, on its baseline and with no wide gap. */
function endOfStretch(glyphs: Glyphs, first: number, end: number, size: number): number {
  const { codes, xs, ys, advances, styleIndexes } = glyphs;
  const style = styleIndexes[first]!;
  const y = ys[first]!;
  let last = first;
  for (let index = first + 1; index < end && styleIndexes[index] === style && ys[index] === y; index++) {
    if (isBlank(codes[index]!)) continue;
    const step = xs[index]! - xs[last]!;
    if (!(step > 0.15 * size && step - advances[last]! < maxWordGap * size)) break;
    last = index;
  }
  return last;
}

/** The first glyph of the stretch with which the run goes on; -1 if it ends. */
function nextStretch(glyphs: Glyphs, angles: Int16Array | undefined, run: Run, end: number): number {
  const { codes, xs, ys, advances, styleIndexes, styles } = glyphs;
  const last = run.end - 1;
  const lastSize = styles[styleIndexes[last]!]!.size;
  for (let index = run.end; index < end; index++) {
    const code = codes[index]!;
    if (isBlank(code)) continue;
    const { size } = styles[styleIndexes[index]!]!;
    const larger = Math.max(size, lastSize);
    if (angles && angles[styleIndexes[index]!] !== run.angle) return -1;
    if (!staysOnLine(ys[index]! - ys[last]!, lastSize, size, isInitial(run))) return -1;
    if (!(xs[index]! - run.right < maxWordGap * larger))
      return isWideSpace(glyphs, run, index, larger) ? index : -1;
    const step = xs[index]! - xs[last]!;
    if (code === codes[last] && Math.abs(step) < maxReprintOffset(size, advances[index]!)) {
      codes[index] = removed;
      continue;
    }
    const maxStepBack = isMark(code) || isMark(codes[last]!) ? larger : 0.05 * larger;
    return step > -maxStepBack ? index : -1;
  }
  return -1;
}

export function isMark(code: number): boolean {
  return isAccent(code) || isSign(code);
}

/** Superscripts and subscripts stay on the line, and so does the text beside the top of a drop cap. */
function staysOnLine(drop: number, lastSize: number, size: number, isAfterInitial: boolean): boolean {
  if (isAfterInitial && lastSize > dropCapScale * size) return drop > -0.85 * lastSize && drop < 0.3 * size;
  return Math.abs(drop) < Math.min(0.56 * Math.max(size, lastSize), 0.9 * Math.min(size, lastSize));
}

/** Two spaces of a typewriter face, or the space between letter-spaced words, are wider than some gutters. */
function isWideSpace(glyphs: Glyphs, run: Run, next: number, size: number): boolean {
  const { xs, advances } = glyphs;
  const gapAfter = (index: number): number => (xs[index + 1]! - xs[index]! - advances[index]!) / size;
  const last = run.end - 1;
  const gap = (xs[next]! - run.right) / size;
  const spaceCount = next - run.end;
  if (spaceCount > 2) return false;
  if (spaceCount > 0) {
    const spacing = gapAfter(last);
    return (
      Math.abs(gapAfter(next - 1) - spacing) < 0.1 && gap < 1.3 + 2 * Math.min(spacing, maxLetterSpacing)
    );
  }
  if (last - run.start < 2) return false;
  const spacing = Math.min(gapAfter(last - 1), gapAfter(last - 2));
  return spacing > 0.1 && gap < maxWordGap + 2 * Math.min(spacing, maxLetterSpacing);
}
