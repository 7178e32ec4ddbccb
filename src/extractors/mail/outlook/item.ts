// The text and the files of an Outlook item.
import { isAscii } from 'node:buffer';
import { charsetNameOf, windowsCodePageOf } from '../../../document/encodings/charsets.js';
import { encodingOf, isKnownCodePage } from '../../../document/encodings/code-pages.js';
import { ConversionError, corrupt } from '../../../document/errors.js';
import { documentOf, type TextDocument } from '../../../document/model.js';
import { splitHeaders } from '../../containers/mime-headers.js';
import { parseMime, type MimePart } from '../../containers/mime.js';
import type { Extraction, Reading } from '../../extractor.js';
import { envelopeOf } from '../eml.js';
import { Message, type Body, type Enclosure, type Envelope } from '../message.js';
import { readMimeContent } from '../mime-content.js';
import { decompressRtf } from './compressed-rtf.js';
import { detailsOf } from './details.js';
import { htmlWithin } from './encapsulated-html.js';
import { property, propertyType, type Item, type Properties } from './properties.js';

/** [MS-OXCMSG], §2.2.2.9: the attachment is the address of a file. */
const referenceMethods = [2, 3, 4, 7];
const asciiCodePage = 20127;
const embeddedMessageMethod = 5;
const recipientType = { to: 1, cc: 2, bcc: 3 };

export async function readItem(item: Item, reading: Reading): Promise<Extraction> {
  const { properties, recipients, attachments } = item;
  const codePage = properties.codePage ?? codePageOf(properties) ?? foundCodePageOf(item);
  for (const each of [properties, ...recipients, ...attachments]) each.codePage = codePage;

  const message = new Message(reading);
  const secured = securedContentOf(item);
  if (secured) return message.finish(envelopeOfItem(item), await readMimeContent(secured, message));
  for (const attachment of attachments) message.enclose(enclosureOf(attachment));
  return message.finish(envelopeOfItem(item), await bodyOf(properties, message, reading));
}

/** Undefined where the file states none, or only one that says nothing of its strings, such as UTF-8 or Latin-1. */
function codePageOf(properties: Properties): number | undefined {
  const internet = properties.integer(property.internetCodePage) ?? 0;
  const stated = [properties.integer(property.messageCodePage), windowsCodePageOf(internet)];
  return stated.find((page = 0) => page >= 874 && page <= 1258 && page !== 1200 && isKnownCodePage(page));
}

/** From all its strings together, since a name alone is too short to tell. */
function foundCodePageOf({ properties, recipients, attachments }: Item): number {
  const strings = [properties, ...recipients, ...attachments].flatMap((each) => each.eightBitStrings());
  const lines = strings.filter((each) => !isAscii(each)).flatMap((each) => [each, Buffer.from('\n')]);
  return encodingOf(Buffer.concat(lines)).codePage;
}

/** A signed or encrypted message has its whole content in one attachment ([MS-OXOSMIME], §2.1). */
function securedContentOf({ properties, attachments }: Item): MimePart | undefined {
  const [only, ...others] = attachments;
  const isSecured = /\.SMIME/i.test(properties.text(property.messageClass) ?? '');
  const body = only?.bytes(property.attachData);
  if (!isSecured || !body || others.length > 0) return undefined;
  if (/^[\w-]+:/.test(body.toString('latin1', 0, 100))) return parseMime(body);
  const headers = new Map([['content-disposition', 'attachment; filename=smime.p7m']]);
  return { headers, mediaType: 'application/pkcs7-mime', body, children: [], isCutShort: false };
}

function envelopeOfItem({ properties, recipients }: Item): Envelope {
  const text = (key: number): string | undefined => properties.text(key);
  const received = envelopeOf(splitHeaders(Buffer.from(headerFieldsOf(properties))).headers);
  const listOf = (type: number): string => {
    const listed = recipients.filter((each) => ((each.integer(property.recipientType) ?? 1) & 0xf) === type);
    return listed
      .map((each) => mailboxOf(each, property.displayName, property.smtpAddress, property.emailAddress))
      .join(', ');
  };
  const author = mailboxOf(
    properties,
    property.sentRepresentingName,
    property.sentRepresentingSmtpAddress,
    property.sentRepresentingEmailAddress,
  );
  const sender = mailboxOf(
    properties,
    property.senderName,
    property.senderSmtpAddress,
    property.senderEmailAddress,
  );
  const from = [author, sender, received.from ?? ''].filter(Boolean);
  const sent = properties.date(property.clientSubmitTime) ?? properties.date(property.messageDeliveryTime);
  return {
    from: from.find((each) => each.includes('@') && each.includes(author)) ?? from[0],
    to: listOf(recipientType.to) || (text(property.displayTo) ?? received.to),
    cc: listOf(recipientType.cc) || (text(property.displayCc) ?? received.cc),
    bcc: listOf(recipientType.bcc) || text(property.displayBcc),
    date: received.date ?? sent?.toUTCString().replace('GMT', '+0000'),
    subject: text(property.subject) ?? text(property.normalizedSubject) ?? received.subject,
    messageId: text(property.internetMessageId) ?? received.messageId,
    details: detailsOf(properties),
  };
}

/** Exchange puts a line of its own before them. */
function headerFieldsOf(properties: Properties): string {
  return properties.text(property.transportMessageHeaders)?.replace(/^Microsoft Mail[^\n]*\n/, '') ?? '';
}

/** An address within Exchange, such as `/O=FIRM/CN=JSMITH`, is never shown. */
function mailboxOf(properties: Properties, nameKey: number, ...addressKeys: number[]): string {
  const name = properties.text(nameKey)?.replace(/^'(.*)'$/, '$1');
  const address = addressKeys
    .map((key) => properties.text(key))
    .find((each) => each?.includes('@') && !each.startsWith('/'));
  if (!name || !address || name.includes(address)) return name ?? address ?? '';
  return `${name} <${address}>`;
}

function enclosureOf(attachment: Properties): Enclosure {
  const text = (key: number): string | undefined => attachment.text(key);
  const method = attachment.integer(property.attachMethod) ?? 0;
  const isMessage = method === embeddedMessageMethod;
  const fileName = text(property.attachLongFilename) ?? text(property.attachFilename);
  const title = text(property.displayName);
  const id = text(property.attachContentId);
  return {
    name: isMessage ? `${(title ?? fileName ?? 'message').replace(/\.msg$/i, '')}.msg` : (fileName ?? title),
    mediaType: isMessage ? undefined : text(property.attachMimeTag),
    addresses: [id && `cid:${id}`, text(property.attachContentLocation)].filter((each) => each !== undefined),
    open: () => {
      const bytes = attachment.bytes(property.attachData);
      if (bytes) return bytes;
      if (!referenceMethods.includes(method)) throw corrupt('the message lacks its data');
      throw new ConversionError(
        'unreadable',
        'The message holds only a link to this file. Put the file into the folder.',
      );
    },
  };
}

function bodyOf(properties: Properties, message: Message, reading: Reading): Promise<TextDocument> {
  const compressed = properties.bytes(property.rtfCompressed);
  let decompressed: Buffer | undefined;
  const rtf = (): Buffer =>
    (decompressed ??= compressed?.length ? decompressRtf(compressed) : Buffer.alloc(0));
  const rtfBody: Body = () =>
    rtf().length > 0 ? reading.include({ format: 'rtf', open: rtf }) : documentOf({});
  // Outlook then shows the RTF, and the other bodies are copies that may be out of date ([MS-OXBBODY], §2.1.3.1).
  const wasWrittenAsRtf = (): boolean =>
    properties.bytes(property.rtfInSync)?.[0] === 1 &&
    !/\\from(?:html|text)/.test(rtf().toString('latin1', 0, 256));
  return message.firstWithWords([
    () => (wasWrittenAsRtf() ? rtfBody() : documentOf({})),
    () => htmlBodyOf(properties, message),
    () => message.htmlBody(Buffer.from(htmlWithin(rtf())), 'utf-8'),
    () => message.textBody(properties.text(property.body) ?? ''),
    rtfBody,
  ]);
}

function htmlBodyOf(properties: Properties, message: Message): ReturnType<Body> {
  const bytes = properties.bytes(property.html);
  if (!bytes || properties.typeOf(property.html) !== propertyType.binary)
    return message.htmlBody(Buffer.from(properties.text(property.html) ?? ''), 'utf-8');
  const codePage = properties.integer(property.internetCodePage) ?? asciiCodePage;
  return message.htmlBody(bytes, codePage === asciiCodePage ? 'us-ascii' : charsetNameOf(codePage));
}
