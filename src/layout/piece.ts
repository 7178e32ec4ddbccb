import type { TaggedSpan } from './placed.js';

/** A range of a piece's text. */
export interface LinkedText {
  start: number;
  end: number;
  target: string;
}

export const noLinks: readonly LinkedText[] = [];

/** What the tags or the outline say. The pieces of one heading share the object. */
export interface StatedHeading {
  level: number;
}

/**
 * Words that stand together on one baseline: a printed line of a column, or a line of a table's cell.
 * Places are in points, turned so that the text is upright and mirrored on a right-to-left page.
 */
export class Piece {
  text = '';
  left = NaN;
  right = NaN;
  baseline = NaN;
  /** The em of most of its glyphs. Tolerances throughout the layout are multiples of it. */
  size = NaN;
  bold = false;
  /** At least its first letter is bold. */
  opensBold = false;
  /** Tells whether the word would have fitted on the line before. */
  firstWordWidth = NaN;
  /** Its first letter is a large initial. */
  hasInitial = false;
  links = noLinks;
  heading: StatedHeading | undefined = undefined;
  cell: TaggedSpan['cell'] = undefined;
  /** Set on a piece without text that stands in for a whole table. */
  table: { rows: Piece[][][]; box: Box } | undefined = undefined;
}

export function shifted(links: readonly LinkedText[], offset: number): readonly LinkedText[] {
  if (links.length === 0) return links;
  return links.map(({ start, end, target }) => ({ start: start + offset, end: end + offset, target }));
}

/**
 * The shapes of the layout are classes whose measures start as fractions. V8 would otherwise take the first
 * whole numbers as a promise, and compile all that uses them a second time.
 */
export class Box {
  left = Infinity;
  right = -Infinity;
  top = Infinity;
  bottom = -Infinity;

  add(pieces: Piece[]): this {
    for (let index = 0; index < pieces.length; index++) {
      const { left, right, baseline, size } = pieces[index]!;
      this.left = Math.min(this.left, left);
      this.right = Math.max(this.right, right);
      this.top = Math.min(this.top, baseline - 0.7 * size);
      this.bottom = Math.max(this.bottom, baseline + 0.15 * size);
    }
    return this;
  }
}

/** Double spacing is about 2.4 em from baseline to baseline. */
export const maxLinePitch = 2.8;

export function boxOf(pieces: Piece[]): Box {
  return new Box().add(pieces);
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

/** Adds the next piece of its line to `piece`, which takes the type of the longer. */
export function appendPiece(piece: Piece, separator: string, next: Piece): Piece {
  if (next.text.length >= piece.text.length) {
    piece.baseline = next.baseline;
    piece.size = next.size;
    piece.bold = next.bold;
    piece.heading = next.heading;
  }
  if (next.links.length > 0)
    piece.links = piece.links.concat(shifted(next.links, piece.text.length + separator.length));
  piece.text += separator + next.text;
  piece.right = next.right;
  return piece;
}

export function median(values: ArrayLike<number>): number {
  return new Float64Array(values).sort()[(values.length - 1) >> 1] ?? 0;
}

export function countOf<Item>(items: Item[], test: (item: Item, index: number) => boolean): number {
  let count = 0;
  for (let index = 0; index < items.length; index++) if (test(items[index]!, index)) count++;
  return count;
}
