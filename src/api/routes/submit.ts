import { join } from 'node:path';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Type, type Static } from 'typebox';
import { RequestError } from '../../document/errors.js';
import { codePages, decodeText } from '../../document/encodings/code-pages.js';
import { newJobId, newRequest, type Job } from '../../jobs/job.js';
import { requireRoom } from '../../jobs/queue.js';
import type { Service } from '../../jobs/service.js';
import { keepOriginals, recordUpload, uploadFolderOf, withdrawUpload } from '../../jobs/uploads.js';
import { existingFolderOf, isInsideDirectory, isUploadPath, privateFolder } from '../../mirror/paths.js';
import { mirrorAround } from '../../mirror/sources/walk.js';
import { signalOf, type App } from '../app.js';
import { noFileInForm } from '../requests/received-document.js';
import { PasswordHeader } from './document-schemas.js';
import { heldJob } from './jobs.js';
import { JobSchema, waitField } from './job-schemas.js';
import { Problem } from '../problems.js';
import { jobFields, optionsOf, passwordField, type OptionFields } from '../requests/reading-options.js';
import { bodyOf, readForm, streamBodies } from '../requests/receiving.js';
import type { SourceOptions } from './sources.js';
import { Upload, zipMediaTypes } from '../requests/upload.js';

const FolderJob = Type.Object(
  {
    folder: Type.String({ description: 'A path inside the root; `.` for all of it.' }),
    ...jobFields,
    ...passwordField,
    keepFormats: Type.Optional(
      Type.Boolean({ description: "`formats` takes the place of the server's `--formats` until it stops." }),
    ),
  },
  { title: 'FolderJob', additionalProperties: false },
);

const schema = {
  operationId: 'startJob',
  summary: 'Start a job',
  description:
    'JSON names a folder. A multipart form uploads files and ZIP archives; a ZIP may also be the body itself.',
  tags: ['jobs'],
  querystring: Type.Object({ ...jobFields, ...waitField }),
  headers: PasswordHeader,
  body: { content: { 'application/json': { schema: FolderJob } } },
  response: { 202: JobSchema, '4xx': Problem, 503: Problem },
};

export async function submitRoutes(
  scope: App,
  service: Service,
  { originals }: SourceOptions,
): Promise<void> {
  await streamBodies(scope);
  scope.addContentTypeParser(
    'application/json',
    { parseAs: 'buffer' },
    async (_: FastifyRequest, body: Buffer) => parseJson(body),
  );

  scope.post('/v1/jobs', { schema }, async (request, reply) => {
    const body = request.body as Static<typeof FolderJob> | undefined;
    const job = await (body ? submitFolder(service, request, body) : submitUpload(service, reply, originals));
    reply.code(202).header('location', `/v1/jobs/${job.id}`);
    return request.query.wait ? heldJob(service, reply, job.id, request.query.wait) : job;
  });
}

/** Windows PowerShell sends Latin-1, and writes files as UTF-16 with a byte-order mark. */
function parseJson(body: Buffer): unknown {
  try {
    return JSON.parse(decodeText(body, codePages.western));
  } catch {
    // The parser's message quotes the body, which may hold a password.
    throw new RequestError(
      'bad_request',
      'The body is not valid JSON. Send something like {"folder": "reports"}.',
    );
  }
}

function submitFolder(
  service: Service,
  request: FastifyRequest,
  body: Static<typeof FolderJob>,
): Promise<Job> {
  const { root, out, data } = service.mirror;
  const folder = existingFolderOf(root, body.folder);
  const holdsFolder = (own: string): boolean =>
    isInsideDirectory(root, own) && isInsideDirectory(own, join(root, folder));
  if (
    holdsFolder(out) ||
    (data !== root && holdsFolder(data)) ||
    mirrorAround(root, folder) !== undefined ||
    isUploadPath(folder) ||
    folder.split('/').includes(privateFolder)
  ) {
    throw new RequestError(
      'bad_request',
      `"${body.folder}" holds textmill's own files. Name a folder of documents.`,
    );
  }
  const options = optionsOf(request, service.defaults, request.query as OptionFields, body);
  // Now, so that a folder that is in its way is an answer and not a failed job.
  service.mirror.inForm(options.to);
  // Otherwise the next job would go by the flag again, and remove the texts that this one adds.
  if (body.keepFormats && service.defaults.formats) service.defaults.formats = options.formats;
  return service.queue.submit(newRequest('folder', folder, options));
}

async function submitUpload(service: Service, reply: FastifyReply, originals = false): Promise<Job> {
  const { request } = reply;
  const signal = signalOf(reply);
  const { mirror, queue, defaults } = service;
  await requireRoom(queue);
  const upload = new Upload(service.newIncomingPath());
  let id: string | undefined;
  try {
    const fields = await receiveUpload(request, upload);
    const options = optionsOf(request, defaults, request.query as OptionFields, fields);
    await upload.unpackZips(options.passwords ?? [], signal);
    if (upload.isEmpty) throw noFileInForm();
    id = newJobId();
    await upload.moveTo(join(mirror.data, uploadFolderOf(id)));
    if (originals) keepOriginals(mirror, id);
    await recordUpload(mirror.inForm(options.to), id);
    // A client that has left would never learn of the job, and takes the upload to be cancelled.
    if (signal.aborted) throw new RequestError('bad_request', 'The upload was cancelled.');
    return await queue.submit(newRequest('upload', uploadFolderOf(id), options, id));
  } catch (error) {
    await upload.discard();
    if (id) for (const each of mirror.inEveryForm()) withdrawUpload(each, id);
    throw error;
  }
}

async function receiveUpload(request: FastifyRequest, upload: Upload): Promise<OptionFields> {
  const mediaType = request.headers['content-type']?.split(';')[0]?.trim().toLowerCase() ?? '';
  let fields: OptionFields = {};
  if (request.isMultipart()) {
    fields = await readForm(request, (file) => upload.add(file));
  } else if (zipMediaTypes.includes(mediaType)) {
    await upload.add({ name: '', mediaType, chunks: bodyOf(request, 'maxUploadBytes') });
  } else {
    const remedy = 'Send "Content-Type: application/json" with a folder, or files as multipart/form-data.';
    throw new RequestError(
      'unsupported_media_type',
      `A job cannot be made of ${mediaType || 'this body'}. ${remedy}`,
    );
  }
  return fields;
}
