import type { Warning } from '../errors.js';
import type { Format } from '../formats.js';
import type { TextDocument } from '../model.js';
import type { Engine, WriteOptions } from '../options.js';
import { writeText } from './text.js';

/** A document, and what was learnt in reading it. */
export interface Reading {
  document: TextDocument;
  format: Format;
  engine: Engine;
  warnings: Warning[];
}

interface Writer {
  mediaType: string;
  /** A string is encoded as the options say. Bytes are final: a byte-order mark would spoil JSON. */
  write(reading: Reading): Promise<string | Buffer>;
}

const headingStyle = '\x1b[1;36m';
const plainStyle = '\x1b[0m';

export const writers = {
  text: {
    mediaType: 'text/plain; charset=utf-8',
    write: async ({ document }) => writeText(document),
  },
  terminal: {
    mediaType: 'text/plain; charset=utf-8',
    write: async ({ document }) => writeText(document, (heading) => headingStyle + heading + plainStyle),
  },
  markdown: {
    mediaType: 'text/markdown; charset=utf-8',
    write: async ({ document }) => (await import('./markdown.js')).writeMarkdown(document),
  },
  json: {
    mediaType: 'application/json; charset=utf-8',
    write: async (reading) => Buffer.from((await import('./json.js')).writeJson(reading)),
  },
  odt: {
    mediaType: 'application/vnd.oasis.opendocument.text',
    write: async ({ document }) => (await import('./odt.js')).writeOdt(document),
  },
  xhtmlBody: {
    mediaType: 'text/html; charset=utf-8',
    write: async ({ document }) => (await import('./xhtml.js')).writeXhtmlBody(document),
  },
  /** For those who want only the metadata. */
  nothing: {
    mediaType: 'text/plain; charset=utf-8',
    write: async () => '',
  },
} satisfies Record<string, Writer>;

export type WriterName = keyof typeof writers;

export async function write(
  name: WriterName,
  reading: Reading,
  options: Partial<WriteOptions>,
): Promise<Buffer> {
  const output: string | Buffer = await writers[name].write(reading);
  if (typeof output !== 'string') return output;
  const text = options.crlf ? output.replaceAll('\n', '\r\n') : output;
  return Buffer.from(options.bom ? `\ufeff${text}` : text);
}
