// Finds the separate marks of ink in a picture: letters, or whole words where the print is small.
import type { Bitmap } from './bitmap.js';
import { extend, type Box } from './box.js';

export interface Mark extends Box {
  /** How often the rows, and the columns, of pixels enter the mark. */
  rowRuns: number;
  columnRuns: number;
  pixels: number;
}

export interface Ink {
  marks: Mark[];
  /** Those of rules too, which are no marks. */
  pixels: number;
  /** The share of the picture that is an even ground, with or without ink on it. */
  paperShare: number;
  isLightOnDark: boolean;
}

/** Light is even over so short a distance, on a photographed page too. */
const tileSide = 24;
/** Of 255. Less is the grain of the paper, or what shows through from its back. */
const minContrast = 44;
/** In print most pixels are close to the paper's shade. In leaves, cloth and gravel most lie between the extremes. */
const minGroundShare = 0.36;
/** The shares of the contrast within which a pixel is paper, and beyond which it is ink. */
const groundBand = 0.2;
const inkBand = 0.42;

/** In pixels. No stroke of ordinary print is so long. */
const minRuleLength = 48;
const maxRuleThickness = 4;

type Tile = 'blank' | 'darkInk' | 'lightInk' | 'texture';

export function findInk(bitmap: Bitmap): Ink {
  const { width, height } = bitmap;
  const isInk = new Uint8Array(width * height);
  const counts: Record<Tile, number> = { blank: 0, darkInk: 0, lightInk: 0, texture: 0 };
  for (let top = 0; top < height; top += tileSide) {
    const bottom = Math.min(top + tileSide, height);
    for (let left = 0; left < width; left += tileSide)
      counts[markTile(bitmap, { left, top, right: Math.min(left + tileSide, width), bottom }, isInk)]++;
  }
  const paper = counts.blank + counts.darkInk + counts.lightInk;
  const rulePixels = eraseRules(isInk, width, height);
  const marks = connectedMarks(isInk, width, height);
  return {
    marks,
    pixels: marks.reduce((sum, mark) => sum + mark.pixels, rulePixels),
    paperShare: paper / (paper + counts.texture),
    isLightOnDark: counts.lightInk > 2 * counts.darkInk,
  };
}

function markTile(bitmap: Bitmap, tile: Box, isInk: Uint8Array): Tile {
  const { pixels, width } = bitmap;
  const { left, top, right, bottom } = tile;
  let darkest = 255;
  let lightest = 0;
  // Every other row tells as much of the shades.
  for (let row = top * width; row < bottom * width; row += 2 * width) {
    for (let at = row + left; at < row + right; at++) {
      const shade = pixels[at]!;
      if (shade < darkest) darkest = shade;
      if (shade > lightest) lightest = shade;
    }
  }
  const contrast = lightest - darkest;
  if (contrast < minContrast) return 'blank';

  const band = Math.round(groundBand * contrast);
  let light = 0;
  let dark = 0;
  for (let row = top * width; row < bottom * width; row += 2 * width) {
    for (let at = row + left; at < row + right; at++) {
      if (pixels[at]! >= lightest - band) light++;
      else if (pixels[at]! <= darkest + band) dark++;
    }
  }
  if (Math.max(light, dark) < minGroundShare * (right - left) * Math.ceil((bottom - top) / 2))
    return 'texture';

  // Bold print can fill most of a tile, but not of the tiles around it.
  const isLightInk = dark > light && shadeAround(bitmap, tile) < (darkest + lightest) / 2;
  const ground = isLightInk ? darkest : lightest;
  const distance = Math.round(inkBand * contrast);
  for (let row = top * width; row < bottom * width; row += width) {
    for (let at = row + left; at < row + right; at++)
      if (Math.abs(pixels[at]! - ground) > distance) isInk[at] = 1;
  }
  return isLightInk ? 'lightInk' : 'darkInk';
}

/** The mean of a sample of the tile and its neighbours. */
function shadeAround({ pixels, width, height }: Bitmap, { left, top, right, bottom }: Box): number {
  const step = 5;
  let sum = 0;
  let count = 0;
  for (let y = Math.max(top - tileSide, 0); y < Math.min(bottom + tileSide, height); y += step) {
    for (let x = Math.max(left - tileSide, 0); x < Math.min(right + tileSide, width); x += step, count++)
      sum += pixels[y * width + x]!;
  }
  return sum / count;
}

/** An underline, or the rule of a form, would join all the letters that touch it. Gives the pixels erased. */
function eraseRules(isInk: Uint8Array, width: number, height: number): number {
  let erased = 0;
  const eraseAt = (at: number, along: number, across: number): void => {
    // The stem of a large letter is as long as a rule, but thicker.
    const thickness =
      1 + reach(isInk, at, across, maxRuleThickness) + reach(isInk, at, -across, maxRuleThickness);
    if (thickness > maxRuleThickness) return;
    const before = reach(isInk, at, -along, Infinity);
    const length = before + 1 + reach(isInk, at, along, Infinity);
    if (length < minRuleLength) return;
    for (let offset = 0; offset < length; offset++) isInk[at + (offset - before) * along] = 0;
    erased += length;
  };
  // No rule fits between two probes.
  for (let y = 0; y < height; y++)
    for (let at = y * width; at < (y + 1) * width; at += minRuleLength) if (isInk[at]) eraseAt(at, 1, width);
  for (let y = 0; y < height; y += minRuleLength)
    for (let at = y * width; at < (y + 1) * width; at++) if (isInk[at]) eraseAt(at, width, 1);
  return erased;
}

/** How many steps from a pixel stay on ink. */
function reach(isInk: Uint8Array, at: number, step: number, most: number): number {
  let steps = 0;
  while (steps < most && isInk[at + (steps + 1) * step]) steps++;
  return steps;
}

interface GrowingMark extends Mark {
  /** The mark that it has become a part of. */
  whole: GrowingMark | undefined;
}

interface Run {
  left: number;
  right: number;
  mark: GrowingMark;
}

/** Joins each run of ink in a row to those that it touches in the row above. */
export function connectedMarks(isInk: Uint8Array, width: number, height: number): Mark[] {
  const marks: GrowingMark[] = [];
  let above: Run[] = [];
  for (let y = 0; y < height; y++) {
    const row = isInk.subarray(y * width, (y + 1) * width);
    const runs: Run[] = [];
    let first = 0;
    for (let left = row.indexOf(1), right; left >= 0; left = row.indexOf(1, right)) {
      for (right = left + 1; right < width && row[right] === 1;) right++;
      while (first < above.length && above[first]!.right < left) first++;
      const length = right - left;
      let mark: GrowingMark | undefined;
      let shared = 0;
      for (let index = first; index < above.length && above[index]!.left <= right; index++) {
        const touched = above[index]!;
        mark = unite(touched.mark, mark);
        shared += Math.min(right, touched.right) - Math.max(left, touched.left);
      }
      if (!mark)
        marks.push(
          (mark = { left, top: y, right, bottom: y, rowRuns: 0, columnRuns: 0, pixels: 0, whole: undefined }),
        );
      if (left < mark.left) mark.left = left;
      if (right > mark.right) mark.right = right;
      mark.bottom = y + 1;
      mark.rowRuns++;
      mark.columnRuns += length - shared;
      mark.pixels += length;
      runs.push({ left, right, mark });
    }
    above = runs;
  }
  return marks.filter((mark) => !mark.whole);
}

function unite(member: GrowingMark, part: GrowingMark | undefined): GrowingMark {
  let whole = member;
  while (whole.whole) whole = whole.whole;
  if (member !== whole) member.whole = whole;
  if (!part || whole === part) return whole;
  part.whole = whole;
  extend(whole, part);
  whole.pixels += part.pixels;
  whole.rowRuns += part.rowRuns;
  whole.columnRuns += part.columnRuns;
  return whole;
}
