// Gathers pieces, in drawing order, into stacks of lines and rows of cells.
import { Box, boxOf, isUnder, maxSinglePitch, widthOf, type Piece } from '../piece.js';
import { endsOpen, runsOn } from '../wording.js';

/** How many lines of a cell may stand above the first of the next. */
const maxLinesAbove = 6;
/** A column that starts further right than both of these under a title is not the title's: in em, and of its width. */
const maxIndent = { inEm: 8, ofWidth: 0.45 };
/** In em. Baselines within the first are level, and beyond the second they are another line's. */
const levelTolerance = 0.3;
const minLineDrop = 0.8;
/** The lines of one cell are no further apart than this. */
const maxPitchInCell = 1.5;
/** Text may overflow into the next cell by this much. */
const maxOverflow = 0.5;
/** A short cell may end this far above the start of the one before, where that is set at the row's foot. */
const maxRiseInRow = 3;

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

function isStackedOn(upper: Piece, lower: Piece): boolean {
  return (
    isUnder(upper, lower) &&
    lower.left - upper.left < Math.max(maxIndent.inEm * lower.size, maxIndent.ofWidth * widthOf(upper))
  );
}

function stacksOf(pieces: Piece[]): Stack[] {
  const stacks: Stack[] = [];
  for (let start = 0, end = 1; start < pieces.length; start = end++) {
    while (end < pieces.length && isStackedOn(pieces[end - 1]!, pieces[end]!)) end++;
    stacks.push(pieces.slice(start, end));
  }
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
    const isInRow = stack[0]!.baseline < rowBaseline + minLineDrop * stack[0]!.size;
    const start = isInRow ? 0 : startOfCellBeside(last, stack);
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
  const reach = isInRow ? maxRiseInRow * size : 0;
  return (
    left > cell.right - maxOverflow * size &&
    stack.at(-1)!.baseline + reach > cell.top - levelTolerance * size
  );
}

/** The first of `lines` that belongs to the same row as `next`; their number if none does. */
function startOfCellBeside(lines: Stack, next: Stack): number {
  const { baseline, size, left } = next[0]!;
  const last = lines.at(-1);
  if (!last || last.baseline < baseline - minLineDrop * size) return lines.length;
  let start = lines.length - 1;
  while (start > 0 && lines[start - 1]!.baseline > baseline - levelTolerance * size) start--;
  // Where `next` is centred on the row, the cell reaches as far above it as below.
  const overhang = last.baseline - next.at(-1)!.baseline;
  for (let index = start - 1; index >= 0 && lines[index]!.right < left; index--) {
    const { baseline: upper } = lines[index]!;
    if (
      lines[index + 1]!.baseline - upper > maxPitchInCell * size ||
      upper < baseline - overhang - levelTolerance * size
    )
      break;
    if (upper < baseline - overhang + levelTolerance * size) return index;
  }
  // Where it is level with the cell's last line, only the wording tells the lines above from a row of their own.
  const isClose = (index: number): boolean =>
    lines[index]!.right < left && lines[index + 1]!.baseline - lines[index]!.baseline < maxPitchInCell * size;
  const wraps = (upper: string, lower: string): boolean => endsOpen(upper) || runsOn(upper, lower);
  const limit = Math.max(start - maxLinesAbove, 0);
  while (start > limit && isClose(start - 1) && wraps(lines[start - 1]!.text, lines[start]!.text)) start--;
  return start;
}

/** A cell ends where its lines reach under the cell before, or go on below the row after a gap. */
function endOfCell(stack: Stack, leftLimit: number, rowBaseline: number): number {
  const end = stack.findIndex(({ left, baseline, size }, index) => {
    if (index === 0) return false;
    const isApart =
      baseline > rowBaseline + size && baseline - stack[index - 1]!.baseline > maxSinglePitch * size;
    return isApart || left < leftLimit - maxOverflow * size;
  });
  return end < 0 ? stack.length : end;
}
