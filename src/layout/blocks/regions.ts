// Gathers pieces, in drawing order, into stacks of lines and rows of cells.
import { Box, boxOf, isUnder, widthOf, type Piece } from '../piece.js';
import { endsOpen, runsOn } from '../wording.js';

const maxLinesAbove = 6;

/** Lines under each other. */
export type Stack = Piece[];

/** One stack, or several side by side. */
export class Region extends Box {
  constructor(readonly cells: Stack[]) {
    super();
    for (let index = 0; index < cells.length; index++) this.add(cells[index]!);
  }
}

export function isRow(region: Region | undefined): boolean {
  return region !== undefined && region.cells.length > 1;
}

/** A column that starts under the right half of a title is not the title's. */
function isStackedOn(upper: Piece, lower: Piece): boolean {
  return isUnder(upper, lower) && lower.left - upper.left < Math.max(8 * lower.size, 0.45 * widthOf(upper));
}

function stacksOf(pieces: Piece[]): Stack[] {
  const stacks: Stack[] = [];
  pieces.forEach((piece, index) => {
    if (index > 0 && isStackedOn(pieces[index - 1]!, piece)) stacks.at(-1)!.push(piece);
    else stacks.push([piece]);
  });
  return stacks;
}

/**
 * A stack that stands beside the end of the one before it is the next cell of a row. Stacks are greedy: the
 * first cell of a table may hang from the paragraph above, and the paragraph below from the last cell.
 */
export function findRegions(pieces: Piece[]): Region[] {
  const regions: Region[] = [];
  let row: Stack[] = [];
  /** The lowest baseline of the cells before the last. */
  let rowBaseline = -Infinity;
  const endRow = (): void => {
    if (row.length > 0) regions.push(new Region(row));
    row = [];
    rowBaseline = -Infinity;
  };

  for (const stack of stacksOf(pieces)) {
    const last = row.at(-1) ?? [];
    const isInRow = stack[0]!.baseline < rowBaseline + 0.8 * stack[0]!.size;
    const start = isInRow ? 0 : startOfCellBeside(last, stack, row.length === 1 && isRow(regions.at(-1)));
    const cell = last.slice(start);
    const beside = cell.length > 0 ? boxOf(cell) : undefined;
    if (!beside || !standsBeside(beside, stack, isInRow)) {
      endRow();
      row.push(stack);
      continue;
    }
    if (start > 0) {
      last.length = start;
      endRow();
      row.push(cell);
    }
    rowBaseline = Math.max(rowBaseline, cell.at(-1)!.baseline);
    const end = endOfCell(stack, beside.right, rowBaseline);
    row.push(stack.slice(0, end));
    if (end < stack.length) {
      endRow();
      row.push(stack.slice(end));
    }
  }
  endRow();
  return regions;
}

function standsBeside(cell: Box, stack: Stack, isInRow: boolean): boolean {
  const { left, size } = stack[0]!;
  const reach = isInRow ? 3 * size : 0;
  return left > cell.right - 0.5 * size && stack.at(-1)!.baseline + reach > cell.top - 0.3 * size;
}

/** The first of `lines` that belongs to the same row as `next`; their number if none does. */
function startOfCellBeside(lines: Stack, next: Stack, isAfterRow: boolean): number {
  const { baseline, size, left } = next[0]!;
  const last = lines.at(-1);
  if (!last || last.baseline < baseline - 0.8 * size) return lines.length;
  let start = lines.length - 1;
  while (start > 0 && lines[start - 1]!.baseline > baseline - 0.3 * size) start--;
  // Where `next` is centred on the row, the cell reaches as far above it as below.
  const overhang = last.baseline - next.at(-1)!.baseline;
  for (let index = start - 1; index >= 0 && lines[index]!.right < left; index--) {
    const { baseline: upper } = lines[index]!;
    if (lines[index + 1]!.baseline - upper > 1.5 * size || upper < baseline - overhang - 0.3 * size) break;
    if (upper < baseline - overhang + 0.3 * size) return index;
  }
  // Where it is level with the cell's last line, only the wording tells the lines above from a row of their own.
  const isClose = (index: number): boolean =>
    lines[index]!.right < left && lines[index + 1]!.baseline - lines[index]!.baseline < 1.5 * size;
  if (
    isAfterRow &&
    start > 1 &&
    start < maxLinesAbove &&
    lines.slice(0, start).every((_, index) => isClose(index))
  )
    return 0;
  const wraps = (upper: string, lower: string): boolean => endsOpen(upper) || runsOn(upper, lower);
  const limit = Math.max(start - maxLinesAbove, 0);
  while (start > limit && isClose(start - 1) && wraps(lines[start - 1]!.text, lines[start]!.text)) start--;
  return start;
}

/** A cell ends where its lines reach under the cell before, or go on below the row after a gap. */
function endOfCell(stack: Stack, leftLimit: number, rowBaseline: number): number {
  const end = stack.findIndex(({ left, baseline, size }, index) => {
    if (index === 0) return false;
    const isApart = baseline > rowBaseline + size && baseline - stack[index - 1]!.baseline > 1.7 * size;
    return isApart || left < leftLimit - 0.5 * size;
  });
  return end < 0 ? stack.length : end;
}
