// The bodies and the files of an Outlook item, as the reader and the writer of `.eml` both need them.
import { charsetNameOf } from '../../../document/encodings/charsets.js';
import { corrupt } from '../../../document/errors.js';
import type { Storage } from '../../containers/compound-file.js';
import { linkOnly } from '../message.js';
import { decompressRtf } from './compressed-rtf.js';
import {
  isAttachedItem,
  property,
  propertyType,
  type Attached,
  type Item,
  type Properties,
} from './properties.js';

/** [MS-OXCMSG], §2.2.2.9: the attachment is the address of a file. */
const referenceMethods = [2, 3, 4, 7];
const asciiCodePage = 20127;

/** Empty where it has none. */
export function rtfOf(properties: Properties): Buffer {
  const compressed = properties.bytes(property.rtfCompressed);
  return compressed?.length ? decompressRtf(compressed) : Buffer.alloc(0);
}

/** Empty where it has none. */
export function htmlOf(properties: Properties): [bytes: Buffer, charset: string] {
  const bytes = properties.bytes(property.html);
  if (!bytes || properties.typeOf(property.html) !== propertyType.binary)
    return [Buffer.from(properties.text(property.html) ?? ''), 'utf-8'];
  const codePage = properties.integer(property.internetCodePage) ?? asciiCodePage;
  return [bytes, codePage === asciiCodePage ? 'us-ascii' : charsetNameOf(codePage)];
}

/** A signed or encrypted message has its whole content in one attachment ([MS-OXOSMIME], §2.1). Gives it in MIME. */
export function securedContentOf({ properties, attachments }: Item): Buffer | undefined {
  const isSecured = /\.SMIME/i.test(properties.text(property.messageClass) ?? '') && attachments.length === 1;
  const content = isSecured ? attachments[0]!.properties.bytes(property.attachData) : undefined;
  if (!content || /^[\w-]+:/.test(content.toString('latin1', 0, 100))) return content;
  const header =
    'Content-Type: application/pkcs7-mime; name=smime.p7m\r\nContent-Transfer-Encoding: base64\r\n\r\n';
  return Buffer.from(header + base64Lines(content));
}

export function base64Lines(bytes: Buffer): string {
  return bytes.toString('base64').replace(/.{1,76}/g, '$&\r\n');
}

export function nameOfAttached({ properties }: Attached): string | undefined {
  const fileName = properties.text(property.attachLongFilename) ?? properties.text(property.attachFilename);
  const title = properties.text(property.displayName);
  if (!isAttachedItem(properties)) return fileName ?? title;
  return `${(title ?? fileName ?? 'message').replace(/\.msg$/i, '')}.msg`;
}

/** Of one that is no item. */
export function dataOfAttached({ properties, storage }: Attached): Buffer | Storage {
  const data = storage ?? properties.bytes(property.attachData);
  if (data) return data;
  if (!referenceMethods.includes(properties.integer(property.attachMethod) ?? 0))
    throw corrupt('the message lacks its data');
  throw linkOnly();
}
