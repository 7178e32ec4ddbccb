// Puts the values of form fields among the page's own text.
import type { FormField } from '../placed.js';
import { countOf } from '../lists.js';
import { median } from '../sorting.js';
import { isOnSameLine, isUnder, middleHeight, Piece } from '../piece.js';
import { runsOn } from '../wording.js';
import { checkBox } from '../../document/model.js';

/** In points, for a page that has no text of its own. */
const defaultSize = 10;
/** In em. A field's font is not known. */
const averageCharacterWidth = 0.45;
const usualPitch = 1.2;
/** The lines of one text are no further apart than this. */
const maxWrapPitch = 1.4;
/** A value stands in the middle of a lower field, and at the top of a higher one. */
const maxOneLineHeight = 3;
/** Text on a value's own line counts as this many times nearer than text above it. */
const besideWeight = 20;
/** Finding the neighbour of each field takes fields × pieces steps. Beyond this, reading order places them. */
const maxSearchSteps = 5_000_000;

export function placeFields(pieces: Piece[], fields: FormField[], isMirrored: boolean): Piece[] {
  if (fields.length === 0) return pieces;
  const size = median(pieces.map((piece) => piece.size)) || defaultSize;
  const values = fields.map((field) => piecesOf(field, size, isMirrored)).filter((lines) => lines.length > 0);
  if (values.length * pieces.length > maxSearchSteps) return pieces.concat(values.flat());

  values.sort(([a], [b]) => (isOnSameLine(a!, b!) ? a!.left - b!.left : a!.baseline - b!.baseline));
  // The values that go before each piece, and at the end.
  const slots = Array.from({ length: pieces.length + 1 }, (): Piece[][] => []);
  for (const lines of values) {
    if (!isPrinted(lines[0]!, pieces)) slots[slotOf(lines[0]!, pieces)]!.push(lines);
  }
  return slots.flatMap((slot, index) => slot.flat().concat(pieces[index] ?? []));
}

function piecesOf(field: FormField, pageSize: number, isMirrored: boolean): Piece[] {
  const { value, top, bottom } = field;
  const text = typeof value === 'string' ? value : checkBox(value);
  const lines = text.split(/[\r\n]+/).map((line) => line.replace(/[\0-\x1f]/g, ' ').trim());
  const size = Math.max(Math.min(pageSize, bottom - top), 1);
  const isOneLine = lines.length === 1 && bottom - top < maxOneLineHeight * size;
  const firstBaseline = isOneLine ? (top + bottom) / 2 + middleHeight * size : top + size;
  const pitch = Math.min(usualPitch * size, (bottom - top) / lines.length);
  const left = isMirrored ? -field.right : field.left;
  return lines
    .filter((line) => line !== '')
    .map((line, index) =>
      Object.assign(new Piece(), {
        text: line,
        left,
        right: left + Math.min(field.right - field.left, line.length * averageCharacterWidth * size),
        baseline: firstBaseline + index * pitch,
        size,
        firstWordWidth: 0,
      }),
    );
}

/** Some programs print the value on the page and keep the field too. */
function isPrinted(value: Piece, pieces: Piece[]): boolean {
  return pieces.some(
    (piece) =>
      isOnSameLine(piece, value) &&
      Math.abs(piece.left - value.left) < value.size &&
      piece.text === value.text,
  );
}

/** Beside the nearest text on its line, or else after the nearest above it. */
function slotOf(value: Piece, pieces: Piece[]): number {
  let slot = 0;
  let leastDistance = Infinity;
  pieces.forEach((piece, index) => {
    const isBeside = isOnSameLine(piece, value);
    if (!isBeside && piece.baseline > value.baseline) return;
    const across = Math.max(piece.left - value.right, value.left - piece.right, 0);
    const distance = isBeside ? across / besideWeight : value.baseline - piece.baseline + across;
    if (distance >= leastDistance) return;
    leastDistance = distance;
    slot = isBeside && piece.left > value.left ? index : index + 1;
  });
  return slot;
}

const maxLabelLength = 40;
/** How many pieces before and after a value may show that it is prose. */
const linesEachWay = 2;
/** One label with text beside it may be chance. */
const minFilledLabels = 2;

/** A form that was filled in and flattened draws its values after the blank form. Moves each to its label. */
export function pairValuesWithLabels(pieces: Piece[]): Piece[] {
  const isOpenLabel = ({ text }: Piece, index: number): boolean =>
    text.length <= maxLabelLength &&
    text.endsWith(':') &&
    index + 1 < pieces.length &&
    !isOnSameLine(pieces[index]!, pieces[index + 1]!) &&
    !endsWrappedText(pieces, index);
  const labelCount = countOf(pieces, isOpenLabel);
  if (labelCount < minFilledLabels || labelCount * pieces.length > maxSearchSteps) return pieces;

  const values = new Map<Piece, Piece>();
  const taken = new Set<Piece>();
  pieces.forEach((label, labelIndex) => {
    const index = isOpenLabel(label, labelIndex) ? nextOnLine(label, pieces) : -1;
    if (index < labelIndex || !isValue(pieces, index) || taken.has(pieces[index]!)) return;
    values.set(label, pieces[index]!);
    taken.add(pieces[index]!);
  });
  if (values.size < minFilledLabels) return pieces;
  return pieces
    .filter((piece) => !taken.has(piece))
    .flatMap((piece) => [piece].concat(values.get(piece) ?? []));
}

/** The last line of a paragraph or a cell may end in a colon too. */
function endsWrappedText(pieces: Piece[], index: number): boolean {
  return (
    index > 0 && isCloseUnder(pieces[index - 1]!, pieces[index]!) && !pieces[index - 1]!.text.endsWith(':')
  );
}

function isCloseUnder(upper: Piece, lower: Piece): boolean {
  return isUnder(upper, lower) && lower.baseline - upper.baseline < maxWrapPitch * lower.size;
}

/** The index of the nearest piece to the right; -1 if there is none. */
function nextOnLine(label: Piece, pieces: Piece[]): number {
  let nearest = -1;
  pieces.forEach((piece, index) => {
    if (piece.left < label.right || !isOnSameLine(piece, label)) return;
    if (nearest < 0 || piece.left < pieces[nearest]!.left) nearest = index;
  });
  return nearest;
}

/** Not another label, nor a line of the next column's prose. */
function isValue(pieces: Piece[], index: number): boolean {
  const near = pieces.slice(Math.max(index - linesEachWay, 0), index + linesEachWay + 1);
  const wraps = (line: Piece, place: number): boolean =>
    place > 0 && isCloseUnder(near[place - 1]!, line) && runsOn(near[place - 1]!.text, line.text);
  return !pieces[index]!.text.endsWith(':') && !near.some(wraps);
}
