import { asciiCompatible, startOfText } from '../../document/encodings/code-pages.js';
import type { ByteSource } from '../containers/byte-source.js';
import { isStatedAs, type Stated } from '../../document/stated.js';

/** Enough for the line that begins a message in a mailbox, and the name of the first field. */
export const separatorBytes = 1024;
/** Servers put many long fields before the sender's. */
const maxHeaderBytes = 64 * 1024;

const mailFields =
  'from|to|subject|date|received|mime-version|content-type|return-path|delivered-to|message-id|x-[\\w-]+';

const datedSeparator = /^From [^\n]*\d:\d\d[^\n]* \d{4}[^\n]*\n(?:>From [^\n]*\n)?[\w-]+:/;
const bareSeparator =
  /^From [^\n]*\n(?:return-path|received|delivered-to|message-id|mime-version|from|date|x-[\w-]+):/i;

/** A line of a message may begin with `From` too, since not every program escapes it (RFC 4155). */
export function isSeparator(start: string): boolean {
  return datedSeparator.test(start) || bareSeparator.test(start);
}

export function isMailbox(file: ByteSource, stated: Stated): boolean {
  const start = file.read(0, separatorBytes).toString('latin1');
  if (!isSeparator(start.replace(/^(?:\xef\xbb\xbf)?\s*/, ''))) return false;
  // A single message that was saved from a mailbox keeps that line.
  if (!isStatedAs('eml', stated)) return true;
  const text = file.read(0, maxSingleMessageBytes).toString('latin1');
  return file.size > maxSingleMessageBytes || /\nFrom [^\n]*\d:\d\d[^\n]*\n[\w-]+:/.test(text);
}

const maxSingleMessageBytes = 64 * 1024 * 1024;

/** Apple Mail's `.emlx` states the length of the message before it, and has a property list after it. */
export function withoutAppleWrapping(stored: Buffer): { bytes: Buffer; isCutShort: boolean } {
  const line = appleLengthOf(stored);
  if (line === undefined) return { bytes: stored, isCutShort: false };
  const rest = stored.subarray(line.length);
  const end = rest.lastIndexOf('<?xml');
  // The list outranks the length, which is wrong once line ends have been changed.
  if (end > 0 && rest.includes('<plist', end)) return { bytes: rest.subarray(0, end), isCutShort: false };
  return { bytes: rest.subarray(0, Number(line)), isCutShort: rest.length < Number(line) };
}

function appleLengthOf(bytes: Buffer): string | undefined {
  return /^\d{2,10} *\r?\n/.exec(bytes.toString('latin1', 0, 32))?.[0];
}

export function isMessage(stored: Buffer, stated: Stated): boolean {
  const bytes = stored.subarray(appleLengthOf(stored)?.length);
  if (!/^\s*(?:From |[\w-]+[ \t]*:)/.test(startOfText(bytes))) return false;
  const start = asciiCompatible(bytes.subarray(0, maxHeaderBytes)).toString('latin1');
  const [header = ''] = start.trimStart().split(/\r?\n\r?\n/, 1);
  const has = (names: string): boolean => new RegExp(`^(?:${names})[ \t]*:`, 'im').test(header);

  if (isStatedAs('eml', stated)) return has(mailFields);
  const isMime = has('mime-version|content-transfer-encoding') && has('content-type');
  // A mail that was saved as text has fields, such as `Sent`, that would be lost.
  if (isStatedAs('text', stated) && !isMime) return false;
  if (/^content-type:\s*(?:multipart\/related|text\/html)/im.test(header)) {
    // Browsers give a web archive a sender, a subject and a date too.
    return !isStatedAs('mht', stated) && has('to|cc|received|message-id');
  }
  // Scripts leave out `MIME-Version`.
  if (isMime || /^content-type:\s*multipart\//im.test(header)) return has('from|to|received|message-id');
  return has('from') && (has('received|message-id|return-path') || (has('to|subject') && has('date')));
}

/** A sequence that begins with the identifier of signed, enveloped or encrypted data (RFC 5652, §3). */
const pkcs7Start =
  /^30(?:[0-7].|80|81..|82.{4}|83.{6}|84.{8})06(?:092a864886f70d01070[236]|0b2a864886f70d0109100117)/;

export function isPkcs7File(head: Buffer): boolean {
  return pkcs7Start.test(berOf(head.subarray(0, 128)).toString('hex', 0, 32));
}

/** A signed file may be written in base 64, with or without the lines of RFC 7468 around it. */
export function berOf(bytes: Buffer): Buffer {
  const isText = /^\s*(?:-----BEGIN (?:PKCS7|CMS)-----|MI[A-M])/.test(bytes.toString('latin1', 0, 32));
  return isText ? Buffer.from(bytes.toString('latin1').replace(/-----[^-]*-----/g, ''), 'base64') : bytes;
}
