// Cuts the glyphs, in drawing order, into runs along one baseline.
import type { Glyphs } from '../glyphs.js';
import type { TaggedSpan } from '../placed.js';
import { isAccent } from './accents.js';
import { isSign } from './signs.js';
import type { UprightGlyphs } from './upright.js';

export class Run {
  /** A range of `glyphs`. */
  end: number;
  /** The place of its first glyph in the drawing order. */
  order: number;
  angle = 0;
  left = NaN;
  right = NaN;
  /** The baseline and size of most of its ink. */
  baseline = NaN;
  size = NaN;
  bold = false;
  /** All its glyphs stand on one baseline. */
  isLevel = true;
  tag: TaggedSpan | undefined = undefined;

  /** The glyphs are those of the page, or a copy where a pass has had to change some. */
  constructor(
    public glyphs: Glyphs,
    public start: number,
  ) {
    this.end = this.order = start;
  }
}

/** In em. A wider gap may be a gutter or lie between cells, which later steps decide. */
const maxWordGap = 0.75;
/** Two spaces of a typewriter face. */
const maxDrawnGap = 1.3;
/** Letters that stand further apart than the first are spaced, and their words then stand apart by twice as much. */
const letterSpacing = { least: 0.1, most: 0.6 };
/** Kerning never takes a letter back behind the start of the one before, but rounding may. */
const maxStepBack = 0.05;
/** A second print of a glyph, for bold type, lies nearer to the first than any double letter does. */
const maxReprintShift = 0.15;
/** How far an index is raised or lowered at most, in em of the larger type and of the smaller. */
const maxIndexShift = { ofLarger: 0.56, ofSmaller: 0.9 };
/** A first letter this much larger than the next is a drop cap. */
export const dropCapScale = 1.8;
/** The text beside a drop cap starts at its top, or nearly on its baseline. In em of the cap, and of the text. */
const besideDropCap = { maxRise: 0.85, maxDrop: 0.3 };
/** A bold line may have a regular comma or note mark. */
const minBoldShare = 0.9;

/** Spaces of all widths, and control characters. */
export function isBlank(code: number): boolean {
  if (code < 0xa1) return code <= 0x20 || code >= 0x7f;
  return (code >= 0x2000 && code <= 0x200b) || code === 0x202f || code === 0x3000 || code === 0xfeff;
}

export function isMark(code: number): boolean {
  return isAccent(code) || isSign(code);
}

export function maxReprintOffset(size: number, advance: number): number {
  return Math.min(maxReprintShift * size, advance / 2);
}

export function indexesOf({ start, end }: Run): number[] {
  const indexes: number[] = [];
  for (let index = start; index < end; index++) indexes.push(index);
  return indexes;
}

/** The same run, made of all these glyphs. */
export function withGlyphs(run: Run, glyphs: Glyphs): Run {
  return Object.assign(new Run(glyphs, 0), run, { glyphs, start: 0, end: glyphs.count });
}

export function isSameCell(a: TaggedSpan | undefined, b: TaggedSpan | undefined): boolean {
  const [first, second] = [a?.cell, b?.cell];
  return first?.table === second?.table && first?.row === second?.row && first?.column === second?.column;
}

/** A run ends with its table's cell, however close the next one stands. */
export function findRuns({ glyphs, angles }: UprightGlyphs, tags: TaggedSpan[]): Run[] {
  const finder = new RunFinder(glyphs, angles, tags);
  tags.forEach((tag, index) => {
    if (tag.cell && !isSameCell(tags[index - 1], tag)) finder.readUpTo(tag.start);
  });
  finder.readUpTo(glyphs.count);
  return finder.runs;
}

/** `cuts` are the glyphs with which the later parts start. */
export function splitRun(run: Run, cuts: number[]): Run[] {
  const finder = new RunFinder(run.glyphs, undefined, [], run.start);
  for (const end of [...cuts, run.end]) finder.readUpTo(end);
  for (const part of finder.runs) {
    part.angle = run.angle;
    part.order = run.order;
    part.tag = run.tag;
  }
  return finder.runs;
}

class RunFinder {
  readonly runs: Run[] = [];
  private nextTag = 0;
  /** The glyphs of the run in hand that only print the one before again. */
  private reprints: Set<number> | undefined;

  /** Without `angles`, all the glyphs have the same. */
  constructor(
    private readonly glyphs: Glyphs,
    private readonly angles: number[] | undefined,
    private readonly tags: TaggedSpan[],
    private next = 0,
  ) {}

  readUpTo(end: number): void {
    const { glyphs } = this;
    while (this.next < end) {
      const start = this.next++;
      if (isBlank(glyphs.codes[start]!)) continue;
      const run = this.readRun(start, end);
      run.tag = this.tagOf(run);
      const { reprints } = this;
      const kept = reprints && indexesOf(run).filter((index) => !reprints.has(index));
      this.runs.push(kept ? withGlyphs(run, glyphs.picked(kept)) : run);
      this.reprints = undefined;
    }
  }

  /** The middle decides, so that a heading that only opens a line does not claim it. */
  private tagOf({ start, end }: Run): TaggedSpan | undefined {
    const { tags } = this;
    const middle = (start + end) >> 1;
    while (this.nextTag < tags.length && tags[this.nextTag]!.end <= middle) this.nextTag++;
    return this.nextTag < tags.length && tags[this.nextTag]!.start <= middle ? tags[this.nextTag] : undefined;
  }

  /** A run is made of stretches, within which nothing needs a second look. */
  private readRun(start: number, end: number): Run {
    const { xs, ys, advances, styleIndexes, styles } = this.glyphs;
    const run = new Run(this.glyphs, start);
    run.angle = this.angles?.[styleIndexes[start]!] ?? 0;
    run.left = run.right = xs[start]!;
    let boldGlyphs = 0;
    // The size and baseline are found by a running majority vote.
    let votes = 0;
    for (let first = start; first >= 0; first = this.nextStretch(run, end)) {
      const { size, font } = styles[styleIndexes[first]!]!;
      const last = endOfStretch(this.glyphs, first, end);
      // However much ink a large initial has, the line is set in the type that follows it.
      if (isInitial(run) && run.size > dropCapScale * size) votes = 0;
      votes += (size === run.size ? 1 : -1) * size * size * (last + 1 - first);
      if (votes <= 0) {
        votes = -votes;
        run.size = size;
        run.baseline = ys[first]!;
      }
      if (font.bold) boldGlyphs += last + 1 - run.end;
      if (ys[first] !== ys[start]) run.isLevel = false;
      run.right = Math.max(run.right, xs[last]! + advances[last]!);
      this.next = run.end = last + 1;
    }
    run.bold = boldGlyphs > minBoldShare * (run.end - start);
    return run;
  }

  /** The first glyph of the stretch with which the run goes on; -1 if it ends. */
  private nextStretch(run: Run, end: number): number {
    const { codes, xs, ys, advances, styleIndexes, styles } = this.glyphs;
    const last = run.end - 1;
    const lastSize = styles[styleIndexes[last]!]!.size;
    for (let index = run.end; index < end; index++) {
      const code = codes[index]!;
      if (isBlank(code)) continue;
      const { size } = styles[styleIndexes[index]!]!;
      const larger = Math.max(size, lastSize);
      const drop = ys[index]! - ys[last]!;
      const staysOnLine =
        isInitial(run) && lastSize > dropCapScale * size
          ? drop > -besideDropCap.maxRise * lastSize && drop < besideDropCap.maxDrop * size
          : Math.abs(drop) <
            Math.min(maxIndexShift.ofLarger * larger, maxIndexShift.ofSmaller * Math.min(size, lastSize));
      if (!staysOnLine || (this.angles && this.angles[styleIndexes[index]!] !== run.angle)) return -1;
      if (!(xs[index]! - run.right < maxWordGap * larger))
        return isWideSpace(run, index, larger) ? index : -1;
      const step = xs[index]! - xs[last]!;
      if (code === codes[last] && Math.abs(step) < maxReprintOffset(size, advances[index]!)) {
        (this.reprints ??= new Set()).add(index);
        this.next = index + 1;
        continue;
      }
      if (step > -maxStepBack * larger) return index;
      return step > -larger && (isMark(code) || isMark(codes[last]!)) ? index : -1;
    }
    return -1;
  }
}

/** So far the run is one letter, perhaps after a quotation mark. */
function isInitial(run: Run): boolean {
  return run.end - run.start <= 2;
}

/** The last of the glyphs that follow `first` in its style, on its baseline and with no wide gap. */
function endOfStretch(glyphs: Glyphs, first: number, end: number): number {
  const { codes, xs, ys, advances, styleIndexes, styles } = glyphs;
  const style = styleIndexes[first]!;
  const minStep = maxReprintShift * styles[style]!.size;
  const maxGap = maxWordGap * styles[style]!.size;
  const y = ys[first]!;
  let last = first;
  let lastX = xs[first]!;
  let lastAdvance = advances[first]!;
  for (let index = first + 1; index < end && styleIndexes[index] === style && ys[index] === y; index++) {
    const code = codes[index]!;
    if (code <= 0x20 || (code >= 0x7f && isBlank(code))) continue;
    const x = xs[index]!;
    if (!(x - lastX > minStep && x - lastX - lastAdvance < maxGap)) break;
    last = index;
    lastX = x;
    lastAdvance = advances[index]!;
  }
  return last;
}

function gapAfter({ xs, advances }: Glyphs, index: number): number {
  return xs[index + 1]! - xs[index]! - advances[index]!;
}

/** Two spaces of a typewriter face, or the space between letter-spaced words, are wider than some gutters. */
function isWideSpace(run: Run, next: number, size: number): boolean {
  const { glyphs } = run;
  const last = run.end - 1;
  const spaceCount = next - run.end;
  if (spaceCount > 2 || (spaceCount === 0 && isInitial(run))) return false;
  const isDrawn = spaceCount > 0;
  const spacing =
    (isDrawn ? gapAfter(glyphs, last) : Math.min(gapAfter(glyphs, last - 1), gapAfter(glyphs, last - 2))) /
    size;
  const gap = (glyphs.xs[next]! - run.right) / size - 2 * Math.min(spacing, letterSpacing.most);
  if (!isDrawn) return spacing > letterSpacing.least && gap < maxWordGap;
  return Math.abs(gapAfter(glyphs, next - 1) / size - spacing) < letterSpacing.least && gap < maxDrawnGap;
}
