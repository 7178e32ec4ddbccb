// What the forms of mail have in common: how a message is laid out, and how its bodies and files are read.
import { ConversionError, corrupt, messageOf, type Warning } from '../../document/errors.js';
import { metadataOf } from '../../document/metadata.js';
import { documentOf, paragraphOf, type Block, type TextDocument } from '../../document/model.js';
import { appendDocument, hasWords } from '../../document/placing.js';
import { decodeUuencoded } from '../containers/mime.js';
import { unescaped } from '../containers/mime-headers.js';
import type { Attachment, Content, Extraction, InnerFile, Reading } from '../extractor.js';
import { paragraphsOf } from '../markup/plain-text.js';
import { fieldsOf, type Envelope } from './envelope.js';

/** A file that comes with a message. */
export interface Enclosure extends InnerFile<Content> {
  /** Those by which an HTML body may show it. */
  addresses?: string[];
}

/** Each is an alternative to the others, and is read only if those before it have no words. */
export type Body = () => Promise<TextDocument> | TextDocument;

const uuencodedFile = /^begin [0-7]{3,4} ([^\r\n]+)\r?\n((?:[ -`]*\r?\n)+?)end\r?$/gm;
const extensions = new Map([
  ['message/rfc822', '.eml'],
  ['message/partial', '.eml'],
  ['text/plain', '.txt'],
  ['text/calendar', '.ics'],
  ['application/ms-tnef', '.dat'],
]);

export class Message {
  readonly warnings: Warning[] = [];
  private readonly enclosures: Enclosure[] = [];
  private readonly byAddress = new Map<string, Enclosure>();
  private readonly shown = new Set<Enclosure>();

  constructor(private readonly reading: Reading) {}

  /** Before any body is read, because a body may show it. */
  enclose(file: Enclosure): void {
    this.enclosures.push(file);
    if (!isPicture(file)) return;
    for (const address of file.addresses ?? []) this.byAddress.set(address.toLowerCase(), file);
  }

  async htmlBody(bytes: Buffer, charset = ''): Promise<TextDocument> {
    if (bytes.length === 0) return documentOf({});
    return this.reading.include({
      format: 'html',
      mediaType: `text/html; charset=${charset}`,
      open: () => bytes,
      linked: (address) => {
        const spellings = [address, unescaped(address, '%').toString()];
        const file = spellings.map((each) => this.byAddress.get(each.toLowerCase())).find(Boolean);
        if (!file) return undefined;
        this.shown.add(file);
        return { ...file, open: async () => pictureBytesOf(await file.open()) };
      },
    });
  }

  textBody(text: string, charset?: string): TextDocument {
    if (/^-----BEGIN PGP MESSAGE-----/m.test(text)) this.warn(encryptedMail('PGP'));
    // Before MIME, files were written into the text.
    const written = text.replace(uuencodedFile, (_, name: string, lines: string) => {
      this.enclose({ name, open: () => decodeUuencoded(lines) });
      return '';
    });
    const body = paragraphsOf(written, this.reading.budget);
    return documentOf({ body, metadata: metadataOf({ charset: charset?.toUpperCase() }) });
  }

  /** A body that cannot be read is reported, and the rest of the message is still read. */
  async firstWithWords(bodies: Body[]): Promise<TextDocument> {
    let failure: unknown;
    for (const read of bodies) {
      try {
        const document = await read();
        if (hasWords(document)) return document;
      } catch (error) {
        failure ??= error;
      }
    }
    if (failure) this.warn(failure);
    return documentOf({});
  }

  finish(envelope: Envelope, body: TextDocument): Extraction {
    const { from, to, cc, bcc, subject, date, messageId } = envelope;
    const { charset, language } = body.metadata;
    const created = date === undefined ? undefined : dateOf(date);
    const metadata = metadataOf({
      title: subject,
      author: from,
      created,
      from,
      to,
      cc,
      bcc,
      messageId,
      charset,
      language,
    });
    const document = documentOf({ metadata, body: [...linesOf(envelope), paragraphOf('')] });
    appendDocument(document, body);
    this.reading.attach(this.enclosures.filter((file) => !this.shown.has(file)).map(named));
    return { document, warnings: this.warnings, engine: 'native' };
  }

  private warn(error: unknown): void {
    const code = error instanceof ConversionError ? error.code : 'corrupt';
    this.warnings.push({ code, message: `The body was not read. ${messageOf(error)}` });
  }
}

export function encryptedMail(scheme: string): ConversionError {
  const remedy = 'Open it in a mail program that has the key, and save it without encryption.';
  return new ConversionError('encrypted', `The message is encrypted with ${scheme}. ${remedy}`);
}

export function linkOnly(): ConversionError {
  return new ConversionError(
    'unreadable',
    'The message holds only a link to this file. Put the file into the folder.',
  );
}

function linesOf(envelope: Envelope): Block[] {
  return fieldsOf(envelope).flatMap(([label, value = '']) => {
    const line = value.replace(/\s+/g, ' ').trim();
    return line === '' ? [] : [paragraphOf(`${label}: ${line}`)];
  });
}

/** A time without a zone counts as UTC, so that every machine agrees. */
function dateOf(field: string): Date {
  const text = field.replace(/\([^()]*\)/g, '').trim();
  return new Date(
    /:\d\d(?: [AP]M| \d{4})?$/i.test(text) && !/[+-]\d\d:\d\d$/.test(text) ? `${text} GMT` : text,
  );
}

/** Anything else that a body refers to stays a part, under its name. */
function isPicture({ name = '', mediaType = '' }: Enclosure): boolean {
  return /^image\//i.test(mediaType) || /\.(?:png|jpe?g|gif|bmp|webp)$/i.test(name);
}

function pictureBytesOf(content: Content): Buffer {
  if (Buffer.isBuffer(content)) return content;
  throw corrupt('it is no picture');
}

function named(file: Enclosure, index: number): Attachment<Content> {
  const [mediaType = ''] = (file.mediaType ?? '').split(';', 1);
  const extension =
    extensions.get(mediaType) ?? /\/([a-z]{3,4})$/.exec(mediaType)?.[0].replace('/', '.') ?? '';
  const stem = mediaType === 'message/rfc822' ? 'message' : 'attachment';
  // A slash would read as one more level in the path of the part.
  const name = file.name?.replace(/[/\\]/g, '_').trim();
  return { ...file, name: name || `${stem}-${index + 1}${extension}` };
}
