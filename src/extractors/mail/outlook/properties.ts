// The properties in which Outlook keeps a message, a recipient or an attachment. Numbers are those of [MS-OXPROPS].
import { decodeText } from '../../../document/encodings/code-pages.js';
import { dateOfFileTime } from '../../office/metadata/file-time.js';

export const property = {
  messageClass: 0x001a,
  subject: 0x0037,
  clientSubmitTime: 0x0039,
  sentRepresentingName: 0x0042,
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
};

/** A property's number, or for a named property the set and the number within it, as `namedKey` writes them. */
export type PropertyKey = number | string;

/** The sets that hold what a person sees differ in their first four bytes. */
export function namedKey(setStart: number, number: number): string {
  return `${setStart}:${number}`;
}

export class Properties {
  /** Of the 8-bit strings. */
  codePage: number | undefined;
  private readonly values = new Map<PropertyKey, { type: number; read: () => Buffer | undefined }>();

  set(key: PropertyKey, type: number, read: () => Buffer | undefined): void {
    let bytes: Buffer | undefined;
    this.values.set(key, { type, read: () => (bytes ??= read()) });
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

/** A message, a contact, an appointment or the like, from either kind of file. */
export interface Item {
  properties: Properties;
  recipients: Properties[];
  /** The data of an attached message or object is a file of its own. */
  attachments: Properties[];
}
