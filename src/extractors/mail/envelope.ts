// The fields that are shown above a message.
import { decodeWords, type Headers } from '../containers/mime-headers.js';

export type Field = [label: string, value: string | undefined];

/** Decoded. */
export interface Envelope {
  from?: string;
  sender?: string;
  replyTo?: string;
  to?: string;
  cc?: string;
  bcc?: string;
  /** Who sent it on, and to whom. */
  resent?: Field[];
  /** In the form of RFC 5322. */
  date?: string;
  subject?: string;
  messageId?: string;
  /** Further lines, as a contact or an appointment has them. */
  details?: Field[];
}

const resentLabels = ['Resent-From', 'Resent-Sender', 'Resent-To', 'Resent-Cc', 'Resent-Bcc'];

export function envelopeOf(headers: Headers): Envelope {
  const field = (name: string): string | undefined => decodeWords(headers.get(name) ?? '') || undefined;
  return {
    from: field('from'),
    sender: field('sender'),
    replyTo: field('reply-to'),
    to: field('to'),
    cc: field('cc'),
    bcc: field('bcc'),
    resent: resentLabels.map((label) => [label, field(label.toLowerCase())]),
    date: field('date'),
    subject: field('subject'),
    messageId: field('message-id'),
  };
}

/** In the order in which they are shown. */
export function fieldsOf(envelope: Envelope): Field[] {
  const { from, sender, replyTo, to, cc, bcc, resent = [], date, subject, details = [] } = envelope;
  const known = new Set(wordsOf(from));
  const namesAnother = ([, value]: Field): boolean => wordsOf(value).some((word) => !known.has(word));
  return [
    ['From', from],
    ...Object.entries({ Sender: sender, 'Reply-To': replyTo }).filter(namesAnother),
    ...Object.entries({ To: to, Cc: cc, Bcc: bcc }),
    ...resent.filter(namesAnother),
    ...Object.entries({ Date: date, Subject: subject }),
    ...details,
  ];
}

/** An address is one word. */
function wordsOf(field = ''): string[] {
  return field.toLowerCase().match(/[^\s,;<>()"']+/g) ?? [];
}
