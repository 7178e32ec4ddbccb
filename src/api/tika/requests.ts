// Takes in a request as Tika's clients shape it, and has the pool read its document.
import { createReadStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Type, type Static } from 'typebox';
import { ConversionError, RequestError } from '../../document/errors.js';
import { ocrLanguagePattern, type OcrMode } from '../../document/options.js';
import type { WriterName } from '../../document/writers/index.js';
import type { Service } from '../../jobs/service.js';
import type { Task } from '../../workers/task.js';
import { signalOf } from '../app.js';
import { convertReceived, withReceivedDocument, type ReceivedDocument } from '../convert-routes.js';
import type { OptionFields } from '../reading-options.js';
import { saveChunks } from '../receiving.js';
import { metadataOf, xhtmlDocument, type TikaMetadata } from './answers.js';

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
  password: Type.Optional(Type.String({ description: 'Opens an encrypted document.' })),
  'x-tika-pdfocrstrategy': Type.Optional(Type.String({ description: '`no_ocr`, `auto` or `ocr_only`.' })),
  'x-tika-ocrskipocr': Type.Optional(Type.String({ description: '`true` turns OCR off.' })),
  'x-tika-ocrlanguage': Type.Optional(
    Type.String({ pattern: ocrLanguagePattern.source, description: 'Such as `deu+eng`.' }),
  ),
  'x-tika-timeout-millis': Type.Optional(Type.Integer({ minimum: 1, description: 'For the document.' })),
});

const ocrStrategies = new Map<string | undefined, OcrMode>([
  ['no_ocr', 'off'],
  ['auto', 'auto'],
  ['ocr_and_text', 'auto'],
  ['ocr_and_text_extraction', 'auto'],
  ['ocr_only', 'force'],
]);

const unknownMediaType = 'application/octet-stream';

/** The document of one request, while it is on disk. */
export class TikaDocument {
  constructor(
    private readonly service: Service,
    private readonly reply: FastifyReply,
    private readonly received: ReceivedDocument,
  ) {}

  get name(): string | undefined {
    return this.received.name;
  }

  async parse(handler: Handler): Promise<{ metadata: TikaMetadata; content: string | undefined }> {
    const writer = handlerWriters[handler];
    const options = optionsIn(this.reply.request.headers as Static<typeof TikaHeaders>);
    if (writer === 'nothing') options.ocr = 'off';
    const result = await convertReceived(this.service, this.reply, this.received, writer, options);
    const metadata = metadataOf(result, this.name);
    const output = writer === 'nothing' ? undefined : result.output.toString();
    return { metadata, content: writer === 'xhtmlBody' ? xhtmlDocument(metadata, output ?? '') : output };
  }

  async mediaType(): Promise<string> {
    const task: Task = {
      source: { path: this.received.path },
      options: {},
      writer: 'nothing',
      detectOnly: true,
    };
    try {
      return (await this.service.pool.run(task, { urgent: true, signal: signalOf(this.reply) })).mediaType;
    } catch (error) {
      if (error instanceof ConversionError && error.code === 'unsupported_format') return unknownMediaType;
      throw error;
    }
  }
}

function optionsIn(headers: Static<typeof TikaHeaders>): OptionFields {
  const skipsOcr = headers['x-tika-ocrskipocr']?.toLowerCase() === 'true';
  const timeoutMs = headers['x-tika-timeout-millis'];
  return {
    ocr: skipsOcr ? 'off' : ocrStrategies.get(headers['x-tika-pdfocrstrategy']?.toLowerCase()),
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
