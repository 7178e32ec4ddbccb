import { limits, tooLarge } from '../../document/limits.js';
import { normalizeAttribute, normalizeText, toUtf8, utf8Pieces } from './xml-characters.js';
import { Scope, type Namespaces } from './xml-names.js';
import { cdataEnd, cdataStart, XmlSource } from './xml-source.js';

export { Namespaces } from './xml-names.js';

/** The `name` of character data. */
export const textNode = '#text';

const space = 0x20;
const exclamationMark = 0x21;
const doubleQuote = 0x22;
const singleQuote = 0x27;
const slash = 0x2f;
const lessThan = 0x3c;
const equalsSign = 0x3d;
const greaterThan = 0x3e;
const questionMark = 0x3f;
const letterX = 0x78;

const cutOff = 'it ends too early';

/**
 * A pull reader that works on the bytes and makes strings only of what is asked for:
 *
 *     const { depth } = xml;
 *     while (xml.nextChild(depth)) if (xml.name === 'w:p') readParagraph(xml);
 *
 * What a caller does not enter is skipped. Names carry the standard prefix of their namespace, or are
 * `{uri}name` in an unknown one. At the first fault every loop ends as if the document were complete,
 * so the caller keeps what came before and then looks at `damage`.
 */
export class XmlReader {
  /** Of the node that the reader stands on. */
  name = '';
  /** How many elements are open, the one that the reader stands on included. 0 is outside the root. */
  depth = 0;
  /** The innermost open element was written `<a/>`. */
  isEmpty = false;
  /** Why reading stopped early, as a clause. */
  damage: string | undefined;

  private source: XmlSource;
  /** What follows `source`, of a document that is too large to hold. */
  private readonly pieces: Iterator<Buffer, undefined> | undefined;
  private scope: Scope;
  private position = 0;
  private hasRoot = false;
  /** Start and end of the name of each open element. */
  private readonly openNames: number[] = [0, 0];
  /** Start and end of the name, then of the value, of each attribute of the latest tag. */
  private readonly spans: number[] = [];
  private spanCount = 0;
  private textStart = 0;
  private textEnd = 0;
  private isCdata = false;

  constructor(content: Buffer | Iterable<Buffer> | XmlSource, namespaces: Namespaces | Scope) {
    if (content instanceof XmlSource) this.source = content;
    else if (Buffer.isBuffer(content)) this.source = new XmlSource(toUtf8(content), true);
    else [this.source, this.pieces] = [new XmlSource(Buffer.alloc(0), false), utf8Pieces(content)];
    this.scope = namespaces instanceof Scope ? namespaces : new Scope(namespaces);
  }

  /** Moves to the next child element of the element at `parentDepth`. False at that element's end. */
  nextChild(parentDepth: number): boolean {
    return this.advance(parentDepth, false);
  }

  /** Like `nextChild`, but also stops at character data, whose name is `textNode`. */
  nextNode(parentDepth: number): boolean {
    return this.advance(parentDepth, true);
  }

  /** Moves to the next element at any depth within the element at `ancestorDepth`. */
  nextDescendant(ancestorDepth: number): boolean {
    while (this.depth >= ancestorDepth) {
      const { depth } = this;
      if (this.advance(depth, false)) return true;
      if (depth === 0) break;
    }
    return false;
  }

  /** Leaves the element that the reader stands on, without looking at its content. */
  skip(): void {
    if (this.depth > 0) this.skipTo(this.depth - 1);
  }

  /** Like `skip` and many times as quick, for an element that holds none of its own name. False if it was not left. */
  jumpOver(): boolean {
    const { depth, openNames, position } = this;
    const end = this.isEmpty
      ? position
      : this.source.endOfElement(openNames[2 * depth]!, openNames[2 * depth + 1]!, position);
    if (end < 0) return false;
    this.position = end;
    this.close(depth - 1);
    return true;
  }

  /**
   * For definitions such as styles, of which a document uses few. Jumps over the element that the reader stands
   * on, and gives a function that reads it when it is first called.
   */
  postpone<Result extends object>(read: (xml: XmlReader) => Result): () => Result {
    const { source, scope, depth } = this;
    const nameStart = this.openNames[2 * depth]!;
    let result = this.jumpOver() ? undefined : read(this);
    return () => {
      if (result) return result;
      const xml = new XmlReader(source, scope);
      xml.depth = depth - 1;
      xml.readStartTag(nameStart);
      return (result = read(xml));
    };
  }

  /** Stands on each start tag of the whole document that has `marker` in it, without reading what lies between. */
  *tagsWith(marker: string): Generator<XmlReader> {
    const { source, scope } = this;
    for (
      let found = source.after(marker, 0);
      found >= 0;
      found = source.after(marker, source.findTag(found))
    ) {
      const xml = new XmlReader(source, scope);
      xml.depth = scope.depth;
      if (xml.readStartTag(source.bytes.lastIndexOf(lessThan, found - 1) + 1)) yield xml;
    }
  }

  /** The character data that the reader stands on. */
  text(): string {
    const { source, textStart, textEnd } = this;
    return (
      source.plainText(textStart, textEnd) ?? normalizeText(source.decoded(textStart, textEnd), this.isCdata)
    );
  }

  /** Reads to the end of the element that the reader stands on, and gives all the text within it. */
  readText(): string {
    const { depth } = this;
    let text = '';
    while (this.depth >= depth && this.depth > 0) {
      if (this.advance(this.depth, true) && this.name === textNode) text += this.text();
    }
    return text;
  }

  /** Of the element that the reader stands on; ask before moving on. */
  attribute(name: string): string | undefined {
    const { source, scope, spans } = this;
    for (let index = 0; index < this.spanCount; index += 4) {
      const start = spans[index]!;
      const end = spans[index + 1]!;
      const isSame = scope.hasStandardSpelling
        ? end - start === name.length && source.startsWith(name, start)
        : scope.attributeName(source.bytes, start, end) === name;
      if (isSame) return this.valueOf(spans[index + 2]!, spans[index + 3]!);
    }
    return undefined;
  }

  /** All attributes but namespace declarations. */
  attributes(): Map<string, string> {
    const attributes = new Map<string, string>();
    const { spans } = this;
    for (let index = 0; index < this.spanCount; index += 4) {
      const name = this.scope.attributeName(this.source.bytes, spans[index]!, spans[index + 1]!);
      attributes.set(name, this.valueOf(spans[index + 2]!, spans[index + 3]!));
    }
    return attributes;
  }

  /** For a prefix inside a value, as in `Requires="wps"`. Gives nothing for an unknown namespace. */
  standardPrefix(prefix: string): string | undefined {
    return this.scope.standardPrefix(prefix);
  }

  private valueOf(start: number, end: number): string {
    return this.source.plainText(start, end) ?? normalizeAttribute(this.source.decoded(start, end));
  }

  private advance(parentDepth: number, wantsText: boolean): boolean {
    if (this.depth > parentDepth) this.skipTo(parentDepth);
    if (this.depth < parentDepth || (parentDepth === 0 && this.hasRoot)) return false;
    if (this.isEmpty) return this.close(parentDepth - 1);
    for (;;) {
      const { bytes } = this.source;
      const start = this.position;
      const tag = this.source.findTag(start);
      if (tag > start && wantsText && parentDepth > 0) return this.standOnText(start, tag, tag, false);
      if (tag + 1 >= bytes.length) {
        if (this.refill(tag)) continue;
        return this.fail(cutOff);
      }
      const kind = bytes[tag + 1];
      if (kind === slash) return this.readEndTag(tag + 2);
      if (kind !== exclamationMark && kind !== questionMark) return this.readStartTag(tag + 1);
      const end = this.source.endOfDeclaration(tag);
      if (end < 0) {
        if (this.refill(tag)) continue;
        return this.fail(cutOff);
      }
      if (wantsText && this.source.startsWith(cdataStart, tag)) {
        return this.standOnText(tag + cdataStart.length, end - cdataEnd.length, end, true);
      }
      this.position = end;
    }
  }

  private standOnText(start: number, end: number, next: number, isCdata: boolean): true {
    this.name = textNode;
    this.textStart = start;
    this.textEnd = end;
    this.isCdata = isCdata;
    this.position = next;
    return true;
  }

  private readStartTag(nameStart: number): boolean {
    const { bytes } = this.source;
    const { length } = bytes;
    let at = nameStart;
    for (; at < length; at++) {
      const byte = bytes[at]!;
      if (byte <= greaterThan && (byte <= space || byte === slash || byte >= lessThan)) break;
    }
    const nameEnd = at;
    const depth = this.depth + 1;
    if (depth > limits.maxNesting) throw tooLarge('maxNesting');
    this.spanCount = 0;
    while (at >= 0 && at < length && bytes[at] !== greaterThan && bytes[at] !== slash) {
      at = bytes[at]! <= space ? at + 1 : this.readAttribute(at, depth);
    }
    if (at >= length) return this.fail(cutOff);
    this.isEmpty = bytes[at] === slash;
    if (this.isEmpty) at++;
    if (nameEnd === nameStart || bytes[at] !== greaterThan) return this.fail('a tag is malformed');

    this.position = at + 1;
    this.depth = depth;
    this.hasRoot = true;
    this.openNames[2 * depth] = nameStart;
    this.openNames[2 * depth + 1] = nameEnd;
    this.name = this.scope.elementName(bytes, nameStart, nameEnd);
    return true;
  }

  /** Notes where the attribute lies, and gives the place after it, or -1 if it is malformed. */
  private readAttribute(nameStart: number, depth: number): number {
    const { bytes } = this.source;
    const { spans } = this;
    const { length } = bytes;
    let at = nameStart;
    for (; at < length; at++) {
      const byte = bytes[at]!;
      if (byte <= greaterThan && (byte <= space || byte >= lessThan)) break;
    }
    const nameEnd = at;
    while (at < length && bytes[at]! <= space) at++;
    if (bytes[at++] !== equalsSign) return -1;
    while (at < length && bytes[at]! <= space) at++;
    const quote = bytes[at++];
    if (quote !== doubleQuote && quote !== singleQuote) return -1;
    const valueStart = at;
    while (at < length && bytes[at] !== quote) at++;

    if (bytes[nameStart] === letterX && this.source.startsWith('xmlns', nameStart)) {
      const prefix = this.valueOf(Math.min(nameStart + 'xmlns:'.length, nameEnd), nameEnd);
      this.scope = this.scope.bind(prefix, this.valueOf(valueStart, at), depth);
    } else {
      spans[this.spanCount++] = nameStart;
      spans[this.spanCount++] = nameEnd;
      spans[this.spanCount++] = valueStart;
      spans[this.spanCount++] = at;
    }
    return at + 1;
  }

  private readEndTag(nameStart: number): false {
    const { bytes } = this.source;
    const { depth } = this;
    const openEnd = this.openNames[2 * depth + 1]!;
    let open = this.openNames[2 * depth]!;
    let at = nameStart;
    for (; open < openEnd && bytes[open] === bytes[at]; open++) at++;
    while (at < bytes.length && bytes[at]! <= space) at++;
    if (at >= bytes.length) return this.fail(cutOff);
    if (depth === 0 || open < openEnd || bytes[at] !== greaterThan) return this.fail('its tags do not match');
    this.position = at + 1;
    return this.close(depth - 1);
  }

  /** Counts tags and nothing else, until only `targetDepth` elements are open. */
  private skipTo(targetDepth: number): void {
    let depth = this.isEmpty ? this.depth - 1 : this.depth;
    while (depth > targetDepth) {
      const { bytes } = this.source;
      const tag = this.source.findTag(this.position);
      const kind = bytes[tag + 1];
      const isDeclaration = kind === exclamationMark || kind === questionMark;
      const end = isDeclaration ? this.source.endOfDeclaration(tag) : this.source.endOfTag(tag);
      if (end < 0) {
        if (this.refill(tag)) continue;
        return void this.fail(cutOff);
      }
      if (kind === slash) depth--;
      else if (!isDeclaration && bytes[end - 2] !== slash) depth++;
      this.position = end;
    }
    this.close(targetDepth);
  }

  /** Takes in the next piece. Of the bytes before `start`, only the names of the open elements are kept. */
  private refill(start: number): boolean {
    const piece = this.pieces?.next().value;
    if (!piece) return false;
    const { bytes } = this.source;
    const { openNames } = this;
    const kept: Buffer[] = [];
    this.position = 0;
    for (let depth = 1; depth <= this.depth; depth++) {
      const name = bytes.subarray(openNames[2 * depth], openNames[2 * depth + 1]);
      kept.push(name);
      openNames[2 * depth] = this.position;
      this.position += name.length;
      openNames[2 * depth + 1] = this.position;
    }
    this.source = new XmlSource(Buffer.concat([...kept, bytes.subarray(start), piece]), false);
    return true;
  }

  private close(depth: number): false {
    this.depth = depth;
    this.isEmpty = false;
    while (this.scope.depth > depth) this.scope = this.scope.outer!;
    return false;
  }

  private fail(fault: string): false {
    this.damage ??= fault;
    this.hasRoot = true;
    this.spanCount = 0;
    return this.close(0);
  }
}
