// The parts of a MIME message (RFC 2045 and 2046), as mail and web archives have them.
import { limits, tooLarge } from '../../document/limits.js';
import { parameterOf, splitHeaders, type Headers } from './mime-headers.js';

export interface MimePart {
  headers: Headers;
  /** In lower case, without parameters. */
  mediaType: string;
  /** Still in its transfer encoding. */
  body: Buffer;
  /** Only a multipart has any. A message within a message is a file like any other. */
  children: MimePart[];
  /** No boundary follows it. */
  isCutShort: boolean;
}

const carriageReturn = 0x0d;
const lineFeed = 0x0a;
const maxFooterBytes = 8 * 1024;

export function parseMime(bytes: Buffer): MimePart {
  let partCount = 0;
  const parse = (source: Buffer, defaultType: string, isCutShort: boolean, depth: number): MimePart => {
    if (depth > limits.maxNesting) throw tooLarge('maxNesting');
    if (++partCount > limits.maxZipEntries) throw tooLarge('maxZipEntries');
    const { headers, body } = splitHeaders(source, bytes);
    const mediaType =
      /^[\w.+-]+\/[\w.+-]+/.exec(headers.get('content-type') ?? '')?.[0].toLowerCase() ?? defaultType;
    const part: MimePart = { headers, mediaType, body, children: [], isCutShort };
    if (!mediaType.startsWith('multipart/')) return part;

    const childType = mediaType === 'multipart/digest' ? 'message/rfc822' : 'text/plain';
    const boundary = parameterOf(headers.get('content-type'), 'boundary') ?? '';
    // A multipart may not be encoded as a whole (RFC 2045, §6.4), but some business systems do it.
    const content = body.includes(`--${boundary}`) ? body : contentOf(part);
    for (const section of sectionsOf(content, boundary))
      part.children.push(parse(section.bytes, childType, section.isCutShort, depth + 1));
    // Where the boundary never comes, mail programs show the body as it is. It may hold encoded files.
    return part.children.length > 0 ? part : { ...part, mediaType: 'text/plain', isCutShort: true };
  };
  return parse(bytes, 'text/plain', false, 0);
}

export function isCutShort(part: MimePart): boolean {
  return part.isCutShort || part.children.some(isCutShort);
}

/** The parts that hold no further parts, in order. */
export function leavesOf(part: MimePart): MimePart[] {
  return part.children.length === 0 ? [part] : part.children.flatMap(leavesOf);
}

function* sectionsOf(body: Buffer, boundary: string): Generator<{ bytes: Buffer; isCutShort: boolean }> {
  if (boundary === '') return;
  const delimiter = Buffer.from(`--${boundary}`);
  let position = findDelimiter(body, delimiter, 0);
  while (position >= 0) {
    const rest = position + delimiter.length;
    if (body.toString('latin1', rest, rest + 2) === '--') return;
    const start = body.indexOf(lineFeed, rest) + 1 || body.length;
    position = findDelimiter(body, delimiter, start);
    // The line end before a delimiter belongs to it.
    const end = position < 0 ? body.length : position - (body[position - 2] === carriageReturn ? 2 : 1);
    yield { bytes: body.subarray(start, Math.max(end, start)), isCutShort: position < 0 };
  }
}

/** The boundary of a nested message may begin with that of the outer one. */
function findDelimiter(body: Buffer, delimiter: Buffer, from: number): number {
  for (let at = body.indexOf(delimiter, from); at >= 0; at = body.indexOf(delimiter, at + delimiter.length)) {
    const end = at + delimiter.length;
    const startsLine = at === 0 || body[at - 1] === lineFeed;
    if (startsLine && /^(?:--)?[ \t]*(?:[\r\n]|$)/.test(body.toString('latin1', end, end + 80))) return at;
  }
  return -1;
}

export function charsetOf({ headers }: MimePart): string | undefined {
  return parameterOf(headers.get('content-type'), 'charset');
}

export function fileNameOf({ headers }: MimePart): string | undefined {
  const name = parameterOf(headers.get('content-disposition'), 'filename');
  return name || parameterOf(headers.get('content-type'), 'name') || undefined;
}

export function isMarkedAsAttachment({ headers }: MimePart): boolean {
  return /^attachment/i.test(headers.get('content-disposition') ?? '');
}

export function contentOf({ headers, body, mediaType }: MimePart): Buffer {
  const encoding = headers.get('content-transfer-encoding') ?? '';
  if (/base64/i.test(encoding)) {
    const end = endOfBase64(body);
    const content = decodeBase64(body.subarray(0, end));
    const hasFooter = end < body.length && /^text\/(?:plain|html)/.test(mediaType);
    return hasFooter ? Buffer.concat([content, body.subarray(end)]) : content;
  }
  if (/quoted-printable/i.test(encoding)) return decodeQuotedPrintable(body.toString('latin1'));
  return /uue/i.test(encoding) ? decodeUuencoded(body.toString('latin1')) : body;
}

/** A mailing list adds its footer as it is, after the padding or an empty line. */
function endOfBase64(body: Buffer): number {
  const start = Math.max(body.length - maxFooterBytes, 0);
  const tail = body.toString('latin1', start);
  const plain = tail.search(/[^A-Za-z\d+/=\s]|\S \S/);
  const last = plain < 0 ? undefined : [...tail.slice(0, plain).matchAll(/(?<=[=\n])\r?\n/g)].at(-1);
  return last ? start + last.index : body.length;
}

/** Some programs pad each line, and Node's decoder stops at the first padding. */
function decodeBase64(body: Buffer): Buffer {
  const text = body.toString('latin1');
  const padding = text.indexOf('=');
  if (padding < 0 || !/[^=\s]/.test(text.slice(padding))) return Buffer.from(text, 'base64');
  return Buffer.concat(text.split(/=+/).map((piece) => Buffer.from(piece, 'base64')));
}

function decodeQuotedPrintable(text: string): Buffer {
  const decoded = text.replace(/=(?:([\da-f]{2})|[ \t]*(?:\r?\n|$))/gi, (_, hex?: string) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : '',
  );
  return Buffer.from(decoded, 'latin1');
}

const base64Digits = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** Each line is its count of bytes and then base64 in other digits, which count up from the space. */
export function decodeUuencoded(text: string): Buffer {
  const valueOf = (digit: string): number => (digit.charCodeAt(0) - 0x20) & 0x3f;
  const lines = text.split(/\r?\n/).filter((line) => /^[ -`]+$/.test(line));
  return Buffer.concat(
    lines.map((line) => {
      const digits = Array.from(line.slice(1), (digit) => base64Digits[valueOf(digit)]);
      return Buffer.alloc(valueOf(line), Buffer.from(digits.join('').padEnd(84, 'A'), 'base64'));
    }),
  );
}

/** By the addresses with which a page may refer to them (RFC 2557): `cid:` and a content's id, or its location. */
export function partsByAddress(parts: MimePart[]): Map<string, MimePart> {
  const byAddress = new Map<string, MimePart>();
  for (const part of parts) {
    const id = part.headers.get('content-id')?.replace(/^<|>$/g, '');
    const location = part.headers.get('content-location')?.replace(/\s+/g, '');
    if (id) byAddress.set(`cid:${id}`, part);
    if (location) byAddress.set(location, part);
  }
  return byAddress;
}
