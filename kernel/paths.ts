// Sorts the paths of a page into those that bear on its text: rules, filled cells and letters drawn as outlines.
import { state } from './state';

/** More than any table has. */
export const maxShapes = 5000;
/** Several times the letters of a page in small print. */
const maxContours = 30_000;
/** In points: a line that climbs less than this is level. */
const maxSlant = 0.5;
/** From a dot in small print to the capital of a title, in points. */
const minContourSize = 0.5;
const maxContourSize = 72.0;
/** A filled outline of more straight sides than a bar or an arrow has, such as an E, counts as curved. */
const maxPlainSides = 8;
/** Borders are often drawn in bits, and curves as many short lines. A bit has a side, and a gap, under this. */
const maxBitSize = 1.5;
const rectangleCorners = 4;
const maxPoints = 1 << 19;

/** How a path comes to a point. Only the end of a curve counts: a letter has a point at each of its extremes. */
export const enum Step {
  move,
  line,
  curve,
}

/** On the page. */
@unmanaged
class Point {
  x: f32;
  y: f32;
  step: Step;
}

const points = heap.alloc(maxPoints * offsetof<Point>());
let pointCount = 0;
let subpathStart = 0;

@unmanaged
class Box {
  left: f32;
  top: f32;
  right: f32;
  bottom: f32;

  set(left: f32, top: f32, right: f32, bottom: f32): void {
    this.left = left;
    this.top = top;
    this.right = right;
    this.bottom = bottom;
  }
}

/** Lists of boxes. There is room for one shape more than may be kept. */
const boxBytes = <i32>offsetof<Box>();
export const shapes = heap.alloc((maxShapes + 1) * boxBytes);
export const contours = heap.alloc(maxContours * boxBytes);
export let shapeCount = 0;
export let contourCount = 0;

function pointAt(index: i32): Point {
  return changetype<Point>(points + index * offsetof<Point>());
}

function boxAt(list: usize, index: i32): Box {
  return changetype<Box>(list + index * boxBytes);
}

/** A bit that goes on with the last line lengthens it. One that nothing goes on with gives way to the next shape. */
function addShape(left: f32, top: f32, right: f32, bottom: f32): void {
  if (shapeCount > maxShapes) return;
  if (shapeCount > 0) {
    const last = boxAt(shapes, shapeCount - 1);
    const isLow = last.bottom - last.top < maxBitSize;
    const isNarrow = last.right - last.left < maxBitSize;
    if (isLow && top === last.top && bottom === last.bottom && abs(left - last.right) < maxBitSize) {
      last.right = max(last.right, right);
      return;
    }
    if (isNarrow && left === last.left && right === last.right && abs(top - last.bottom) < maxBitSize) {
      last.bottom = max(last.bottom, bottom);
      return;
    }
    if (isLow && isNarrow) shapeCount--;
  }
  boxAt(shapes, shapeCount++).set(left, top, right, bottom);
}

export function clearPaths(): void {
  shapeCount = contourCount = 0;
  discardPath();
}

export function discardPath(): void {
  pointCount = subpathStart = 0;
}

function append(step: Step, x: f32, y: f32): void {
  if (pointCount === maxPoints) discardPath();
  if (step === Step.move) subpathStart = pointCount;
  const point = pointAt(pointCount++);
  point.x = x;
  point.y = y;
  point.step = step;
}

/** Takes a point in user space. */
export function addPoint(step: Step, x: f64, y: f64): void {
  append(step, <f32>(x * state.a + y * state.c + state.e), <f32>(x * state.b + y * state.d + state.f));
}

export function addRectangle(x: f64, y: f64, width: f64, height: f64): void {
  addPoint(Step.move, x, y);
  addPoint(Step.line, x + width, y);
  addPoint(Step.line, x + width, y + height);
  addPoint(Step.line, x, y + height);
  closePath();
}

export function closePath(): void {
  if (pointCount > 0) append(Step.line, pointAt(subpathStart).x, pointAt(subpathStart).y);
}

/** A white rectangle only clears the paper, while white letters may stand on a dark ground. */
export function paintPath(strokes: bool, fills: bool, isWhite: bool): void {
  if (strokes) findRules();
  for (let start = 0, end = 1; fills && start < pointCount; start = end++) {
    while (end < pointCount && pointAt(end).step !== Step.move) end++;
    findFilled(start, end, isWhite);
  }
  discardPath();
}

/** A rule is a box without thickness. */
function findRules(): void {
  for (let index = 1; index < pointCount; index++) {
    const from = pointAt(index - 1);
    const to = pointAt(index);
    const isLevel = abs(to.y - from.y) < maxSlant;
    const isUpright = abs(to.x - from.x) < maxSlant;
    if (to.step !== Step.line || isLevel === isUpright) continue;
    const left = min(from.x, to.x);
    const top = min(from.y, to.y);
    addShape(left, top, isLevel ? max(from.x, to.x) : left, isLevel ? top : max(from.y, to.y));
  }
}

function findFilled(start: i32, end: i32, isWhite: bool): void {
  let left = pointAt(start).x;
  let top = pointAt(start).y;
  let right = left;
  let bottom = top;
  let isCurved = end - start - 1 > maxPlainSides;
  let isSlanted = false;
  for (let index = start + 1; index < end; index++) {
    const from = pointAt(index - 1);
    const to = pointAt(index);
    left = min(left, to.x);
    top = min(top, to.y);
    right = max(right, to.x);
    bottom = max(bottom, to.y);
    if (to.step === Step.curve) isCurved = true;
    if (abs(to.x - from.x) >= maxSlant && abs(to.y - from.y) >= maxSlant) isSlanted = true;
  }
  const size = max(right - left, bottom - top);
  if (isCurved) {
    if (size >= minContourSize && size <= maxContourSize && contourCount < maxContours)
      boxAt(contours, contourCount++).set(left, top, right, bottom);
    return;
  }
  // A rectangle may come back to its first corner, and then be closed as well.
  const hasFourCorners = end - start >= rectangleCorners && end - start <= rectangleCorners + 2;
  if (hasFourCorners && !isSlanted && !isWhite) addShape(left, top, right, bottom);
}
