// Request bodies go to disk as they arrive, and are counted on the way.
import { open } from 'node:fs/promises';
import multipart from '@fastify/multipart';
import type { FastifyRequest } from 'fastify';
import { ConversionError, messageOf, RequestError, systemCodeOf } from '../../document/errors.js';
import { writeFailure } from '../../document/file-errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import type { App } from '../app.js';
import { checkedFormFields, type OptionFields } from './reading-options.js';

type ByteLimit = 'maxDocumentBytes' | 'maxUploadBytes';
type Chunks = AsyncIterable<Buffer>;

export interface FormFile {
  name: string;
  mediaType: string;
  chunks: Chunks;
}

const maxFormFields = 100;
const maxFieldBytes = 64 * 1024;

/** Leaves the bodies of `scope`'s routes unread, whatever their type, for the functions below. */
export async function streamBodies(scope: App): Promise<void> {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', (_request, _body, done) => done(null));
  scope.addHook('onRequest', async ({ headers, raw }, reply) => {
    // Once the body is whole, silence is only the client waiting for its answer.
    reply.raw.setTimeout(limits.uploadIdleSeconds * 1000, () => raw.complete || raw.destroy());
    // Bytes decide the format, so a type that Fastify would refuse as malformed does no harm.
    if (!/^[\w.+-]+\/[\w.+-]+ *(;|$)/.test(headers['content-type'] ?? '')) delete headers['content-type'];
  });
  // Sizes and the number of files are counted here, to refuse at once and in our own words.
  const formLimits = { fileSize: Infinity, parts: Infinity, fields: maxFormFields, fieldSize: maxFieldBytes };
  await scope.register(multipart, { preservePath: true, limits: formLimits });
}

export function bodyOf(request: FastifyRequest, limit: ByteLimit): Chunks {
  if (Number(request.headers['content-length']) > limits[limit]) throw tooLarge(limit);
  // Destroying the request would take the answer with it.
  return request.raw.iterator({ destroyOnReturn: false });
}

/** Hands each file of a multipart body to `onFile`, and returns the options in its other fields. */
export async function readForm(
  request: FastifyRequest,
  onFile: (file: FormFile) => Promise<void>,
): Promise<OptionFields> {
  if (Number(request.headers['content-length']) > limits.maxUploadBytes) throw tooLarge('maxUploadBytes');
  const fields = new Map<string, unknown>();
  const passwords: unknown[] = [];
  try {
    for await (const part of request.parts()) {
      if (part.type === 'file')
        await onFile({ name: part.filename ?? '', mediaType: part.mimetype, chunks: part.file });
      else if (part.fieldname === 'password') passwords.push(part.value);
      else fields.set(part.fieldname, part.value);
    }
  } catch (error) {
    throw asRequestError(error);
  }
  return checkedFormFields(request, { ...Object.fromEntries(fields), password: passwords });
}

/** Returns the number of bytes. `bytesBefore` is what earlier files have used of the same limit. */
export async function saveChunks(
  chunks: Chunks,
  path: string,
  limit: ByteLimit,
  bytesBefore = 0,
): Promise<number> {
  const file = await open(path, 'wx').catch(failToWrite);
  let size = 0;
  try {
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > limits[limit]) throw tooLarge(limit);
      if (bytesBefore + size > limits.maxUploadBytes) throw tooLarge('maxUploadBytes');
      await file.appendFile(chunk).catch(failToWrite);
    }
    return size;
  } catch (error) {
    throw asRequestError(error);
  } finally {
    await file.close();
  }
}

export function failToWrite(error: unknown): never {
  throw writeFailure('The upload', error);
}

function asRequestError(error: unknown): Error {
  if (error instanceof ConversionError || error instanceof RequestError) return error;
  if (systemCodeOf(error) === 'FST_FIELDS_LIMIT') {
    const remedy = 'Send documents as files, with a file name, and only options as fields.';
    return new RequestError(
      'bad_request',
      `The form has more than ${maxFormFields} fields besides its files. ${remedy}`,
    );
  }
  const message = `The upload is cut off or malformed (${messageOf(error)}). Send it again.`;
  return new RequestError('bad_request', message, { cause: error });
}
