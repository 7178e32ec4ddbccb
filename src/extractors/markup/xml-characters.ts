// Encodings and references. Section numbers are those of XML 1.0, fifth edition.
import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { charsetNameOf, codePageOfLabel } from '../../document/encodings/charsets.js';
import {
  codePages,
  decodeText,
  isWideUnicode,
  sniffUnicode,
  withoutMark,
} from '../../document/encodings/code-pages.js';
import { limits, tooLarge } from '../../document/limits.js';

const declaredEncoding = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)["']/;
const declarationBytes = 200;
const lessThan = 0x3c;

/** Gives the document in UTF-8 without a byte-order mark, which for nearly all costs nothing. */
export function toUtf8(bytes: Buffer): Buffer {
  return inUtf8(bytes, declaredCodePageOf(bytes));
}

/** The same for a document that comes in chunks. Each piece ends before a `<`, so no tag or text is cut. */
export function* utf8Pieces(chunks: Iterable<Buffer>): Generator<Buffer, undefined> {
  let codePage: number | undefined;
  let wide: TextDecoder | undefined;
  let isFirst = true;
  let held: Buffer[] = [];
  let heldBytes = 0;
  for (const chunk of chunks) {
    if (isFirst) {
      codePage = declaredCodePageOf(chunk);
      wide = wideDecoderFor(chunk);
      isFirst = false;
    }
    const bytes = wide ? Buffer.from(wide.decode(chunk, { stream: true })) : chunk;
    const cut = bytes.lastIndexOf(lessThan);
    if (cut < 0) {
      held.push(bytes);
      heldBytes += bytes.length;
      if (heldBytes > limits.maxTextBytes) throw tooLarge('maxTextBytes');
      continue;
    }
    yield inUtf8(Buffer.concat([...held, bytes.subarray(0, cut)]), codePage);
    held = [bytes.subarray(cut)];
    heldBytes = 0;
  }
  yield inUtf8(Buffer.concat(held), codePage);
}

function inUtf8(bytes: Buffer, declared: number | undefined): Buffer {
  const isPlain = declared !== codePages.iso2022jp && !isWideUnicode(sniffUnicode(bytes)?.codePage);
  return isPlain && isUtf8(bytes) ? withoutMark(bytes) : Buffer.from(decodeText(bytes, declared));
}

/** UTF-16 cannot be cut at the byte of a `<`. */
function wideDecoderFor(start: Buffer): TextDecoder | undefined {
  const codePage = sniffUnicode(start)?.codePage;
  const isUtf16 = codePage === codePages.utf16le || codePage === codePages.utf16be;
  return isUtf16 ? new TextDecoder(charsetNameOf(codePage)) : undefined;
}

function declaredCodePageOf(bytes: Buffer): number | undefined {
  const label = declaredEncoding.exec(bytes.toString('latin1', 0, declarationBytes))?.[1];
  // A declaration that reads as ASCII is not in UTF-16, whatever it says.
  return label === undefined || /^utf/i.test(label) ? undefined : codePageOfLabel(label);
}

const predefinedEntities = [
  ['lt;', '<'],
  ['gt;', '>'],
  ['amp;', '&'],
  ['quot;', '"'],
  ['apos;', "'"],
] as const;
const characterReference = /#(?:(\d{1,10})|(x[\da-fA-F]{1,8}));/y;
const maxCodePoint = 0x10ffff;

/** Entities that a DTD declares stay as written: expanding them could read files or fill the memory. */
function resolveReferences(text: string): string {
  let resolved = '';
  let copied = 0;
  for (let at = text.indexOf('&'); at >= 0; at = text.indexOf('&', at + 1)) {
    const reference = referenceAt(text, at + 1);
    if (!reference) continue;
    resolved += text.slice(copied, at) + reference[1];
    copied = at + 1 + reference[0].length;
  }
  return resolved + text.slice(copied);
}

/** `start` is the place after the `&`. */
function referenceAt(text: string, start: number): readonly [written: string, character: string] | undefined {
  for (const entity of predefinedEntities) if (text.startsWith(entity[0], start)) return entity;
  characterReference.lastIndex = start;
  const match = characterReference.exec(text);
  if (!match) return undefined;
  const codePoint = Number(match[1] ?? `0${match[2]}`);
  return [match[0], codePoint <= maxCodePoint ? String.fromCodePoint(codePoint) : '\ufffd'];
}

/** Of character data (§2.11). */
export function normalizeText(written: string, isCdata: boolean): string {
  const text = written.includes('\r') ? written.replace(/\r\n?/g, '\n') : written;
  return isCdata ? text : resolveReferences(text);
}

/** §3.3.3. */
export function normalizeAttribute(value: string): string {
  return /[&\t\n\r]/.test(value) ? resolveReferences(value.replace(/\r\n|[\t\n\r]/g, ' ')) : value;
}
