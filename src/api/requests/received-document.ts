// Receives the one document of a request, and reads it.
import { rm } from 'node:fs/promises';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ConversionError, RequestError, withFileName } from '../../document/errors.js';
import type { Service } from '../../jobs/service.js';
import type { Task, TaskResult } from '../../workers/task.js';
import { signalOf } from '../app.js';
import { decodedHeader, optionsOf, type OptionFields } from './reading-options.js';
import { bodyOf, readForm, saveChunks } from './receiving.js';
import { escapedByte } from '../../document/encodings/escapes.js';

/** The one document of a request, on disk. */
export interface ReceivedDocument {
  path: string;
  name?: string;
  /** As the client states it. */
  mediaType?: string;
  /** Options that came as fields of a form. */
  fields: OptionFields;
}

/** Saves a raw or multipart body for as long as `use` runs. The route's scope needs `streamBodies`. */
export async function withReceivedDocument<Result>(
  service: Service,
  request: FastifyRequest,
  use: (document: ReceivedDocument) => Promise<Result>,
): Promise<Result> {
  const path = service.newIncomingPath();
  try {
    return await use(await receiveDocument(request, path));
  } finally {
    await rm(path, { force: true });
  }
}

async function receiveDocument(request: FastifyRequest, path: string): Promise<ReceivedDocument> {
  if (!request.isMultipart()) {
    await saveChunks(bodyOf(request, 'maxDocumentBytes'), path, 'maxDocumentBytes');
    const { 'content-disposition': disposition = '', 'content-type': mediaType } = request.headers;
    return { path, name: fileNameIn(disposition), mediaType, fields: {} };
  }
  let name: string | undefined;
  let mediaType: string | undefined;
  const fields = await readForm(request, async (file) => {
    if (name !== undefined)
      throw new RequestError('bad_request', 'This route takes one file. Send several to /v1/jobs.');
    ({ name, mediaType } = file);
    await saveChunks(file.chunks, path, 'maxDocumentBytes');
  });
  if (name === undefined) throw noFileInForm();
  return { path, name: name || undefined, mediaType, fields };
}

/** RFC 6266, §4.3. tika-python up to 3.1 sends the name as Python prints bytes: `b'report.pdf'`. */
function fileNameIn(disposition: string): string | undefined {
  const name =
    /filename\*=[\w-]+'[\w-]*'([^;]+)/i.exec(disposition)?.[1]?.replace(/%([\da-f]{2})/gi, escapedByte) ??
    /filename=b(['"])(.*)\1$/.exec(disposition)?.[2]?.replace(/\\x([\da-f]{2})/g, escapedByte) ??
    /filename="?([^";]+)/i.exec(disposition)?.[1];
  return name && decodedHeader(name);
}

export function noFileInForm(): RequestError {
  return new RequestError(
    'bad_request',
    'The form holds no file. With curl, add one as -F file=@report.pdf.',
  );
}

/** Reads the document in the pool, ahead of jobs, and stops if the client goes away. */
export async function convertReceived(
  service: Service,
  reply: FastifyReply,
  { path, name, fields }: ReceivedDocument,
  wishes: Pick<Task, 'writer' | 'summaries' | 'mediaType' | 'pdfOcr' | 'skipsEmbedded'>,
  query: OptionFields = {},
): Promise<TaskResult> {
  const task: Task = {
    source: { path },
    name,
    ...wishes,
    options: optionsOf(reply.request, service.defaults, query, fields),
  };
  try {
    const result = await service.pool.run(task, { urgent: true, signal: signalOf(reply) });
    const codes = new Set(result.warnings.map(({ code }) => code));
    if (codes.size > 0) reply.header('textmill-warnings', [...codes].join(', '));
    return result;
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    reply.log.warn({ code: error.code, stack: error.cause }, 'document failed');
    throw withFileName(error, name);
  }
}
