// Writes an Outlook item as an Internet message (RFC 5322), for someone who wants a copy of it.
import { createHash } from 'node:crypto';
import { ConversionError } from '../../../document/errors.js';
import { limits, tooLarge } from '../../../document/limits.js';
import { Input } from '../../containers/input.js';
import { fieldsOf } from '../envelope.js';
import { base64Lines, dataOfAttached, htmlOf, nameOfAttached, rtfOf, securedContentOf } from './content.js';
import { htmlWithin } from './encapsulated-html.js';
import { envelopeOfItem } from './envelope.js';
import { property, settleCodePage, type Attached, type Item, type Properties } from './properties.js';

/** So many characters are at most 44 bytes, and an encoded word may have 75 characters (RFC 2047, §2). */
const wordPieces = /[^]{1,11}/gu;
const printable = /^[ -~]*$/;

export function emlOf(item: Item): Buffer {
  return Buffer.from(messageOf(item, 0), 'latin1');
}

/** Here a string has a character for each byte. */
function messageOf(item: Item, depth: number): string {
  if (depth > limits.maxNesting) throw tooLarge('maxNesting');
  settleCodePage(item);
  const { details = [], ...envelope } = envelopeOfItem(item, phraseOf);
  const fields = [...fieldsOf(envelope), ['Message-ID', envelope.messageId], ['MIME-Version', '1.0']];
  const header = fields.map(([name, value]) => (value ? `${name}: ${encodedField(value)}\r\n` : '')).join('');
  const secured = securedContentOf(item);
  if (secured) return header + secured.toString('latin1');

  const lines = details.map(([label, value]) => (value ? `${label}: ${value}\r\n` : '')).join('');
  const parts = [...(lines ? [textPart(lines)] : []), bodyOf(item.properties)];
  let size = 0;
  for (const attached of item.attachments) {
    parts.push(attachmentOf(attached, depth));
    size += parts.at(-1)!.length;
    if (size > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
  }
  return header + multipart('mixed', parts);
}

function bodyOf(properties: Properties): string {
  const text = properties.text(property.body);
  let [html, charset] = htmlOf(properties);
  const rtf = html.length > 0 ? Buffer.alloc(0) : rtfOf(properties);
  if (html.length === 0) [html, charset] = [Buffer.from(htmlWithin(rtf)), 'utf-8'];
  if (html.length > 0) {
    const htmlPart = part(`text/html; charset=${charset}`, html);
    return multipart('alternative', text ? [textPart(text), htmlPart] : [htmlPart]);
  }
  // Mail programs do not show rich text, so it comes as a file.
  const rich = rtf.length > 0 ? [part('application/rtf', rtf, dispositionOf('body.rtf'))] : [];
  return multipart('mixed', [textPart(text ?? ''), ...rich]);
}

function attachmentOf(attached: Attached, depth: number): string {
  const { properties, item } = attached;
  const name = nameOfAttached(attached) ?? 'attachment';
  const stated = properties.text(property.attachMimeTag) ?? '';
  // Those two kinds may not be in base 64 (RFC 2046, §5).
  const isUsable = /^(?!multipart|message)[\w.+-]+\/[\w.+-]+$/i.test(stated);
  const id = properties.text(property.attachContentId);
  const idField = id && printable.test(id) ? `Content-ID: <${id}>\r\n` : '';
  try {
    if (item) {
      const disposition = dispositionOf(name.replace(/msg$/, 'eml'));
      return `Content-Type: message/rfc822\r\n${disposition}\r\n${messageOf(item(), depth + 1)}`;
    }
    const bytes = new Input(dataOfAttached(attached)).bytes();
    return part(isUsable ? stated : 'application/octet-stream', bytes, dispositionOf(name) + idField);
  } catch (error) {
    if (!(error instanceof ConversionError) || error.code === 'too_large') throw error;
    return textPart(`The attachment ${name} is not in this copy. ${error.message}`);
  }
}

function dispositionOf(name: string): string {
  const escaped = Buffer.from(name).toString('hex').replace(/../g, '%$&');
  const parameter = /^[\w .()-]+$/.test(name) ? `filename="${name}"` : `filename*=utf-8''${escaped}`;
  return `Content-Disposition: attachment;\r\n ${parameter}\r\n`;
}

function textPart(text: string): string {
  return part('text/plain; charset=utf-8', Buffer.from(text));
}

function part(mediaType: string, bytes: Buffer, fields = ''): string {
  return `Content-Type: ${mediaType}\r\n${fields}Content-Transfer-Encoding: base64\r\n\r\n${base64Lines(bytes)}`;
}

function multipart(kind: string, parts: string[]): string {
  if (parts.length === 1) return parts[0]!;
  // Made from the parts, so that none holds it, and the same item always gives the same bytes.
  const boundary = parts.reduce((hash, each) => hash.update(each), createHash('sha1')).digest('hex');
  const body = parts.map((each) => `--${boundary}\r\n${each}\r\n`).join('');
  return `Content-Type: multipart/${kind};\r\n boundary="${boundary}"\r\n\r\n${body}--${boundary}--\r\n`;
}

/** A comma in `Lee, Ann` would part two people. */
function phraseOf(name: string): string {
  if (!printable.test(name)) return encodedWords(name);
  return /^[\w '-]*$/.test(name) ? name : `"${name.replace(/["\\]/g, '\\$&')}"`;
}

/** Encodes each run of words that are not ASCII, and folds the line. */
function encodedField(value: string): string {
  const line = value.replace(/\s+/g, ' ').trim();
  const encoded = line.replace(/(?<!\S)\S*[^ -~]\S*(?: \S*[^ -~]\S*)*/g, encodedWords);
  return encoded.replace(/(.{60}\S*) /g, '$1\r\n ');
}

function encodedWords(text: string): string {
  const pieces = text.match(wordPieces) ?? [];
  return pieces.map((piece) => `=?utf-8?B?${Buffer.from(piece).toString('base64')}?=`).join(' ');
}
