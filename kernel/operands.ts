// Splits a content stream into operators and their operands (ISO 32000-1, §7.8.2), and runs each operator.
import * as host from './host';
import { Byte, byteAt, isAtString, Kind, kindAt, lastNumber } from './tokens';
import { readNumber, skipLine, skipName, skipString } from './tokens';

/** Operators take up to six. The last ones count, so they are kept in a ring. */
const ringSize = 8;
const ring = memory.data(ringSize * sizeof<f64>());
let firstNumber = 0;

/** The operands of the operator in hand. */
export let numberCount = 0;
export let name: usize = 0;
export let hasProperties = false;
/** A string, or the items of an array. They are read only if the operator shows them. */
export let textStart: usize = 0;
export let textEnd: usize = 0;
let hasString = false;

/** Counts from the first number that the operator needs. If it needs none, -1 is the last that it has. */
export function number(index: i32): f64 {
  return load<f64>(ring + ((firstNumber + index) & (ringSize - 1)) * sizeof<f64>());
}

/**
 * An operator is found by one step for each of its letters. There is a row for each start of an operator's name:
 * row 0 is for what starts none, and row 1 for no letters yet.
 */
const maxRows = 128;
const nextRows = memory.data(maxRows << 8);
const handlers = new StaticArray<(() => void) | null>(maxRows);
const neededNumbers = memory.data(maxRows);
let rowCount = 2;

/** Says what an operator does, if it has so many numbers. Gives its row. */
export function on(operator: string, numbers: i32, handler: () => void): i32 {
  let row = 1;
  for (let index = 0; index < operator.length; index++) {
    const step = nextRows + ((row << 8) | operator.charCodeAt(index));
    if (byteAt(step) === 0) store<u8>(step, rowCount++);
    row = byteAt(step);
  }
  handlers[row] = handler;
  store<u8>(neededNumbers + row, numbers);
  return row;
}

/** Its data follows the operator. */
const inlineImage = on('BI', 0, () => {});

function dropOperands(): void {
  numberCount = 0;
  name = textStart = textEnd = 0;
  hasProperties = hasString = false;
}

/** False if text at the end lacks its operator, as when a string is never closed. A form runs inside its `Do`. */
export function run(position: usize, end: usize): bool {
  dropOperands();
  while (position < end) {
    const kind = kindAt(position);
    if (kind === Kind.space) {
      position++;
    } else if (kind === Kind.numeric) {
      position = inline.always(readNumber(position));
      store<f64>(ring + (numberCount++ & (ringSize - 1)) * sizeof<f64>(), lastNumber);
    } else if (kind === Kind.delimiter) {
      position = readDelimited(position, end);
    } else {
      let row = 1;
      do row = byteAt(nextRows + ((row << 8) | byteAt(position++)));
      while (kindAt(position) === Kind.letter);
      const handler = handlers[row];
      firstNumber = numberCount - byteAt(neededNumbers + row);
      if (row === inlineImage) position = host.skipInlineImage(position);
      else if (!handler && !host.meetUnknown(byteAt(position - 1))) break;
      else if (handler && firstNumber >= 0) handler();
      dropOperands();
    }
  }
  return !hasString;
}

function readDelimited(position: usize, end: usize): usize {
  const byte = byteAt(position);
  if (byte === Byte.slash) return skipName((name = position));
  if (byte === Byte.percent) return skipLine(position, end);
  if (byte === Byte.lessThan && byteAt(position + 1) === Byte.lessThan) {
    hasProperties = true;
    return host.readProperties(position);
  }
  if (byte !== Byte.openBracket && !isAtString(position)) return position + 1;
  if (textStart === 0) textStart = position;
  if (byte !== Byte.openBracket) hasString = true;
  textEnd = byte === Byte.openBracket ? skipItems(position + 1, end) : skipString(position, end);
  return textEnd;
}

/** Up to whatever is neither string nor number. */
function skipItems(position: usize, end: usize): usize {
  while (position < end) {
    const kind = kindAt(position);
    if (kind === Kind.space || kind === Kind.numeric) position++;
    else if (!isAtString(position)) break;
    else {
      position = inline.always(skipString(position, end));
      hasString = true;
    }
  }
  return position;
}
