// The documents' own bytes, which the page shows and offers for download.
import { createReadStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { Readable } from 'node:stream';
import type { FastifyRequest } from 'fastify';
import { Type } from 'typebox';
import { RequestError } from '../../document/errors.js';
import type { Mirror } from '../../mirror/mirror.js';
import { isInsideDirectory, isUploadPath, mirrorPathOf, uploadsFolder } from '../../mirror/paths.js';
import type { App } from '../app.js';
import { Problem } from '../problems.js';

export interface SourceOptions {
  /** Serve the documents themselves, and keep an upload's files for as long as their text. */
  originals?: boolean;
}

/** `end` is the last byte, as in HTTP. */
interface ByteRange {
  start: number;
  end: number;
}

const schema = {
  summary: 'Get the original of a text',
  description: 'Only from a server that has `--originals`. It takes a `Range` header.',
  tags: ['mirror'],
  params: Type.Object({ '*': Type.String({ description: 'Such as `reports/2026.pdf`.' }) }),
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

export function sourceRoutes(app: App, mirror: Mirror, { originals }: SourceOptions): void {
  app.get('/v1/source/*', { schema }, async (request, reply) => {
    if (!originals)
      throw new RequestError('not_found', 'This server gives no originals. Start it with --originals.');
    const path = mirrorPathOf(mirror.root, request.params['*']);
    const entry = mirror.record.refresh().entries.get(path);
    if (!entry?.text) {
      const remedy = "Give the source's path, and run a job on its folder first.";
      throw new RequestError('not_found', `"${path}" has no text, so it is not served. ${remedy}`);
    }
    const { location, size } = await originalOf(mirror, path);

    const range = rangeOf(request, size);
    if (range && range.start > range.end)
      return reply
        .code(416)
        .header('content-range', `bytes */${size}`)
        .send(undefined as never);
    if (range) reply.code(206).header('content-range', `bytes ${range.start}-${range.end}/${size}`);
    reply.headers({
      ...inertHeaders,
      'content-type': entry.format === 'pdf' ? 'application/pdf' : 'application/octet-stream',
      'content-disposition': `attachment; filename*=UTF-8''${headerSpellingOf(posix.basename(path))}`,
      'content-length': range ? range.end - range.start + 1 : size,
      'accept-ranges': 'bytes',
    });
    // Fastify would read a file to its end even for HEAD.
    const isEmpty = request.method === 'HEAD' || size === 0;
    return isEmpty ? Readable.from([]) : createReadStream(location, range ?? { end: size - 1 });
  });
}

/** A link may have been put in the file's place since its text was made. */
async function originalOf(mirror: Mirror, path: string): Promise<{ location: string; size: number }> {
  const { root, out, data } = mirror;
  const isUpload = isUploadPath(path);
  const location = await realpath(join(isUpload ? data : root, path)).catch(() => undefined);
  const stats = location === undefined ? undefined : await stat(location).catch(() => undefined);
  if (location === undefined || !stats?.isFile())
    throw new RequestError('not_found', `The original of "${path}" is gone. /v1/text still has its text.`);

  const isInOwn = (own: string): boolean => isInsideDirectory(own, location) && !isInsideDirectory(own, root);
  const isServed = isUpload
    ? isInsideDirectory(join(data, uploadsFolder), location)
    : isInsideDirectory(root, location) && ![out, data].some(isInOwn);
  if (isServed) return { location, size: stats.size };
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
