import { formats } from '../formats.js';
import type { TextDocument } from '../model.js';
import type { WriteOptions } from '../options.js';
import type { Landmark, ReadSource } from '../read-source.js';
import { nameInLine, shifted, textPieces, type SpecialLines } from './text.js';

/** A string is encoded as the options say. Bytes are final: a byte-order mark would spoil JSON. */
interface Piece {
  content: string | Buffer;
  begins?: Omit<Landmark, 'line' | 'offset'>;
  lines?: SpecialLines;
}

/** `path` is the source's, which each chunk names. */
export type WriteRequest = Partial<WriteOptions> & { path?: string };

type Put = (piece: Piece) => void;

interface Writer {
  mediaType: string;
  write(source: ReadSource, put: Put, options: WriteRequest): Promise<void>;
}

const headingStyle = '\x1b[1;36m';
const plainStyle = '\x1b[0m';

export const writers = {
  text: {
    mediaType: 'text/plain; charset=utf-8',
    write: (source, put) => writePlain(source, put),
  },
  terminal: {
    mediaType: 'text/plain; charset=utf-8',
    write: (source, put) => writePlain(source, put, (heading) => headingStyle + heading + plainStyle),
  },
  markdown: {
    mediaType: 'text/markdown; charset=utf-8',
    async write(source, put, { pageNumbers }) {
      const markdown = new (await import('./markdown.js')).MarkdownWriter(pageNumbers);
      put({ content: markdown.document(source.document) });
      for await (const { name, read } of source.parts)
        put({ content: markdown.partHeading(name) + (read ? markdown.document(read.document) : '') });
    },
  },
  json: {
    mediaType: 'application/json; charset=utf-8',
    async write(source, put) {
      for await (const text of (await import('./json.js')).jsonPieces(source))
        put({ content: Buffer.from(text) });
    },
  },
  chunks: {
    mediaType: 'application/jsonl; charset=utf-8',
    async write(source, put, request) {
      for await (const text of (await import('./chunks/index.js')).chunkLines(source, request))
        put({ content: Buffer.from(text) });
    },
  },
  odt: {
    mediaType: 'application/vnd.oasis.opendocument.text',
    async write({ document, parts }, put) {
      put({ content: await (await import('./odt.js')).writeOdt(document, parts) });
    },
  },
  xhtmlBody: {
    mediaType: 'text/html; charset=utf-8',
    async write({ document, parts }, put) {
      const { writeXhtmlBody, xhtmlPartHeading } = await import('./xhtml.js');
      put({ content: writeXhtmlBody(document) });
      for await (const { name, read } of parts)
        put({ content: xhtmlPartHeading(name) + (read ? writeXhtmlBody(read.document) : '') });
    },
  },
  /** For those who want only the metadata. */
  nothing: {
    mediaType: 'text/plain; charset=utf-8',
    async write() {},
  },
} satisfies Record<string, Writer>;

export type WriterName = keyof typeof writers;

async function writePlain(
  source: ReadSource,
  put: Put,
  styleHeading?: (line: string) => string,
): Promise<void> {
  let isAtLineStart = true;
  function putDocument(document: TextDocument, part: string | null): void {
    for (const { text, sheet, rowRanges, lines } of textPieces(document, styleHeading)) {
      // An empty last page leaves its form feed on an open line.
      isAtLineStart = !text.endsWith('\f');
      const begins = sheet === undefined ? undefined : { part, sheet, rowRanges, hasPages: false };
      put({ content: text, lines, begins });
    }
  }

  putDocument(source.document, null);
  for await (const { name, read } of source.parts) {
    if (!isAtLineStart) put({ content: '\n' });
    isAtLineStart = true;
    const hasPages = read !== undefined && formats[read.format].hasPages === true;
    put({ content: `[attachment] ${nameInLine(name)}\n`, begins: { part: name, sheet: null, hasPages } });
    if (read) putDocument(read.document, name);
  }
}

/** Reads the source's parts as it goes, and hands the output on piece by piece. Gives the places of parts and sheets. */
export async function write(
  name: WriterName,
  source: ReadSource,
  options: WriteRequest,
  put: (bytes: Buffer) => void,
): Promise<Landmark[]> {
  const writer: Writer = writers[name];
  const landmarks: Landmark[] = [];
  let line = 1;
  let offset = 0;
  let previous: string | Buffer = '';
  const putPiece = ({ content, begins, lines }: Piece): void => {
    // Counted only now, because most texts are one piece and need no count.
    line += lineEndsIn(previous);
    previous = content;
    if (begins) landmarks.push({ line, offset, ...begins });
    if (lines && lines.running.length + lines.ocr.length > 0) {
      const hasPages = formats[source.format].hasPages === true;
      const own = landmarks.pop() ?? { line, offset, part: null, sheet: null, hasPages };
      landmarks.push({
        ...own,
        runningLines: shifted(lines.running, line),
        ocrLines: shifted(lines.ocr, line),
      });
    }
    const bytes = typeof content === 'string' ? encoded(content, options, offset === 0) : content;
    put(bytes);
    offset += bytes.length;
  };
  await writer.write(source, putPiece, options);
  return landmarks;
}

function encoded(text: string, { crlf, bom }: Partial<WriteOptions>, isFirst: boolean): Buffer {
  const lines = crlf ? text.replaceAll('\n', '\r\n') : text;
  return Buffer.from(bom && isFirst ? `\ufeff${lines}` : lines);
}

function lineEndsIn(content: string | Buffer): number {
  let count = 0;
  for (let at = content.indexOf('\n'); at >= 0; at = content.indexOf('\n', at + 1)) count += 1;
  return count;
}
