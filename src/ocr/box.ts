/** In pixels. The right and bottom edges are outside. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export function widthOf(box: Box): number {
  return box.right - box.left;
}

export function heightOf(box: Box): number {
  return box.bottom - box.top;
}

export function centreOf({ left, top, right, bottom }: Box): { x: number; y: number } {
  return { x: (left + right) / 2, y: (top + bottom) / 2 };
}

export function holdsCentreOf(box: Box, other: Box): boolean {
  const [x, y] = [(other.left + other.right) / 2, (other.top + other.bottom) / 2];
  return x >= box.left && x < box.right && y >= box.top && y < box.bottom;
}

export function extend(box: Box, other: Box): void {
  box.left = Math.min(box.left, other.left);
  box.top = Math.min(box.top, other.top);
  box.right = Math.max(box.right, other.right);
  box.bottom = Math.max(box.bottom, other.bottom);
}

/** There must be one at least. */
export function boxAround(boxes: Box[]): Box {
  const { left, top, right, bottom } = boxes[0]!;
  const around = { left, top, right, bottom };
  for (const box of boxes) extend(around, box);
  return around;
}

/** The area that the two share. */
export function overlapOf(a: Box, b: Box): number {
  const width = Math.min(a.right, b.right) - Math.max(a.left, b.left);
  const height = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
  return Math.max(width, 0) * Math.max(height, 0);
}

export function scaledBox({ left, top, right, bottom }: Box, scale: number): Box {
  const scaled = (length: number): number => Math.round(length * scale);
  return { left: scaled(left), top: scaled(top), right: scaled(right), bottom: scaled(bottom) };
}

/** Rows become columns. */
export function swappedBox({ left, top, right, bottom }: Box): Box {
  return { left: top, top: left, right: bottom, bottom: right };
}

/** The value that this share of them does not exceed; 0 without any. */
export function quantileOf(values: number[], share = 0.5): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * share)] ?? 0;
}
