import { setTimeout as sleep } from 'node:timers/promises';
import { RequestError } from '../document/errors.js';
import { limits, variableOf } from '../document/limits.js';
import { hasEnded, type FileResult, type Job, type JobRequest } from './job.js';

export interface PageRequest {
  offset: number;
  limit: number;
}

export interface Page<Item> {
  items: Item[];
  total: number;
}

/** A job that `submit` has accepted ends, whatever happens to the processes. */
export interface JobQueue {
  submit(request: JobRequest): Promise<Job>;
  get(id: string): Promise<Job | undefined>;
  /** Newest first. */
  list(page: PageRequest): Promise<Page<Job>>;
  /** In the order in which they were settled. */
  files(id: string, page: PageRequest): Promise<Page<FileResult>>;
  /** Leaves a job that has ended as it is. */
  cancel(id: string): Promise<void>;
  /** Throws, with the reason, while no job can be taken. Gives the number of jobs that have not ended. */
  countUnfinished(): Promise<number>;
  /** Forgets the jobs that ended too long ago. */
  expire(): Promise<void>;
  /** Lets the work in progress finish, for a while. The rest goes on elsewhere, or after a restart. */
  close(): Promise<void>;
}

/** How long a shutdown waits for documents in progress. Docker kills after ten seconds. */
export const drainMs = 7000;

/** Refuses an upload before its body is read. `submit` has the last word. */
export async function requireRoom(queue: JobQueue): Promise<void> {
  if ((await queue.countUnfinished()) >= limits.maxWaitingJobs) throw tooManyJobs();
}

export function tooManyJobs(): RequestError {
  const remedy = `Try again later, or raise ${variableOf('maxWaitingJobs')}.`;
  return new RequestError('too_many_jobs', `${limits.maxWaitingJobs} jobs are waiting already. ${remedy}`);
}

export async function requireJob(queue: JobQueue, id: string): Promise<Job> {
  const job = await queue.get(id);
  if (job) return job;
  throw new RequestError(
    'not_found',
    'There is no such job, or it has expired. GET /v1/jobs lists the jobs.',
  );
}

/** Yields the job again and again, until it has ended. */
export async function* followJob(queue: JobQueue, id: string): AsyncGenerator<Job> {
  // Short jobs are noticed soon, and long ones cost few look-ups.
  for (let pauseMs = 10; ; pauseMs = Math.min(pauseMs * 1.5, 100)) {
    const job = await requireJob(queue, id);
    yield job;
    if (hasEnded(job.state)) return;
    await sleep(pauseMs);
  }
}

/** The job when it has ended, or as it is when the caller gives up. */
export async function waitForJob(queue: JobQueue, id: string, givesUp: () => boolean): Promise<Job> {
  for await (const job of followJob(queue, id)) {
    if (hasEnded(job.state) || givesUp()) return job;
  }
  return requireJob(queue, id);
}
