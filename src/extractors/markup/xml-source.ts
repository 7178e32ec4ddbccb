// The bytes that an XML reader works on, and the quick ways to search them and make strings of them.
import { normalizeAttribute } from './xml-characters.js';
import type { WrittenName } from './xml-names.js';
import { Spelling, Spellings } from './xml-spellings.js';

const space = 0x20;
const doubleQuote = 0x22;
const ampersand = 0x26;
const singleQuote = 0x27;
const lessThan = 0x3c;
const greaterThan = 0x3e;
const questionMark = 0x3f;

export const cdataStart = '<![CDATA[';
export const cdataEnd = ']]>';

/** Up to this length a loop beats a call of native code. */
const shortTextBytes = 8;
const shortSearchBytes = 256;
/** A slice keeps its whole string in memory, which the text of a larger document must not do. */
const maxSlicedBytes = 16 * 1024 * 1024;

// The searches look at four bytes at a time, a "quad", whose first byte is the lowest. Marks are the top bits of
// its bytes. Only the first mark is sure, because a subtraction borrows from the next byte.
const eachByte = 0x01010101;
const topBits = 0x80808080;

/** Before the other bits are masked, marks the bytes that are zero. */
function zerosOf(quad: number): number {
  return (quad - eachByte) & ~quad;
}

function firstMarked(marks: number): number {
  return (31 - Math.clz32(marks & -marks)) >> 3;
}

/** An attribute's value that comes again and again. */
class Keyword extends Spelling {
  readonly value: string;

  constructor(view: DataView, start: number, end: number, written: string) {
    super(view, start, end);
    this.value = normalizeAttribute(written);
  }
}

const keywords = new Spellings((...place) => new Keyword(...place));

export class XmlSource {
  readonly view: DataView;
  /** V8 knows this for a small integer, and a buffer's length only for a number. */
  readonly length: number = 0;
  /** A character for each byte. To slice and search a string is far cheaper than to call a buffer's methods. */
  private readonly characters: string | undefined;
  private mayQuoteTags: boolean | undefined;

  /** `isWhole` is false for a piece of a document. */
  constructor(
    readonly bytes: Buffer,
    isWhole: boolean,
  ) {
    this.length = bytes.length;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.characters = isWhole && bytes.length <= maxSlicedBytes ? bytes.toString('latin1') : undefined;
  }

  /** Gives nothing for a text that needs decoding, resolving or normalizing. */
  plainText(start: number, end: number): string | undefined {
    const { bytes } = this;
    for (let at = start; at < end; at++) {
      const byte = bytes[at]!;
      if (byte < space || byte >= 0x80 || byte === ampersand) return undefined;
    }
    return this.ascii(start, end);
  }

  ascii(start: number, end: number): string {
    const { bytes, characters } = this;
    if (characters !== undefined) return characters.slice(start, end);
    if (end - start > shortTextBytes) return bytes.toString('latin1', start, end);
    let text = '';
    for (let at = start; at < end; at++) text += String.fromCharCode(bytes[at]!);
    return text;
  }

  keyword(start: number, end: number): string {
    return keywords.lookUp(this.view, start, end).value;
  }

  decoded(start: number, end: number): string {
    return this.bytes.toString(undefined, start, end);
  }

  /** `marker` is in ASCII. */
  startsWith(marker: string, start: number): boolean {
    const { bytes } = this;
    let index = 0;
    while (index < marker.length && bytes[start + index] === marker.charCodeAt(index)) index++;
    return index === marker.length;
  }

  /** The place of the next such byte, or the end of the bytes. */
  find(byte: number, start: number): number {
    const { view } = this;
    const wanted = Math.imul(byte, eachByte);
    const loopEnd = Math.min(start + shortSearchBytes, this.length - 3);
    let at = start;
    for (; at < loopEnd; at += 4) {
      const marks = zerosOf(view.getInt32(at, true) ^ wanted) & topBits;
      if (marks !== 0) return at + firstMarked(marks);
    }
    const found = this.bytes.indexOf(byte, at);
    return found < 0 ? this.length : found;
  }

  /** Passes printable ASCII with no markup and no two spaces in a row. May stop early at the end of the bytes. */
  endOfTidyText(start: number): number {
    const { view } = this;
    const loopEnd = this.length - 4;
    let at = start;
    for (; at < loopEnd; at += 4) {
      const quad = view.getInt32(at, true);
      const markup = zerosOf(quad ^ (lessThan * eachByte)) | zerosOf(quad ^ (ampersand * eachByte));
      const unprintable = (quad - space * eachByte) | quad;
      const twoSpaces = zerosOf(
        (quad ^ (space * eachByte)) | (view.getInt32(at + 1, true) ^ (space * eachByte)),
      );
      const marks = (markup | unprintable | twoSpaces) & topBits;
      if (marks !== 0) return at + firstMarked(marks);
    }
    return at;
  }

  /** The place after the tag at `start`; -1 if it has no end. */
  endOfTag(start: number): number {
    const { bytes, length } = this;
    for (let at = start; at < length; at++) {
      const byte = bytes[at]!;
      if (byte > greaterThan) continue;
      if (byte === greaterThan) return at + 1;
      if (byte === doubleQuote || byte === singleQuote) at = this.find(byte, at + 1);
    }
    return -1;
  }

  /** The place after the next end tag with this name; -1 if a search cannot tell. */
  endOfElement(name: WrittenName, from: number): number {
    const { characters } = this;
    if (characters === undefined) return -1;
    this.mayQuoteTags ??= characters.includes('!--') || characters.includes('![CDATA[');
    if (this.mayQuoteTags) return -1;
    const found = characters.indexOf(name.endTagStart, from);
    const end = found + name.endTagStart.length;
    return found >= 0 && this.bytes[end] === greaterThan ? end + 1 : -1;
  }

  /** The place after a comment, CDATA section, processing instruction or piece of a DTD; -1 if it has no end. */
  endOfDeclaration(start: number): number {
    const { bytes } = this;
    if (bytes[start + 1] === questionMark) return this.after('?>', start + 2);
    if (this.startsWith('<!--', start)) return this.after('-->', start + 4);
    if (this.startsWith(cdataStart, start)) return this.after(cdataEnd, start);
    // A DOCTYPE ends here at its first inner declaration, and the others are passed over one by one.
    for (let at = start + 2; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === greaterThan) return at + 1;
      if (byte === lessThan) return at;
      if (byte === doubleQuote || byte === singleQuote) at = bytes.indexOf(byte, at + 1);
      if (at < 0) break;
    }
    return -1;
  }

  /** The place after the next `marker`; -1 if there is none. */
  after(marker: string, start: number): number {
    const found = this.characters?.indexOf(marker, start) ?? this.bytes.indexOf(marker, start, 'latin1');
    return found < 0 ? -1 : found + marker.length;
  }
}
