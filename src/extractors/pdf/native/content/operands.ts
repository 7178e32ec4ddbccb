import { Dictionary, type Resolver } from '../file/objects.js';
import { Parser } from '../file/parser.js';
import {
  byteKinds,
  ByteList,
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
/** Stands for any word of more than three letters; no operator is that long. */
export const longWord = -2;
const maxOperatorBytes = 3;
const maxNumbers = 6;

/** The strings that one operator shows, each with the adjustment that `TJ` makes before it. */
export class ShownText {
  readonly characters = new ByteList();
  count = 0;
  readonly ends: number[] = [];
  readonly adjustments: number[] = [];

  clear(): void {
    this.characters.length = 0;
    this.count = 0;
  }

  endPiece(adjustment: number): void {
    this.ends[this.count] = this.characters.length;
    this.adjustments[this.count++] = adjustment;
  }
}

/**
 * Splits a content stream into operators (ISO 32000-1, §7.8.2). Most of a stream is the numbers of paths,
 * so numbers and names are only stepped over, and are read when their operator turns out to matter.
 */
export class Operands {
  readonly scanner: Scanner;
  readonly text = new ShownText();
  /** Filled by `readNumbers`. */
  readonly numbers = new Float64Array(maxNumbers);
  /** A property list that may hold strings. */
  properties: Dictionary | undefined;

  private start = 0;
  private nameStart = -1;

  constructor(
    bytes: Buffer,
    private readonly resolver: Resolver,
  ) {
    this.scanner = new Scanner(bytes);
  }

  /** The letters of the next operator, packed into a number with the first letter highest. */
  nextOperator(): number {
    const { scanner } = this;
    const { bytes } = scanner;
    const { length } = bytes;
    let { position } = scanner;
    this.start = position;
    this.nameStart = -1;
    this.properties = undefined;
    this.text.clear();
    for (;;) {
      while (position < length && byteKinds[bytes[position]!]! <= numeric) position++;
      if (position >= length) return endOfContent;
      if (byteKinds[bytes[position]!] === letter) break;
      scanner.position = position;
      this.readDelimited(bytes[position]!);
      position = scanner.position;
    }
    const wordStart = position;
    let operator = 0;
    while (position < length && byteKinds[bytes[position]!] === letter) {
      operator = ((operator & 0xffff) << 8) | bytes[position++]!;
    }
    scanner.position = position;
    return position - wordStart > maxOperatorBytes ? longWord : operator;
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

  private readDelimited(byte: number): void {
    const { scanner, text } = this;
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
