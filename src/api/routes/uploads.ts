// The uploads whose text is in the mirror, and their removal before they expire.
import { Type } from 'typebox';
import { RequestError } from '../../document/errors.js';
import { requireJob } from '../../jobs/queue.js';
import type { Service } from '../../jobs/service.js';
import { removeUpload } from '../../jobs/uploads.js';
import type { Mirror } from '../../mirror/mirror.js';
import { isUploadPath } from '../../mirror/paths.js';
import type { App } from '../app.js';
import { JobParameters, JobSchema, pageFields, PageQuery, pagingOf } from './job-schemas.js';
import { Problem } from '../problems.js';

const maxNamedFiles = 3;

const Upload = Type.Object(
  {
    ...JobSchema.properties,
    fileCount: Type.Integer(),
    files: Type.Array(Type.String(), { description: `The names of the first ${maxNamedFiles}.` }),
  },
  { title: 'Upload' },
);

const listSchema = {
  operationId: 'listUploads',
  summary: 'List the uploads that a search covers, newest first',
  tags: ['jobs'],
  querystring: PageQuery,
  response: {
    200: Type.Object({ jobs: Type.Array(Upload), ...pageFields }, { description: 'Their jobs' }),
  },
};

const removeSchema = {
  operationId: 'removeUpload',
  summary: "Remove an upload's files and text, and cancel its job",
  tags: ['jobs'],
  params: JobParameters,
  response: { 200: JobSchema, '4xx': Problem },
};

export function uploadRoutes(app: App, { mirror, queue }: Service): void {
  app.get('/v1/uploads', { schema: listSchema }, async ({ query: { offset, limit } }) => {
    const filesById = filesOfUploads(mirror);
    const ids = [...filesById.keys()].sort().reverse();
    const jobs = await Promise.all(ids.slice(offset, offset + limit).map((id) => queue.get(id)));
    const uploads = jobs
      .filter((job) => job !== undefined)
      .map((job) => {
        const files = filesById.get(job.id) ?? [];
        return { ...job, fileCount: files.length, files: files.sort().slice(0, maxNamedFiles) };
      });
    return { jobs: uploads, ...pagingOf(ids.length, { offset, limit }) };
  });

  app.delete('/v1/uploads/:id', { schema: removeSchema }, async ({ params }) => {
    const { id, kind } = await requireJob(queue, params.id);
    if (kind !== 'upload')
      throw new RequestError('bad_request', 'That job is no upload. Its text goes when its documents go.');
    await queue.cancel(id);
    for (const each of mirror.inEveryForm()) removeUpload(each, id);
    return requireJob(queue, id);
  });
}

function filesOfUploads({ record }: Mirror): Map<string, string[]> {
  const filesById = new Map<string, string[]>();
  for (const path of record.refresh().entries.keys()) {
    if (!isUploadPath(path)) continue;
    const [, id = '', ...steps] = path.split('/');
    if (!filesById.has(id)) filesById.set(id, []);
    filesById.get(id)?.push(steps.join('/'));
  }
  return filesById;
}
