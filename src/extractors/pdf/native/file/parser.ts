import { corrupt } from '../../../../document/errors.js';
import { limits, tooLarge } from '../../../../document/limits.js';
import { Entries } from './entries.js';
import { Dictionary, type PdfObject, Reference, type Resolver } from './objects.js';
import { Scanner } from './scanner.js';
import {
  byteKinds,
  ByteList,
  carriageReturn,
  closeBracket,
  lessThan,
  lineFeed,
  numeric,
  openBracket,
  openParenthesis,
  slash,
} from './tokens.js';

export type DecryptString = (bytes: Buffer) => Buffer;

const letterR = 0x52;
const stringBytes = new ByteList();

/** Reads objects (ISO 32000-1, §7.3) from the place where its scanner stands. */
export class Parser {
  constructor(
    private readonly scanner: Scanner,
    private readonly resolver: Resolver,
    private readonly decrypt?: DecryptString,
  ) {}

  readObject(depth = 0): PdfObject {
    if (depth > limits.maxNesting) throw tooLarge('maxNesting');
    const { scanner } = this;
    const byte = scanner.peek();
    if (byte < 0) throw corrupt('it ends in the middle of an object');
    if (byteKinds[byte] === numeric) return this.readNumberOrReference();
    if (byte === slash) return scanner.readName();
    if (byte === openBracket) return this.readArray(depth);
    if (byte === lessThan && scanner.accept('<<')) return this.readDictionary('>>', depth);
    if (byte === lessThan || byte === openParenthesis) return this.readString();
    const word = scanner.readWord();
    if (word === 'endobj' && depth > 0) throw corrupt('an array or a dictionary is not closed');
    if (word === '') scanner.position++;
    return word === 'true' || word === 'false' ? word === 'true' : null;
  }

  /** Reads entries up to and including `end`. */
  readDictionary(end: string, depth = 0): Dictionary {
    const { scanner } = this;
    const list: PdfObject[] = [];
    const endStart = end.charCodeAt(0);
    while (scanner.peek() === slash || !scanner.accept(end)) {
      const key = scanner.peek() === slash ? scanner.readName() : this.readObject(depth + 1);
      if (typeof key !== 'string') continue;
      if (scanner.peek() === endStart && scanner.accept(end)) break;
      list.push(key, this.readObject(depth + 1));
    }
    return new Dictionary(this.resolver, new Entries(fitted(list)));
  }

  private readArray(depth: number): PdfObject[] {
    const items: PdfObject[] = [];
    this.scanner.position++;
    while (this.scanner.peek() !== closeBracket) items.push(this.readObject(depth + 1));
    this.scanner.position++;
    return fitted(items);
  }

  private readString(): Buffer {
    stringBytes.length = 0;
    this.scanner.readString(stringBytes);
    const bytes = stringBytes.toBuffer();
    return this.decrypt ? this.decrypt(bytes) : bytes;
  }

  private readNumberOrReference(): number | Reference {
    const { scanner } = this;
    const number = scanner.readNumber();
    const end = scanner.position;
    if (scanner.isAtNumber()) {
      // The generation is not needed, and in a list of numbers this one is read next.
      while (byteKinds[scanner.bytes[scanner.position] ?? slash] === numeric) scanner.position++;
      if (scanner.peek() === letterR) {
        scanner.position++;
        return new Reference(number);
      }
    }
    scanner.position = end;
    return number;
  }
}

/** A list that has grown keeps room for sixteen more items, and objects are kept until the file is closed. */
function fitted(items: PdfObject[]): PdfObject[] {
  return items.slice();
}

/** Takes `12 0 obj`, where that comes next. */
export function readObjectHeader(scanner: Scanner): { number: number; generation: number } | undefined {
  if (!scanner.isAtNumber()) return undefined;
  const number = scanner.readNumber();
  if (!scanner.isAtNumber()) return undefined;
  const generation = scanner.readNumber();
  return scanner.accept('obj') ? { number, generation } : undefined;
}

const blank = 0x20;

/** The data of a stream starts on the line after the keyword `stream` (§7.3.8.1). */
export function streamStart(bytes: Buffer, keywordEnd: number): number {
  let position = keywordEnd;
  while (bytes[position] === blank) position++;
  if (bytes[position] === carriageReturn) position++;
  if (bytes[position] === lineFeed) position++;
  return position;
}

/** The end of a stream's data, if `endstream` comes where its `length` says. */
export function streamEnd(bytes: Buffer, start: number, length: PdfObject | undefined): number | undefined {
  if (typeof length !== 'number' || !Number.isInteger(length) || length < 0) return undefined;
  return new Scanner(bytes, start + length).accept('endstream') ? start + length : undefined;
}
