// The bytes, numbers and strings of ISO 32000-1, §7.2 and §7.3. These functions run for nearly every byte of
// a page, so they allocate nothing: each writes into its target and gives the position after its token.

export const lineFeed = 0x0a;
export const carriageReturn = 0x0d;
export const percent = 0x25;
export const openParenthesis = 0x28;
export const slash = 0x2f;
export const lessThan = 0x3c;
export const greaterThan = 0x3e;
export const openBracket = 0x5b;
export const closeBracket = 0x5d;
const closeParenthesis = 0x29;
const minus = 0x2d;
const point = 0x2e;
const zero = 0x30;
const backslash = 0x5c;

/** The kinds of byte, ordered so that one comparison tests for "space or numeric" or for "part of a word". */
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
    if (this.length === this.bytes.length) this.grow();
    this.bytes[this.length++] = byte;
  }

  toBuffer(): Buffer {
    return Buffer.from(this.bytes.subarray(0, this.length));
  }

  private grow(): void {
    const larger = new Uint8Array(this.length * 2);
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

/** Takes every numeric byte. Like Acrobat, it reads `--5` as -5 and `1.5-3` as 1.5. */
export function parseNumber(bytes: Buffer, start: number, target: Float64Array, index: number): number {
  let position = start;
  let sign = 1;
  // Not 0: the compiler would take it for an integer, and start again at the first long number.
  let digits = -0;
  let divisor = -0;
  let hasEnded = false;
  for (; position < bytes.length; position++) {
    const byte = bytes[position]!;
    if (byteKinds[byte] !== numeric) break;
    if (hasEnded) continue;
    if (byte >= zero) {
      digits = digits * 10 + (byte - zero);
      divisor *= 10;
    } else if (byte === point && divisor === 0) divisor = 1;
    else {
      hasEnded = digits + divisor > 0;
      if (byte === minus && !hasEnded) sign = -1;
    }
  }
  target[index] = divisor > 1 ? (sign * digits) / divisor : sign * digits;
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
  let position = start;
  let high = -1;
  while (position < bytes.length) {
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
  let position = start;
  let depth = 1;
  while (position < bytes.length) {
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
