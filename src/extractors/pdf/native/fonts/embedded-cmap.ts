// CMaps in PostScript form, as a file embeds them (Adobe Technical Note 5014, §7).
import { type PdfObject, Stream } from '../file/objects.js';
import { Scanner } from '../file/scanner.js';
import { ByteList, lessThan, openParenthesis, slash } from '../file/tokens.js';
import { readBigEndian } from '../file/xref.js';
import { CMap, textOfBytes } from './cmap.js';
import { textOfGlyphName } from './glyph-names.js';
import { predefinedCMap } from './predefined-cmap.js';

const maxCodeBytes = 4;
/** Real CMaps build on one another two or three deep. */
const maxInheritance = 8;

const parsed = new WeakMap<Stream, CMap>();
const token = new ByteList();

/** Takes the name of a predefined CMap, or a stream. */
export function cmapOf(source: PdfObject, depth = 0): CMap | undefined {
  if (typeof source === 'string') return predefinedCMap(source);
  if (!(source instanceof Stream) || depth > maxInheritance) return undefined;
  let cmap = parsed.get(source);
  if (cmap) return cmap;
  cmap = parseCMap(source.decode().bytes);
  cmap.isVertical ||= source.number('WMode') === 1;
  const parent = cmap.parent ? undefined : cmapOf(source.get('UseCMap'), depth + 1);
  if (parent) cmap.inheritFrom(parent);
  parsed.set(source, cmap);
  return cmap;
}

function parseCMap(bytes: Buffer): CMap {
  const cmap = new CMap();
  const scanner = new Scanner(bytes);
  let lastName = '';
  for (let byte = scanner.peek(); byte >= 0; byte = scanner.peek()) {
    if (byte === slash) {
      lastName = scanner.readName();
      if (lastName === 'WMode') cmap.isVertical = scanner.accept('1');
    } else if (byte === openParenthesis) readToken(scanner);
    else if (scanner.isAtNumber()) scanner.readNumber();
    else if (scanner.accept('begin')) readSection(scanner.readWord(), scanner, cmap);
    else if (scanner.accept('usecmap')) {
      const parent = predefinedCMap(lastName);
      if (parent) cmap.inheritFrom(parent);
    } else if (scanner.readWord() === '') scanner.position++;
  }
  return cmap;
}

/** The stated number of entries is often wrong, so a section ends where its entries do. */
function readSection(kind: string, scanner: Scanner, cmap: CMap): void {
  const isRange = kind.endsWith('range');
  while (readToken(scanner)) {
    const byteCount = Math.min(token.length, maxCodeBytes);
    const first = tokenCode();
    const last = isRange && readToken(scanner) ? tokenCode() : first;
    if (kind === 'codespacerange') {
      if (byteCount > 0) cmap.codeSpaces.push({ byteCount, first, last });
    } else if (scanner.isAtNumber()) {
      const number = scanner.readNumber();
      if (kind.startsWith('cid')) cmap.cids.add(first, last, number);
      else if (kind.startsWith('bf')) cmap.texts.add(first, last, String.fromCharCode(number));
    } else if (scanner.accept('[')) {
      let code = first;
      while (readText(scanner, cmap, code, code)) code++;
      scanner.accept(']');
    } else readText(scanner, cmap, first, last);
  }
}

function readText(scanner: Scanner, cmap: CMap, first: number, last: number): boolean {
  const isName = scanner.peek() === slash;
  if (!isName && !readToken(scanner)) return false;
  const text = isName ? textOfGlyphName(scanner.readName()) : textOfBytes(token.bytes, token.length);
  if (text !== undefined) cmap.texts.add(first, last, text);
  return true;
}

/** Reads a string into `token`, if one comes next. */
function readToken(scanner: Scanner): boolean {
  const byte = scanner.peek();
  if (byte !== lessThan && byte !== openParenthesis) return false;
  token.length = 0;
  scanner.readString(token);
  return true;
}

function tokenCode(): number {
  return readBigEndian(token.bytes, 0, Math.min(token.length, maxCodeBytes));
}
