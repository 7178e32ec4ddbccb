// The tokens of RTF (Rich Text Format Specification 1.9.1, "RTF Syntax").

/** `word` is a control word or symbol, `bytes` a stretch of literal text, `byte` one escaped byte. */
export type Token = 'open' | 'close' | 'word' | 'bytes' | 'byte' | 'end';

const backslash = 0x5c;
const openBrace = 0x7b;
const closeBrace = 0x7d;
const apostrophe = 0x27;
const hyphen = 0x2d;
const space = 0x20;
const carriageReturn = 0x0d;
const lineFeed = 0x0a;

/** Plain bytes that are stepped over one by one before a native search pays for its call. */
const shortStretchBytes = 48;

/** A file repeats a few hundred words, so each becomes a string once. The slot is a hash of its letters. */
const wordSlots = 8192;
const seenWords = new Array<string>(wordSlots).fill('');

export class Lexer {
  /** After a `word` token. */
  word = '';
  /** The parameter of a `word`, or the value of a `byte`. */
  parameter: number | undefined;
  /** A `bytes` token reaches from here to `position`. */
  textStart = 0;
  position = 0;
  readonly bytes: Buffer;

  /** Where the last search found each of `\`, `{` and `}`, so that no stretch is searched twice. */
  private readonly landmarks = [backslash, openBrace, closeBrace].map((byte) => ({ byte, position: -1 }));

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  next(): Token {
    const { bytes } = this;
    while (this.position < bytes.length) {
      const byte = bytes[this.position++];
      if (byte === backslash) return this.readControl();
      if (byte === openBrace) return 'open';
      if (byte === closeBrace) return 'close';
      if (byte !== carriageReturn && byte !== lineFeed && byte !== 0) return this.readText();
    }
    return 'end';
  }

  /** Moves to the brace that closes the current group, which is then the next token. */
  skipGroup(): void {
    const { bytes } = this;
    let position = this.position;
    let plainEnd = position + shortStretchBytes;
    let depth = 0;
    while (position < bytes.length) {
      const byte = bytes[position];
      if (byte === backslash) {
        position = this.startsBinary(position) ? this.endOfControl(position) : position + 2;
        plainEnd = position + shortStretchBytes;
      } else if (byte === openBrace) {
        depth++;
        position++;
      } else if (byte === closeBrace) {
        if (depth-- === 0) break;
        position++;
      } else if (++position > plainEnd) {
        position = this.nextLandmark(position);
      }
    }
    this.position = position;
  }

  /** Moves past `expected` if that comes next, white space aside. */
  skipPast(expected: string): boolean {
    let start = this.position;
    while (start < this.bytes.length && (this.bytes[start] ?? 0) <= space) start++;
    const isNext = this.spells(expected, start, start + expected.length);
    if (isNext) this.position = start + expected.length;
    return isNext;
  }

  private startsBinary(position: number): boolean {
    const { bytes } = this;
    return bytes[position + 1] === 0x62 && bytes[position + 2] === 0x69 && bytes[position + 3] === 0x6e;
  }

  private endOfControl(position: number): number {
    this.position = position + 1;
    this.readControl();
    return this.position;
  }

  private nextLandmark(from: number): number {
    let nearest = this.bytes.length;
    for (const landmark of this.landmarks) {
      if (landmark.position < from) {
        const found = this.bytes.indexOf(landmark.byte, from);
        landmark.position = found < 0 ? this.bytes.length : found;
      }
      nearest = Math.min(nearest, landmark.position);
    }
    return nearest;
  }

  private readText(): Token {
    const { bytes } = this;
    let position = this.position;
    this.textStart = position - 1;
    for (; position < bytes.length; position++) {
      const byte = bytes[position];
      if (byte === backslash || byte === openBrace || byte === closeBrace) break;
      if (byte === carriageReturn || byte === lineFeed) break;
    }
    this.position = position;
    return 'bytes';
  }

  private readControl(): Token {
    const { bytes } = this;
    const start = this.position;
    let end = start;
    let hash = 0;
    for (let byte = bytes[end] ?? 0; isLetter(byte); byte = bytes[++end] ?? 0) {
      hash = (hash * 31 + byte) & (wordSlots - 1);
    }
    if (end === start) return this.readSymbol();

    const seen = seenWords[hash] ?? '';
    if (this.spells(seen, start, end)) this.word = seen;
    else this.word = seenWords[hash] = bytes.toString('latin1', start, end);
    this.readParameter(end);
    if (this.word === 'bin') this.position += Math.max(this.parameter ?? 0, 0);
    return 'word';
  }

  private spells(word: string, start: number, end: number): boolean {
    if (word.length !== end - start) return false;
    for (let index = 0; index < word.length; index++) {
      if (word.charCodeAt(index) !== this.bytes[start + index]) return false;
    }
    return true;
  }

  private readParameter(start: number): void {
    const { bytes } = this;
    const isNegative = bytes[start] === hyphen && isDigit(bytes[start + 1] ?? 0);
    let position = isNegative ? start + 1 : start;
    let value = 0;
    for (let byte = bytes[position] ?? 0; isDigit(byte); byte = bytes[++position] ?? 0) {
      value = value * 10 + byte - 0x30;
    }
    if (position === start) this.parameter = undefined;
    else this.parameter = isNegative ? 0 - value : value;
    this.position = bytes[position] === space ? position + 1 : position;
  }

  private readSymbol(): Token {
    const symbol = this.bytes[this.position++];
    if (symbol === undefined) return 'end';
    if (symbol === backslash || symbol === openBrace || symbol === closeBrace) {
      this.parameter = symbol;
      return 'byte';
    }
    if (symbol === apostrophe && this.readHexByte()) return 'byte';
    this.word = symbol === carriageReturn || symbol === lineFeed ? 'par' : String.fromCharCode(symbol);
    this.parameter = undefined;
    return 'word';
  }

  private readHexByte(): boolean {
    const high = this.readHexDigit();
    if (high === undefined) return false;
    const low = this.readHexDigit();
    this.parameter = low === undefined ? high : high * 16 + low;
    return true;
  }

  private readHexDigit(): number | undefined {
    let byte = this.bytes[this.position] ?? 0;
    // Mail programs wrap lines anywhere.
    while (byte === carriageReturn || byte === lineFeed) byte = this.bytes[++this.position] ?? 0;
    const lowerCase = byte | 0x20;
    if (!isDigit(byte) && (lowerCase < 0x61 || lowerCase > 0x66)) return undefined;
    this.position++;
    return isDigit(byte) ? byte - 0x30 : lowerCase - 0x61 + 10;
  }
}

function isLetter(byte: number): boolean {
  const lowerCase = byte | 0x20;
  return lowerCase >= 0x61 && lowerCase <= 0x7a;
}

function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}
