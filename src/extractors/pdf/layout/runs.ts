// Step 2: cuts the glyphs, in drawing order, into runs along one baseline.
import type { Glyphs } from '../glyphs.js';
import { isAccent } from './accents.js';

export interface Run {
  /** A range of glyphs. It starts and ends with ink. */
  start: number;
  end: number;
  /** The place of its first glyph in the drawing order. */
  order: number;
  angle: number;
  left: number;
  right: number;
  baseline: number;
  size: number;
}

/** The code of a glyph that a step has taken out. */
export const removed = 0;

/** In em. A wider gap may be a gutter or lie between cells, which later steps decide. */
const maxWordGap = 0.75;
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

export function findRuns(glyphs: Glyphs, angles: number[]): Run[] {
  const runs: Run[] = [];
  let index = 0;
  while (index < glyphs.count) {
    const isPlaced = Number.isFinite(glyphs.xs[index]! + glyphs.ys[index]! + glyphs.advances[index]!);
    if (isBlank(glyphs.codes[index]!) || !isPlaced) {
      index++;
      continue;
    }
    const run = readRun(glyphs, angles, index);
    runs.push(run);
    index = run.end;
  }
  return runs;
}

function readRun(glyphs: Glyphs, angles: number[], start: number): Run {
  const { codes, xs, ys, advances, styleIndexes, styles, count } = glyphs;
  let styleIndex = styleIndexes[start]!;
  const angle = angles[styleIndex]!;
  let size = styles[styleIndex]!.size;
  let last = start;
  let lastSize = size;
  let right = xs[start]! + advances[start]!;
  // The size and baseline of the run are those of most of its ink, found by a running majority vote.
  let mainSize = size;
  let baseline = ys[start]!;
  let votes = size * size;

  for (let index = start + 1; index < count; index++) {
    const code = codes[index]!;
    if (isBlank(code)) continue;
    if (styleIndexes[index] !== styleIndex) {
      styleIndex = styleIndexes[index]!;
      if (angles[styleIndex] !== angle) break;
      size = styles[styleIndex]!.size;
    }
    const x = xs[index]!;
    const drop = ys[index]! - ys[last]!;
    const step = x - xs[last]!;
    const larger = size > lastSize ? size : lastSize;
    if (drop !== 0 && !staysOnLine(drop, lastSize, size, last === start)) break;
    if (!(x - right < maxWordGap * larger) && !isBridgedBySpaces(glyphs, last, index, larger)) break;
    if (step < 0.15 * larger) {
      if (code === codes[last] && Math.abs(step) < maxReprintOffset(size, advances[index]!)) {
        codes[index] = removed;
        continue;
      }
      const mayStepBack = step > -larger && (isAccent(code) || isAccent(codes[last]!));
      if (step < -0.05 * larger && !mayStepBack) break;
    }

    if (x + advances[index]! > right) right = x + advances[index]!;
    votes += size === mainSize ? size * size : -size * size;
    if (votes < 0) {
      votes = -votes;
      mainSize = size;
      baseline = ys[index]!;
    }
    last = index;
    lastSize = size;
  }
  return { start, end: last + 1, order: start, angle, left: xs[start]!, right, baseline, size: mainSize };
}

/** Superscripts and subscripts stay on the line, and so does the text beside the top of a drop cap. */
function staysOnLine(drop: number, lastSize: number, size: number, isSecondGlyph: boolean): boolean {
  if (isSecondGlyph && lastSize > dropCapScale * size) return drop > -0.85 * lastSize && drop < 0.3 * size;
  return Math.abs(drop) < Math.min(0.56 * Math.max(size, lastSize), 0.9 * Math.min(size, lastSize));
}

/** Two spaces of a typewriter face are wider than some gutters. */
function isBridgedBySpaces({ xs, advances }: Glyphs, last: number, next: number, size: number): boolean {
  const spaceCount = next - last - 1;
  if (spaceCount < 1 || spaceCount > 2 || xs[next]! - xs[last]! - advances[last]! > 1.3 * size) return false;
  return Math.abs(xs[next]! - xs[next - 1]! - advances[next - 1]!) < 0.1 * size;
}
