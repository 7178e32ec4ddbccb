// The rows that a page's marks form, whether or not Tesseract has found them.
import { boxAround, centreOf, heightOf, quantileOf, swappedBox, widthOf, type Box } from '../box.js';
import type { Point } from '../frame.js';

export interface Row {
  marks: Box[];
  centre: Point;
  length: number;
  /** From the foot of the descenders to the top of the ascenders. */
  height: number;
  /** In radians, clockwise. */
  angle: number;
}

/** In heights of the row. A wider gap parts columns or cells. */
const maxGap = 1.6;
/** A mark that is taller than this beside its neighbours is a bracket, a stamp or a stroke of a pen. */
const maxHeightRatio = 2.2;
/** The latest marks of a row show where it goes on. */
const leadingMarks = 4;
/** In heights of the row. In a shorter one, the shapes of the letters outweigh the slope. */
const minLengthForSlope = 12;
/** In heights of the row. Letters of one line stand closer than this, and those of two lines do not. */
const maxLetterGap = 0.3;

/** Dashes and dots are not, and would join the rows that they lie between. */
export function isTall(mark: Box, letterHeight: number): boolean {
  return heightOf(mark) >= letterHeight / 2;
}

export function rowsOf(marks: Box[], letterHeight: number): Row[] {
  const chains: Box[][] = [];
  let open: { marks: Box[]; end: Box }[] = [];
  const tall = marks.filter((mark) => isTall(mark, letterHeight));
  for (const mark of tall.sort((a, b) => a.left - b.left)) {
    open = open.filter(({ end }) => mark.left - end.right <= maxGap * Math.max(heightOf(end), letterHeight));
    let best: (typeof open)[number] | undefined;
    for (const chain of open) if (fitOf(chain.end, mark) > (best ? fitOf(best.end, mark) : 0)) best = chain;
    if (!best) {
      open.push((best = { marks: [], end: mark }));
      chains.push(best.marks);
    }
    best.marks.push(mark);
    best.end = boxAround(best.marks.slice(-leadingMarks));
  }
  return chains.map(rowOf);
}

/** The parts of a row that hold the marks in doubt and their neighbours. */
export function stretchesOf(row: Row, isInDoubt: (mark: Box) => boolean): Row[] {
  const doubts = row.marks.filter(isInDoubt);
  const reach = row.height;
  const stretches: Box[][] = [[]];
  for (const mark of row.marks) {
    const isNear = doubts.some((doubt) => mark.left < doubt.right + reach && mark.right > doubt.left - reach);
    if (isNear) stretches.at(-1)!.push(mark);
    else stretches.push([]);
  }
  return stretches
    .filter((marks) => marks.length > 0)
    .map((marks) => {
      const box = boxAround(marks);
      const { x } = centreOf(box);
      const y = row.centre.y + Math.tan(row.angle) * (x - row.centre.x);
      return { ...row, marks, centre: { x, y }, length: widthOf(box) };
    });
}

/** Rows that run down the page. */
export function columnsOf(marks: Box[], letterHeight: number): Row[] {
  return rowsOf(marks.map(swappedBox), letterHeight)
    .filter((row) => {
      const gaps = row.marks.slice(1).map((mark, index) => mark.left - row.marks[index]!.right);
      return quantileOf(gaps) <= maxLetterGap * row.height;
    })
    .map((row) => ({
      ...row,
      marks: row.marks.map(swappedBox),
      centre: { x: row.centre.y, y: row.centre.x },
      angle: Math.PI / 2 - row.angle,
    }));
}

/** How much of their height the two share; 0 where the mark does not go on from there. */
function fitOf(end: Box, mark: Box): number {
  const shared = Math.min(end.bottom, mark.bottom) - Math.max(end.top, mark.top);
  const lesser = Math.min(heightOf(end), heightOf(mark));
  const greater = Math.max(heightOf(end), heightOf(mark));
  return shared >= 0.6 * lesser && greater <= maxHeightRatio * lesser ? shared / greater : 0;
}

function rowOf(marks: Box[]): Row {
  const box = boxAround(marks);
  const { x } = centreOf(box);
  const half = marks.length >> 1;
  // Most letters stand on the baseline.
  const slopes = marks.slice(0, half).map((mark, index) => {
    const far = marks[index + half]!;
    return (far.bottom - mark.bottom) / (far.right - mark.left);
  });
  const slope = half === 0 || widthOf(box) < minLengthForSlope * heightOf(box) ? 0 : quantileOf(slopes);
  const drop = (mark: Box): number => slope * (centreOf(mark).x - x);
  const top = quantileOf(
    marks.map((mark) => mark.top - drop(mark)),
    0.1,
  );
  const bottom = quantileOf(
    marks.map((mark) => mark.bottom - drop(mark)),
    0.9,
  );
  const centre = { x, y: (top + bottom) / 2 };
  return { marks, centre, length: widthOf(box), height: bottom - top, angle: Math.atan(slope) };
}
