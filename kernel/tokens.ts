// The bytes, numbers and strings of a content stream (ISO 32000-1, §7.2 and §7.3). A zero byte follows each stream,
// and ends a number or a word. Each function takes the position of its token, and gives the position after it.

export const enum Kind {
  letter,
  space,
  numeric,
  delimiter,
}

export const enum Byte {
  lineFeed = 0x0a,
  carriageReturn = 0x0d,
  percent = 0x25,
  openParenthesis = 0x28,
  closeParenthesis = 0x29,
  plus = 0x2b,
  minus = 0x2d,
  point = 0x2e,
  slash = 0x2f,
  zero = 0x30,
  lessThan = 0x3c,
  greaterThan = 0x3e,
  openBracket = 0x5b,
  backslash = 0x5c,
}

const kinds = memory.data(256);
/** One more than the digit's value, so that 0 is for other bytes. */
const hexDigits = memory.data(256);
/** What a letter stands for after a backslash, if not for itself. */
const escapes = memory.data(256);

function fill(table: usize, bytes: string, valueOf: (index: i32) => i32): void {
  for (let index = 0; index < bytes.length; index++)
    store<u8>(table + bytes.charCodeAt(index), valueOf(index));
}

fill(kinds, '\0\t\n\f\r ', () => Kind.space);
fill(kinds, '0123456789+-.', () => Kind.numeric);
fill(kinds, '()<>[]{}/%', () => Kind.delimiter);
fill(hexDigits, '0123456789abcdef', (index) => index + 1);
fill(hexDigits, '0123456789ABCDEF', (index) => index + 1);
fill(escapes, 'nrtbf', (index) => '\n\r\t\b\f'.charCodeAt(index));

export function byteAt(position: usize): i32 {
  return load<u8>(position);
}

export function kindAt(position: usize): Kind {
  return load<u8>(kinds + byteAt(position));
}

/** 10 or more for a byte that is no digit. */
function digitAt(position: usize): u32 {
  return byteAt(position) - Byte.zero;
}

/** Further decimals change nothing, and a number with further digits lies on no page. */
const maxDigits: i64 = 1_000_000_000;

export let lastNumber: f64 = 0;

/** Takes every numeric byte. Like Acrobat, it reads `--5` as -5 and `1.5-3` as 1.5. */
export function readNumber(position: usize): usize {
  let divisor: i64 = 1;
  for (; byteAt(position) === Byte.minus || byteAt(position) === Byte.plus; position++) {
    if (byteAt(position) === Byte.minus) divisor = -1;
  }
  let digits: i64 = 0;
  while (digitAt(position) < 10 && digits < maxDigits) digits = digits * 10 + digitAt(position++);
  if (byteAt(position) === Byte.point) {
    for (position++; digitAt(position) < 10 && divisor < maxDigits && divisor > -maxDigits; divisor *= 10)
      digits = digits * 10 + digitAt(position++);
  }
  while (kindAt(position) === Kind.numeric) position++;
  lastNumber = <f64>digits / <f64>divisor;
  return position;
}

export function skipName(position: usize): usize {
  do position++;
  while (kindAt(position) === Kind.letter || kindAt(position) === Kind.numeric);
  return position;
}

export function skipLine(position: usize, end: usize): usize {
  while (position < end && byteAt(position) !== Byte.lineFeed && byteAt(position) !== Byte.carriageReturn)
    position++;
  return position;
}

export function isAtString(position: usize): bool {
  return byteAt(position) === Byte.openParenthesis || byteAt(position) === Byte.lessThan;
}

export function skipString(position: usize, end: usize): usize {
  if (byteAt(position++) === Byte.lessThan) {
    while (position < end && byteAt(position++) !== Byte.greaterThan);
    return position;
  }
  for (let depth = 1; depth > 0 && position < end; position++) {
    const byte = byteAt(position);
    if (byte === Byte.closeParenthesis) depth--;
    else if (byte === Byte.openParenthesis) depth++;
    else if (byte === Byte.backslash) position++;
  }
  return min(position, end);
}

/** A string's bytes are written over its spelling, which is never shorter. They end here. */
export let stringEnd: usize = 0;

export function readString(position: usize, end: usize): usize {
  return byteAt(position) === Byte.lessThan ? readHex(position, end) : readLiteral(position, end);
}

/** An odd last digit is the high half of a byte. */
function readHex(position: usize, end: usize): usize {
  let written = position++;
  let high = -1;
  for (; position < end && byteAt(position) !== Byte.greaterThan; position++) {
    const digit = <i32>load<u8>(hexDigits + byteAt(position)) - 1;
    if (digit < 0) continue;
    if (high >= 0) store<u8>(written++, high + digit);
    high = select(-1, digit * 16, high >= 0);
  }
  if (high >= 0) store<u8>(written++, high);
  stringEnd = written;
  return position + 1;
}

function readLiteral(position: usize, end: usize): usize {
  stringEnd = position++;
  let depth = 1;
  while (position < end) {
    const byte = byteAt(position++);
    if (byte === Byte.closeParenthesis && --depth === 0) break;
    if (byte === Byte.openParenthesis) depth++;
    if (byte === Byte.backslash) position = readEscape(position);
    else write(byte);
  }
  return position;
}

function write(byte: i32): void {
  store<u8>(stringEnd++, byte);
}

function readEscape(position: usize): usize {
  if (digitAt(position) < 8) {
    let octal = 0;
    for (let count = 0; count < 3 && digitAt(position) < 8; count++) octal = octal * 8 + digitAt(position++);
    write(octal);
    return position;
  }
  const byte = byteAt(position++);
  // A backslash at the end of a line joins it to the next.
  if (byte === Byte.carriageReturn) return byteAt(position) === Byte.lineFeed ? position + 1 : position;
  if (byte !== Byte.lineFeed) write(<i32>load<u8>(escapes + byte) || byte);
  return position;
}
