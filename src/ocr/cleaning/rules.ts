// Takes the rules of forms and tables off a page. Tesseract drops or misreads the words that touch one.
import type { Bitmap } from '../bitmap.js';
import { quantileOf } from '../box.js';
import { inkBelow } from './evening.js';

/** In heights of a letter. A rule is longer than the strokes of a heading, and thinner than a letter. */
const minLength = 3.5;
const maxThickness = 0.4;
/** Bold letters that touch make a short run too, but most of a rule has nothing on it. */
const minBareShare = 0.7;
/** In pixels. The edge of a scanned rule wavers by this much. */
const waver = 2;

/** A straight run of ink. The steps are distances in the array of pixels. */
interface Run {
  start: number;
  length: number;
  along: number;
  across: number;
}

/** Takes a page that is black on white. */
export function withoutRules(page: Bitmap, letterHeight: number): Bitmap {
  const { width, height, pixels } = page;
  const least = Math.round(minLength * letterHeight);
  const thickness = Math.ceil(maxThickness * letterHeight);
  const without = (source: Uint8Array, tracks: Run[]): Uint8Array => {
    const result = new Uint8Array(source);
    for (const run of tracks.flatMap((track) => longRunsOn(track, source, least)))
      erase(run, source, result, thickness, run.length < 3 * least ? minBareShare : 0);
    return result;
  };
  const rows = Array.from({ length: height }, (_, y) => ({
    start: y * width,
    length: width,
    along: 1,
    across: width,
  }));
  const columns = Array.from({ length: width }, (_, x) => ({
    start: x,
    length: height,
    along: width,
    across: 1,
  }));
  // One after the other, so that no dot is left where two rules cross.
  return { width, height, pixels: without(without(pixels, rows), columns) };
}

function longRunsOn(track: Run, pixels: Uint8Array, least: number): Run[] {
  const { start, length, along } = track;
  const runs: Run[] = [];
  // No long run fits between two probes.
  for (let probe = 0; probe < length; probe += least) {
    const at = start + probe * along;
    if (pixels[at]! >= inkBelow) continue;
    const before = reach(pixels, at, -along, probe);
    const after = reach(pixels, at, along, length - 1 - probe);
    if (before + after >= least)
      runs.push({ ...track, start: at - before * along, length: before + 1 + after });
    probe += after;
  }
  return runs;
}

/** A stroke that crosses the rule stays whole, and one that stands on it keeps its foot. */
function erase(
  { start, length, along, across }: Run,
  pixels: Uint8Array,
  result: Uint8Array,
  most: number,
  leastBare: number,
): void {
  const sections = Array.from({ length }, (_, index) => {
    const at = start + index * along;
    const [before, after] = [reach(pixels, at, -across, most), reach(pixels, at, across, most)];
    return { at, before, after, thickness: before + 1 + after };
  });
  const thicknesses = sections.map((section) => section.thickness);
  const usual = quantileOf(thicknesses, 0.25);
  if (usual > most || quantileOf(thicknesses, leastBare) > usual + waver) return;
  let bare = sections.find(({ thickness }) => thickness <= usual + waver)!;
  for (const section of sections) {
    if (section.thickness <= usual + waver) bare = section;
    const isTouchedBefore = section.before > bare.before + 1;
    const isTouchedAfter = section.after > bare.after + 1;
    if (isTouchedBefore && isTouchedAfter) continue;
    const from = isTouchedBefore ? (usual >> 1) - bare.before : -section.before - 1;
    const to = isTouchedAfter ? bare.after - (usual >> 1) : section.after + 1;
    for (let offset = from; offset <= to; offset++) result[section.at + offset * across] = 255;
  }
}

/** How many steps from a pixel stay on ink. */
function reach(pixels: Uint8Array, at: number, step: number, most: number): number {
  let steps = 0;
  while (steps < most && pixels[at + (steps + 1) * step]! < inkBelow) steps++;
  return steps;
}
