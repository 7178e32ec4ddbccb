import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { DelayedError, Worker, type Job as BullJob, type JobsOptions, type Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { messageOf } from '../../document/errors.js';
import type { Mill } from '../convert-file.js';
import { JobFiles } from '../job-files.js';
import type { JobRequest, JobState, Progress } from '../job.js';
import { planJob, type Plan, type WorkItem } from '../plan.js';
import { drainMs } from '../queue.js';
import { convertFiles, smallJobFiles } from '../run.js';
import { clearUpAfter } from '../uploads.js';
import { batchesOf, BatchTallies } from './batches.js';
import { connect, requireDatabase } from './connection.js';
import { mismatchOf } from './root-identity.js';
import { bullOptionsOf, openQueue, type BatchStep, type QueueName, type Step } from './steps.js';
import { RedisStore } from './store.js';

const resultsPerPart = 2000;
const batchesPerMessage = 100;
/** Each pass has so many. The highest that BullMQ takes is 2^21 - 1. */
const priorityCount = 1_000_000;
const cancelCheckMs = 200;
const rootCheckMs = 500;
const handBackMs = 2000;

/** Takes steps from Redis and runs them in this process's pool. */
export class RedisWorker {
  private readonly redis: Redis;
  private readonly store: RedisStore;
  private readonly queues: Record<QueueName, Queue<Step>>;
  /** None while this process has another root than the server. */
  private workers: Worker<Step>[] = [];
  private mismatch?: string;
  private readonly closing = new AbortController();
  private readonly shutdown = new AbortController();

  constructor(
    private readonly mill: Mill,
    url: string,
  ) {
    // Commands wait for Redis to come back, as BullMQ asks of a worker's connection.
    this.redis = connect(url, { maxRetriesPerRequest: null }, mill.log);
    this.store = new RedisStore(this.redis);
    this.queues = { quick: openQueue('quick', this.redis), bulk: openQueue('bulk', this.redis) };
    void this.followRoot();
  }

  /** Why it can take no job now. */
  get hindrance(): string | undefined {
    return this.redis.status === 'ready' ? this.mismatch : 'Redis cannot be reached.';
  }

  connected(): Promise<void> {
    return requireDatabase(this.redis);
  }

  async close(): Promise<void> {
    this.closing.abort();
    const timer = setTimeout(() => this.shutdown.abort(), drainMs);
    const isAway = this.redis.status !== 'ready';
    const closed = Promise.all(this.workers.map((worker) => worker.close(isAway)));
    // Redis may go away meanwhile. Steps that are not handed back are found stalled.
    await Promise.race([closed, sleep(drainMs + 1000, undefined, { ref: false })]);
    clearTimeout(timer);
    this.shutdown.abort();
    this.redis.disconnect();
  }

  private async followRoot(): Promise<void> {
    const { signal } = this.closing;
    while (!signal.aborted) {
      const mismatch = await this.findMismatch().catch(() => this.mismatch);
      if (signal.aborted) return;
      this.noteMismatch(mismatch);
      if (mismatch) await Promise.allSettled(this.workers.splice(0).map((worker) => worker.close()));
      else if (this.workers.length === 0) {
        const { size } = this.mill.pool;
        this.workers = [this.startWorker('quick', size + 2), this.startWorker('bulk', size + 1)];
      }
      await sleep(rootCheckMs, undefined, { signal }).catch(() => undefined);
    }
  }

  private async findMismatch(jobId?: string): Promise<string | undefined> {
    const { mirror } = this.mill;
    const root = await this.store.root();
    const mismatch = root && mismatchOf(mirror, root);
    if (mismatch || jobId === undefined || (root && root.id === (await this.store.rootIdOf(jobId))))
      return mismatch;
    // A job of release 0.1.0 names no root, but its request lies in its own server's data folder.
    if (new JobFiles(mirror.data).pendingRequests().some(({ id }) => id === jobId)) return undefined;
    return `"${mirror.data}" lacks the request of job ${jobId}, which is therefore another root's. Check --root, --out, --data and --redis.`;
  }

  private noteMismatch(mismatch: string | undefined): void {
    if (mismatch && mismatch !== this.mismatch) this.mill.log?.error({ reason: mismatch }, 'taking no jobs');
    if (!mismatch && this.mismatch) this.mill.log?.info({}, 'taking jobs');
    this.mismatch = mismatch;
  }

  private startWorker(name: QueueName, concurrency: number): Worker<Step> {
    const worker = new Worker<Step>(name, (step, token) => this.perform(step, token), {
      ...bullOptionsOf(this.redis),
      concurrency,
      // A dead worker's step is taken over after the lock and at most two checks: 20 s.
      lockDuration: 10_000,
      stalledInterval: 5000,
      // Documents run in children, so a stall is never the step's fault. The default of 1 would lose it.
      maxStalledCount: 100,
    });
    const logError = (error: unknown): void => {
      if (this.redis.status === 'ready') this.mill.log?.warn({ reason: messageOf(error) }, 'queue error');
    };
    worker.on('error', logError);
    worker.on('failed', (step, error) => {
      if (step?.finishedOn) this.finish(step.data.id, 'failed', error.message).catch(logError);
    });
    return worker;
  }

  private async perform(queued: BullJob<Step>, token?: string): Promise<void> {
    const step = queued.data;
    const request = await this.store.requestOf(step.id);
    // A volume may have gone since the last look.
    const mismatch = request && (await this.findMismatch(step.id));
    if (mismatch) {
      this.mill.log?.error({ job: step.id, reason: mismatch }, 'job handed back');
      await queued.moveToDelayed(Date.now() + handBackMs, token);
      throw new DelayedError();
    }
    if (request) await (step.kind === 'plan' ? this.plan(request) : this.convert(request, step));
    if (await this.store.isComplete(step.id)) await this.finish(step.id, 'done');
  }

  private async plan(request: JobRequest): Promise<void> {
    const { id } = request;
    const attempt = randomUUID();
    if (!(await this.store.beginPlan(id, attempt))) return;
    let plan: Plan | undefined;
    try {
      plan = await this.whileWanted(id, attempt, (signal) => planJob(this.mill.mirror, request, signal));
    } catch (error) {
      if (this.shutdown.signal.aborted) throw error;
      this.mill.log?.error({ job: id, err: error }, 'job failed');
      return this.finish(id, 'failed', messageOf(error));
    }
    if (!plan) return;

    const { work, waiting } = plan;
    const pendingChange = work.length + waiting.length;
    const tallies = { secondPassTotal: waiting.length };
    await this.store.recordPart(request, attempt, 'work', { results: [], pendingChange, tallies });
    for (let start = 0; start < plan.results.length; start += resultsPerPart) {
      const results = plan.results.slice(start, start + resultsPerPart);
      await this.store.recordPart(request, attempt, `plan-${start}`, { results, pendingChange: 0 });
    }
    const job = { kind: 'batch', id, attempt, urgent: pendingChange <= smallJobFiles } as const;
    const batches = [...batchesOf(work), ...waiting.map((item) => [item])];
    await this.addSteps(batches.map((items, index) => ({ ...job, index, items })));
    await this.store.endPlan(id, attempt);
  }

  /** All of one job. */
  private async addSteps(steps: BatchStep[]): Promise<void> {
    const queue = this.queues[steps[0]?.urgent ? 'quick' : 'bulk'];
    for (let start = 0; start < steps.length; start += batchesPerMessage) {
      await queue.addBulk(steps.slice(start, start + batchesPerMessage).map(queuedStepOf));
    }
  }

  private async convert(request: JobRequest, step: BatchStep): Promise<void> {
    const { id, attempt, urgent } = step;
    if (!(await this.store.isWanted(id, attempt))) return;
    const mirror = this.mill.mirror.inForm(request.options.to);
    // The first pass may have run on another machine.
    const items = step.items.map((item) =>
      item.isSecondPass ? { ...item, previous: mirror.record.refresh().entries.get(item.source.path) } : item,
    );
    const tallies = new BatchTallies((grown) => this.store.tally(id, attempt, grown));
    const waiting = await this.whileWanted(id, attempt, (signal) =>
      convertFiles({ ...this.mill, request, owner: id, signal }, items, urgent, (progress) =>
        tallies.add(progress),
      ),
    );
    if (waiting) await this.endBatch(request, step, tallies.end(), waiting);
    // This step may have outlived the job, and its clearing up.
    if (await this.store.hasEnded(id)) mirror.scratch.remove(id);
  }

  /** The run of a step that was counted says which of its sources wait, so that a repeat adds the same steps. */
  private async endBatch(
    request: JobRequest,
    step: BatchStep,
    progress: Progress,
    waiting: WorkItem[],
  ): Promise<void> {
    const { id, attempt, index } = step;
    const markOf = ({ source }: WorkItem): string => `waits-${source.path}`;
    const marks = waiting.map(markOf);
    const isCounted = await this.store.recordPart(request, attempt, `batch-${index}`, progress, marks);
    const next: BatchStep[] = [];
    for (const [place, item] of step.items.entries()) {
      if (item.isSecondPass) continue;
      const waits = isCounted ? marks.includes(markOf(item)) : await this.store.isMarked(id, markOf(item));
      if (waits) next.push({ ...step, index: `${index}-${place}`, items: [{ ...item, isSecondPass: true }] });
    }
    await this.addSteps(next);
  }

  /** Stops `work`, and gives nothing, when the job is cancelled or planned anew. */
  private async whileWanted<Result>(
    id: string,
    attempt: string,
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result | undefined> {
    const stop = new AbortController();
    const check = async (): Promise<void> => {
      if (this.shutdown.signal.aborted) return stop.abort();
      if (this.redis.status === 'ready' && !(await this.store.isWanted(id, attempt))) stop.abort();
    };
    const timer = setInterval(() => void check().catch(() => undefined), cancelCheckMs);
    try {
      return await work(stop.signal);
    } catch (error) {
      if (stop.signal.aborted && !this.shutdown.signal.aborted) return undefined;
      throw error;
    } finally {
      clearInterval(timer);
    }
  }

  private async finish(id: string, state: JobState, error?: string): Promise<void> {
    const { mirror, log } = this.mill;
    // Before, so that nothing temporary is left when a client sees the end.
    mirror.scratch.remove(id);
    if (await this.store.finish(id, state, error)) log?.info({ job: id, state }, 'job ended');
    new JobFiles(mirror.data).removeRequest(id);
    clearUpAfter(mirror, id);
  }
}

/** Ranked by its place in the job, so that a new job's first batches pass an old job's last, and all text passes all pictures. */
function queuedStepOf(step: BatchStep): { name: string; data: BatchStep; opts: JobsOptions } {
  const { attempt, index, urgent, items } = step;
  const rank = urgent ? 0 : Math.min(parseInt(String(index)) + 1, priorityCount);
  const priority = items[0]?.isSecondPass ? priorityCount + 1 + rank : rank;
  return { name: 'batch', data: step, opts: { jobId: `${attempt}-${index}`, priority } };
}
