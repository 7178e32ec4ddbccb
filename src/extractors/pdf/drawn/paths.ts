// Sorts the paths of a page into those that bear on its text: rules, filled cells and letters drawn as outlines.
import { filledFrom } from '../../../layout/glyphs.js';
import type { Box, Shape } from '../source.js';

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
const rectangleCorners = 4;
const maxPoints = 1 << 20;

/** How a path comes to a point. Only the end of a curve counts: a letter has a point at each of its extremes. */
export const steps = { move: 0, line: 1, curve: 2 };
const { move, line, curve } = steps;

/** Maps (x, y) to (ax + cy + e, bx + dy + f), in the coordinates of the glyphs. */
export type Transform = Record<'a' | 'b' | 'c' | 'd' | 'e' | 'f', number>;

/** Most paths only clip, so points are merely noted until their path is painted. */
export class Paths {
  contours: Box[] = [];
  private shapes: Shape[] = [];

  /** The path in hand, in columns. */
  private count = 0;
  private steps = new Uint8Array(256);
  private xs = new Float64Array(256);
  private ys = new Float64Array(256);
  private subpathStart = 0;

  startPage(): void {
    this.discard();
    this.contours = [];
    this.shapes = [];
  }

  get foundCount(): number {
    return this.shapes.length + this.contours.length;
  }

  foundShapes(): Shape[] {
    return this.shapes.length > maxShapes ? [] : this.shapes;
  }

  /** Takes the point that `numbers` has at `index`, in user space. */
  add(step: number, numbers: Float64Array | Float32Array, index: number): void {
    const point = this.next(step);
    this.xs[point] = numbers[index]!;
    this.ys[point] = numbers[index + 1]!;
  }

  /** Takes a corner, the width and the height. */
  addRectangle(numbers: Float64Array): void {
    for (let corner = 0; corner <= rectangleCorners; corner++) {
      const point = this.next(corner === 0 ? move : line);
      this.xs[point] = numbers[0]! + (corner === 1 || corner === 2 ? numbers[2]! : 0);
      this.ys[point] = numbers[1]! + (corner === 2 || corner === 3 ? numbers[3]! : 0);
    }
  }

  close(): void {
    const point = this.next(line);
    this.xs[point] = this.xs[this.subpathStart]!;
    this.ys[point] = this.ys[this.subpathStart]!;
  }

  discard(): void {
    this.count = this.subpathStart = 0;
  }

  /** A white rectangle only clears the paper, while white letters may stand on a dark ground. */
  paint({ a, b, c, d, e, f }: Transform, strokes: boolean, fills: boolean, isWhite: boolean): void {
    const { steps, xs, ys, count } = this;
    for (let point = 0; point < count; point++) {
      const x = xs[point]!;
      xs[point] = x * a + ys[point]! * c + e;
      ys[point] = x * b + ys[point]! * d + f;
    }
    if (strokes) this.findRules();
    for (let start = 0, end = 1; fills && start < count; start = end++) {
      while (end < count && steps[end] !== move) end++;
      this.findFilled(start, end, isWhite);
    }
    this.discard();
  }

  private findRules(): void {
    const { steps, xs, ys, shapes } = this;
    for (let point = 1; point < this.count && shapes.length <= maxShapes; point++) {
      const width = Math.abs(xs[point]! - xs[point - 1]!);
      const height = Math.abs(ys[point]! - ys[point - 1]!);
      const isLevel = height < maxSlant;
      if (steps[point] !== line || isLevel === width < maxSlant) continue;
      const left = Math.min(xs[point]!, xs[point - 1]!);
      const top = Math.min(ys[point]!, ys[point - 1]!);
      const right = isLevel ? left + width : left;
      shapes.push({ left, top, right, bottom: isLevel ? top : top + height, isFilled: false });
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
    if (hasFourCorners && !isSlanted && !isWhite && this.shapes.length <= maxShapes)
      this.shapes.push({ left, top, right, bottom, isFilled: true });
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
    this.steps = filledFrom(this.steps, new Uint8Array(this.count * 2));
    this.xs = filledFrom(this.xs, new Float64Array(this.count * 2));
    this.ys = filledFrom(this.ys, new Float64Array(this.count * 2));
  }
}
