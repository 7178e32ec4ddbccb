// Jobs as Redis keys, format version 1. docs/operations.md describes them.
import type { Redis } from 'ioredis';
import { limits } from '../../document/limits.js';
import {
  addProgress,
  addTallies,
  hasEnded,
  listedResults,
  maxListedFailures,
  queuedJob,
  tallyNames,
  type Failure,
  type FileResult,
  type Job,
  type JobKind,
  type JobOptions,
  type JobRequest,
  type JobState,
  type Progress,
  type Tallies,
} from '../job.js';
import type { Page, PageRequest } from '../queue.js';
import type { RootIdentity } from './root-identity.js';
import { claimRoot, scripts } from './scripts.js';

/** Of our keys and BullMQ's. It carries the format's version. */
export const keyPrefix = 'textmill:v1';

const allJobsKey = `${keyPrefix}:jobs`;
const unfinishedKey = `${keyPrefix}:unfinished`;
const rootKey = `${keyPrefix}:root`;
const leaseKey = `${keyPrefix}:root:lease`;
const jobKey = (id: string, part = ''): string => `${keyPrefix}:job:${id}${part}`;

/** Fields that start with `#` are counters. */
interface JobHash extends Record<string, string | undefined> {
  kind: JobKind;
  folder: string;
  createdAt: string;
  state?: JobState;
  to?: JobOptions['to'];
}

export class RedisStore {
  constructor(private readonly redis: Redis) {}

  /** Returns false when the database belongs to another root. It writes, so a full Redis refuses it. */
  async claim({ id, samples }: RootIdentity, leaseMs: number): Promise<boolean> {
    const keys = [rootKey, leaseKey, unfinishedKey];
    return (
      (await this.redis.call('EVAL', [
        claimRoot,
        keys.length,
        ...keys,
        id,
        JSON.stringify(samples),
        leaseMs,
      ])) === 1
    );
  }

  async endLease(): Promise<void> {
    await this.redis.del(leaseKey);
  }

  /** None before a server has been here, or where that is release 0.1.0. */
  async root(): Promise<RootIdentity | undefined> {
    const { id, samples = '[]' } = await this.redis.hgetall(rootKey);
    return id === undefined ? undefined : { id, samples: JSON.parse(samples) as string[] };
  }

  /** None for a job of release 0.1.0. */
  async rootIdOf(id: string): Promise<string | undefined> {
    return (await this.redis.hget(jobKey(id), 'root')) ?? undefined;
  }

  /** Returns false when too many jobs are waiting. */
  create(
    { id, kind, folder, createdAt, options }: JobRequest,
    root: string,
    maxWaiting: number,
  ): Promise<boolean> {
    const fields = {
      kind,
      folder,
      createdAt,
      root,
      state: 'queued',
      to: options.to ?? 'text',
      options: JSON.stringify(options),
    };
    return this.run('create', id, [id, maxWaiting, ...Object.entries(fields).flat()]);
  }

  async get(id: string): Promise<Job | undefined> {
    const hash = await this.hashOf(id);
    if (!hash.state) return undefined;
    const job = { ...queuedJob({ ...hash, id, options: { to: hash.to } }), state: hash.state };
    for (const counters of [job.counts, job.warnings] as Record<string, number>[]) {
      for (const name of Object.keys(counters)) counters[name] = Number(hash[`#${name}`] ?? 0);
    }
    addTallies(job, Object.fromEntries(tallyNames.map((name) => [name, Number(hash[`#${name}`] ?? 0)])));
    const failures = job.counts.failed > 0 ? await this.redis.lrange(jobKey(id, ':failures'), 0, -1) : [];
    job.failures = failures.map((json) => JSON.parse(json) as Failure);
    return { ...job, startedAt: hash.startedAt, finishedAt: hash.finishedAt, error: hash.error || undefined };
  }

  /** None once the job has ended. */
  async requestOf(id: string): Promise<JobRequest | undefined> {
    const { kind, folder, createdAt, options } = await this.hashOf(id);
    return options ? { id, kind, folder, createdAt, options: JSON.parse(options) as JobOptions } : undefined;
  }

  async list({ offset, limit }: PageRequest): Promise<Page<Job>> {
    const ids = await this.redis.zrevrange(allJobsKey, offset, offset + limit - 1);
    const jobs = await Promise.all(ids.map((id) => this.get(id)));
    return { items: jobs.filter((job) => job !== undefined), total: await this.redis.zcard(allJobsKey) };
  }

  async files(id: string, { offset, limit }: PageRequest): Promise<Page<FileResult>> {
    const lines = await this.redis.lrange(jobKey(id, ':files'), offset, offset + limit - 1);
    const total = await this.redis.llen(jobKey(id, ':files'));
    return { items: lines.map((json) => JSON.parse(json) as FileResult), total };
  }

  countUnfinished(): Promise<number> {
    return this.redis.scard(unfinishedKey);
  }

  unfinishedIds(): Promise<string[]> {
    return this.redis.smembers(unfinishedKey);
  }

  /** Returns false when the job has ended. */
  dropPlan(id: string): Promise<boolean> {
    return this.run('dropPlan', id, []);
  }

  /** Returns false when the job has a whole plan already, or has ended. */
  beginPlan(id: string, attempt: string): Promise<boolean> {
    return this.run('beginPlan', id, [attempt, new Date().toISOString()]);
  }

  async endPlan(id: string, attempt: string): Promise<void> {
    await this.run('endPlan', id, [attempt]);
  }

  /**
   * Counts each `part` of an attempt once, however often its step is run. Returns false unless this is that time,
   * the one at which the `marks` are set.
   */
  recordPart(
    request: JobRequest,
    attempt: string,
    part: string,
    progress: Progress,
    marks: string[] = [],
  ): Promise<boolean> {
    const change = queuedJob(request);
    addProgress(change, progress, maxListedFailures);
    const counters = {
      ...change.counts,
      ...change.warnings,
      ...progress.tallies,
      pending: progress.pendingChange,
    };
    const lines = [...change.failures, ...listedResults(request.kind, progress.results)];
    const header = [
      attempt,
      JSON.stringify([part, ...marks]),
      incrementsOf(counters),
      maxListedFailures,
      change.failures.length,
    ];
    return this.run('recordPart', request.id, [...header, ...lines.map((line) => JSON.stringify(line))]);
  }

  async isMarked(id: string, mark: string): Promise<boolean> {
    return (await this.redis.sismember(jobKey(id, ':parts'), mark)) === 1;
  }

  async tally(id: string, attempt: string, tallies: Tallies): Promise<void> {
    await this.run('tally', id, [attempt, incrementsOf(tallies)]);
  }

  /** False once the job has ended, or has been planned anew. */
  async isWanted(id: string, attempt: string): Promise<boolean> {
    const [state, current] = await this.redis.hmget(jobKey(id), 'state', 'attempt');
    return state === 'running' && current === attempt;
  }

  async isComplete(id: string): Promise<boolean> {
    const [planned, pending] = await this.redis.hmget(jobKey(id), 'planned', '#pending');
    return planned !== null && Number(pending) === 0;
  }

  async hasEnded(id: string): Promise<boolean> {
    const state = await this.redis.hget(jobKey(id), 'state');
    return state !== null && hasEnded(state as JobState);
  }

  /** Returns false when the job had ended already. */
  finish(id: string, state: JobState, error = ''): Promise<boolean> {
    const keepMs = Math.ceil(limits.jobRetentionSeconds * 1000);
    return this.run('finish', id, [id, state, new Date().toISOString(), error, keepMs]);
  }

  /** The jobs' own keys expire by themselves. This drops their ids from the list, oldest first. */
  async forgetExpired(): Promise<void> {
    const pageSize = 500;
    const cutoff = new Date(Date.now() - limits.jobRetentionSeconds * 1000).toISOString();
    for (let keptCount = 0; ;) {
      const ids = await this.redis.zrange(allJobsKey, keptCount, `${keptCount + pageSize - 1}`);
      const times = await Promise.all(ids.map((id) => this.redis.hget(jobKey(id), 'createdAt')));
      const expired = ids.filter((_, index) => times[index] === null);
      if (expired.length > 0) await this.redis.zrem(allJobsKey, expired);
      keptCount += ids.length - expired.length;
      if (ids.length < pageSize || times.some((time) => time !== null && time > cutoff)) return;
    }
  }

  private async hashOf(id: string): Promise<JobHash> {
    return (await this.redis.hgetall(jobKey(id))) as JobHash;
  }

  private async run(name: keyof typeof scripts, id: string, values: (string | number)[]): Promise<boolean> {
    const ownKeys = ['', ':files', ':failures', ':parts'].map((part) => jobKey(id, part));
    const keys = [...ownKeys, allJobsKey, unfinishedKey];
    return (await this.redis.call('EVAL', [scripts[name], keys.length, ...keys, ...values])) === 1;
  }
}

function incrementsOf(counters: Record<string, number>): string {
  const fields = Object.entries(counters).map(([name, count]) => [`#${name}`, `${count}`]);
  return JSON.stringify(Object.fromEntries(fields));
}
