// The part of the graphics state that bears on text (ISO 32000-1, §8.4.1 and §9.3.1).
import { failTooDeep } from './host';

/** It maps (x, y) to (ax + cy + e, bx + dy + f): from user space to the page as it is shown. */
@unmanaged
export class State {
  a: f64;
  b: f64;
  c: f64;
  d: f64;
  e: f64;
  f: f64;
  fontSize: f64;
  characterSpacing: f64;
  wordSpacing: f64;
  horizontalScale: f64;
  leading: f64;
  rise: f64;
  /** The height of the font's em in text space. */
  emSize: f64;
  /** The reader's number for the font; below 1 where there is none. */
  font: i32;
  /** The length of each of the font's codes; 0 where the reader must be asked. */
  codeBytes: i32;
  isVertical: bool;
  isTextInvisible: bool;
  isFillWhite: bool;
}

const stateBytes: usize = 128;
/** Pages that never restore are common and harmless, so the depth may go far past that of other nesting. */
const maxDepth: usize = 1 << 16;
const stack = heap.alloc(maxDepth * stateBytes);

/** The current one. Those that were saved lie below it. */
export let state = changetype<State>(stack);
/** A form cannot restore what was saved outside it. */
let lowest = stack;

/** Takes the transformation from user space to the page. */
export function resetState(a: f64, b: f64, c: f64, d: f64, e: f64, f: f64): void {
  memory.fill(stack, 0, stateBytes);
  state = changetype<State>((lowest = stack));
  state.a = state.d = state.horizontalScale = 1;
  transform(a, b, c, d, e, f);
}

/** Makes the given transformation apply before the current one. */
export function transform(a: f64, b: f64, c: f64, d: f64, e: f64, f: f64): void {
  const outerA = state.a;
  const outerB = state.b;
  state.e += e * outerA + f * state.c;
  state.f += e * outerB + f * state.d;
  state.a = a * outerA + b * state.c;
  state.b = a * outerB + b * state.d;
  state.c = c * outerA + d * state.c;
  state.d = c * outerB + d * state.d;
}

/** The address of the six numbers of the current transformation. */
export function currentTransform(): usize {
  return changetype<usize>(state);
}

export function save(): void {
  const next = changetype<usize>(state) + stateBytes;
  if (next === stack + maxDepth * stateBytes) failTooDeep();
  memory.copy(next, changetype<usize>(state), stateBytes);
  state = changetype<State>(next);
}

export function restore(): void {
  if (changetype<usize>(state) > lowest) state = changetype<State>(changetype<usize>(state) - stateBytes);
}

/** Gives what `leaveForm` needs. */
export function enterForm(): usize {
  const outer = lowest;
  save();
  lowest = changetype<usize>(state);
  return outer;
}

export function leaveForm(outer: usize): void {
  state = changetype<State>(lowest - stateBytes);
  lowest = outer;
}

export function useFont(font: i32, codeBytes: i32, isVertical: bool, emSize: f64): void {
  state.font = font;
  state.codeBytes = codeBytes;
  state.isVertical = isVertical;
  state.emSize = emSize;
}

export function useFontSize(size: f64): void {
  state.fontSize = size;
}
