import { sortedBy } from './sorting.js';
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
 * A pass never changes the pieces that it is given.
 */
export class Piece {
  text = '';
  // Measures start as fractions. V8 would take whole numbers as a promise, and compile all that uses them twice.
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

/** In em: how far the ink of a line reaches above and below its baseline, and the middle of its small letters. */
export const ascent = 0.7;
const descent = 0.15;
export const middleHeight = 0.3;
/** In em. A superscript is raised less than this, and the next line lies further off. */
export const maxLineShift = 0.45;
/** In em, from baseline to baseline. Single spacing is about 1.2 and seldom over 1.7; double spacing is about 2.4. */
const minLinePitch = 0.5;
export const maxSinglePitch = 1.7;
export const maxLinePitch = 2.8;
/** In em: about three words. Nothing narrower is a column of prose. */
export const minColumnWidth = 7;
/** A step between two sizes of type, as from 10 points to 9, is larger than this share. */
export const sizeTolerance = 0.08;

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
      this.top = Math.min(this.top, baseline - ascent * size);
      this.bottom = Math.max(this.bottom, baseline + descent * size);
    }
    return this;
  }
}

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
  return Math.abs(a.baseline - b.baseline) < maxLineShift * Math.max(a.size, b.size);
}

/** Whether `lower` could be the next line of the same column. */
export function isUnder(upper: Piece, lower: Piece): boolean {
  const pitch = lower.baseline - upper.baseline;
  return (
    pitch > minLinePitch * Math.min(upper.size, lower.size) &&
    pitch < maxLinePitch * Math.max(upper.size, lower.size) &&
    Math.min(upper.right, lower.right) > Math.max(upper.left, lower.left)
  );
}

export function hasSameSize(a: Piece, b: Piece): boolean {
  return Math.abs(a.size - b.size) <= sizeTolerance * Math.max(a.size, b.size);
}

export function fromLeft<Placed extends Span>(items: Placed[]): Placed[] {
  return items.length < 2 ? items : sortedBy(items, ({ left }) => left);
}

/** The printed lines from the top, each from left to right. */
export function linesOf(pieces: Piece[]): Piece[][] {
  const fromTop = sortedBy(pieces, ({ baseline }) => baseline);
  const lines: Piece[][] = [];
  for (let start = 0, end = 1; start < fromTop.length; start = end++) {
    while (end < fromTop.length && isOnSameLine(fromTop[start]!, fromTop[end]!)) end++;
    lines.push(fromLeft(fromTop.slice(start, end)));
  }
  return lines;
}

export function changed(piece: Piece, changes: Partial<Piece>): Piece {
  return Object.assign(new Piece(), piece, changes);
}

export function shifted(links: readonly LinkedText[], offset: number): readonly LinkedText[] {
  if (links.length === 0) return links;
  return links.map(({ start, end, target }) => ({ start: start + offset, end: end + offset, target }));
}

/** Two pieces of a line as one, in the type of the longer. */
export function joined(first: Piece, separator: string, next: Piece): Piece {
  const longer = next.text.length >= first.text.length ? next : first;
  const piece = new Piece();
  piece.text = first.text + separator + next.text;
  piece.left = first.left;
  piece.right = next.right;
  piece.baseline = longer.baseline;
  piece.size = longer.size;
  piece.bold = longer.bold;
  piece.heading = longer.heading;
  piece.opensBold = first.opensBold;
  piece.firstWordWidth = first.firstWordWidth;
  const nextLinks = shifted(next.links, first.text.length + separator.length);
  piece.links = nextLinks.length === 0 ? first.links : first.links.concat(nextLinks);
  return piece;
}

/** Sizes that agree to a tenth of a point are one. */
const stepsInPoint = 10;

/** The size of type that most characters have. */
export function commonestSize<Item extends { size: number }>(
  items: Item[],
  lengthOf: (item: Item) => number,
): number {
  const lengths = new Map<number, number>();
  let commonest = 0;
  let most = 0;
  for (let start = 0, end = 0; start < items.length; start = end) {
    const { size } = items[start]!;
    const steps = Math.round(size * stepsInPoint);
    let length = lengths.get(steps) ?? 0;
    do length += lengthOf(items[end++]!);
    while (end < items.length && items[end]!.size === size);
    lengths.set(steps, length);
    if (length <= most) continue;
    commonest = size;
    most = length;
  }
  return commonest;
}
