import { boxOfText, type Glyphs } from '../../../layout/glyphs.js';
import type { Box, PageFacts } from '../source.js';

/** Cells across the page's longer side: about 3 points each on A4. */
const cellsAcross = 280;
/** In points. Larger text may be a watermark, which says nothing of the smaller print under it. */
const maxTextSize = 32;
/** In points: kerning, and a small part of a cell. */
const maxTouchingGap = 0.3;
const cell = { underText: 1, underLargeText: 2 };

/** Where on a page there is real text. */
export class Cover {
  private readonly cells = new Uint8Array(cellsAcross * cellsAcross);
  private readonly cellsInPoint: number;

  constructor(glyphs: Glyphs, { width, height }: PageFacts) {
    this.cellsInPoint = cellsAcross / Math.max(width, height);
    const { xs, ys, advances, styleIndexes, styles, count } = glyphs;
    for (let first = 0, end = 1; first < count; first = end++) {
      const style = styles[styleIndexes[first]!]!;
      // Upright glyphs that touch are marked as one.
      let length = advances[first]!;
      for (; end < count && style.directionX === 1 && touchesPrevious(glyphs, end); end++)
        length = Math.max(length, xs[end]! + advances[end]! - xs[first]!);
      const kind = style.size > maxTextSize ? cell.underLargeText : cell.underText;
      this.mark(boxOfText(xs[first]!, ys[first]!, length, style), kind);
    }
  }

  /** From 0 to 1. What is off the page counts as covered, since nobody sees it. */
  shareOf(box: Box, text: 'small' | 'any'): number {
    const { left, top, right, bottom } = this.cellsOf(box);
    if (!(right > left && bottom > top)) return 1;
    const kinds = text === 'any' ? cell.underText | cell.underLargeText : cell.underText;
    let covered = 0;
    for (let row = top; row < bottom; row++)
      for (let column = left; column < right; column++)
        if (this.cells[row * cellsAcross + column]! & kinds) covered++;
    return covered / ((right - left) * (bottom - top));
  }

  covers(box: Box): boolean {
    const isLarge = Math.min(box.right - box.left, box.bottom - box.top) > maxTextSize / 2;
    return this.shareOf(box, isLarge ? 'any' : 'small') > 0.5;
  }

  private mark(box: Box, kind: number): void {
    const { left, top, right, bottom } = this.cellsOf(box);
    for (let row = top; row < bottom; row++)
      for (let column = left; column < right; column++) this.cells[row * cellsAcross + column]! |= kind;
  }

  private cellsOf({ left, top, right, bottom }: Box): Box {
    const scale = this.cellsInPoint;
    return {
      left: Math.max(Math.floor(left * scale), 0),
      top: Math.max(Math.floor(top * scale), 0),
      right: Math.min(Math.ceil(right * scale), cellsAcross),
      bottom: Math.min(Math.ceil(bottom * scale), cellsAcross),
    };
  }
}

function touchesPrevious({ xs, ys, advances, styleIndexes }: Glyphs, index: number): boolean {
  const step = xs[index]! - xs[index - 1]!;
  const isInLine = styleIndexes[index] === styleIndexes[index - 1] && ys[index] === ys[index - 1];
  return isInLine && step >= 0 && step < advances[index - 1]! + maxTouchingGap;
}

export function areaOf({ left, top, right, bottom }: Box): number {
  return Math.max(right - left, 0) * Math.max(bottom - top, 0);
}

export function boxAround(boxes: Box[]): Box {
  return boxes.reduce((a, b) => ({
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  }));
}

export function intersectionOf(a: Box, b: Box): Box {
  return {
    left: Math.max(a.left, b.left),
    top: Math.max(a.top, b.top),
    right: Math.min(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
  };
}

export function widened({ left, top, right, bottom }: Box, by: number): Box {
  return { left: left - by, top: top - by, right: right + by, bottom: bottom + by };
}

export function boxOfPage({ width, height }: PageFacts): Box {
  return { left: 0, top: 0, right: width, bottom: height };
}

/** Takes a box in the pixels of a picture, and where that picture lies on the page. */
export function boxOnPage(box: Box, picture: { width: number; height: number }, place: Box): Box {
  const scaleX = (place.right - place.left) / picture.width;
  const scaleY = (place.bottom - place.top) / picture.height;
  return {
    left: place.left + box.left * scaleX,
    top: place.top + box.top * scaleY,
    right: place.left + box.right * scaleX,
    bottom: place.top + box.bottom * scaleY,
  };
}
