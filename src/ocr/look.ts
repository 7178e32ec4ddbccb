// Judges whether a picture looks like writing, at a small part of the cost of reading it.
import type { Bitmap } from './bitmap.js';
import { boxAround, heightOf, quantileOf, swappedBox, type Box } from './box.js';
import { findInk, type Mark } from './marks.js';
import { render, squareSizeOf, type Raster } from './raster.js';
import { shadesBeside, shadesIn } from './shades.js';

/** What a look at a picture has shown. Lengths are in pixels of the bitmap that was looked at. */
export interface Look {
  width: number;
  height: number;
  /** Rows of marks that could be letters. */
  lines: SeenLine[];
  /** All pixels of ink, in lines or not. */
  ink: number;
  isSideways: boolean;
  isLightOnDark: boolean;
  /** Nearly all of it is an even ground, as in a scan or a drawing and unlike in most photographs. */
  isPaper: boolean;
  /** Some line stands on an even ground, as a name on a badge or a label does, and no chance likeness in a photograph. */
  hasPlainLine: boolean;
  /** Some of its pixels could not be decoded, so it may show more. */
  isDamaged: boolean;
}

export interface SeenLine extends Box {
  /** Estimated from the strokes. */
  letters: number;
  letterHeight: number;
  ink: number;
}

/** `print` is so much writing that a failure to read it is a loss. `words` may also be a chance likeness. */
export type Verdict = 'print' | 'words' | 'nothing';

/** A picture that is a page needs the least writing, and one in a document, where most are figures, the most. */
export type Setting = 'page' | 'alone' | 'inDocument';

/** At this many pixels, 7-point print on an A4 page is still five pixels high. */
const lookPixels = 1_400_000;
/** To scale a picture down by less takes longer than to look at all of it. */
const minReduction = 2;

const minLetterHeight = 4;
const strokesInLetter = 1.6;
const minLettersInLine = 4;
/** Edges and specks in a photograph fall into short rows by chance, and so do the labels of a chart. */
const minLettersInLongLine = 12;
/** About so many letters make a sentence, two lines and a paragraph. Fewer are a logo, a sign or a caption. */
const enough = { sentence: 24, lines: 50, paragraph: 120 };
/** The share of the ink that is letters: in plain writing, and in a table or a form with its rules. */
const minLetterShare = { writing: 0.6, table: 0.3 };
/** A name alone is told from a chance likeness by its size, and by a ground that varies by this share of its contrast. */
const minLettersInName = 5;
const minNameHeight = 6;
const maxGroundShare = 0.2;
/** Dust and the shadow of a fold stay below this. */
const minInkShareOfPage = 0.01;
const minPaperShare = 0.85;
/** The letters of a page are small beside it, and those of a logo are not. */
const maxLetterHeightOfPage = 1 / 30;

export async function lookAt(raster: Raster): Promise<Look> {
  const size = squareSizeOf(raster);
  const reduction = (size.width * size.height) / lookPixels;
  const bitmap = await render(raster, reduction < minReduction ? 1 : 1 / Math.sqrt(reduction));
  const { width, height } = bitmap;
  const { marks, pixels: ink, paperShare, isLightOnDark } = findInk(bitmap);
  const level = linesOf(marks, height);
  const upended = linesOf(marks.map(swapped), width);
  // Letters also stand in columns, in a table or a typescript, so the usual direction is given the doubt.
  const isSideways = lettersIn(upended) > 1.3 * lettersIn(level);
  const lines = isSideways ? upended.map((line) => ({ ...line, ...swappedBox(line) })) : level;
  const hasPlainLine = lines.some((line) => isPlain(line, bitmap));
  return {
    width,
    height,
    lines,
    ink,
    isSideways,
    isLightOnDark,
    hasPlainLine,
    isPaper: paperShare >= minPaperShare,
    isDamaged: bitmap.isDamaged === true,
  };
}

export function verdictOn(look: Look, setting: Setting): Verdict {
  const { lines, isPaper, width, height } = look;
  if (lines.length === 0) {
    // Joined scripts and dense forms may fall into no lines, so only a blank page is passed over.
    return setting === 'page' && isPaper && look.ink > minInkShareOfPage * width * height
      ? 'words'
      : 'nothing';
  }
  const letters = lettersIn(lines);
  const inLongLines = lettersIn(lines.filter((line) => line.letters >= minLettersInLongLine));
  const letterShare = lines.reduce((sum, line) => sum + line.ink, 0) / look.ink;
  const isPlainWriting = isPaper && letterShare >= minLetterShare.writing;
  const hasSmallLetters = letterHeightOf(look) < maxLetterHeightOfPage * Math.min(width, height);
  const isPage = (isPaper && setting === 'page') || (isPlainWriting && hasSmallLetters);

  if (inLongLines >= enough.paragraph) return 'print';
  if (isPage) return letters >= enough.sentence ? 'print' : 'words';
  if (isPlainWriting && letters >= enough.sentence)
    return letters >= enough.lines || setting !== 'inDocument' ? 'print' : 'words';
  const isTable = letters >= enough.paragraph && letterShare >= minLetterShare.table;
  return isTable || inLongLines >= (setting === 'inDocument' ? enough.lines : enough.sentence)
    ? 'words'
    : 'nothing';
}

/** That of the smaller print, which a quarter of the lines do not exceed; 0 without any. */
export function letterHeightOf({ lines }: Look): number {
  const heights = lines.map((line) => line.letterHeight);
  return quantileOf(heights, 0.25);
}

function isPlain(line: SeenLine, bitmap: Bitmap): boolean {
  if (line.letters < minLettersInName || line.letterHeight < minNameHeight) return false;
  const rangeOf = (shades: number[], outliers: number): number =>
    quantileOf(shades, 1 - outliers) - quantileOf(shades, outliers);
  return rangeOf(shadesBeside(bitmap, line), 0.1) < maxGroundShare * rangeOf(shadesIn(bitmap, line), 0.03);
}

function lettersIn(lines: SeenLine[]): number {
  return lines.reduce((sum, line) => sum + line.letters, 0);
}

function swapped(mark: Mark): Mark {
  const { left, top, right, bottom, rowRuns, columnRuns, pixels } = mark;
  return {
    left: top,
    top: left,
    right: bottom,
    bottom: right,
    rowRuns: columnRuns,
    columnRuns: rowRuns,
    pixels,
  };
}

/** Chains the marks from left to right. */
function linesOf(marks: Mark[], height: number): SeenLine[] {
  const chains: Mark[][] = [];
  const latestChainAtRow = new Array<Mark[] | undefined>(height).fill(undefined);
  for (const mark of marks.filter(couldBeLetters).sort((a, b) => a.left - b.left)) {
    let chain = latestChainAtRow[(mark.top + mark.bottom) >> 1];
    if (chain && follows(chain.at(-1)!, mark)) chain.push(mark);
    else chains.push((chain = [mark]));
    latestChainAtRow.fill(chain, mark.top, mark.bottom);
  }
  return chains.flatMap((chain) => lineOf(chain) ?? []);
}

function couldBeLetters(mark: Mark): boolean {
  return heightOf(mark) >= minLetterHeight && mark.right - mark.left < 20 * heightOf(mark);
}

function follows(last: Mark, next: Mark): boolean {
  const lesser = Math.min(heightOf(last), heightOf(next));
  const greater = Math.max(heightOf(last), heightOf(next));
  const sharedRows = Math.min(last.bottom, next.bottom) - Math.max(last.top, next.top);
  const gap = next.left - last.right;
  return greater <= 2.4 * lesser && sharedRows >= 0.6 * lesser && gap > -0.3 * lesser && gap <= 1.5 * greater;
}

function lineOf(chain: Mark[]): SeenLine | undefined {
  const box = boxAround(chain);
  let strokes = 0;
  let heights = 0;
  let ink = 0;
  for (const mark of chain) {
    strokes += mark.rowRuns / heightOf(mark);
    heights += heightOf(mark);
    ink += mark.pixels;
  }
  const letters = strokes / strokesInLetter;
  const letterHeight = heights / chain.length;
  const squares = (box.right - box.left) / letterHeight;
  // Bars, dots and windows have one stroke each. A scribble or a hatching has more than letters of its size.
  const isLettering = strokes >= 1.15 * chain.length && strokes > 0.9 * squares && strokes < 6 * squares;
  return isLettering && letters >= minLettersInLine ? { ...box, letters, letterHeight, ink } : undefined;
}
