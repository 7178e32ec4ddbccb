import { limits, tooLarge } from '../../document/limits.js';
import { normalizeAttribute, normalizeText, toUtf8, utf8Pieces } from './xml-characters.js';
import { Scope, writtenNames, type Namespaces, type WrittenName } from './xml-names.js';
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
/** `="` as two bytes, the first the lower. */
const usualAssignment = 0x223d;

const cutOff = 'it ends too early';
const malformed = 'a tag is malformed';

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
  /** The character data that the reader stands on has no white space but single spaces. Some such text is missed. */
  isTidyText = false;
  /** Why reading stopped early, as a clause. */
  damage: string | undefined;

  private source: XmlSource;
  /** What follows `source`, of a document that is too large to hold. */
  private readonly pieces: Iterator<Buffer, undefined> | undefined;
  private scope: Scope;
  private position = 0;
  private hasRoot = false;
  /** By depth. */
  private readonly openNames: (WrittenName | undefined)[] = [undefined];
  /** Where the name of the latest start tag begins. */
  private nameStart = 0;
  private latestName: WrittenName | undefined;
  /** Of the latest tag. */
  private readonly attributeNames: WrittenName[] = [];
  /** Start and end of each of their values. */
  private readonly valueSpans: number[] = [];
  private attributeCount = 0;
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
    const name = openNames[depth];
    if (!name) return false;
    const end = this.isEmpty ? position : this.source.endOfElement(name, position);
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
    const { source, scope, depth, nameStart } = this;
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
      found = source.after(marker, source.find(lessThan, found))
    ) {
      const xml = new XmlReader(source, scope);
      xml.depth = scope.depth;
      if (xml.readStartTag(source.bytes.lastIndexOf(lessThan, found - 1) + 1)) yield xml;
    }
  }

  /** The character data that the reader stands on. */
  text(): string {
    const { source, textStart, textEnd } = this;
    if (this.isTidyText) return source.ascii(textStart, textEnd);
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
    const index = this.indexOfAttribute(name);
    return index < 0 ? undefined : this.valueAt(index);
  }

  /** The same for a value that comes again and again, such as the name of a style. It is quicker to look up. */
  keyword(name: string): string | undefined {
    const index = this.indexOfAttribute(name);
    if (index < 0) return undefined;
    return this.source.keyword(this.valueSpans[2 * index]!, this.valueSpans[2 * index + 1]!);
  }

  /** All attributes but namespace declarations. */
  attributes(): Map<string, string> {
    const attributes = new Map<string, string>();
    for (let index = 0; index < this.attributeCount; index++)
      attributes.set(this.scope.attributeName(this.attributeNames[index]!), this.valueAt(index));
    return attributes;
  }

  /** For a prefix inside a value, as in `Requires="wps"`. Gives nothing for an unknown namespace. */
  standardPrefix(prefix: string): string | undefined {
    return this.scope.standardPrefix(prefix);
  }

  private indexOfAttribute(name: string): number {
    const { scope, attributeNames } = this;
    for (let index = 0; index < this.attributeCount; index++) {
      const each = attributeNames[index]!;
      if ((scope.hasStandardSpelling ? each.written : scope.attributeName(each)) === name) return index;
    }
    return -1;
  }

  private valueAt(index: number): string {
    const start = this.valueSpans[2 * index]!;
    const end = this.valueSpans[2 * index + 1]!;
    return this.source.plainText(start, end) ?? normalizeAttribute(this.source.decoded(start, end));
  }

  private advance(parentDepth: number, wantsText: boolean): boolean {
    if (this.depth > parentDepth) this.skipTo(parentDepth);
    if (this.depth < parentDepth || (parentDepth === 0 && this.hasRoot)) return false;
    if (this.isEmpty) return this.close(parentDepth - 1);
    for (;;) {
      const { bytes, length } = this.source;
      const start = this.position;
      let tag = start;
      if (start < length && bytes[start] !== lessThan) {
        if (wantsText && parentDepth > 0) return this.readCharacters(start);
        tag = this.source.find(lessThan, start);
      }
      if (tag + 1 >= length) {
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

  private readCharacters(start: number): true {
    const { source } = this;
    const tidyEnd = source.endOfTidyText(start);
    const isTidy = source.bytes[tidyEnd] === lessThan;
    const end = isTidy ? tidyEnd : source.find(lessThan, tidyEnd);
    this.standOnText(start, end, end, false);
    this.isTidyText = isTidy;
    return true;
  }

  private standOnText(start: number, end: number, next: number, isCdata: boolean): true {
    this.name = textNode;
    this.textStart = start;
    this.textEnd = end;
    this.isCdata = isCdata;
    this.isTidyText = false;
    this.position = next;
    return true;
  }

  private readStartTag(nameStart: number): boolean {
    const { bytes, view, length } = this.source;
    const previous = this.latestName;
    let name = previous?.successor;
    let at = name === undefined ? length : nameStart + name.length;
    if (name === undefined || at >= length || !endsElementName(bytes[at]!) || !name.isAt(view, nameStart)) {
      for (at = nameStart; at < length && !endsElementName(bytes[at]!);) at++;
      name = writtenNames.lookUp(view, nameStart, at);
      if (previous) previous.successor = name;
    }
    this.latestName = name;
    const depth = this.depth + 1;
    if (depth > limits.maxNesting) throw tooLarge('maxNesting');
    this.attributeCount = 0;
    if (at < length && bytes[at] !== greaterThan) at = this.readAttributes(name, at);
    if (at < 0) return this.fail(malformed);
    if (at >= length) return this.fail(cutOff);
    this.isEmpty = bytes[at] === slash;
    if (this.isEmpty) at++;
    if (name.length === 0 || bytes[at] !== greaterThan) return this.fail(malformed);

    this.position = at + 1;
    this.depth = depth;
    this.hasRoot = true;
    this.nameStart = nameStart;
    this.openNames[depth] = name;
    this.name = this.scope.elementName(name);
    return true;
  }

  /** Notes where the attributes lie, and gives the place after them, or -1 if one is malformed. */
  private readAttributes(element: WrittenName, start: number): number {
    const { source } = this;
    const { bytes, view, length } = source;
    let previous = element;
    let at = start;
    for (; at < length; at++) {
      const byte = bytes[at]!;
      if (byte === greaterThan || byte === slash) break;
      if (byte <= space) continue;

      let name = previous.follower;
      let quote = name === undefined ? length : at + name.length + 1;
      if (
        name !== undefined &&
        quote < length &&
        view.getUint16(quote - 1, true) === usualAssignment &&
        name.isAt(view, at)
      ) {
        at = source.find(doubleQuote, quote + 1);
      } else {
        name = previous.follower = writtenNames.lookUp(view, at, endOfAttributeName(bytes, at));
        quote = openingQuoteAfter(bytes, at + name.length);
        if (quote < 0) return -1;
        at = source.find(bytes[quote]!, quote + 1);
      }
      if (name.declaredPrefix === undefined) {
        const index = this.attributeCount++;
        this.attributeNames[index] = name;
        this.valueSpans[2 * index] = quote + 1;
        this.valueSpans[2 * index + 1] = at;
      } else {
        this.scope = this.scope.bind(name, source.keyword(quote + 1, at), this.depth + 1);
      }
      previous = name;
    }
    return at;
  }

  private readEndTag(nameStart: number): false {
    const { bytes, view, length } = this.source;
    const { depth } = this;
    const name = this.openNames[depth];
    let at = name === undefined ? length : nameStart + name.length;
    if (name !== undefined && at < length && name.isAt(view, nameStart)) {
      if (bytes[at] !== greaterThan) at = afterSpace(bytes, at);
      if (bytes[at] === greaterThan) {
        this.position = at + 1;
        return this.close(depth - 1);
      }
    }
    return this.fail(endsWithin(bytes, nameStart, name) ? cutOff : 'its tags do not match');
  }

  /** Counts tags and nothing else, until only `targetDepth` elements are open. */
  private skipTo(targetDepth: number): void {
    let depth = this.isEmpty ? this.depth - 1 : this.depth;
    while (depth > targetDepth) {
      const { bytes } = this.source;
      const tag = this.source.find(lessThan, this.position);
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

  /** Takes in the next piece, after the bytes from `start` on. */
  private refill(start: number): boolean {
    const piece = this.pieces?.next().value;
    if (!piece) return false;
    this.source = new XmlSource(Buffer.concat([this.source.bytes.subarray(start), piece]), false);
    this.position = 0;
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
    this.attributeCount = 0;
    return this.close(0);
  }
}

function endsElementName(byte: number): boolean {
  return byte <= greaterThan && (byte <= space || byte === slash || byte >= lessThan);
}

function endOfAttributeName(bytes: Buffer, start: number): number {
  let at = start;
  for (; at < bytes.length; at++) {
    const byte = bytes[at]!;
    if (byte <= greaterThan && (byte <= space || byte >= lessThan)) break;
  }
  return at;
}

/** -1 where no `=` and quote follow the name. */
function openingQuoteAfter(bytes: Buffer, nameEnd: number): number {
  const sign = afterSpace(bytes, nameEnd);
  if (bytes[sign] !== equalsSign) return -1;
  const quote = afterSpace(bytes, sign + 1);
  return bytes[quote] === doubleQuote || bytes[quote] === singleQuote ? quote : -1;
}

/** Whether the bytes end before an end tag differs from the expected one. */
function endsWithin(bytes: Buffer, nameStart: number, expected: WrittenName | undefined): boolean {
  let at = nameStart;
  for (const byte of Buffer.from(expected?.written ?? '')) {
    if (bytes[at] !== byte) break;
    at++;
  }
  return afterSpace(bytes, at) >= bytes.length;
}

function afterSpace(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length && bytes[at]! <= space) at++;
  return at;
}
