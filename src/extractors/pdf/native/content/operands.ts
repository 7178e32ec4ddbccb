import { doubled } from '../../drawn/doubled.js';
import { Dictionary, type Resolver } from '../file/objects.js';
import { Parser } from '../file/parser.js';
import { Scanner } from '../file/scanner.js';
import {
  byteKinds,
  ByteList,
  delimiter,
  lessThan,
  letter,
  numeric,
  openBracket,
  openParenthesis,
  parseNumber,
  parseString,
  percent,
  slash,
  space,
} from '../file/tokens.js';
import { noId } from './marked-content.js';

export const endOfContent = -1;
export const unknownOperator = -2;
const irrelevantOperator = -3;
/** Operators take up to six; a power of two makes the ring of numbers cheap. */
const maxNumbers = 8;

/** Finds an operator from its letters, one step for each, without making a string of them. */
export class OperatorTable {
  /** A row of 256 for each prefix of an operator; row 0 is for what is none, and row 1 for no letters yet. */
  readonly nextRows: Uint8Array;
  /** By row: the operator's place among the relevant ones, or one of the negative values above. */
  readonly meanings: Int8Array;

  constructor(relevant: string[], irrelevant: string[]) {
    const names = [...relevant, ...irrelevant];
    let rowCount = 2;
    this.meanings = new Int8Array(rowCount + names.join('').length).fill(unknownOperator);
    this.nextRows = new Uint8Array(this.meanings.length << 8);
    for (const [index, name] of names.entries()) {
      let row = 1;
      for (const byte of Buffer.from(name)) row = this.nextRows[(row << 8) | byte] ||= rowCount++;
      this.meanings[row] = index < relevant.length ? index : irrelevantOperator;
    }
  }

  /** Steps over the operators of paths and colours without reading their numbers, which make up most of a drawing. */
  skipIrrelevant(bytes: Buffer, start: number): number {
    const { nextRows, meanings } = this;
    const { length } = bytes;
    for (let end = start, position = start; ; end = position) {
      while (position < length && byteKinds[bytes[position]!]! < letter) position++;
      let row = 1;
      while (position < length && byteKinds[bytes[position]!] === letter)
        row = nextRows[(row << 8) | bytes[position++]!]!;
      if (meanings[row] !== irrelevantOperator) return end;
    }
  }
}

/** The strings that one operator shows, each with the adjustment that `TJ` makes before it. */
export class ShownText {
  readonly characters = new ByteList();
  count = 0;
  ends = new Int32Array(1024);
  adjustments = new Float64Array(1024);

  /** Reads a string, and gives the position after it. */
  parsePiece(bytes: Buffer, start: number): number {
    const position = parseString(bytes, start, this.characters);
    this.adjustments[this.count] = 0;
    this.endPiece();
    return position;
  }

  /** Reads the items of an array, up to whatever is neither string nor number. */
  parsePieces(bytes: Buffer, start: number): number {
    const { length } = bytes;
    let position = start;
    let isAdjusted = false;
    while (position < length) {
      const byte = bytes[position]!;
      if (byte === openParenthesis || byte === lessThan) {
        if (!isAdjusted) this.adjustments[this.count] = 0;
        position = parseString(bytes, position, this.characters);
        this.endPiece();
        isAdjusted = false;
      } else if (byteKinds[byte] === numeric) {
        if (isAdjusted) this.endPiece();
        position = parseNumber(bytes, position, this.adjustments, this.count);
        isAdjusted = true;
      } else if (byteKinds[byte] === space) position++;
      else break;
    }
    if (isAdjusted) this.endPiece();
    return position;
  }

  private endPiece(): void {
    this.ends[this.count++] = this.characters.length;
    if (this.count === this.ends.length) this.grow();
  }

  private grow(): void {
    this.ends = doubled(this.ends);
    this.adjustments = doubled(this.adjustments);
  }
}

/** An operator is done with its operands before a form starts, so all streams can share these. */
const sharedText = new ShownText();
const sharedNumbers = new Float64Array(maxNumbers);

/** Splits a content stream into operators and their operands (ISO 32000-1, §7.8.2). */
export class Operands {
  readonly scanner: Scanner;
  readonly text = sharedText;
  readonly numbers = sharedNumbers;
  /** A property list, unless it holds nothing but `markedId`. */
  properties: Dictionary | undefined;
  markedId = noId;
  numberCount = 0;
  /** Between `BX` and `EX`. */
  allowsUnknown = false;

  private nameStart = -1;

  constructor(
    bytes: Buffer,
    readonly resolver: Resolver,
  ) {
    this.scanner = new Scanner(bytes);
  }

  /** Moves past the next operator that is not irrelevant, and gives its meaning. */
  nextOperator(table: OperatorTable): number {
    const { nextRows, meanings } = table;
    const { scanner, text, numbers } = this;
    const { bytes } = scanner;
    const { length } = bytes;
    let { position } = scanner;
    let meaning = endOfContent;
    let numberCount = 0;
    this.nameStart = -1;
    this.properties = undefined;
    this.markedId = noId;
    text.count = text.characters.length = 0;
    while (position < length) {
      const byte = bytes[position]!;
      const kind = byteKinds[byte];
      if (kind === space) position++;
      else if (kind === numeric) position = parseNumber(bytes, position, numbers, numberCount++ % maxNumbers);
      else if (kind === delimiter) position = this.readDelimited(byte, position);
      else {
        let row = 1;
        do row = nextRows[(row << 8) | bytes[position++]!]!;
        while (position < length && byteKinds[bytes[position]!] === letter);
        if (meanings[row] !== irrelevantOperator) {
          meaning = meanings[row]!;
          break;
        }
        numberCount = text.count = text.characters.length = 0;
        this.nameStart = -1;
        position = table.skipIrrelevant(bytes, position);
      }
    }
    scanner.position = position;
    this.numberCount = numberCount;
    return meaning;
  }

  /** Makes `numbers` start with the operator's last `count` numbers. False if it has fewer. */
  hasNumbers(count: number): boolean {
    const { numbers, numberCount } = this;
    if (numberCount <= count) return numberCount === count;
    const ring = numbers.slice();
    for (let index = 0; index < count; index++)
      numbers[index] = ring[(numberCount - count + index) % maxNumbers]!;
    return true;
  }

  /** The operator's last name. */
  readName(): string {
    const { scanner } = this;
    if (this.nameStart < 0) return '';
    const end = scanner.position;
    scanner.position = this.nameStart;
    const name = scanner.readName();
    scanner.position = end;
    return name;
  }

  /** The operands at the end of the stream lack their operator, as when a string is never closed. */
  hasUnshownText(): boolean {
    return this.text.characters.length > 0;
  }

  /** Gives the position after the operand. */
  private readDelimited(byte: number, position: number): number {
    const { scanner, text } = this;
    const { bytes } = scanner;
    if (byte === openBracket) return text.parsePieces(bytes, position + 1);
    if (byte === openParenthesis || (byte === lessThan && bytes[position + 1] !== lessThan)) {
      return text.parsePiece(bytes, position);
    }
    scanner.position = position;
    if (byte === slash) {
      this.nameStart = scanner.position++;
      scanner.skipWord();
    } else if (byte === lessThan) this.readProperties();
    else if (byte === percent) scanner.peek();
    else scanner.position++;
    return scanner.position;
  }

  /** Nearly all lists are like `<</MCID 7>>`, and need no parser. */
  private readProperties(): void {
    const { scanner } = this;
    const start = scanner.position;
    scanner.position += 2;
    if (scanner.accept('/MCID') && scanner.isAtNumber()) {
      this.markedId = scanner.readNumber();
      if (scanner.accept('>>')) return;
    }
    scanner.position = start;
    const properties = new Parser(scanner, this.resolver).readObject();
    if (properties instanceof Dictionary) this.properties = properties;
  }
}
