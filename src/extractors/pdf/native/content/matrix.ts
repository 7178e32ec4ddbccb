import type { Box as PageBox } from '../../source.js';

/**
 * The first value of a field that will hold fractions. V8 stores a field that starts as an integer as one,
 * and at the first fraction throws away all the compiled code that uses it.
 */
export const fraction = 0.5;

/** Maps (x, y) to (ax + cy + e, bx + dy + f). Its methods change it in place. */
export class Matrix {
  a = fraction;
  b = fraction;
  c = fraction;
  d = fraction;
  e = fraction;
  f = fraction;

  constructor() {
    this.set(1, 0, 0, 1, 0, 0);
  }

  set(a: number, b: number, c: number, d: number, e: number, f: number): this {
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
    this.e = e;
    this.f = f;
    return this;
  }

  copy(other: Matrix): this {
    return this.set(other.a, other.b, other.c, other.d, other.e, other.f);
  }

  /** Makes the given transformation apply before this one, as `cm` does. */
  prepend(a: number, b: number, c: number, d: number, e: number, f: number): this {
    return this.set(
      a * this.a + b * this.c,
      a * this.b + b * this.d,
      c * this.a + d * this.c,
      c * this.b + d * this.d,
      this.mapX(e, f),
      this.mapY(e, f),
    );
  }

  /** Takes the six numbers of a `Matrix` entry; anything else is the identity. */
  prependList(numbers: ArrayLike<number>): this {
    if (numbers.length < 6) return this;
    return this.prepend(numbers[0]!, numbers[1]!, numbers[2]!, numbers[3]!, numbers[4]!, numbers[5]!);
  }

  mapX(x: number, y: number): number {
    return x * this.a + y * this.c + this.e;
  }

  mapY(x: number, y: number): number {
    return x * this.b + y * this.d + this.f;
  }

  /** The box on the page around a rectangle of user space. */
  place(rectangle: number[]): PageBox {
    const { minX, minY, maxX, maxY } = this.mapBox(boxOf(rectangle));
    return { left: minX, top: minY, right: maxX, bottom: maxY };
  }

  /** The smallest upright box around the image of a box. */
  mapBox({ minX, minY, maxX, maxY }: Box): Box {
    const xs = [this.mapX(minX, minY), this.mapX(minX, maxY), this.mapX(maxX, minY), this.mapX(maxX, maxY)];
    const ys = [this.mapY(minX, minY), this.mapY(minX, maxY), this.mapY(maxX, minY), this.mapY(maxX, maxY)];
    return { minX: Math.min(...xs), minY: Math.min(...ys), maxX: Math.max(...xs), maxY: Math.max(...ys) };
  }
}

export interface Box {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

/** A rectangle may name any two opposite corners (ISO 32000-1, §7.9.5). */
export function boxOf([x1 = 0, y1 = 0, x2 = 0, y2 = 0]: number[]): Box {
  return { minX: Math.min(x1, x2), minY: Math.min(y1, y2), maxX: Math.max(x1, x2), maxY: Math.max(y1, y2) };
}

export function hasArea(box: Box): boolean {
  return box.maxX > box.minX && box.maxY > box.minY;
}
