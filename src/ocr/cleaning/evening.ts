// Evens out shadows, tints and faint print, so that all of a page is black on white.
import { inverted, isBlackAndWhite, type Bitmap } from '../bitmap.js';

/** Shades are taken in cells of this share of a letter's height. */
const cellShare = 1 / 4;
/** In cells to each side. No stroke is as thick as the first spans. The others span a word, but not the next line. */
const reach = { paper: 3, inkAlong: 10, inkAcross: 4 };
/** Of 255. A darker ground is no paper, but a blot or the scanner's lid. */
const darkestPaper = 48;
/** As a share of the paper's shade. What differs less is grain, or shows through from the back, and stays pale. */
const faintestInk = 0.3;
/** This share of the contrast, next to the paper's shade, becomes white. */
const grain = 0.03;

/** On an evened page, what is darker than this is ink. */
export const inkBelow = 165;

export function evened(bitmap: Bitmap, letterHeight: number): Bitmap {
  if (isBlackAndWhite(bitmap)) return bitmap;
  const cell = Math.max(Math.round(letterHeight * cellShare), 2);
  const { lightest, darkest } = extremesOf(bitmap, cell);
  // A closing: it fills in the letters, and leaves the edge of a shadow or a highlight where it is.
  // The cells on such an edge go to its darker side, or they would show as a stroke.
  const closed = darkestNear(inverted(darkestNear(inverted(lightest), reach.paper)), reach.paper + 1);
  const paper = closed.pixels.map((shade) => Math.max(shade, darkestPaper));
  const onWhite = darkest.pixels.map((shade, at) => (255 * shade) / paper[at]!);
  const ink = darkestNear({ ...darkest, pixels: onWhite }, reach.inkAlong, reach.inkAcross).pixels;

  const { width, height, pixels } = bitmap;
  const result = new Uint8ClampedArray(width * height);
  for (let y = 0; y < height; y++) {
    const rowEnd = (y + 1) * width;
    for (let from = Math.floor(y / cell) * darkest.width, at = y * width; at < rowEnd; from++) {
      const contrast = paper[from]! * Math.max(1 - ink[from]! / 255, faintestInk);
      const black = paper[from]! - contrast;
      const gain = 255 / (contrast * (1 - grain));
      for (const end = Math.min(at + cell, rowEnd); at < end; at++) result[at] = (pixels[at]! - black) * gain;
    }
  }
  return { width, height, pixels: new Uint8Array(result.buffer) };
}

function extremesOf({ width, height, pixels }: Bitmap, cell: number): { lightest: Bitmap; darkest: Bitmap } {
  const size = { width: Math.ceil(width / cell), height: Math.ceil(height / cell) };
  const lightest = new Uint8Array(size.width * size.height);
  const darkest = new Uint8Array(lightest.length).fill(255);
  for (let y = 0; y < height; y++) {
    const rowEnd = (y + 1) * width;
    for (let to = Math.floor(y / cell) * size.width, at = y * width; at < rowEnd; to++) {
      let light = lightest[to]!;
      let dark = darkest[to]!;
      for (const end = Math.min(at + cell, rowEnd); at < end; at++) {
        const shade = pixels[at]!;
        if (shade > light) light = shade;
        if (shade < dark) dark = shade;
      }
      lightest[to] = light;
      darkest[to] = dark;
    }
  }
  return { lightest: { ...size, pixels: lightest }, darkest: { ...size, pixels: darkest } };
}

/** Gives each pixel the darkest shade of the rectangle around it. */
function darkestNear(bitmap: Bitmap, reachX: number, reachY = reachX): Bitmap {
  return darkestInRowsAsColumns(darkestInRowsAsColumns(bitmap, reachX), reachY);
}

function darkestInRowsAsColumns({ width, height, pixels }: Bitmap, radius: number): Bitmap {
  const result = new Uint8Array(pixels.length);
  for (let y = 0; y < height; y++) {
    const row = y * width;
    let darkest = -1;
    for (let x = 0; x < width; x++) {
      const first = row + Math.max(x - radius, 0);
      const last = row + Math.min(x + radius, width - 1);
      // The window is searched again only when its darkest pixel has left it.
      let at = last;
      if (darkest < first) darkest = at = first;
      for (; at <= last; at++) if (pixels[at]! <= pixels[darkest]!) darkest = at;
      result[x * height + y] = pixels[darkest]!;
    }
  }
  return { width: height, height: width, pixels: result };
}
