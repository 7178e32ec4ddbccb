// The bytes, numbers and strings of ISO 32000-1, §7.2 and §7.3. These functions run for nearly every byte of
// a page, so they allocate nothing: each writes into its target and gives the position after its token.
import { doubled } from '../../drawn/doubled.js';

export const lineFeed = 0x0a;
export const carriageReturn = 0x0d;
export const percent = 0x25;
export const openParenthesis = 0x28;
const closeParenthesis = 0x29;
const plus = 0x2b;
const minus = 0x2d;
const point = 0x2e;
export const slash = 0x2f;
const zero = 0x30;
const nine = 0x39;
export const lessThan = 0x3c;
const greaterThan = 0x3e;
export const openBracket = 0x5b;
const backslash = 0x5c;
export const closeBracket = 0x5d;

/** The kinds of byte. Those below `letter` make up the numbers between two operators. */
export const space = 0;
export const numeric = 1;
export const letter = 2;
export const delimiter = 3;

export const byteKinds = new Uint8Array(256).fill(letter);
for (const byte of Buffer.from('\0\t\n\f\r ')) byteKinds[byte] = space;
for (const byte of Buffer.from('0123456789+-.')) byteKinds[byte] = numeric;
for (const byte of Buffer.from('()<>[]{}/%')) byteKinds[byte] = delimiter;

const hexValues = Int8Array.from({ length: 256 }, (_, byte) => {
  const value = parseInt(String.fromCharCode(byte), 16);
  return Number.isNaN(value) ? -1 : value;
});

/** What each byte stands for after a backslash. */
const escaped = Uint8Array.from({ length: 256 }, (_, byte) => byte);
for (const [name, value] of Object.entries({ n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' })) {
  escaped[name.charCodeAt(0)] = value.charCodeAt(0);
}

/** A list of bytes that grows, and is used again and again. */
export class ByteList {
  bytes = new Uint8Array(4096);
  length = 0;

  push(byte: number): void {
    if (this.length === this.bytes.length) this.bytes = doubled(this.bytes);
    this.bytes[this.length++] = byte;
  }

  toBuffer(): Buffer {
    return Buffer.from(this.bytes.subarray(0, this.length));
  }
}

const maxQuickDigits = 1e8;

/** Takes every numeric byte. Like Acrobat, it reads `--5` as -5 and `1.5-3` as 1.5. */
export function parseNumber(bytes: Buffer, start: number, target: Float64Array, index: number): number {
  const { length } = bytes;
  let position = start;
  let byte = position < length ? bytes[position]! : 0;
  let isNegative = false;
  while (byte === minus || byte === plus) {
    isNegative ||= byte === minus;
    byte = ++position < length ? bytes[position]! : 0;
  }
  let digits = 0;
  let divisor = 1;
  while (byte >= zero && byte <= nine) {
    digits = digits * 10 + (byte - zero);
    byte = ++position < length ? bytes[position]! : 0;
  }
  if (byte === point) {
    byte = ++position < length ? bytes[position]! : 0;
    // Decimals past the ninth digit change nothing.
    while (byte >= zero && byte <= nine && digits < maxQuickDigits) {
      digits = digits * 10 + (byte - zero);
      divisor *= 10;
      byte = ++position < length ? bytes[position]! : 0;
    }
  }
  while (byteKinds[byte] === numeric) byte = ++position < length ? bytes[position]! : 0;
  target[index] = (isNegative ? 0 - digits : digits) / divisor;
  return position;
}

/** `start` is at `(` or `<`. */
export function parseString(bytes: Buffer, start: number, target: ByteList): number {
  return bytes[start] === lessThan
    ? parseHex(bytes, start + 1, target)
    : parseLiteral(bytes, start + 1, target);
}

/** Up to and including `>`. An odd last digit is the high half of a byte. */
export function parseHex(bytes: Buffer, start: number, target: ByteList): number {
  const { length } = bytes;
  let position = start;
  // Nearly every string is whole pairs of digits, which need none of the care below.
  const { bytes: written } = target;
  let count = target.length;
  for (; position + 1 < length && count < written.length; position += 2) {
    const value = (hexValues[bytes[position]!]! << 4) | hexValues[bytes[position + 1]!]!;
    if (value < 0) break;
    written[count++] = value;
  }
  target.length = count;
  if (position < length && bytes[position] === greaterThan) return position + 1;
  let high = -1;
  while (position < length) {
    const byte = bytes[position++]!;
    if (byte === greaterThan) break;
    const value = hexValues[byte]!;
    if (value < 0) continue;
    if (high >= 0) target.push(high + value);
    high = high >= 0 ? -1 : value * 16;
  }
  if (high >= 0) target.push(high);
  return position;
}

function parseLiteral(bytes: Buffer, start: number, target: ByteList): number {
  const { length } = bytes;
  let position = start;
  let depth = 1;
  while (position < length) {
    const byte = bytes[position++]!;
    if (byte === closeParenthesis && --depth === 0) break;
    if (byte === openParenthesis) depth++;
    if (byte === backslash) position = parseEscape(bytes, position, target);
    else target.push(byte);
  }
  return position;
}

function parseEscape(bytes: Buffer, start: number, target: ByteList): number {
  let position = start;
  let octal = 0;
  for (; position < start + 3 && position < bytes.length; position++) {
    const digit = bytes[position]! - zero;
    if (digit < 0 || digit > 7) break;
    octal = octal * 8 + digit;
  }
  if (position > start) {
    target.push(octal);
    return position;
  }
  // A backslash at the end of a line joins it to the next.
  const byte = bytes[position++] ?? lineFeed;
  if (byte !== carriageReturn && byte !== lineFeed) target.push(escaped[byte]!);
  return byte === carriageReturn && bytes[position] === lineFeed ? position + 1 : position;
}
