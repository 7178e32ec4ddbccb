// The tokens of ISO 32000-1, §7.2, shared by objects, content streams and CMaps. Only names allocate.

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

const escapes = new Map(
  Object.entries({ n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' }).map(([name, value]) => [
    name.charCodeAt(0),
    value.charCodeAt(0),
  ]),
);

/** Short words are built faster from their characters than by a call into the Buffer's native code. */
const maxShortWordBytes = 12;

/** A list of bytes that grows, and is used again and again. */
export class ByteList {
  bytes = new Uint8Array(256);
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

export class Scanner {
  constructor(
    readonly bytes: Buffer,
    public position = 0,
  ) {}

  /** Steps over white space and comments. Gives the next byte without taking it, or -1 at the end. */
  peek(): number {
    const { bytes } = this;
    while (this.position < bytes.length) {
      const byte = bytes[this.position]!;
      if (byte === percent) this.skipLine();
      else if (byteKinds[byte] === space) this.position++;
      else return byte;
    }
    return -1;
  }

  isAtNumber(): boolean {
    const byte = this.peek();
    return byte >= 0 && byteKinds[byte] === numeric;
  }

  /** Takes the ASCII `text` if it comes next. */
  accept(text: string): boolean {
    this.peek();
    for (let index = 0; index < text.length; index++) {
      if (this.bytes[this.position + index] !== text.charCodeAt(index)) return false;
    }
    this.position += text.length;
    return true;
  }

  /** Takes every numeric byte. Like Acrobat, it reads `--5` as -5 and `1.5-3` as 1.5. */
  readNumber(): number {
    const { bytes } = this;
    let { position } = this;
    let sign = 1;
    let digits = 0;
    let divisor = 0;
    let hasEnded = false;
    for (; position < bytes.length; position++) {
      const byte = bytes[position]!;
      if (byteKinds[byte] !== numeric) break;
      if (hasEnded) continue;
      if (byte >= zero) {
        digits = digits * 10 + (byte - zero);
        divisor *= 10;
      } else if (byte === point && divisor === 0) divisor = 1;
      else if (digits > 0 || divisor > 0) hasEnded = true;
      else if (byte === minus) sign = -1;
    }
    this.position = position;
    return divisor > 1 ? (sign * digits) / divisor : sign * digits;
  }

  skipWord(): void {
    const { bytes } = this;
    let { position } = this;
    while (position < bytes.length) {
      const kind = byteKinds[bytes[position]!];
      if (kind === space || kind === delimiter) break;
      position++;
    }
    this.position = position;
  }

  /** A keyword; empty where a delimiter comes next. */
  readWord(): string {
    const start = this.position;
    this.skipWord();
    if (this.position - start > maxShortWordBytes) return this.bytes.toString('latin1', start, this.position);
    let word = '';
    for (let index = start; index < this.position; index++) word += String.fromCharCode(this.bytes[index]!);
    return word;
  }

  /** At a slash. The name has one character for each byte. */
  readName(): string {
    this.position++;
    const name = this.readWord();
    if (!name.includes('#')) return name;
    return name.replace(/#([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  }

  /** At `(` or `<`. Appends the bytes of the string to `target`. */
  readString(target: ByteList): void {
    if (this.bytes[this.position++] === lessThan) this.readHexDigits(target);
    else this.readLiteral(target);
  }

  /** Up to and including `>`. An odd last digit is the high half of a byte. */
  readHexDigits(target: ByteList): void {
    const { bytes } = this;
    let { position } = this;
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
    this.position = position;
  }

  private readLiteral(target: ByteList): void {
    const { bytes } = this;
    let depth = 1;
    while (this.position < bytes.length) {
      const byte = bytes[this.position++]!;
      if (byte === backslash) {
        this.readEscape(target);
        continue;
      }
      if (byte === openParenthesis) depth++;
      else if (byte === closeParenthesis && --depth === 0) return;
      target.push(byte);
    }
  }

  private readEscape(target: ByteList): void {
    const { bytes } = this;
    const start = this.position;
    let octal = 0;
    while (this.position < start + 3 && isOctalDigit(bytes[this.position])) {
      octal = octal * 8 + bytes[this.position++]! - zero;
    }
    if (this.position > start) return target.push(octal);
    const byte = bytes[this.position++] ?? lineFeed;
    if (byte === carriageReturn && bytes[this.position] === lineFeed) this.position++;
    if (byte !== carriageReturn && byte !== lineFeed) target.push(escapes.get(byte) ?? byte);
  }

  private skipLine(): void {
    const { bytes } = this;
    while (++this.position < bytes.length) {
      const byte = bytes[this.position];
      if (byte === lineFeed || byte === carriageReturn) return;
    }
  }
}

function isOctalDigit(byte: number | undefined): boolean {
  return byte !== undefined && byte >= zero && byte < zero + 8;
}
