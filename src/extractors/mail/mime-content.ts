// Sorts the parts of a MIME message into its body and its files.
import { ConversionError, partial } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import { documentOf, type TextDocument } from '../../document/model.js';
import { appendDocument } from '../../document/placing.js';
import { decodeLabelled, parameterOf } from '../containers/mime-headers.js';
import { charsetOf, contentOf, fileNameOf, isMarkedAsAttachment, leavesOf } from '../containers/mime.js';
import { isCutShort, parseMime, partsByAddress, type MimePart } from '../containers/mime.js';
import { encryptedMail, linkOnly, type Enclosure, type Message } from './message.js';
import { isMimeEntity, openPkcs7 } from './pkcs7.js';

const bodyTypes = ['text/plain', 'text/html', 'text/enriched'];
/** Signatures, the version note of PGP, and a Mac's attributes of a file. */
const wordlessType = /^application\/(?:(?:x-)?pkcs7-signature|pgp-signature|pgp-encrypted|applefile)$/;

export const cutShort = partial('the message is cut short');
const splitMessage = partial('this is one piece of a message that was sent in several');
/** Lines of base 64 and the last, shorter one. */
const encodedLines = /^(?:[A-Za-z\d+/]{60,}\r?\n)+(?:[A-Za-z\d+/]+=*$)?/gm;

/** Gives the body, and hands the files to `message`. */
export async function readMimeContent(entity: MimePart, message: Message): Promise<TextDocument> {
  const root = unsigned(entity, 0);
  if (isCutShort(root)) message.warnings.push(cutShort);
  if (leavesOf(root).some(isPiece)) message.warnings.push(splitMessage);
  encloseFiles(root, message, false);
  return message.firstWithWords([() => bodyOf(root, message)]);
}

/** Puts what an opaque signature holds (RFC 8551, §3.5.2) in its place. */
function unsigned(part: MimePart, depth: number): MimePart {
  if (depth > limits.maxNesting) throw tooLarge('maxNesting');
  const { content, isDamaged } = isPkcs7(part) ? openPkcs7(contentOf(part)) : {};
  // One that is damaged stays a part, which is reported when it is read.
  if (content && !isDamaged && isMimeEntity(content)) return unsigned(parseMime(content), depth + 1);
  return { ...part, children: part.children.map((child) => unsigned(child, depth + 1)) };
}

function isPkcs7(part: MimePart): boolean {
  return part.mediaType.endsWith('pkcs7-mime') || /\.p7m$/i.test(fileNameOf(part) ?? '');
}

/** RFC 2046, §5.2.2. The first piece begins as a message does, and is read as one. */
function isPiece(part: MimePart): boolean {
  return (
    part.mediaType === 'message/partial' && parameterOf(part.headers.get('content-type'), 'total') !== '1'
  );
}

function isLaterPiece(part: MimePart): boolean {
  return isPiece(part) && parameterOf(part.headers.get('content-type'), 'number') !== '1';
}

/** Throws where the message has only the fields of a part. */
function requireContent({ headers, mediaType, body }: MimePart): void {
  const isLeftOut =
    Number(headers.get('x-apple-content-length')) > 0 && !/\S/.test(body.toString('latin1', 0, 80));
  if (isLeftOut) {
    const remedy = 'Open the message in Apple Mail, and save it again with its attachments.';
    throw new ConversionError('unreadable', `Apple Mail keeps this outside the message's file. ${remedy}`);
  }
  if (mediaType === 'message/external-body') throw linkOnly();
}

function isBody(part: MimePart): boolean {
  if (isLaterPiece(part)) return true;
  return bodyTypes.includes(part.mediaType) && !isMarkedAsAttachment(part) && fileNameOf(part) === undefined;
}

function encloseFiles(part: MimePart, message: Message, isEncrypted: boolean): void {
  for (const child of part.children) encloseFiles(child, message, part.mediaType === 'multipart/encrypted');
  if (part.children.length > 0 || isBody(part) || wordlessType.test(part.mediaType)) return;
  message.enclose(enclosureOf(part, isEncrypted));
}

function enclosureOf(part: MimePart, isEncrypted: boolean): Enclosure {
  const charset = charsetOf(part);
  return {
    name: fileNameOf(part),
    mediaType: charset ? `${part.mediaType}; charset=${charset}` : part.mediaType,
    ...(part.mediaType === 'message/partial' && { format: 'eml' }),
    addresses: [...partsByAddress([part]).keys()],
    open: () => {
      if (isEncrypted) throw encryptedMail('PGP');
      requireContent(part);
      return contentOf(part);
    },
  };
}

async function bodyOf(part: MimePart, message: Message): Promise<TextDocument> {
  if (part.mediaType === 'multipart/alternative') {
    const hasHtml = (child: MimePart): boolean =>
      leavesOf(child).some((leaf) => leaf.mediaType === 'text/html');
    const ranked = [...part.children.filter(hasHtml), ...part.children.filter((child) => !hasHtml(child))];
    return message.firstWithWords(ranked.map((child) => () => bodyOf(child, message)));
  }
  if (isBody(part)) return textOf(part, message);
  const document = documentOf({});
  for (const child of part.children) {
    const added = await message.firstWithWords([() => bodyOf(child, message)]);
    document.metadata = { ...added.metadata, ...document.metadata };
    appendDocument(document, added);
  }
  return document;
}

function textOf(part: MimePart, message: Message): Promise<TextDocument> | TextDocument {
  requireContent(part);
  const bytes = contentOf(part);
  const charset = charsetOf(part);
  if (part.mediaType === 'text/html') return message.htmlBody(bytes, charset);
  const text = decodeLabelled(bytes, charset);
  if (isLaterPiece(part)) return message.textBody(text.replace(encodedLines, ''));
  const is = (name: string, value: string): boolean =>
    parameterOf(part.headers.get('content-type'), name)?.toLowerCase() === value;
  if (part.mediaType === 'text/enriched') return message.textBody(withoutEnrichment(text), charset);
  return message.textBody(is('format', 'flowed') ? unflowed(text, is('delsp', 'yes')) : text, charset);
}

/** RFC 3676: a line that ends in a space goes on in the next, if that is quoted as deeply. */
function unflowed(text: string, deletesSpace: boolean): string {
  const lines: string[] = [];
  let openQuotes: string | undefined;
  for (const line of text.split(/\r?\n/)) {
    const [start = '', quotes = ''] = /^(>*) ?/.exec(line) ?? [];
    const words = line.slice(start.length);
    const isSignatureMark = words === '-- ';
    const flows = words.endsWith(' ') && !isSignatureMark;
    const kept = flows && deletesSpace ? words.slice(0, -1) : words;
    if (quotes === openQuotes && !isSignatureMark) lines.push(`${lines.pop()}${kept}`);
    else lines.push(quotes === '' ? kept : `${quotes} ${kept}`);
    openQuotes = flows ? quotes : undefined;
  }
  return lines.join('\n');
}

/** RFC 1896: a single line end is a space, and `<<` is the sign itself. */
function withoutEnrichment(text: string): string {
  return text
    .replace(/<param>[^<]*<\/param>|<(<)|<\/?[a-z\d-]{1,60}>/gi, '$1')
    .replace(/\r?\n((?:\r?\n)*)/g, (_, further: string) => further || ' ');
}
