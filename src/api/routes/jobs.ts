import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { Type } from 'typebox';
import { hasEnded, type Job } from '../../jobs/job.js';
import { followJob, requireJob, waitForJob } from '../../jobs/queue.js';
import type { Service } from '../../jobs/service.js';
import { signalOf, type App } from '../app.js';
import {
  FileResultSchema,
  JobParameters,
  JobSchema,
  pageFields,
  PageQuery,
  waitField,
  pagingOf,
} from './job-schemas.js';
import { Problem } from '../problems.js';

const maxWaitSeconds = 3600;
/** Proxies close a connection that is silent for long. */
const heartbeatMs = 15_000;
const tags = ['jobs'];
const params = JobParameters;

export function jobRoutes(app: App, service: Service): void {
  const { queue } = service;

  const jobPage = Type.Object(
    { jobs: Type.Array(JobSchema), ...pageFields },
    { description: 'A page of jobs' },
  );
  const listSchema = {
    operationId: 'listJobs',
    summary: 'List the jobs, newest first',
    tags,
    querystring: PageQuery,
    response: { 200: jobPage },
  };
  app.get('/v1/jobs', { schema: listSchema }, async ({ query }) => {
    const page = await queue.list(query);
    return { jobs: page.items, ...pagingOf(page.total, query) };
  });

  const response = { 200: JobSchema, 404: Problem };
  const getSchema = {
    operationId: 'getJob',
    summary: 'Get a job',
    tags,
    params,
    querystring: Type.Object(waitField),
    response,
  };
  app.get('/v1/jobs/:id', { schema: getSchema }, ({ params, query }, reply) =>
    query.wait ? heldJob(service, reply, params.id, query.wait) : requireJob(queue, params.id),
  );

  const cancelSchema = {
    operationId: 'cancelJob',
    summary: 'Cancel a job, and stop its work in progress',
    tags,
    params,
    response,
  };
  app.delete('/v1/jobs/:id', { schema: cancelSchema }, async ({ params }) => {
    await queue.cancel((await requireJob(queue, params.id)).id);
    return requireJob(queue, params.id);
  });

  const filePage = Type.Object(
    { files: Type.Array(FileResultSchema), ...pageFields },
    { description: 'A page of results' },
  );
  const filesSchema = {
    operationId: 'listJobFiles',
    summary: 'List the result for each file',
    tags,
    params,
    querystring: PageQuery,
    response: { 200: filePage, 404: Problem },
  };
  app.get('/v1/jobs/:id/files', { schema: filesSchema }, async ({ params, query }) => {
    const page = await queue.files((await requireJob(queue, params.id)).id, query);
    return { files: page.items, ...pagingOf(page.total, query) };
  });

  const eventsSchema = {
    operationId: 'followJob',
    summary: 'Follow a job',
    description:
      'Server-sent events whose data is the job: `progress` at each change, and `end` as the last.',
    tags,
    params,
  };
  app.get('/v1/jobs/:id/events', { schema: eventsSchema }, async ({ params }, reply) => {
    const { id } = await requireJob(queue, params.id);
    reply.type('text/event-stream; charset=utf-8').header('x-accel-buffering', 'no');
    return Readable.from(eventsOf(service, id, signalOf(reply)));
  });
}

/** The job when it has ended, or as it is when the time is up. */
export async function heldJob(
  service: Service,
  reply: FastifyReply,
  id: string,
  seconds: number,
): Promise<Job> {
  const untilMs = Date.now() + Math.min(seconds, maxWaitSeconds) * 1000;
  const signal = signalOf(reply);
  return waitForJob(service.queue, id, () => signal.aborted || service.isDraining() || Date.now() >= untilMs);
}

async function* eventsOf(service: Service, id: string, signal: AbortSignal): AsyncGenerator<string> {
  let last = '';
  let sentMs = 0;
  for await (const job of followJob(service.queue, id)) {
    const current = JSON.stringify([job.state, job.counts, job.secondPass, job.ocrPages, job.partsRead]);
    if (current !== last || Date.now() - sentMs > heartbeatMs) {
      yield `event: ${hasEnded(job.state) ? 'end' : 'progress'}\ndata: ${JSON.stringify(job)}\n\n`;
      last = current;
      sentMs = Date.now();
    }
    if (signal.aborted || service.isDraining()) return;
  }
}
