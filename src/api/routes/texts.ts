// Reads from the mirror: one text, a job's texts, and the folders that a job could name.
import { createReadStream, existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { Type } from 'typebox';
import yazl from 'yazl';
import { RequestError } from '../../document/errors.js';
import { writers } from '../../document/writers/index.js';
import type { Job } from '../../jobs/job.js';
import { requireJob } from '../../jobs/queue.js';
import type { Service } from '../../jobs/service.js';
import { mirrorForms } from '../../mirror/forms.js';
import type { Mirror } from '../../mirror/mirror.js';
import { Pacer } from '../../mirror/sources/pacer.js';
import { existingFolderOf, isUploadPath, isWithin, mirrorPathOf, privateFolder } from '../../mirror/paths.js';
import { textPathIn } from '../../mirror/record/lines.js';
import { locationOfText } from '../../mirror/text-location.js';
import { trueKindOf } from '../../mirror/sources/walk.js';
import type { App } from '../app.js';
import { Bytes, contentOfForms } from './document-schemas.js';
import { formField, JobParameters } from './job-schemas.js';
import { Problem } from '../problems.js';

const textSchema = {
  operationId: 'getText',
  summary: 'Get one text of the mirror, by the path of its source',
  tags: ['mirror'],
  params: Type.Object({ '*': Type.String({ description: 'Such as `reports/2026.pdf`.' }) }),
  querystring: Type.Object(formField),
  response: { 200: { description: 'The text', content: contentOfForms(mirrorForms) }, '4xx': Problem },
};

/** A terminal would obey control characters, and on Windows the other two would make a path of a name. */
const unsafeInZip = /[\p{Cc}\\:]/gu;

const zipSchema = {
  operationId: 'getJobTexts',
  summary: 'Download all the text of a job',
  tags: ['jobs'],
  params: JobParameters,
  response: {
    200: { description: 'A file for each document', content: { 'application/zip': { schema: Bytes } } },
    '4xx': Problem,
  },
};

const foldersSchema = {
  operationId: 'listFolders',
  summary: 'List the folders in a folder of the root',
  tags: ['mirror'],
  querystring: Type.Object({ path: Type.String({ default: '' }) }),
  response: {
    200: Type.Object(
      { path: Type.String(), folders: Type.Array(Type.String()) },
      { title: 'FolderList', description: 'Their names' },
    ),
    '4xx': Problem,
  },
};

export function textRoutes(app: App, { mirror, queue }: Service): void {
  app.get('/v1/text/*', { schema: textSchema }, async (request, reply) => {
    const path = mirrorPathOf(mirror.root, request.params['*']);
    const { to = 'text' } = request.query;
    const holder = mirror.inEveryForm().find(({ form }) => form === to);
    const entry = holder?.record.refresh().entries.get(path);
    const location = holder && entry && locationOfText(holder, entry);
    if (!location) {
      const reason =
        entry?.failure?.message ??
        entry?.unread ??
        "Give the source's path, and run a job on its folder first.";
      throw new RequestError('not_found', `There is no text of "${path}". ${reason}`);
    }
    reply.type(writers[to].mediaType);
    return createReadStream(location);
  });

  app.get('/v1/jobs/:id/text.zip', { schema: zipSchema }, async (request, reply) => {
    const job = await requireJob(queue, request.params.id);
    const archive = await archiveOf(mirror.inForm(job.to), job);
    reply.type('application/zip').header('content-disposition', 'attachment; filename="text.zip"');
    return archive;
  });

  app.get('/v1/folders', { schema: foldersSchema }, async (request) => {
    const path = existingFolderOf(mirror.root, request.query.path);
    const directory = join(mirror.root, path);
    const isOurs = (name: string): boolean =>
      name === privateFolder ||
      [mirror.out, mirror.data].includes(join(directory, name)) ||
      existsSync(join(directory, name, privateFolder));
    const entries = path.split('/').includes(privateFolder)
      ? []
      : await readdir(directory, { withFileTypes: true });
    const names = entries
      .filter((entry) => trueKindOf(entry, () => join(directory, entry.name)).isDirectory())
      .map(({ name }) => name);
    return { path, folders: names.filter((name) => !isOurs(name)).sort() };
  });
}

async function archiveOf(mirror: Mirror, { kind, folder }: Job): Promise<Readable> {
  const isUpload = kind === 'upload';
  const entries = [
    ...mirror.record
      .refresh()
      .entries.values((path) => isWithin(folder, path) && isUploadPath(path) === isUpload),
  ].sort((a, b) => (a.path < b.path ? -1 : 1));

  const pacer = new Pacer();
  const taken = new Set<string>();
  const missing: string[] = [];
  const archive = new yazl.ZipFile();
  const output = archive.outputStream as Readable;
  let input: Readable | undefined;
  archive.on('error', (error: Error) => output.destroy(error));
  output.on('close', () => input?.destroy());
  for (const entry of entries) {
    if (pacer.isDue()) await pacer.pause();
    const location = locationOfText(mirror, entry);
    if (!location && entry.text) missing.push(entry.path);
    if (!location) continue;
    let name = textPathIn(entry)
      .slice(isUpload ? folder.length + 1 : 0)
      .replace(unsafeInZip, '_');
    // Two names may differ only in what was replaced.
    while (taken.has(name)) name = name.replace(/(\.\w+)?$/, '_$&');
    taken.add(name);
    archive.addReadStreamLazy(name, { mtime: new Date(entry.at) }, (supply) => {
      input = createReadStream(location).on('error', (error) => output.destroy(error));
      supply(null, input);
    });
  }
  if (missing.length > 0) {
    const note = ['These texts are no longer in the mirror. Run the job again.', ...missing, ''];
    archive.addBuffer(Buffer.from(note.join('\n')), 'MISSING');
  }
  archive.end();
  return output;
}
