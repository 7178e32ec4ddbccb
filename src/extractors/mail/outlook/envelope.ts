// The fields of an Outlook item.
import { splitHeaders } from '../../containers/mime-headers.js';
import { envelopeOf, type Envelope } from '../envelope.js';
import { detailsOf } from './details.js';
import { property, type Item, type Properties } from './properties.js';

const recipientType = { to: 1, cc: 2, bcc: 3 };

type MailboxKeys = [name: number, ...addresses: number[]];

const mailbox = {
  recipient: [property.displayName, property.smtpAddress, property.emailAddress],
  author: [
    property.sentRepresentingName,
    property.sentRepresentingSmtpAddress,
    property.sentRepresentingEmailAddress,
  ],
  sender: [property.senderName, property.senderSmtpAddress, property.senderEmailAddress],
} satisfies Record<string, MailboxKeys>;

/** `spell` writes the name of a person. */
export function envelopeOfItem(
  { properties, recipients }: Item,
  spell = (name: string): string => name,
): Envelope {
  const text = (key: number): string | undefined => properties.text(key);
  const received = envelopeOf(splitHeaders(Buffer.from(headerFieldsOf(properties))).headers);
  const listOf = (type: number): string => {
    const listed = recipients.filter((each) => ((each.integer(property.recipientType) ?? 1) & 0xf) === type);
    return listed.map((each) => mailboxOf(each, mailbox.recipient, spell)).join(', ');
  };
  const author = mailboxOf(properties, mailbox.author, spell);
  const sender = mailboxOf(properties, mailbox.sender, spell);
  const from = [author, sender, received.from ?? ''].filter(Boolean);
  const sent = properties.date(property.clientSubmitTime) ?? properties.date(property.messageDeliveryTime);
  return {
    from: from.find((each) => each.includes('@') && each.includes(author)) ?? from[0],
    sender: sender || received.sender,
    replyTo: received.replyTo ?? text(property.replyRecipientNames),
    resent: received.resent,
    to: listOf(recipientType.to) || (text(property.displayTo) ?? received.to),
    cc: listOf(recipientType.cc) || (text(property.displayCc) ?? received.cc),
    bcc: listOf(recipientType.bcc) || text(property.displayBcc),
    date: received.date ?? sent?.toUTCString().replace('GMT', '+0000'),
    subject: subjectOf(properties) ?? received.subject,
    messageId: text(property.internetMessageId) ?? received.messageId,
    details: detailsOf(properties),
  };
}

/** Exchange puts a line of its own before them. */
function headerFieldsOf(properties: Properties): string {
  return properties.text(property.transportMessageHeaders)?.replace(/^Microsoft Mail[^\n]*\n/, '') ?? '';
}

/** An address within Exchange, such as `/O=FIRM/CN=JSMITH`, is never shown. */
function mailboxOf(
  properties: Properties,
  [nameKey, ...addressKeys]: MailboxKeys,
  spell: (name: string) => string,
): string {
  const name = properties.text(nameKey)?.replace(/^'(.*)'$/, '$1');
  const address = addressKeys
    .map((key) => properties.text(key))
    .find((each) => each?.includes('@') && !each.startsWith('/'));
  if (!name || !address || name.includes(address)) return name ?? address ?? '';
  return `${spell(name)} <${address}>`;
}

export function subjectOf(properties: Properties): string | undefined {
  // In a mailbox, two characters first give the length of a prefix such as `RE: ` ([MS-PST], §2.5.3.1.1.1).
  return (
    properties.text(property.subject)?.replace(/^\x01[^]?/, '') || properties.text(property.normalizedSubject)
  );
}
