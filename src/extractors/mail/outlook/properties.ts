// The properties in which Outlook keeps a message, a recipient or an attachment. Numbers are those of [MS-OXPROPS].
import { isAscii } from 'node:buffer';
import { windowsCodePageOf } from '../../../document/encodings/charsets.js';
import { decodeText, encodingOf, isKnownCodePage } from '../../../document/encodings/code-pages.js';
import type { Storage } from '../../containers/compound-file.js';
import { dateOfFileTime } from '../../office/metadata/file-time.js';

export const property = {
  messageClass: 0x001a,
  subject: 0x0037,
  clientSubmitTime: 0x0039,
  sentRepresentingName: 0x0042,
  replyRecipientNames: 0x0050,
  sentRepresentingEmailAddress: 0x0065,
  transportMessageHeaders: 0x007d,
  recipientType: 0x0c15,
  senderName: 0x0c1a,
  senderEmailAddress: 0x0c1f,
  displayBcc: 0x0e02,
  displayCc: 0x0e03,
  displayTo: 0x0e04,
  messageDeliveryTime: 0x0e06,
  normalizedSubject: 0x0e1d,
  rtfInSync: 0x0e1f,
  body: 0x1000,
  rtfCompressed: 0x1009,
  html: 0x1013,
  internetMessageId: 0x1035,
  displayName: 0x3001,
  emailAddress: 0x3003,
  attachData: 0x3701,
  attachFilename: 0x3704,
  attachMethod: 0x3705,
  attachLongFilename: 0x3707,
  attachMimeTag: 0x370e,
  attachContentId: 0x3712,
  attachContentLocation: 0x3713,
  smtpAddress: 0x39fe,
  internetCodePage: 0x3fde,
  messageCodePage: 0x3ffd,
  senderSmtpAddress: 0x5d01,
  sentRepresentingSmtpAddress: 0x5d02,
};

/** [MS-OXCDATA], §2.11.1. */
export const propertyType = {
  integer: 0x03,
  boolean: 0x0b,
  object: 0x0d,
  string8: 0x1e,
  string: 0x1f,
  time: 0x40,
  binary: 0x102,
  binaryList: 0x1102,
};

/** A property's number, or for a named property the set and the number within it, as `namedKey` writes them. */
export type PropertyKey = number | string;

/** The sets that hold what a person sees differ in their first four bytes. */
export function namedKey(setStart: number, number: number): string {
  return `${setStart}:${number}`;
}

/** By the numbers that one file has given to the named properties. */
export type NamedKeys = Map<number, PropertyKey>;

export const firstNamedNumber = 0x8000;
export const guidBytes = 16;
const nameEntryBytes = 8;
const firstListedSet = 3;

/** From the two streams that a file has for them ([MS-OXMSG], §2.2.3; [MS-PST], §2.4.7). */
export function namedKeysOf(sets: Buffer = Buffer.alloc(0), entries: Buffer = Buffer.alloc(0)): NamedKeys {
  const keys: NamedKeys = new Map();
  for (let at = 0; at + nameEntryBytes <= entries.length; at += nameEntryBytes) {
    const setAndKind = entries.readUInt16LE(at + 4);
    const setOffset = ((setAndKind >> 1) - firstListedSet) * guidBytes;
    const isNamedByString = (setAndKind & 1) === 1;
    if (isNamedByString || setOffset < 0 || setOffset + guidBytes > sets.length) continue;
    const key = namedKey(sets.readUInt32LE(setOffset), entries.readUInt32LE(at));
    keys.set(firstNamedNumber + entries.readUInt16LE(at + 6), key);
  }
  return keys;
}

export class Properties {
  /** Of the 8-bit strings. */
  codePage: number | undefined;
  private readonly values = new Map<PropertyKey, { type: number; read: () => Buffer | undefined }>();
  private readonly lists = new Map<PropertyKey, () => Buffer[]>();

  set(key: PropertyKey, type: number, read: () => Buffer | undefined): void {
    let bytes: Buffer | undefined;
    this.values.set(key, { type, read: () => (bytes ??= read()) });
  }

  setList(key: PropertyKey, read: () => Buffer[]): void {
    this.lists.set(key, read);
  }

  list(key: PropertyKey): Buffer[] {
    return this.lists.get(key)?.() ?? [];
  }

  typeOf(key: PropertyKey): number | undefined {
    return this.values.get(key)?.type;
  }

  bytes(key: PropertyKey): Buffer | undefined {
    return this.values.get(key)?.read();
  }

  /** Undefined for an empty one. */
  text(key: PropertyKey): string | undefined {
    const bytes = this.bytes(key);
    if (!bytes) return undefined;
    const text =
      this.typeOf(key) === propertyType.string
        ? bytes.toString('utf16le')
        : decodeText(beforeZero(bytes), this.codePage);
    return text.split('\0', 1)[0] || undefined;
  }

  integer(key: PropertyKey): number | undefined {
    const bytes = this.bytes(key);
    return bytes && bytes.length >= 4 ? bytes.readUInt32LE(0) : undefined;
  }

  date(key: PropertyKey): Date | undefined {
    const date = dateOfFileTime(this.bytes(key));
    // Outlook writes the year 4501 for no date.
    return date && date.getUTCFullYear() > 1601 && date.getUTCFullYear() < 4500 ? date : undefined;
  }

  /** Still as bytes. */
  eightBitStrings(): Buffer[] {
    const values = [...this.values.values()].filter(({ type }) => type === propertyType.string8);
    return values.flatMap(({ read }) => read() ?? []).map(beforeZero);
  }
}

function beforeZero(bytes: Buffer): Buffer {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

/** A message, a contact, an appointment or the like, from any kind of file. */
export interface Item {
  properties: Properties;
  recipients: Properties[];
  attachments: Attached[];
  /** Asked once it has been read. */
  isDamaged?: () => boolean;
}

/** With neither `item` nor `storage`, its data is among its properties. */
export interface Attached {
  properties: Properties;
  item?: () => Item;
  /** Of an embedded object. */
  storage?: Storage;
}

/** [MS-OXCMSG], §2.2.2.9. */
const attachedItemMethod = 5;

export function isAttachedItem(attachment: Properties): boolean {
  return attachment.integer(property.attachMethod) === attachedItemMethod;
}

/** Gives all the 8-bit strings of an item one code page: a name alone is too short to tell its own. */
export function settleCodePage({ properties, recipients, attachments }: Item): void {
  const all = [properties, ...recipients, ...attachments.map((each) => each.properties)];
  const found = (): number => {
    const strings = all.flatMap((each) => each.eightBitStrings()).filter((each) => !isAscii(each));
    return encodingOf(Buffer.concat(strings.flatMap((each) => [each, Buffer.from('\n')]))).codePage;
  };
  const codePage = properties.codePage ?? statedCodePageOf(properties) ?? found();
  for (const each of all) each.codePage = codePage;
}

/** Undefined where the item states none, or only one that says nothing of its strings, such as UTF-8 or Latin-1. */
export function statedCodePageOf(properties: Properties): number | undefined {
  const internet = properties.integer(property.internetCodePage) ?? 0;
  const stated = [properties.integer(property.messageCodePage), windowsCodePageOf(internet)];
  return stated.find((page = 0) => page >= 874 && page <= 1258 && page !== 1200 && isKnownCodePage(page));
}
