// The documents' own bytes, which the page shows and offers for download.
import { open, rm, type FileHandle } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Type } from 'typebox';
import { ConversionError, RequestError } from '../../document/errors.js';
import { openWithoutWaiting, realPathOfOpened } from '../../document/opened-file.js';
import type { Service } from '../../jobs/service.js';
import { isAmongDocuments } from '../../mirror/sources/bounds.js';
import type { Mirror } from '../../mirror/mirror.js';
import { isUploadPath, mirrorPathOf } from '../../mirror/paths.js';
import { copyParts } from '../../workers/part-copies.js';
import { signalOf, type App } from '../app.js';
import { Problem } from '../problems.js';
import { optionsOf } from '../requests/reading-options.js';
import { PasswordHeader } from './document-schemas.js';
import { ocrLineRoutes } from './ocr-lines.js';

export interface SourceOptions {
  /** Serve the documents themselves, and keep an upload's files for as long as their text. */
  originals?: boolean;
}

/** A file to send. */
interface Download {
  file: FileHandle;
  size: number;
  name: string;
  mediaType: string;
}

/** `end` is the last byte, as in HTTP. */
interface ByteRange {
  start: number;
  end: number;
}

const schema = {
  operationId: 'getSource',
  summary: 'Get the original of a text',
  description: 'Only from a server that has `--originals`. It takes a `Range` header.',
  tags: ['mirror'],
  params: Type.Object({ '*': Type.String({ description: 'Such as `reports/2026.pdf`.' }) }),
  querystring: Type.Object({
    part: Type.Optional(
      Type.String({
        description: 'Only this part, named as in a hit. A message that is no file comes as `.eml`.',
      }),
    ),
  }),
  headers: PasswordHeader,
  response: {
    200: Type.Unknown({ description: 'The file' }),
    206: Type.Unknown({ description: 'The range' }),
    '4xx': Problem,
  },
};

/** Should a browser show the file in spite of `attachment`, it gets no script and an origin of its own. */
const inertHeaders = {
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'; sandbox",
  'cross-origin-resource-policy': 'same-origin',
};

export function sourceRoutes(app: App, service: Service, { originals }: SourceOptions): void {
  const { mirror } = service;
  ocrLineRoutes(app, mirror);
  app.get('/v1/source/*', { schema }, async (request, reply) => {
    if (!originals)
      throw new RequestError('not_found', 'This server gives no originals. Start it with --originals.');
    const path = mirrorPathOf(mirror.root, request.params['*']);
    const entry = mirror.record.refresh().entries.get(path);
    if (!entry?.text) {
      const remedy = "Give the source's path, and run a job on its folder first.";
      throw new RequestError('not_found', `"${path}" has no text, so it is not served. ${remedy}`);
    }
    const { part } = request.query;
    const { file, size, name, mediaType } = part
      ? await openPart(service, reply, path, part)
      : await openOriginal(mirror, path, entry.format === 'pdf');

    const range = rangeOf(request, size);
    const isPastEnd = range !== undefined && range.start > range.end;
    // Fastify would read a file to its end even for HEAD.
    const isEmpty = isPastEnd || request.method === 'HEAD' || size === 0;
    if (isEmpty) await file.close();
    if (isPastEnd)
      return reply
        .code(416)
        .header('content-range', `bytes */${size}`)
        .send(undefined as never);
    if (range) reply.code(206).header('content-range', `bytes ${range.start}-${range.end}/${size}`);
    reply.headers({
      ...inertHeaders,
      'content-type': mediaType,
      'content-disposition': `attachment; filename*=UTF-8''${headerSpellingOf(name)}`,
      'content-length': range ? range.end - range.start + 1 : size,
      // A part would be unpacked again for each range.
      'accept-ranges': part ? 'none' : 'bytes',
    });
    return isEmpty ? Readable.from([]) : file.createReadStream(range ?? { end: size - 1 });
  });
}

/** A link may have been put in the file's place since its text was made, so the open file is what is checked. */
async function openOriginal(mirror: Mirror, path: string, isPdf = false): Promise<Download> {
  const location = locationOf(mirror, path);
  const gone = (): never => {
    throw new RequestError('not_found', `The original of "${path}" is gone. /v1/text still has its text.`);
  };
  const file = await open(location, openWithoutWaiting).catch(gone);
  try {
    const stats = await file.stat();
    if (!stats.isFile()) gone();
    requireAmongDocuments(mirror, path, realPathOfOpened(file.fd, location));
    const mediaType = isPdf ? 'application/pdf' : 'application/octet-stream';
    return { file, size: stats.size, name: posix.basename(path), mediaType };
  } catch (error) {
    await file.close();
    throw error;
  }
}

async function openPart(
  service: Service,
  reply: FastifyReply,
  path: string,
  part: string,
): Promise<Download> {
  const { mirror, pool, defaults } = service;
  await (await openOriginal(mirror, path)).file.close();
  const outputPath = service.newIncomingPath();
  let realPath: string | undefined;
  try {
    const options = optionsOf(reply.request, defaults);
    const copies = await copyParts(
      pool,
      { path: locationOf(mirror, path), name: path, options, copies: [{ part, outputPath }] },
      { urgent: true, signal: signalOf(reply), onOpened: (opened) => (realPath = opened.realPath) },
    );
    // The child opens the file anew.
    requireAmongDocuments(mirror, path, realPath);
    const copy = copies[0]!;
    if (copy.failure?.isMissing) throw new RequestError('not_found', copy.failure.message);
    if (copy.failure) throw new ConversionError(copy.failure.code, copy.failure.message);
    const file = await open(outputPath);
    return { file, size: (await file.stat()).size, name: copy.fileName, mediaType: copy.mediaType };
  } finally {
    await rm(outputPath, { force: true });
  }
}

function locationOf({ root, data }: Mirror, path: string): string {
  return join(isUploadPath(path) ? data : root, path);
}

function requireAmongDocuments(mirror: Mirror, path: string, realPath: string | undefined): void {
  if (isAmongDocuments(mirror, isUploadPath(path), locationOf(mirror, path), realPath)) return;
  throw new RequestError(
    'outside_root',
    `"${path}" is a link that leaves the documents, so it is not served.`,
  );
}

/**
 * RFC 9110, §14.1.2. What is not one valid range gets the whole file, and so does `If-Range`, since no
 * validator was given out. A range that lies past the end starts after it ends.
 */
function rangeOf({ headers }: FastifyRequest, size: number): ByteRange | undefined {
  const [, first = '', last = ''] = /^bytes=(\d*)-(\d*)$/i.exec(headers.range ?? '') ?? [];
  if (first + last === '' || headers['if-range'] !== undefined) return undefined;
  if (first === '') return { start: Math.max(size - Number(last), 0), end: size - 1 };
  const end = last === '' ? Infinity : Number(last);
  return end < Number(first) ? undefined : { start: Number(first), end: Math.min(end, size - 1) };
}

/** RFC 8187, §3.2.1. */
function headerSpellingOf(name: string): string {
  const escaped = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  return name.replace(/[^\w.-]+/g, (run) => Array.from(Buffer.from(run), escaped).join(''));
}
