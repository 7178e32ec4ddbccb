// The header of a message or of a part (RFC 5322), with encoded words (RFC 2047) and parameters (RFC 2231).
import { codePages, decodeText, encodingOf } from '../../document/encodings/code-pages.js';
import { codePageOfLabel } from '../../document/encodings/charsets.js';
import { escapedByte } from '../../document/encodings/escapes.js';

/** Names are in lower case. Values are unfolded, and still hold their encoded words. */
export type Headers = Map<string, string>;

/** Of other fields that come twice, the first counts. */
const listFields = /^(?:to|cc|bcc|reply-to|resent-.*)$/;

const statedCharsets = /^(?:content-type:|[ \t])[^\n]*?charset="?([\w.:-]+)/gim;
/** The parts that hold a message's text come before its files. */
const charsetSearchBytes = 64 * 1024;

/** `message` is the whole, where `bytes` are one of its parts. */
export function splitHeaders(bytes: Buffer, message = bytes): { headers: Headers; body: Buffer } {
  const fields: [name: string, value: string][] = [];
  let position = 0;
  while (position < bytes.length) {
    const end = bytes.indexOf(0x0a, position) + 1 || bytes.length;
    const line = bytes.toString('latin1', position, end).replace(/\r?\r?\n$/, '');
    const [start, name] = /^([!-9;-~]+)[ \t]*:/.exec(line) ?? [];
    const last = fields.at(-1);
    if (start && name) fields.push([name.toLowerCase(), line.slice(start.length)]);
    else if (last && continuesHeader(line, bytes, end)) last[1] += ` ${line.replace(/^[ \t]+/, '')}`;
    else {
      // Without the empty line, the body begins at the first line that is no field.
      if (line === '') position = end;
      break;
    }
    position = end;
  }
  return { headers: headersOf(fields, message), body: bytes.subarray(position) };
}

/** A program that wraps long lines may leave out the indent. Then a parameter or more fields show that the header goes on. */
function continuesHeader(line: string, bytes: Buffer, nextLine: number): boolean {
  if (line === '') return false;
  if (/^(?:[ \t]|(?:boundary|charset|name|filename)=)/i.test(line)) return true;
  const [following = ''] = bytes.toString('latin1', nextLine - 1, nextLine + 2048).split(/\n\r?\n/, 1);
  return /\n(?:content-[\w-]+|mime-version|message-id|subject|date|from|to|x-[\w-]+):/i.test(following);
}

function headersOf(fields: [string, string][], message: Buffer): Headers {
  const headers: Headers = new Map();
  let codePage: number | undefined;
  for (const [name, raw] of fields) {
    let value = raw.trim();
    if (isRaw(raw)) {
      codePage ??= codePageOfRawFields(fields, message);
      value = decodeText(
        Buffer.from(raw, 'latin1'),
        raw.includes('\x1b$') ? codePages.iso2022jp : codePage,
      ).trim();
    }
    const earlier = headers.get(name);
    if (!earlier) headers.set(name, value);
    else if (listFields.test(name) && value !== '') headers.set(name, `${earlier}, ${value}`);
  }
  return headers;
}

function isRaw(field: string): boolean {
  return /[\x1b\x80-\xff]/.test(field);
}

/** Bytes that are not ASCII are UTF-8 by RFC 6532, and in older mail in the charset that is stated for the text. */
function codePageOfRawFields(fields: [string, string][], message: Buffer): number {
  const own = parameterOf(fields.find(([name]) => name === 'content-type')?.[1], 'charset');
  const others = message.toString('latin1', 0, charsetSearchBytes).matchAll(statedCharsets);
  const stated = [own, ...Array.from(others, ([, label]) => label)].map(codePageOfLabel).find(Boolean);
  const values = fields.map(([, value]) => value).filter(isRaw);
  return encodingOf(Buffer.from(values.join('\n'), 'latin1'), stated).codePage;
}

export function decodeLabelled(bytes: Buffer, label?: string): string {
  return decodeText(bytes, codePageOfLabel(label));
}

const encodedWord = /=\?([^?*\s]+)(?:\*[\w-]*)?\?([bq])\?([^?]*)\?=/gi;

export function decodeWords(value: string): string {
  let decoded = '';
  let run: { label: string; pieces: Buffer[] } | undefined;
  const endRun = (): void => {
    if (run) decoded += decodeLabelled(Buffer.concat(run.pieces), run.label);
    run = undefined;
  };
  let position = 0;
  for (const { 0: word, 1: label = '', 2: encoding = '', 3: text = '', index } of value.matchAll(
    encodedWord,
  )) {
    const between = value.slice(position, index);
    const isNeighbour = run !== undefined && between.trim() === '';
    // A character may be split between two words. In ISO 2022 each word stands alone.
    if (!isNeighbour || run?.label !== label || /2022/.test(label)) endRun();
    if (!isNeighbour) decoded += between;
    run ??= { label, pieces: [] };
    run.pieces.push(
      /b/i.test(encoding) ? Buffer.from(text, 'base64') : unescaped(text.replaceAll('_', ' '), '='),
    );
    position = index + word.length;
  }
  endRun();
  return decoded + value.slice(position);
}

/** The bytes of a text in which `mark` and two hexadecimal digits stand for one. */
export function unescaped(text: string, mark: '=' | '%'): Buffer {
  const bytes = Buffer.from(text).toString('latin1');
  return Buffer.from(
    bytes.replace(mark === '=' ? /=([\da-f]{2})/gi : /%([\da-f]{2})/gi, escapedByte),
    'latin1',
  );
}

const parameter = /[;\s]([\w-]{1,40})(?:\*(\d+))?(\*)?\s?=\s?(?:"((?:\\"|[^"])*)"?|([^;]*))/g;

export function parameterOf(field: string | undefined, name: string): string | undefined {
  const all = [...(field ?? '').matchAll(parameter)].filter((match) => match[1]?.toLowerCase() === name);
  // A name may be given twice, and the form with a star is the fuller.
  const starred = all.filter(([, , number, star]) => number !== undefined || star !== undefined);
  const pieces = starred.length > 0 ? starred.sort((a, b) => Number(a[2]) - Number(b[2])) : all.slice(0, 1);
  if (pieces.length === 0) return undefined;
  const value = pieces.map(
    ([, , , , quoted, bare = '']) => quoted?.replace(/\\(["\\])/g, '$1') ?? bareValue(bare),
  );
  const text = value.join('');
  if (!pieces.some(([, , , star]) => star)) return name.endsWith('name') ? decodeWords(text) : text;
  const [, label, escaped = text] = /^([^']*)'[^']*'(.*)$/s.exec(text) ?? [];
  return decodeLabelled(unescaped(escaped, '%'), label);
}

/** A value without quotes may hold spaces, but a comment or another parameter is not part of it. */
function bareValue(text: string): string {
  return text.replace(/\s(?:\([^()]*\)\s?$|[\w-]+=.*)/, '').trim();
}
