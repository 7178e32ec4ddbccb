// Address cards, calendars and JSON are plain text, but spell some words in ways that no search would find.
import { decodeLabelled, parameterOf, unescaped } from '../containers/mime-headers.js';
import type { Attachment } from '../extractor.js';
import type { Stated } from '../../document/stated.js';

const cardStart = /^(?:\xef\xbb\xbf)?\s*BEGIN:V(?:CARD|CALENDAR)\r?\n/i;
/** A line that ends in `=` goes on in the next. */
const quotedPrintableField = /^([^:\n]*QUOTED-PRINTABLE[^:\n]*):((?:.*=\r?\n)*.*)/gim;

const attachedFileField = /^(ATTACH;[^:\n]*BASE64[^:\n]*):(.*)/gim;

/** vCard (RFC 6350) or iCalendar (RFC 5545). */
export function isCard(bytes: Buffer): boolean {
  return cardStart.test(bytes.toString('latin1', 0, 64));
}

/** Lines are folded after so many bytes, even within a character. */
export function unfolded(card: Buffer): Buffer {
  return Buffer.from(card.toString('latin1').replace(/\r?\n[ \t]/g, ''), 'latin1');
}

/** Moves the files that a calendar holds into `files`. */
export function withoutAttachedFiles(text: string, files: Attachment[]): string {
  return text.replace(attachedFileField, (_, head: string, base64: string) => {
    const stated = /FILENAME="?([^";]+)/i.exec(head)?.[1];
    files.push({ name: stated ?? `file-${files.length + 1}`, open: () => Buffer.from(base64, 'base64') });
    return `${head}:`;
  });
}

export function withoutCardEscapes(text: string): string {
  const decoded = text.replace(quotedPrintableField, (_, head: string, value: string) => {
    const bytes = unescaped(value.replace(/=\r?\n/g, ''), '=');
    return `${head}:${decodeLabelled(bytes, parameterOf(head, 'charset'))}`;
  });
  return decoded.replace(/\\([n,;:\\])/gi, (_, sign: string) => (/n/i.test(sign) ? '\n' : sign));
}

export function isJson({ name = '', mediaType = '' }: Stated): boolean {
  return /\.(?:(?:geo|nd)?json|jsonl|ipynb)$/i.test(name) || /^[^;]*[/+]json/i.test(mediaType);
}

/** Only characters beyond ASCII, so that the text stays the same JSON. */
export function withoutJsonEscapes(text: string): string {
  return text.replace(/\\(?:\\|u(?!00[0-9]|202[89])([\da-f]{4}))/gi, (escape, digits?: string) =>
    digits === undefined ? escape : String.fromCharCode(parseInt(digits, 16)),
  );
}
