// The tokens of RTF (Rich Text Format Specification 1.9.1, "RTF Syntax"). Most of a file is formatting and
// pictures. No string is made of a control word that is not wanted, and searches pass over the pictures.

/** `optional` is `{\*`, `word` a control word or symbol, `literal` and `escaped` the two forms of text. */
export type Token = 'open' | 'optional' | 'close' | 'word' | 'literal' | 'escaped' | 'end';

/** The control words that are wanted, by the hashes of their letters. All others are passed over. */
export type Vocabulary = (string[] | undefined)[];

export const allWords: Vocabulary = [];

const hashCount = 2048;

export function vocabularyOf(words: string[]): Vocabulary {
  const vocabulary: Vocabulary = new Array<undefined>(hashCount).fill(undefined);
  for (const word of [...words, 'bin']) {
    let hash = 0;
    for (let at = 0; at < word.length; at++) hash = hashWith(hash, word.charCodeAt(at));
    (vocabulary[hash] ??= []).push(word);
  }
  return vocabulary;
}

function hashWith(hash: number, letter: number): number {
  return (hash * 37 + letter) & (hashCount - 1);
}

const lineFeed = 0x0a;
const carriageReturn = 0x0d;
const space = 0x20;
const apostrophe = 0x27;
const minus = 0x2d;
const digitZero = 0x30;
const backslash = 0x5c;
const letterA = 0x61;
const openingBrace = 0x7b;
const closingBrace = 0x7d;
const lowerCaseBit = 0x20;

/** A string that is added to takes many times its length, until it is looked at. */
const maxEscapesInToken = 4096;
const literal = /[^\\{}\r\n\0]+/y;
const optionalMark = /\s{0,8}\\\*/y;
const whiteSpace = /\s*/y;
const brace = /\s*[{}]/y;
/** Mail programs wrap lines anywhere, and some producers leave out a leading zero. */
const irregularHex = /[\r\n]*([\da-f])(?:[\r\n]*([\da-f]))?/iy;

/** The next place of one string. It is searched for again only when that place has been passed. */
class Landmark {
  private readonly source: string;
  private readonly wanted: string;
  private place = -1;

  constructor(source: string, wanted: string) {
    this.source = source;
    this.wanted = wanted;
  }

  from(position: number): number {
    if (this.place < position) {
      const found = this.source.indexOf(this.wanted, position);
      this.place = found < 0 ? this.source.length : found;
    }
    return this.place;
  }
}

export class Lexer {
  /** After a `word` token. */
  word = '';
  parameter: number | undefined;
  /** After a token of text: its bytes, one character each. */
  text = '';
  position = 0;
  /** The file, one character a byte. */
  readonly source: string;

  private readonly nextOpen: Landmark;
  private readonly nextClose: Landmark;
  private readonly nextBinary: Landmark;

  constructor(source: string) {
    this.source = source;
    this.nextOpen = new Landmark(source, '{');
    this.nextClose = new Landmark(source, '}');
    this.nextBinary = new Landmark(source, '\\bin');
  }

  next(vocabulary: Vocabulary): Token {
    const { source } = this;
    while (this.position < source.length) {
      const start = this.position++;
      const code = source.charCodeAt(start);
      if (code === backslash) {
        if (this.position === source.length) break;
        if (!isLetter(source.charCodeAt(start + 1))) return this.readSymbol();
        if (this.readWord(vocabulary)) return 'word';
      } else if (code === openingBrace) {
        return this.readOpening();
      } else if (code === closingBrace) {
        return 'close';
      } else if (code !== carriageReturn && code !== lineFeed && code !== 0) {
        literal.lastIndex = start;
        literal.test(source);
        this.position = literal.lastIndex;
        return this.takeText('literal', source.slice(start, this.position));
      }
    }
    return 'end';
  }

  /** Moves to the brace that closes the current group, which is then the next token. */
  skipGroup(): void {
    const { source } = this;
    let depth = 0;
    while (this.position < source.length) {
      const from = this.position;
      const place = Math.min(this.nextOpen.from(from), this.nextClose.from(from), this.nextBinary.from(from));
      this.position = place;
      if (this.isEscaped(place, from)) this.position++;
      else if (source[place] === '\\') this.next(allWords);
      else if (source[place] === '}' && depth === 0) return;
      else depth += source[this.position++] === '{' ? 1 : -1;
    }
  }

  /** Moves past `expected` if that comes next, white space aside. */
  skipPast(expected: string): boolean {
    whiteSpace.lastIndex = this.position;
    const isNext = whiteSpace.test(this.source) && this.source.startsWith(expected, whiteSpace.lastIndex);
    if (isNext) this.position = whiteSpace.lastIndex + expected.length;
    return isNext;
  }

  isBeforeBrace(): boolean {
    brace.lastIndex = this.position;
    return brace.test(this.source);
  }

  private isEscaped(place: number, tokenStart: number): boolean {
    let start = place;
    while (start > tokenStart && this.source[start - 1] === '\\') start--;
    return (place - start) % 2 === 1;
  }

  /** Moves past the word and its parameter, and says whether it is wanted. */
  private readWord(vocabulary: Vocabulary): boolean {
    const { source, position: start } = this;
    let hash = 0;
    let at = start;
    for (; at < source.length; at++) {
      const code = source.charCodeAt(at);
      if (!isLetter(code)) break;
      hash = hashWith(hash, code);
    }
    const end = at;
    const isNegative = codeAt(source, at) === minus && isDigit(codeAt(source, at + 1));
    if (isNegative) at++;
    let value = 0;
    for (; isDigit(codeAt(source, at)); at++) value = value * 10 + source.charCodeAt(at) - digitZero;
    this.position = codeAt(source, at) === space ? at + 1 : at;

    const word =
      vocabulary === allWords ? source.slice(start, end) : this.wordAmong(vocabulary[hash], start, end);
    if (word === undefined) return false;
    this.word = word;
    this.parameter = at === end ? undefined : isNegative ? -value : value;
    if (word === 'bin' && !isNegative) this.position += value;
    return true;
  }

  private wordAmong(words: string[] | undefined, start: number, end: number): string | undefined {
    if (!words) return undefined;
    for (const word of words)
      if (word.length === end - start && this.source.startsWith(word, start)) return word;
    return undefined;
  }

  private readOpening(): Token {
    optionalMark.lastIndex = this.position;
    if (!optionalMark.test(this.source)) return 'open';
    this.position = optionalMark.lastIndex;
    return 'optional';
  }

  private takeText(kind: Token, text: string): Token {
    this.text = text;
    return kind;
  }

  private readSymbol(): Token {
    const symbol = this.source.charAt(this.position++);
    if (symbol === "'") return this.takeText('escaped', this.readHex() || this.readIrregularHex());
    if (symbol === '\\' || symbol === '{' || symbol === '}') return this.takeText('escaped', symbol);
    this.word = symbol === '\r' || symbol === '\n' ? 'par' : symbol;
    this.parameter = undefined;
    return 'word';
  }

  /** The bytes of all regular escapes in a row, from the digits of the first. */
  private readHex(): string {
    const { source } = this;
    let bytes = '';
    for (let at = this.position; bytes.length < maxEscapesInToken; at += "\\'00".length) {
      const byte = 16 * hexDigitOf(codeAt(source, at)) + hexDigitOf(codeAt(source, at + 1));
      if (byte < 0) break;
      bytes += String.fromCharCode(byte);
      this.position = at + 2;
      if (codeAt(source, at + 2) !== backslash || codeAt(source, at + 3) !== apostrophe) break;
    }
    return bytes;
  }

  private readIrregularHex(): string {
    irregularHex.lastIndex = this.position;
    const [digits, first, second = ''] = irregularHex.exec(this.source) ?? [];
    this.position += digits?.length ?? 0;
    return first === undefined ? '' : String.fromCharCode(parseInt(first + second, 16));
  }
}

/** 0 at the end. To read past it would make V8 give up its compiled code. */
function codeAt(source: string, at: number): number {
  return at < source.length ? source.charCodeAt(at) : 0;
}

function isLetter(code: number): boolean {
  return ((code | lowerCaseBit) - letterA) >>> 0 < 26;
}

function isDigit(code: number): boolean {
  return (code - digitZero) >>> 0 < 10;
}

/** For any other character, so far below 0 that no second digit makes up for it. */
function hexDigitOf(code: number): number {
  if (isDigit(code)) return code - digitZero;
  const letter = (code | lowerCaseBit) - letterA;
  return letter >= 0 && letter < 6 ? 10 + letter : -256;
}
