import { interned } from '../../../markup/interned.js';
import {
  byteKinds,
  type ByteList,
  carriageReturn,
  delimiter,
  lineFeed,
  numeric,
  parseNumber,
  parseString,
  percent,
  space,
} from './tokens.js';

/** Short words are built faster from their characters than by a call into the Buffer's native code. */
const maxShortWordBytes = 12;

/** Files use the same few names again and again. */
const nameSlotMask = 0xfff;
const knownNames = new Array<string>(nameSlotMask + 1).fill('');

const parsedNumber = new Float64Array(1);

/** A place in a file, a content stream or a CMap, and the tokens that can be read there. */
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

  readNumber(): number {
    this.position = parseNumber(this.bytes, this.position, parsedNumber, 0);
    return parsedNumber[0]!;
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
    const { bytes } = this;
    const start = this.position + 1;
    let end = start;
    let hash = 0;
    for (; end < bytes.length; end++) {
      const byte = bytes[end]!;
      const kind = byteKinds[byte];
      if (kind === space || kind === delimiter) break;
      hash = (hash * 31 + byte) & nameSlotMask;
    }
    this.position = end;
    const length = end - start;
    const known = knownNames[hash]!;
    let matched = 0;
    while (matched < length && matched < known.length && known.charCodeAt(matched) === bytes[start + matched])
      matched++;
    if (matched === length && matched === known.length) return known;
    const name = bytes.toString('latin1', start, this.position);
    if (!name.includes('#')) return (knownNames[hash] = interned(name));
    return interned(
      name.replace(/#([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
    );
  }

  /** At `(` or `<`. Appends the bytes of the string to `target`. */
  readString(target: ByteList): void {
    this.position = parseString(this.bytes, this.position, target);
  }

  private skipLine(): void {
    const { bytes } = this;
    while (++this.position < bytes.length) {
      const byte = bytes[this.position];
      if (byte === lineFeed || byte === carriageReturn) return;
    }
  }
}
