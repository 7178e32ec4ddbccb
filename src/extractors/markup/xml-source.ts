// The bytes that an XML reader works on, and the quick ways to search them and make strings of them.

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
const shortTextBytes = 24;
/** A slice keeps its whole string in memory, which the text of a larger document must not do. */
const maxSlicedBytes = 16 * 1024 * 1024;

export class XmlSource {
  /** A character for each byte. To slice and search a string is far cheaper than to call a buffer's methods. */
  private readonly characters: string | undefined;
  private mayQuoteTags: boolean | undefined;

  /** `isWhole` is false for a piece of a document. */
  constructor(
    readonly bytes: Buffer,
    isWhole: boolean,
  ) {
    this.characters = isWhole && bytes.length <= maxSlicedBytes ? bytes.toString('latin1') : undefined;
  }

  /** Gives nothing for a text that needs decoding, resolving or normalizing. */
  plainText(start: number, end: number): string | undefined {
    const { bytes, characters } = this;
    for (let at = start; at < end; at++) {
      const byte = bytes[at]!;
      if (byte < space || byte >= 0x80 || byte === ampersand) return undefined;
    }
    if (characters !== undefined) return characters.slice(start, end);
    if (end - start > shortTextBytes / 3) return bytes.toString('latin1', start, end);
    let text = '';
    for (let at = start; at < end; at++) text += String.fromCharCode(bytes[at]!);
    return text;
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

  /** The place of the next `<`, or the end of the bytes. */
  findTag(start: number): number {
    const { bytes } = this;
    const loopEnd = Math.min(start + shortTextBytes, bytes.length);
    for (let at = start; at < loopEnd; at++) if (bytes[at] === lessThan) return at;
    const found = this.characters?.indexOf('<', loopEnd) ?? bytes.indexOf(lessThan, loopEnd);
    return found < 0 ? bytes.length : found;
  }

  /** The place after the tag at `start`; -1 if it has no end. */
  endOfTag(start: number): number {
    const { bytes } = this;
    const { length } = bytes;
    for (let at = start; at < length; at++) {
      const byte = bytes[at];
      if (byte === greaterThan) return at + 1;
      if (byte !== doubleQuote && byte !== singleQuote) continue;
      for (at++; at < length && bytes[at] !== byte;) at++;
    }
    return -1;
  }

  /** The place after the next end tag with the name that lies at `nameStart`; -1 if a search cannot tell. */
  endOfElement(nameStart: number, nameEnd: number, from: number): number {
    const { characters } = this;
    if (characters === undefined) return -1;
    this.mayQuoteTags ??= characters.includes('!--') || characters.includes('![CDATA[');
    if (this.mayQuoteTags) return -1;
    const opening = `</${characters.slice(nameStart, nameEnd)}`;
    const found = characters.indexOf(opening, from);
    const end = found + opening.length;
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
