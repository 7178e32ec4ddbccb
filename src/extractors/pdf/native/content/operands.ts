import { Dictionary, type Resolver } from '../file/objects.js';
import { Parser } from '../file/parser.js';
import {
  byteKinds,
  ByteList,
  delimiter,
  greaterThan,
  lessThan,
  letter,
  numeric,
  openBracket,
  openParenthesis,
  percent,
  Scanner,
  slash,
} from '../file/scanner.js';

export const endOfContent = -1;
export const unknownOperator = -2;
const irrelevantOperator = -3;
const maxNumbers = 6;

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
}

/** The strings that one operator shows, each with the adjustment that `TJ` makes before it. */
export class ShownText {
  readonly characters = new ByteList();
  count = 0;
  ends = new Int32Array(256);
  adjustments = new Float64Array(256);

  endPiece(adjustment: number): void {
    if (this.count === this.ends.length) this.grow();
    this.ends[this.count] = this.characters.length;
    this.adjustments[this.count++] = adjustment;
  }

  private grow(): void {
    this.ends = Int32Array.from({ length: this.count * 2 }, (_, index) => this.ends[index] ?? 0);
    this.adjustments = Float64Array.from(
      { length: this.count * 2 },
      (_, index) => this.adjustments[index] ?? 0,
    );
  }
}

/** An operator is done with its operands before a form starts, so all streams can share these. */
const sharedText = new ShownText();
const sharedNumbers = new Float64Array(maxNumbers);

/**
 * Splits a content stream into operators (ISO 32000-1, §7.8.2). Most of a stream is the numbers of paths,
 * so numbers and names are only stepped over, and are read when their operator turns out to matter.
 */
export class Operands {
  readonly scanner: Scanner;
  readonly text = sharedText;
  /** Filled by `readNumbers`. */
  readonly numbers = sharedNumbers;
  /** A property list that may hold strings. */
  properties: Dictionary | undefined;
  /** Between `BX` and `EX`. */
  allowsUnknown = false;

  private start = 0;
  private nameStart = -1;

  constructor(
    bytes: Buffer,
    readonly resolver: Resolver,
  ) {
    this.scanner = new Scanner(bytes);
  }

  /** Moves past the next operator that is not irrelevant, and gives its meaning. */
  nextOperator({ nextRows, meanings }: OperatorTable): number {
    const { scanner, text } = this;
    const { bytes } = scanner;
    const { length } = bytes;
    let { position } = scanner;
    let meaning = irrelevantOperator;
    while (meaning === irrelevantOperator) {
      this.start = position;
      this.nameStart = -1;
      this.properties = undefined;
      text.count = text.characters.length = 0;
      while (position < length) {
        const kind = byteKinds[bytes[position]!]!;
        if (kind === letter) break;
        position = kind === delimiter ? this.readDelimited(position) : position + 1;
      }
      let row = 1;
      meaning = position < length ? unknownOperator : endOfContent;
      while (position < length && byteKinds[bytes[position]!] === letter) {
        row = nextRows[(row << 8) | bytes[position++]!]!;
        meaning = meanings[row]!;
      }
    }
    scanner.position = position;
    return meaning;
  }

  /** Puts the operator's last `count` numbers into `numbers`. False if it has fewer. */
  readNumbers(count: number): boolean {
    const { scanner, numbers } = this;
    const end = scanner.position;
    let found = 0;
    scanner.position = this.start;
    while (scanner.isAtNumber()) {
      if (found === count) numbers.copyWithin(0, 1, found--);
      numbers[found++] = scanner.readNumber();
    }
    scanner.position = end;
    return found === count;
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
  private readDelimited(position: number): number {
    const { scanner, text } = this;
    const byte = scanner.bytes[position];
    scanner.position = position;
    if (byte === openBracket) this.readArray();
    else if (byte === slash) {
      this.nameStart = scanner.position++;
      scanner.skipWord();
      this.start = scanner.position;
    } else if (byte === lessThan && scanner.bytes[scanner.position + 1] === lessThan) this.readProperties();
    else if (byte === openParenthesis || byte === lessThan) {
      scanner.readString(text.characters);
      text.endPiece(0);
    } else if (byte === percent) scanner.peek();
    else this.start = ++scanner.position;
    return scanner.position;
  }

  /** Stops at the closing bracket, or whatever else is neither string nor number. */
  private readArray(): void {
    const { scanner, text } = this;
    let adjustment = 0;
    scanner.position++;
    for (let byte = scanner.peek(); byte >= 0; byte = scanner.peek()) {
      if (byte === openParenthesis || byte === lessThan) {
        scanner.readString(text.characters);
        text.endPiece(adjustment);
        adjustment = 0;
      } else if (byteKinds[byte] === numeric) adjustment += scanner.readNumber();
      else break;
    }
    if (adjustment !== 0) text.endPiece(adjustment);
  }

  /** Nearly all lists are like `<</MCID 7>>`: without a string, they hold no text and are not parsed. */
  private readProperties(): void {
    const { scanner } = this;
    const { bytes } = scanner;
    this.nameStart = -1;
    for (let position = scanner.position + 2; position < bytes.length; position++) {
      const byte = bytes[position];
      if (byte === openParenthesis || byte === lessThan) break;
      if (byte !== greaterThan) continue;
      scanner.position = position + 1;
      return;
    }
    const properties = new Parser(scanner, this.resolver).readObject();
    if (properties instanceof Dictionary) this.properties = properties;
  }
}
