import { asciiCompatible, startOfText } from '../../document/encodings/code-pages.js';
import type { ByteSource } from '../containers/byte-source.js';
import { isStatedAs, type Stated } from '../../document/stated.js';

/** Enough for the line that begins a message in a mailbox, and the name of the first field. */
export const separatorBytes = 1024;
/** Servers put many long fields before the sender's. */
const maxHeaderBytes = 64 * 1024;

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
export function withoutAppleWrapping(bytes: Buffer): Buffer {
  const line = appleLengthOf(bytes);
  if (line === undefined) return bytes;
  const end = bytes.lastIndexOf('<?xml');
  return end > 0 && bytes.includes('<plist', end) ? bytes.subarray(line.length, end) : bytes;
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

  if (isStatedAs('eml', stated)) return has('from|to|subject|date|received|mime-version|content-type');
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
