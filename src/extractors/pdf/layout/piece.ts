/**
 * Words that stand together on one baseline: a printed line of a column, or a line of a table's cell.
 * Places are in points, turned so that the text is upright and mirrored on a right-to-left page.
 */
export interface Piece {
  text: string;
  left: number;
  right: number;
  baseline: number;
  /** The em of most of its glyphs. Tolerances throughout the layout are multiples of it. */
  size: number;
  bold: boolean;
  /** At least its first letter is bold. */
  opensBold: boolean;
  /** Tells whether the word would have fitted on the line before. */
  firstWordWidth: number;
}

export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Double spacing is about 2.4 em from baseline to baseline. */
export const maxLinePitch = 2.8;

export function boxOf(pieces: Piece[]): Box {
  const box = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (const { left, right, baseline, size } of pieces) {
    box.left = Math.min(box.left, left);
    box.right = Math.max(box.right, right);
    box.top = Math.min(box.top, baseline - 0.7 * size);
    box.bottom = Math.max(box.bottom, baseline + 0.15 * size);
  }
  return box;
}

type Span = Pick<Box, 'left' | 'right'>;

export function widthOf({ left, right }: Span): number {
  return right - left;
}

/** Negative by the distance between them where they do not overlap. */
export function overlapOf(a: Span, b: Span): number {
  return Math.min(a.right, b.right) - Math.max(a.left, b.left);
}

export function isOnSameLine(a: Piece, b: Piece): boolean {
  return Math.abs(a.baseline - b.baseline) < 0.45 * Math.max(a.size, b.size);
}

/** Whether `lower` could be the next line of the same column. */
export function isUnder(upper: Piece, lower: Piece): boolean {
  const pitch = lower.baseline - upper.baseline;
  return (
    pitch > 0.5 * Math.min(upper.size, lower.size) &&
    pitch < maxLinePitch * Math.max(upper.size, lower.size) &&
    overlapOf(upper, lower) > 0
  );
}

export function hasSameSize(a: Piece, b: Piece): boolean {
  return Math.abs(a.size - b.size) <= 0.08 * Math.max(a.size, b.size);
}

/** Two pieces of one line as one, in the type of the longer. */
export function joinPieces(first: Piece, separator: string, second: Piece): Piece {
  const main = first.text.length > second.text.length ? first : second;
  return {
    text: first.text + separator + second.text,
    left: first.left,
    right: second.right,
    baseline: main.baseline,
    size: main.size,
    bold: main.bold,
    opensBold: first.opensBold,
    firstWordWidth: first.firstWordWidth,
  };
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[(values.length - 1) >> 1] ?? 0;
}

export function countOf<Item>(items: Item[], test: (item: Item, index: number) => boolean): number {
  let count = 0;
  for (let index = 0; index < items.length; index++) if (test(items[index]!, index)) count++;
  return count;
}
