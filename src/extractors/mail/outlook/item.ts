// The text and the files of an Outlook item.
import { partial } from '../../../document/errors.js';
import { documentOf, type TextDocument } from '../../../document/model.js';
import { parseMime } from '../../containers/mime.js';
import type { Built, Extraction, Reading } from '../../extractor.js';
import { Message, type Body, type Enclosure } from '../message.js';
import { readMimeContent } from '../mime-content.js';
import { dataOfAttached, htmlOf, nameOfAttached, rtfOf, securedContentOf } from './content.js';
import { htmlWithin } from './encapsulated-html.js';
import { envelopeOfItem } from './envelope.js';
import { isAttachedItem, property, settleCodePage } from './properties.js';
import type { Attached, Item, Properties } from './properties.js';

export async function readItem(item: Item, reading: Reading): Promise<Extraction> {
  settleCodePage(item);
  const message = new Message(reading);
  const secured = securedContentOf(item);
  if (!secured) for (const attached of item.attachments) message.enclose(enclosureOf(attached));
  const body = secured
    ? await readMimeContent(parseMime(secured), message)
    : await bodyOf(item.properties, message, reading);
  const extraction = message.finish(envelopeOfItem(item), body);
  if (item.isDamaged?.()) extraction.warnings.push(partial('the message is cut short or damaged'));
  return extraction;
}

/** An item within a mailbox or within another item, which is no file. */
export function builtItem(item: Item): Built {
  return {
    format: 'msg',
    read: (reading) => readItem(item, reading),
    asFile: async () => (await import('./as-eml.js')).emlOf(item),
  };
}

function enclosureOf(attached: Attached): Enclosure {
  const { properties, item } = attached;
  const id = properties.text(property.attachContentId);
  const addresses = [id && `cid:${id}`, properties.text(property.attachContentLocation)];
  return {
    name: nameOfAttached(attached),
    mediaType: isAttachedItem(properties) ? undefined : properties.text(property.attachMimeTag),
    addresses: addresses.filter((each) => each !== undefined),
    open: () => (item ? builtItem(item()) : dataOfAttached(attached)),
  };
}

function bodyOf(properties: Properties, message: Message, reading: Reading): Promise<TextDocument> {
  let decompressed: Buffer | undefined;
  const rtf = (): Buffer => (decompressed ??= rtfOf(properties));
  const rtfBody: Body = () =>
    rtf().length > 0 ? reading.include({ format: 'rtf', open: rtf }) : documentOf({});
  // Outlook then shows the RTF, and the other bodies are copies that may be out of date ([MS-OXBBODY], §2.1.3.1).
  const wasWrittenAsRtf = (): boolean =>
    properties.bytes(property.rtfInSync)?.[0] === 1 &&
    !/\\from(?:html|text)/.test(rtf().toString('latin1', 0, 256));
  return message.firstWithWords([
    () => (wasWrittenAsRtf() ? rtfBody() : documentOf({})),
    () => message.htmlBody(...htmlOf(properties)),
    () => message.htmlBody(Buffer.from(htmlWithin(rtf())), 'utf-8'),
    () => message.textBody(properties.text(property.body) ?? ''),
    rtfBody,
  ]);
}
