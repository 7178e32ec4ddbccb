import { once } from 'node:events';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { messageOf, RequestError } from '../../document/errors.js';
import { limits } from '../../document/limits.js';
import type { Mirror } from '../../mirror/mirror.js';
import { JobFiles } from '../job-files.js';
import { isJobId, queuedJob, type FileResult, type Job, type JobRequest } from '../job.js';
import type { Log } from '../log.js';
import { tooManyJobs, type JobQueue, type Page, type PageRequest } from '../queue.js';
import { clearUpAfter } from '../uploads.js';
import { connect, openQueue, type Step } from './steps.js';
import { RedisStore } from './store.js';

const commandTimeoutMs = 2000;

/**
 * Takes jobs for `RedisWorker`s. A request also lies in the data folder until its job ends, so that
 * it is put back when Redis returns without it.
 */
export class RedisQueue implements JobQueue {
  private readonly redis: Redis;
  private readonly store: RedisStore;
  private readonly disk: JobFiles;
  /** Opened on a live connection, because BullMQ waits for one without end. */
  private plans?: Queue<Step>;
  private restoring: Promise<void> = Promise.resolve();
  private connectionError = 'not connected yet';

  constructor(
    private readonly mirror: Mirror,
    url: string,
    private readonly log?: Log,
  ) {
    // A client is waiting, so commands fail at once while Redis is away.
    const options = { enableOfflineQueue: false, maxRetriesPerRequest: 0, commandTimeout: commandTimeoutMs };
    this.redis = connect(url, options, log);
    this.store = new RedisStore(this.redis);
    this.disk = new JobFiles(mirror.data);
    this.redis.on('error', (error: Error) => (this.connectionError = error.message));
    this.redis.on('ready', () => {
      this.connectionError = 'the connection was lost';
      this.restoring = this.restore();
    });
  }

  /** Settles when the first try to connect has ended, either way. */
  async connected(): Promise<void> {
    await once(this.redis, 'ready', { signal: AbortSignal.timeout(commandTimeoutMs) }).catch(() => undefined);
  }

  async submit(request: JobRequest): Promise<Job> {
    await this.countUnfinished();
    await this.disk.saveRequest(request);
    try {
      if (!(await this.reach(() => this.enqueue(request, limits.maxWaitingJobs)))) throw tooManyJobs();
    } catch (error) {
      this.abandon(request.id);
      throw error;
    }
    return queuedJob(request);
  }

  async get(id: string): Promise<Job | undefined> {
    return isJobId(id) ? this.reach(() => this.store.get(id)) : undefined;
  }

  list(page: PageRequest): Promise<Page<Job>> {
    return this.reach(() => this.store.list(page));
  }

  files(id: string, page: PageRequest): Promise<Page<FileResult>> {
    return this.reach(() => this.store.files(id, page));
  }

  async cancel(id: string): Promise<void> {
    if (!(await this.reach(() => this.store.finish(id, 'cancelled')))) return;
    this.disk.removeRequest(id);
    clearUpAfter(this.mirror, id);
  }

  countUnfinished(): Promise<number> {
    return this.reach(() => this.store.countUnfinished());
  }

  async expire(): Promise<void> {
    await this.reach(() => this.store.forgetExpired());
    this.disk.removeBefore(Date.now() - limits.jobRetentionSeconds * 1000);
    await this.restore();
  }

  async close(): Promise<void> {
    this.redis.disconnect();
  }

  private async enqueue(request: JobRequest, maxWaiting: number): Promise<boolean> {
    const { id } = request;
    if (!(await this.store.create(request, maxWaiting))) return false;
    await this.addPlan(id);
    return true;
  }

  private async addPlan(id: string): Promise<void> {
    this.plans ??= openQueue('quick', this.redis);
    try {
      // The id keeps a second one out while the first is there. Once the job is planned, a second does nothing.
      await this.plans.add('plan', { kind: 'plan', id }, { jobId: id });
    } catch (error) {
      // A queue whose first contact failed stays broken.
      void this.plans?.close().catch(() => undefined);
      this.plans = undefined;
      throw error;
    }
  }

  /** The client was told that the job is refused, yet Redis may have got half of it. */
  private abandon(id: string): void {
    this.disk.removeRequest(id);
    const cancel = (): void => {
      this.store.finish(id, 'cancelled').catch(() => this.redis.once('ready', cancel));
    };
    cancel();
  }

  /** Puts back the jobs that Redis has lost, and drops the requests of those that have ended. */
  private async restore(): Promise<void> {
    try {
      for (const request of this.disk.pendingRequests()) {
        const state = (await this.store.get(request.id))?.state;
        if (state === undefined || state === 'queued') await this.enqueue(request, Number.MAX_SAFE_INTEGER);
        else if (state !== 'running') this.disk.removeRequest(request.id);
      }
    } catch (error) {
      this.log?.warn({ reason: messageOf(error) }, 'pending jobs not checked');
    }
  }

  private async reach<Result>(command: () => Promise<Result>): Promise<Result> {
    // Or a job that is about to be put back would be reported as unknown.
    await this.restoring;
    try {
      if (this.redis.status !== 'ready') throw new Error(this.connectionError);
      return await command();
    } catch (error) {
      const message = `Redis cannot be used (${messageOf(error)}). Check that it is running, and try again.`;
      throw new RequestError('unavailable', message, { cause: error });
    }
  }
}
