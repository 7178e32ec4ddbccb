// Takes in a request as Tika's clients shape it, and has the pool read its document.
import { createReadStream, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Type, type Static } from 'typebox';
import { ConversionError, RequestError } from '../../document/errors.js';
import { ocrLanguagePattern, type OcrMode } from '../../document/options.js';
import type { WriterName } from '../../document/writers/index.js';
import type { Service } from '../../jobs/service.js';
import type { Summary, SummaryRequest } from '../../workers/summaries.js';
import type { Task, TaskResult } from '../../workers/task.js';
import { signalOf } from '../app.js';
import {
  convertReceived,
  withReceivedDocument,
  type ReceivedDocument,
} from '../requests/received-document.js';
import type { OptionFields } from '../requests/reading-options.js';
import { saveChunks } from '../requests/receiving.js';
import { PasswordHeader } from '../routes/document-schemas.js';
import { exceptionOf, metadataOf, xhtmlDocument, type TikaMetadata } from './answers.js';
import type { Files } from './unpacking.js';
import { WriteLimit } from './write-limit.js';

/** Tika's names for the forms of content, which it calls handlers. */
export const handlerWriters = {
  text: 'text',
  txt: 'text',
  body: 'text',
  xml: 'xhtmlBody',
  html: 'xhtmlBody',
  markdown: 'markdown',
  md: 'markdown',
  ignore: 'nothing',
} as const satisfies Record<string, WriterName>;

export type Handler = keyof typeof handlerWriters;

/** Tika's other headers are ignored, above all those that name a URL or a path to read. */
export const TikaHeaders = Type.Object({
  ...PasswordHeader.properties,
  'x-tika-pdfocrstrategy': Type.Optional(
    Type.String({ description: 'For PDFs alone: `no_ocr`, `auto` or `ocr_only`.' }),
  ),
  'x-tika-ocrskipocr': Type.Optional(Type.String({ description: '`true` turns OCR off.' })),
  'x-tika-ocrlanguage': Type.Optional(
    Type.String({ pattern: ocrLanguagePattern.source, description: 'Such as `deu+eng`.' }),
  ),
  'x-tika-skip-embedded': Type.Optional(
    Type.String({ description: '`true` leaves out all that is embedded.' }),
  ),
  writelimit: Type.Optional(Type.Integer({ description: 'The most characters of content to give.' })),
  maxembeddedresources: Type.Optional(Type.Integer({ description: 'The most parts to give records of.' })),
  'x-tika-timeout-millis': Type.Optional(Type.Integer({ minimum: 1, description: 'For the document.' })),
});

const ocrStrategies = new Map<string | undefined, OcrMode>([
  ['no_ocr', 'off'],
  ['auto', 'auto'],
  ['ocr_and_text', 'auto'],
  ['ocr_and_text_extraction', 'auto'],
  ['ocr_only', 'force'],
]);

/** The document of one request, while it is on disk. */
export class TikaDocument {
  constructor(
    private readonly service: Service,
    private readonly reply: FastifyReply,
    private readonly received: ReceivedDocument,
  ) {}

  /** tika-python up to 3.1 shows every key but `X-TIKA:content` as metadata. Its way of naming a file gives it away. */
  get isFromOldTikaPython(): boolean {
    return /filename=b['"]/.test(this.reply.request.headers['content-disposition'] ?? '');
  }

  /** One record, with the content of the document and of all its parts. */
  async whole(handler: Handler): Promise<TikaMetadata> {
    const result = await this.read(handlerWriters[handler], { writer: 'nothing' });
    return this.recordsOf(result, handler, () => result.output.toString())[0] ?? {};
  }

  /** A record for the document, and one for each part. One that cannot be read has the exception. */
  async apart(handler: Handler): Promise<TikaMetadata[]> {
    try {
      const result = await this.read('nothing', { writer: handlerWriters[handler], parts: 'content' });
      return this.recordsOf(result, handler, ({ content }) => content);
    } catch (error) {
      const { size } = statSync(this.received.path);
      const exception = error instanceof ConversionError ? exceptionOf(error, size) : undefined;
      if (exception === undefined) throw error;
      const summary = {
        depth: 0,
        mediaType: await this.mediaType(),
        size,
        metadata: {},
        charactersPerPage: [],
      };
      return [
        { ...metadataOf(summary, this.received.name, []), 'X-TIKA:EXCEPTION:container_exception': exception },
      ];
    }
  }

  /** The parts' bytes, and the record of the document's own text. */
  async unpacked(handler: Handler): Promise<{ record: TikaMetadata; files: Files }> {
    const result = await this.read('nothing', { writer: handlerWriters[handler], parts: 'bytes' });
    const files = (result.summaries ?? []).flatMap(({ part = '', bytes }): Files =>
      bytes ? [[part, bytes]] : [],
    );
    return { record: this.recordsOf(result, handler, ({ content }) => content)[0] ?? {}, files };
  }

  async mediaType(): Promise<string> {
    const { path, name } = this.received;
    const task: Task = {
      source: { path },
      name,
      mediaType: this.statedType,
      options: {},
      writer: 'nothing',
      detectOnly: true,
    };
    return (await this.service.pool.run(task, { urgent: true, signal: signalOf(this.reply) })).mediaType;
  }

  private get headers(): Static<typeof TikaHeaders> {
    return this.reply.request.headers as Static<typeof TikaHeaders>;
  }

  /** Many clients call any string plain text, so of that type only the charset counts. */
  private get statedType(): string | undefined {
    return this.received.mediaType?.replace(/^text\/plain/i, 'application/octet-stream');
  }

  private read(writer: WriterName, summaries: SummaryRequest): Promise<TaskResult> {
    const options = optionsIn(this.headers);
    if (writer === 'nothing' && summaries.writer === 'nothing') options.ocr = 'off';
    const strategy = ocrStrategies.get(this.headers['x-tika-pdfocrstrategy']?.toLowerCase());
    const wishes = {
      writer,
      summaries,
      mediaType: this.statedType,
      pdfOcr: options.ocr === 'off' ? undefined : strategy,
      skipsEmbedded: isTrue(this.headers['x-tika-skip-embedded']),
    };
    return convertReceived(this.service, this.reply, this.received, wishes, options);
  }

  private recordsOf(
    { summaries = [], warnings }: TaskResult,
    handler: Handler,
    contentOf: (summary: Summary) => string | undefined,
  ): TikaMetadata[] {
    const { writelimit, maxembeddedresources: maxParts = -1 } = this.headers;
    const limit = new WriteLimit(writelimit);
    const writer = handlerWriters[handler];
    const records: TikaMetadata[] = [];
    for (const summary of summaries.slice(0, maxParts < 0 ? undefined : maxParts + 1)) {
      const record = metadataOf(summary, this.received.name, warnings);
      const content = writer === 'nothing' ? undefined : contentOf(summary);
      if (content !== undefined)
        record['X-TIKA:content'] =
          writer === 'xhtmlBody' ? xhtmlDocument(record, limit.markup(content)) : limit.text(content);
      records.push(record);
      if (limit.isReached) break;
    }
    const [own = {}] = records;
    if (limit.isReached) own['X-TIKA:EXCEPTION:write_limit_reached'] = 'true';
    else if (records.length < summaries.length)
      own['X-TIKA:EXCEPTION:embedded_resource_limit_reached'] = 'true';
    return records;
  }
}

function isTrue(header: string | undefined): boolean {
  return header?.toLowerCase() === 'true';
}

function optionsIn(headers: Static<typeof TikaHeaders>): OptionFields {
  const timeoutMs = headers['x-tika-timeout-millis'];
  return {
    ocr: isTrue(headers['x-tika-ocrskipocr']) ? 'off' : undefined,
    ocrLanguage: headers['x-tika-ocrlanguage'],
    timeout: timeoutMs && timeoutMs / 1000,
    // Whatever the server's defaults for the mirror are.
    crlf: false,
    bom: false,
  };
}

export async function withTikaDocument<Result>(
  service: Service,
  reply: FastifyReply,
  use: (document: TikaDocument) => Promise<Result>,
): Promise<Result> {
  const isGzipped = hasGzippedBody(reply.request);
  return withReceivedDocument(service, reply.request, async (received) => {
    if (!isGzipped) return use(new TikaDocument(service, reply, received));
    const path = service.newIncomingPath();
    try {
      // A failure of either stream reaches `saveChunks` through the last.
      const chunks = pipeline(createReadStream(received.path), createGunzip(), () => {});
      await saveChunks(chunks, path, 'maxDocumentBytes').finally(() => chunks.destroy());
      return await use(new TikaDocument(service, reply, { ...received, path }));
    } finally {
      await rm(path, { force: true });
    }
  });
}

function hasGzippedBody(request: FastifyRequest): boolean {
  const encoding = request.headers['content-encoding']?.toLowerCase() || 'identity';
  if (encoding === 'identity') return false;
  if (encoding === 'gzip' && !request.isMultipart()) return true;
  const message =
    'This Content-Encoding is not supported. Send the document as the body, as it is or with gzip.';
  throw new RequestError('unsupported_media_type', message);
}
