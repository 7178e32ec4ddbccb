// What playing a metafile yields.
import type { InnerFile } from '../extractor.js';
import { bmpOfDib } from '../office/drawings/bitmaps.js';

/** Text that one record draws, in the units of the device, where y grows downwards. */
export interface Run {
  text: string;
  /** Where its baseline starts. */
  x: number;
  y: number;
  /** Clockwise, in radians. */
  angle: number;
  height: number;
  width: number;
  /** The file gives no widths, and the font is not in it. */
  isWidthGuessed: boolean;
}

/** A smaller bitmap is an icon, a pattern or a piece of a gradient, and some files have thousands. */
const minBitmapPixels = { width: 65, height: 12 };

export class Drawing {
  runs: Run[] = [];
  pictures: InnerFile[] = [];
  iconCaption: string | undefined;
  hasUnknownGlyphs = false;
  isDamaged = false;
  private lastPixels: Buffer | undefined;

  addBitmap(dib: Buffer, pixels?: Buffer): void {
    if (dib.length < 12) return;
    const isCoreHeader = dib.readUInt32LE(0) === 12;
    const width = isCoreHeader ? dib.readUInt16LE(4) : dib.readInt32LE(4);
    const height = isCoreHeader ? dib.readUInt16LE(6) : Math.abs(dib.readInt32LE(8));
    if (width < minBitmapPixels.width || height < minBitmapPixels.height) return;
    // Transparency is made by drawing a bitmap more than once.
    if (this.lastPixels?.equals(pixels ?? dib)) return;
    this.lastPixels = pixels ?? dib;
    this.pictures.push({ open: () => bmpOfDib(dib, pixels) });
  }

  /** A record that is shorter than its fields costs only itself. */
  attempt(play: () => void): void {
    try {
      play();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.isDamaged = true;
    }
  }
}

/** In ems, after a common face without serifs. */
export function guessedWidthOf(text: string): number {
  let width = 0;
  for (const character of text) {
    if (character >= '\u2e80') width += 1;
    else if (/[ijl'|]/.test(character)) width += 0.22;
    else if (/[ ftrI.,:;!()/-]/.test(character)) width += 0.29;
    else if (/[mwMW%@]/.test(character)) width += 0.83;
    else width += /\p{Lu}/u.test(character) ? 0.68 : 0.54;
  }
  return width;
}

/** Maps (x, y) to (ax + cy + e, bx + dy + f). */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const identity: Matrix = [1, 0, 0, 1, 0, 0];

export function matrixAt(bytes: Buffer, offset: number): Matrix {
  const at = (index: number): number => bytes.readFloatLE(offset + 4 * index);
  return [at(0), at(1), at(2), at(3), at(4), at(5)];
}

export function transformed([a, b, c, d, e, f]: Matrix, x: number, y: number): [number, number] {
  return [a * x + c * y + e, b * x + d * y + f];
}

/** Applies `first`, then `second`. */
export function product([a, b, c, d, e, f]: Matrix, second: Matrix): Matrix {
  const linear: Matrix = [second[0], second[1], second[2], second[3], 0, 0];
  return [...transformed(linear, a, b), ...transformed(linear, c, d), ...transformed(second, e, f)];
}

/** Takes a run from the units in which a record states it to those of the device. */
export function onDevice(run: Run, matrix: Matrix): Run {
  const [a, b, c, d] = matrix;
  const [x, y] = transformed(matrix, run.x, run.y);
  // A mirrored axis does not mirror the text.
  const angle = run.angle + (b === 0 ? 0 : Math.atan2(b, a));
  return { ...run, x, y, angle, width: run.width * Math.hypot(a, b), height: run.height * Math.hypot(c, d) };
}
