// The glyphs that wait for the reader to take them, in the columns of src/layout/glyphs.ts.
import * as host from './host';
import { state } from './state';

const capacity = 8192;

export const codes = memory.data(capacity * sizeof<i32>());
export const xs = memory.data(capacity * sizeof<f32>());
export const ys = memory.data(capacity * sizeof<f32>());
export const advances = memory.data(capacity * sizeof<f32>());
export const styleIndexes = memory.data(capacity * sizeof<i32>());

let count = 0;
/** Of the page's glyphs: those that are neither filled nor stroked, and those without a character. */
export let invisibleGlyphs = 0;
export let unmappedGlyphs = 0;

/** The style of the glyphs that are being added. */
let font = 0;
let size: f64 = 0;
let directionX: f64 = 0;
let directionY: f64 = 0;
let styleIndex = 0;

export function waitingGlyphs(): i32 {
  return count;
}

export function clearGlyphs(): void {
  count = font = 0;
}

export function resetCounts(): void {
  invisibleGlyphs = unmappedGlyphs = 0;
}

export function setStyle(newSize: f64, x: f64, y: f64): void {
  if (state.font === font && newSize === size && x === directionX && y === directionY) return;
  font = state.font;
  size = newSize;
  directionX = x;
  directionY = y;
  styleIndex = host.styleOf(font, size, x, y);
}

export function addGlyph(character: i32, x: f64, y: f64, advance: f64): void {
  if (count === capacity) host.takeGlyphs();
  const offset = count++ * sizeof<i32>();
  store<i32>(codes + offset, character);
  store<f32>(xs + offset, <f32>x);
  store<f32>(ys + offset, <f32>y);
  store<f32>(advances + offset, <f32>advance);
  store<i32>(styleIndexes + offset, styleIndex);
  if (state.isTextInvisible) invisibleGlyphs++;
  if (character < 0) unmappedGlyphs++;
}

/** What the reader has said of a font's code. */
@unmanaged
export class Known {
  font: i32;
  code: u32;
  character: i32;
  width: f64;
}

/** Each code has one slot, and takes it from any other. Fonts start apart, so that their first codes seldom meet. */
const slotCount: u32 = 1 << 15;
const slotsPerFont: u32 = 257;
const slots = memory.data(slotCount * offsetof<Known>());

export function lookUp(font: i32, code: u32): Known {
  const slot = (font * slotsPerFont + code) & (slotCount - 1);
  const known = changetype<Known>(slots + slot * offsetof<Known>());
  if (known.font !== font || known.code !== code) learn(known, font, code);
  return known;
}

function learn(known: Known, font: i32, code: u32): void {
  // The reader may throw, so the slot changes only once it has answered.
  const character = host.characterOf(font, code);
  known.width = host.widthOf(font, code);
  known.character = character;
  known.font = font;
  known.code = code;
}
