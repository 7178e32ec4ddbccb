// Encodings and references. Section numbers are those of XML 1.0, fifth edition.
import { isUtf8 } from 'node:buffer';
import { guessCodePage } from '../../document/encodings/code-page-guess.js';
import { codePages, decodeText } from '../../document/encodings/code-pages.js';
import { limits, tooLarge } from '../../document/limits.js';

const declaredEncoding = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)["']/;
const declarationBytes = 200;
const lessThan = 0x3c;

/** Gives the document in UTF-8 without a byte-order mark, which for nearly all costs nothing. */
export function toUtf8(bytes: Buffer): Buffer {
  return hasUtf8Mark(bytes) ? mended(bytes.subarray(3)) : mended(recoderFor(bytes)(bytes));
}

/** The same for a document that comes in chunks. Each piece ends before a `<`, so no tag or text is cut. */
export function* utf8Pieces(chunks: Iterable<Buffer>): Generator<Buffer, undefined> {
  let recode: Recoder | undefined;
  let held: Buffer[] = [];
  let heldBytes = 0;
  for (const chunk of chunks) {
    recode ??= recoderFor(chunk);
    const bytes = recode(chunk);
    const cut = bytes.lastIndexOf(lessThan);
    if (cut < 0) {
      held.push(bytes);
      heldBytes += bytes.length;
      if (heldBytes > limits.maxTextBytes) throw tooLarge('maxTextBytes');
      continue;
    }
    yield mended(Buffer.concat([...held, bytes.subarray(0, cut)]));
    held = [bytes.subarray(cut)];
    heldBytes = 0;
  }
  yield mended(Buffer.concat(held));
}

type Recoder = (bytes: Buffer) => Buffer;

function recoderFor(start: Buffer): Recoder {
  const encoding = encodingOf(start);
  if (encoding === undefined) return (bytes) => bytes;
  try {
    const decoder = new TextDecoder(encoding);
    // Without `stream`, some versions of Node read windows-1252 as Latin-1.
    return (bytes) => Buffer.from(decoder.decode(bytes, { stream: true }));
  } catch {
    // The label is unknown, so the bytes decide.
    return (bytes) => bytes;
  }
}

/** Programs that write XML by hand put in the bytes of their own code page, whatever they declare. */
function mended(bytes: Buffer): Buffer {
  if (isUtf8(bytes)) return bytes;
  const content = hasUtf8Mark(bytes) ? bytes.subarray(3) : bytes;
  return Buffer.from(decodeText(content, guessCodePage(content) ?? codePages.utf8));
}

function hasUtf8Mark(bytes: Buffer): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
}

/** Appendix F. Gives nothing for UTF-8. */
function encodingOf(bytes: Buffer): string | undefined {
  const [first, second] = [bytes[0], bytes[1]];
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  const label = declaredEncoding.exec(bytes.toString('latin1', 0, declarationBytes))?.[1];
  // A declaration that reads as ASCII is not in UTF-16, whatever it says.
  return label === undefined || /^utf/i.test(label) ? undefined : label;
}

const reference = /&(?:#(\d{1,10})|#x([\da-fA-F]{1,8})|(lt|gt|amp|quot|apos));/g;
const predefinedEntities: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const maxCodePoint = 0x10ffff;

/** Entities that a DTD declares stay as written: expanding them could read files or fill the memory. */
function resolveReferences(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(reference, (written, decimal?: string, hexadecimal?: string, name?: string) => {
    if (name) return predefinedEntities[name] ?? written;
    const codePoint = Number(decimal ?? `0x${hexadecimal}`);
    return codePoint <= maxCodePoint ? String.fromCodePoint(codePoint) : '\ufffd';
  });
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
