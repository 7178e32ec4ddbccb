// Puts together all that a server needs, with either back end.
import { join } from 'node:path';
import { messageOf, RequestError } from '../document/errors.js';
import { writeFailure } from '../document/file-errors.js';
import { limits } from '../document/limits.js';
import { Mirror, type MirrorPlaces } from '../mirror/mirror.js';
import { newProcessOwner, Scratch } from '../mirror/scratch.js';
import { watchFolder } from '../mirror/sources/watch.js';
import { Pool } from '../workers/pool.js';
import type { Mill } from './convert-file.js';
import { EmbeddedQueue } from './embedded-queue.js';
import { newRequest, type JobOptions } from './job.js';
import type { Log } from './log.js';
import { waitForJob, type JobQueue } from './queue.js';
import { walkRequestOf } from './sources.js';
import { expireUploads } from './uploads.js';

export interface ServiceOptions extends MirrorPlaces {
  /** A Redis URL. Without it, jobs are files in the data folder and run in this process's pool. */
  redis?: string;
  /** Child processes; by default one per core. 0, with `redis`, leaves all jobs to `textmill worker`. */
  workers?: number;
  /** For whatever a request does not name. */
  defaults?: JobOptions;
  /** Keep the mirror current. */
  watch?: boolean;
  /** Watch by looking every second, for mounts that send no events. */
  poll?: boolean;
}

export interface Service extends Mill {
  queue: JobQueue;
  defaults: JobOptions;
  /** A free path for a request's body, on the data volume. */
  newIncomingPath(): string;
  /** Stops watching and lets the jobs' work in progress finish. */
  drain(): Promise<void>;
  isDraining(): boolean;
  close(): Promise<void>;
}

const maxUpkeepIntervalMs = 60_000;

export async function openService(options: ServiceOptions, log: Log): Promise<Service> {
  if (options.workers === 0 && options.redis === undefined) {
    throw new RequestError(
      'bad_request',
      'With --workers 0 nothing would run the jobs. Add --redis, or some workers.',
    );
  }
  const mirror = new Mirror(options);
  mirror.tidy();
  // Even a server without workers converts single documents itself.
  const mill = { mirror, log, pool: new Pool(options.workers || undefined) };
  const { queue, drainJobs } = await openQueue(mill, options);
  const defaults = options.defaults ?? {};
  const incoming = new Scratch(join(mirror.data, 'incoming'));
  const owner = newProcessOwner();
  const stop = new AbortController();

  const keepUp = (): void => void upkeep(mill, queue, incoming);
  const timer = setInterval(keepUp, Math.min(limits.jobRetentionSeconds * 1000, maxUpkeepIntervalMs));
  keepUp();
  const watching = options.watch || options.poll ? watchRoot(mill, queue, options, stop.signal) : undefined;

  function newIncomingPath(): string {
    try {
      return incoming.newPath(owner);
    } catch (error) {
      throw writeFailure('The upload', error);
    }
  }

  let draining: Promise<void> | undefined;
  function drain(): Promise<void> {
    stop.abort();
    clearInterval(timer);
    draining ??= Promise.resolve(watching).then(drainJobs);
    return draining;
  }

  async function close(): Promise<void> {
    await drain();
    await queue.close();
    await mill.pool.close();
    incoming.remove(owner);
    mirror.close();
  }

  return { ...mill, queue, defaults, newIncomingPath, drain, isDraining: () => stop.signal.aborted, close };
}

async function openQueue(
  mill: Mill,
  { redis, workers }: ServiceOptions,
): Promise<{ queue: JobQueue; drainJobs: () => Promise<void> }> {
  if (redis === undefined) {
    const queue = new EmbeddedQueue(mill);
    return { queue, drainJobs: () => queue.close() };
  }
  const { RedisQueue } = await import('./redis/redis-queue.js');
  const { RedisWorker } = await import('./redis/worker.js');
  const queue = new RedisQueue(mill.mirror, redis, mill.log);
  await queue.connected();
  const worker = workers === 0 ? undefined : new RedisWorker(mill, redis);
  return { queue, drainJobs: async () => worker?.close() };
}

async function upkeep({ mirror, log }: Mill, queue: JobQueue, incoming: Scratch): Promise<void> {
  try {
    incoming.sweep();
    for (const each of mirror.inEveryForm()) each.tidy();
    await queue.expire();
    for (const each of mirror.inEveryForm()) await expireUploads(each, queue);
  } catch (error) {
    log?.warn({ reason: messageOf(error) }, 'upkeep failed');
  }
}

async function watchRoot(
  mill: Mill,
  queue: JobQueue,
  options: ServiceOptions,
  signal: AbortSignal,
): Promise<void> {
  const walkRequest = walkRequestOf(mill.mirror, { kind: 'watch', folder: '' }, signal);
  await watchFolder(walkRequest, options.poll ?? false, async () => {
    try {
      const { id } = await queue.submit(newRequest('watch', '', options.defaults ?? {}));
      await waitForJob(queue, id, () => signal.aborted);
      return true;
    } catch (error) {
      mill.log?.warn({ reason: messageOf(error) }, 'change not converted yet');
      return false;
    }
  });
}
