// Turns every glyph so that its text runs from left to right.
import type { Glyphs, GlyphStyle } from '../glyphs.js';
import type { Box as Edges } from '../placed.js';
import { Box } from '../piece.js';

/** The text layer of a scan follows the skew of the paper. */
const maxSkewDegrees = 4;
const sameDirectionCosine = 0.99999;
/** Letters along a curve turn by less than 25 degrees each. */
const curveCosine = 0.9;

function angleOf({ directionX, directionY }: GlyphStyle): number {
  const degrees = (Math.atan2(directionY, directionX) * 180) / Math.PI;
  const square = Math.round(degrees / 90) * 90;
  return ((Math.abs(degrees - square) <= maxSkewDegrees ? square : Math.round(degrees)) + 360) % 360;
}

function turned(x: number, y: number, angle: number): [number, number] {
  const cosine = Math.cos((angle * Math.PI) / 180);
  const sine = Math.sin((angle * Math.PI) / 180);
  return [x * cosine + y * sine, y * cosine - x * sine];
}

/** The upright box around another, as text at `angle` sees it. */
export function turnedBox({ left, top, right, bottom }: Edges, angle: number): Box {
  const corners = [
    turned(left, top, angle),
    turned(right, top, angle),
    turned(left, bottom, angle),
    turned(right, bottom, angle),
  ];
  const xs = corners.map(([x]) => x);
  const ys = corners.map(([, y]) => y);
  const box = new Box();
  box.left = Math.min(...xs);
  box.right = Math.max(...xs);
  box.top = Math.min(...ys);
  box.bottom = Math.max(...ys);
  return box;
}

/** Shapes and links say nothing about slanted text. */
export function turnedBoxes<Placed extends Edges>(boxes: Placed[], angle: number): Placed[] {
  if (angle === 0) return boxes;
  return angle % 90 === 0 ? boxes.map((box) => ({ ...box, ...turnedBox(box, angle) })) : [];
}

/** Changes the places of the glyphs, and gives the angle in degrees by which each style was turned. */
export function turnUpright(glyphs: Glyphs): Int16Array {
  const { styles } = glyphs;
  const isUpright = styles.every((style) => style.directionX > sameDirectionCosine);
  return isUpright ? new Int16Array(styles.length) : turnGlyphs(glyphs);
}

function turnGlyphs(glyphs: Glyphs): Int16Array {
  const { xs, ys, advances, styleIndexes, styles } = glyphs;
  const angles = Int16Array.from(styles, angleOf);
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
    isOnCurve &&= distance < advances[index - 1]! + 0.6 * styles[styleIndex]!.size;
    if (isOnCurve) {
      angles[styleIndex] = angles[lastStyleIndex]!;
      xs[index] = xs[index - 1]! + distance;
      ys[index] = ys[index - 1]!;
    } else if (angles[styleIndex] !== 0) {
      [xs[index], ys[index]] = turned(x, y, angles[styleIndex]!);
    }
    lastX = x;
    lastY = y;
  }
  return angles;
}

function bends(from: GlyphStyle, to: GlyphStyle): boolean {
  const cosine = from.directionX * to.directionX + from.directionY * to.directionY;
  return cosine > curveCosine && cosine < sameDirectionCosine;
}
