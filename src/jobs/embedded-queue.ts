import { messageOf, RequestError } from '../document/errors.js';
import { limits } from '../document/limits.js';
import type { Mill } from './convert-file.js';
import { JobFiles } from './job-files.js';
import {
  addProgress,
  listedResults,
  maxListedFailures,
  queuedJob,
  type FileResult,
  type Job,
  type JobRequest,
  type Progress,
} from './job.js';
import { drainMs, tooManyJobs, type JobQueue, type Page, type PageRequest } from './queue.js';
import { runJob } from './run.js';
import { clearUpAfter } from './uploads.js';

/** Of each kind. They share the pool in turn, so a job does not wait for those before it to end. */
const maxRunningJobs = 16;

interface Unfinished {
  request: JobRequest;
  job: Job;
  stop: AbortController;
  isCancelled?: boolean;
  /** Settles when the job has stopped running. */
  run?: Promise<void>;
}

/** Jobs are small files in the data folder, and run in this process's pool. */
export class EmbeddedQueue implements JobQueue {
  private readonly disk: JobFiles;
  private readonly unfinished = new Map<string, Unfinished>();
  private readonly running = new Set<Unfinished>();
  /** Jobs that ended while the disk was full. */
  private readonly unsaved = new Map<string, Job>();
  private readonly drain = new AbortController();
  private submittingCount = 0;

  constructor(private readonly mill: Mill) {
    this.disk = new JobFiles(mill.mirror.data);
    for (const request of this.disk.pendingRequests()) {
      if (this.disk.finishedJob(request.id)) this.disk.removeRequest(request.id);
      else this.enqueue(request);
    }
  }

  async submit(request: JobRequest): Promise<Job> {
    this.refuseWhenClosing();
    if (this.unfinished.size + this.submittingCount >= limits.maxWaitingJobs) throw tooManyJobs();
    this.submittingCount += 1;
    await this.disk.saveRequest(request).finally(() => (this.submittingCount -= 1));
    this.enqueue(request);
    return queuedJob(request);
  }

  async get(id: string): Promise<Job | undefined> {
    const job = this.unfinished.get(id)?.job ?? this.unsaved.get(id);
    return job ? structuredClone(job) : this.disk.finishedJob(id);
  }

  async list({ offset, limit }: PageRequest): Promise<Page<Job>> {
    const all = new Set([...this.disk.ids('finished'), ...this.unfinished.keys(), ...this.unsaved.keys()]);
    const ids = [...all].sort().reverse();
    const jobs = await Promise.all(ids.slice(offset, offset + limit).map((id) => this.get(id)));
    return { items: jobs.filter((job) => job !== undefined), total: ids.length };
  }

  files(id: string, page: PageRequest): Promise<Page<FileResult>> {
    return this.disk.results(id, page);
  }

  async cancel(id: string): Promise<void> {
    const unfinished = this.unfinished.get(id);
    if (!unfinished) return;
    unfinished.isCancelled = true;
    unfinished.stop.abort();
    unfinished.run ??= this.finish(unfinished, { state: 'cancelled' });
    await unfinished.run;
  }

  async countUnfinished(): Promise<number> {
    this.refuseWhenClosing();
    return this.unfinished.size;
  }

  async expire(): Promise<void> {
    this.disk.removeBefore(Date.now() - limits.jobRetentionSeconds * 1000);
    for (const job of this.unsaved.values()) await this.save(job);
  }

  async close(): Promise<void> {
    this.drain.abort();
    const timer = setTimeout(() => this.running.forEach(({ stop }) => stop.abort()), drainMs);
    for (const { run } of [...this.running]) await run;
    clearTimeout(timer);
  }

  private refuseWhenClosing(): void {
    if (this.drain.signal.aborted)
      throw new RequestError('unavailable', 'textmill is shutting down. Try again in a moment.');
  }

  private enqueue(request: JobRequest): void {
    this.unfinished.set(request.id, { request, job: queuedJob(request), stop: new AbortController() });
    this.startWaiting();
  }

  private startWaiting(): void {
    if (this.drain.signal.aborted) return;
    const runningCounts = { folder: 0, upload: 0, watch: 0 };
    for (const { job } of this.running) runningCounts[job.kind] += 1;
    for (const unfinished of this.unfinished.values()) {
      if (unfinished.run || runningCounts[unfinished.job.kind] >= maxRunningJobs) continue;
      runningCounts[unfinished.job.kind] += 1;
      this.running.add(unfinished);
      unfinished.run = this.run(unfinished).finally(() => {
        this.running.delete(unfinished);
        this.startWaiting();
      });
    }
  }

  private async run(unfinished: Unfinished): Promise<void> {
    const { request, job, stop } = unfinished;
    job.state = 'running';
    job.startedAt = new Date().toISOString();
    try {
      this.disk.clearResults(job.id);
      const run = { ...this.mill, request, owner: job.id, signal: stop.signal, drain: this.drain.signal };
      await runJob(run, (progress) => this.record(job, progress));
    } catch (error) {
      if (unfinished.isCancelled) return this.finish(unfinished, { state: 'cancelled' });
      // It stays pending, and goes on after the restart.
      if (this.drain.signal.aborted) return;
      this.mill.log?.error({ job: job.id, err: error }, 'job failed');
      return this.finish(unfinished, { state: 'failed', error: messageOf(error) });
    }
    return this.finish(unfinished, { state: 'done' });
  }

  private record(job: Job, progress: Progress): void {
    addProgress(job, progress, maxListedFailures);
    try {
      this.disk.appendResults(job.id, listedResults(job.kind, progress.results));
    } catch (error) {
      this.mill.log?.warn({ job: job.id, err: error }, 'results by file not saved');
    }
  }

  private async finish(unfinished: Unfinished, ending: Pick<Job, 'state' | 'error'>): Promise<void> {
    const job = { ...unfinished.job, ...ending, finishedAt: new Date().toISOString() };
    await this.save(job);
    this.unfinished.delete(job.id);
    this.mill.log?.info({ job: job.id, state: job.state, counts: job.counts }, 'job ended');
  }

  private async save(job: Job): Promise<void> {
    try {
      await this.disk.saveFinished(job);
      this.disk.removeRequest(job.id);
      this.unsaved.delete(job.id);
      clearUpAfter(this.mill.mirror, job.id);
    } catch (error) {
      this.unsaved.set(job.id, job);
      this.mill.log?.error({ job: job.id, err: error }, 'job not saved yet');
    }
  }
}
