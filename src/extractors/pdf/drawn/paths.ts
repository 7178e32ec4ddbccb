// Sorts the paths of a page into those that bear on its text: rules, filled cells and letters drawn as outlines.
import type { Box } from '../../../layout/placed.js';
import { doubled } from './doubled.js';

/** More than any table has. */
const maxShapes = 5000;
/** Several times the letters of a page in small print. */
const maxContours = 30_000;
/** In points: a line that climbs less than this is level. */
const maxSlant = 0.5;
/** From a dot in small print to the capital of a title, in points. */
const minContourSize = 0.5;
const maxContourSize = 72;
/** A filled outline of more straight sides than a bar or an arrow has, such as an E, counts as curved. */
const maxPlainSides = 8;
/** Borders are often drawn in bits, and curves as many short lines. A bit has a side, and a gap, under this. */
const maxBitSize = 1.5;
const rectangleCorners = 4;
const maxPoints = 1 << 19;

/** How a path comes to a point. Only the end of a curve counts: a letter has a point at each of its extremes. */
export const steps = { move: 0, line: 1, curve: 2 };
const { move, line, curve } = steps;

/** Maps (x, y) to (ax + cy + e, bx + dy + f), in the coordinates of the glyphs. */
export type Transform = Record<'a' | 'b' | 'c' | 'd' | 'e' | 'f', number>;

/** Most paths only clip, so points are merely noted until their path is painted. */
export class Paths {
  private contours: Box[] = [];
  private shapes: Box[] = [];

  /** The path in hand, on the page, in columns. */
  private count = 0;
  private steps = new Uint8Array(256);
  private xs = new Float32Array(256);
  private ys = new Float32Array(256);
  private subpathStart = 0;

  /** For the next page. */
  clear(): void {
    this.contours = [];
    this.shapes = [];
    this.discard();
  }

  get foundCount(): number {
    return this.shapes.length + this.contours.length;
  }

  found(): { shapes: Box[]; contours: Box[] } {
    return {
      shapes: this.shapes.length > maxShapes ? [] : this.shapes.slice(),
      contours: this.contours.slice(),
    };
  }

  /** Takes the point that `numbers` has at `index`, in user space. */
  add(
    step: number,
    numbers: Float64Array | Float32Array,
    index: number,
    { a, b, c, d, e, f }: Transform,
  ): void {
    const point = this.next(step);
    const x = numbers[index]!;
    const y = numbers[index + 1]!;
    this.xs[point] = x * a + y * c + e;
    this.ys[point] = x * b + y * d + f;
  }

  /** Takes a corner, the width and the height. */
  addRectangle(numbers: Float64Array, { a, b, c, d, e, f }: Transform): void {
    for (let corner = 0; corner <= rectangleCorners; corner++) {
      const point = this.next(corner === 0 ? move : line);
      const x = numbers[0]! + (corner === 1 || corner === 2 ? numbers[2]! : 0);
      const y = numbers[1]! + (corner === 2 || corner === 3 ? numbers[3]! : 0);
      this.xs[point] = x * a + y * c + e;
      this.ys[point] = x * b + y * d + f;
    }
  }

  close(): void {
    if (this.count === 0) return;
    const point = this.next(line);
    this.xs[point] = this.xs[this.subpathStart]!;
    this.ys[point] = this.ys[this.subpathStart]!;
  }

  discard(): void {
    this.count = this.subpathStart = 0;
  }

  /** A white rectangle only clears the paper, while white letters may stand on a dark ground. */
  paint(strokes: boolean, fills: boolean, isWhite: boolean): void {
    const { steps, count } = this;
    if (strokes) this.findRules();
    for (let start = 0, end = 1; fills && start < count; start = end++) {
      while (end < count && steps[end] !== move) end++;
      this.findFilled(start, end, isWhite);
    }
    this.discard();
  }

  /** A rule is a box without thickness. */
  private findRules(): void {
    const { steps, xs, ys, shapes } = this;
    for (let point = 1; point < this.count && shapes.length <= maxShapes; point++) {
      const width = Math.abs(xs[point]! - xs[point - 1]!);
      const height = Math.abs(ys[point]! - ys[point - 1]!);
      const isLevel = height < maxSlant;
      if (steps[point] !== line || isLevel === width < maxSlant) continue;
      const left = Math.min(xs[point]!, xs[point - 1]!);
      const top = Math.min(ys[point]!, ys[point - 1]!);
      const right = isLevel ? Math.max(xs[point]!, xs[point - 1]!) : left;
      const bottom = isLevel ? top : Math.max(ys[point]!, ys[point - 1]!);
      this.addShape({ left, top, right, bottom });
    }
  }

  private findFilled(start: number, end: number, isWhite: boolean): void {
    const { steps, xs, ys } = this;
    let left = xs[start]!;
    let top = ys[start]!;
    let right = left;
    let bottom = top;
    let isCurved = end - start - 1 > maxPlainSides;
    let isSlanted = false;
    for (let point = start + 1; point < end; point++) {
      const x = xs[point]!;
      const y = ys[point]!;
      left = Math.min(left, x);
      top = Math.min(top, y);
      right = Math.max(right, x);
      bottom = Math.max(bottom, y);
      isCurved ||= steps[point] === curve;
      isSlanted ||= Math.abs(x - xs[point - 1]!) >= maxSlant && Math.abs(y - ys[point - 1]!) >= maxSlant;
    }
    if (isCurved) {
      const size = Math.max(right - left, bottom - top);
      const isLetterSized = size >= minContourSize && size <= maxContourSize;
      if (isLetterSized && this.contours.length < maxContours)
        this.contours.push({ left, top, right, bottom });
      return;
    }
    // A rectangle may come back to its first corner, and then be closed as well.
    const hasFourCorners = end - start >= rectangleCorners && end - start <= rectangleCorners + 2;
    if (hasFourCorners && !isSlanted && !isWhite) this.addShape({ left, top, right, bottom });
  }

  /** A bit that goes on with the last line lengthens it. One that nothing goes on with gives way to the next shape. */
  private addShape(shape: Box): void {
    const { shapes } = this;
    if (shapes.length > maxShapes) return;
    const last = shapes.at(-1);
    if (last) {
      const isLow = last.bottom - last.top < maxBitSize;
      const isNarrow = last.right - last.left < maxBitSize;
      const sharesRow = shape.top === last.top && shape.bottom === last.bottom;
      const sharesColumn = shape.left === last.left && shape.right === last.right;
      if (isLow && sharesRow && Math.abs(shape.left - last.right) < maxBitSize) {
        last.right = Math.max(last.right, shape.right);
        return;
      }
      if (isNarrow && sharesColumn && Math.abs(shape.top - last.bottom) < maxBitSize) {
        last.bottom = Math.max(last.bottom, shape.bottom);
        return;
      }
      if (isLow && isNarrow) shapes.pop();
    }
    shapes.push(shape);
  }

  /** Gives the place of a new point. Read the columns after the call: it may replace them. */
  private next(step: number): number {
    if (this.count === this.steps.length) this.grow();
    if (step === move) this.subpathStart = this.count;
    this.steps[this.count] = step;
    return this.count++;
  }

  private grow(): void {
    if (this.count >= maxPoints) return this.discard();
    this.steps = doubled(this.steps);
    this.xs = doubled(this.xs);
    this.ys = doubled(this.ys);
  }
}
