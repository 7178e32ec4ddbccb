// Turns every glyph so that its text runs from left to right.
import type { Glyphs, GlyphStyle } from '../glyphs.js';
import type { Box as Edges } from '../placed.js';
import { Box } from '../piece.js';

/** The text layer of a scan follows the skew of the paper. */
const maxSkewDegrees = 4;
const sameDirectionCosine = 0.99999;
/** Letters along a curve turn by less than 25 degrees each. */
const curveCosine = 0.9;
/** In em. A glyph that stands further from the one before is not on its curve. */
const maxGapOnCurve = 0.6;

export interface UprightGlyphs {
  glyphs: Glyphs;
  /** The angle in degrees by which each style was turned. Absent where none was. */
  angles?: number[];
}

function angleOf({ directionX, directionY }: GlyphStyle): number {
  const degrees = (Math.atan2(directionY, directionX) * 180) / Math.PI;
  const square = Math.round(degrees / 90) * 90;
  return ((Math.abs(degrees - square) <= maxSkewDegrees ? square : Math.round(degrees)) + 360) % 360;
}

function turned(x: number, y: number, angle: number): { x: number; y: number } {
  const cosine = Math.cos((angle * Math.PI) / 180);
  const sine = Math.sin((angle * Math.PI) / 180);
  return { x: x * cosine + y * sine, y: y * cosine - x * sine };
}

/** The upright box around another, as text at `angle` sees it. */
export function turnedBox({ left, top, right, bottom }: Edges, angle: number): Box {
  const box = new Box();
  for (let corner = 0; corner < 4; corner++) {
    const { x, y } = turned(corner < 2 ? left : right, corner % 2 === 0 ? top : bottom, angle);
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.top = Math.min(box.top, y);
    box.bottom = Math.max(box.bottom, y);
  }
  return box;
}

/** Shapes and links say nothing about slanted text. */
export function turnedBoxes<Placed extends Edges>(boxes: Placed[], angle: number): Placed[] {
  if (angle === 0) return boxes;
  return angle % 90 === 0 ? boxes.map((box) => ({ ...box, ...turnedBox(box, angle) })) : [];
}

export function turnUpright(glyphs: Glyphs): UprightGlyphs {
  return glyphs.styles.every((style) => style.directionX > sameDirectionCosine)
    ? { glyphs }
    : turnedCopyOf(glyphs);
}

function turnedCopyOf(drawn: Glyphs): UprightGlyphs {
  const glyphs = drawn.copy();
  const { xs, ys, advances, styleIndexes, styles } = glyphs;
  const angles = styles.map(angleOf);
  let lastX = NaN;
  let lastY = NaN;
  let isOnCurve = false;
  for (let index = 0; index < glyphs.count; index++) {
    const styleIndex = styleIndexes[index]!;
    const lastStyleIndex = styleIndexes[Math.max(index - 1, 0)]!;
    const x = xs[index]!;
    const y = ys[index]!;
    if (styleIndex !== lastStyleIndex) isOnCurve = bends(styles[lastStyleIndex]!, styles[styleIndex]!);
    const distance: number = isOnCurve ? Math.hypot(x - lastX, y - lastY) : 0;
    isOnCurve &&= distance < advances[index - 1]! + maxGapOnCurve * styles[styleIndex]!.size;
    if (isOnCurve) {
      angles[styleIndex] = angles[lastStyleIndex]!;
      xs[index] = xs[index - 1]! + distance;
      ys[index] = ys[index - 1]!;
    } else if (angles[styleIndex] !== 0) {
      ({ x: xs[index], y: ys[index] } = turned(x, y, angles[styleIndex]!));
    }
    lastX = x;
    lastY = y;
  }
  return { glyphs, angles };
}

function bends(from: GlyphStyle, to: GlyphStyle): boolean {
  const cosine = from.directionX * to.directionX + from.directionY * to.directionY;
  return cosine > curveCosine && cosine < sameDirectionCosine;
}
