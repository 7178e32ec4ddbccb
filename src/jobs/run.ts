// Runs a job, or a batch of one, in this process.
import { setMaxListeners } from 'node:events';
import { newProcessOwner } from '../mirror/scratch.js';
import type { Listing } from '../mirror/sources/walk.js';
import { Convoy } from '../workers/convoy.js';
import { convertFile, type Conversion, type Mill } from './convert-file.js';
import { addProgress, queuedJob, type FileResult, type Job, type JobRequest, type Progress } from './job.js';
import { planJob } from './plan.js';
import { Recipes } from './recipe.js';
import { Twins } from './twins.js';
import type { WorkItem } from './work-item.js';
import { WorkList } from './work-list.js';

/** A job with no more files to convert than this goes ahead of large ones. */
export const smallJobFiles = 16;

const maxConvoyFiles = 24;
/** Each child comes for more work at least so often, so that all of them end at about the same time. */
const minTurns = 8;

export interface Run extends Mill {
  request: JobRequest;
  /** Owns the temporary files: the job's id when the job outlives the process. */
  owner: string;
  /** Stops at once. */
  signal: AbortSignal;
  /** Lets the files in progress finish, and begins no more. */
  drain?: AbortSignal;
}

/** Told of each step within a file, and of its end, at which `share` is 1. */
type OnAdvance = (progress: Progress, item: WorkItem, share: number) => void;

/** One pass over these files. Gives those that now wait for the second. */
export async function convertFiles(
  run: Run,
  items: WorkItem[],
  urgent: boolean,
  onAdvance: OnAdvance,
): Promise<WorkItem[]> {
  const mirror = run.mirror.inForm(run.request.options.to);
  const alone = { ...run, mirror, urgent, recipes: new Recipes(mirror.form), twins: new Twins() };
  const remaining = new WorkList(items);
  const convoyFiles = urgent ? 1 : Math.min(maxConvoyFiles, items.length / (minTurns * run.pool.size));
  const waiting: WorkItem[] = [];
  setMaxListeners(0, run.signal);

  async function convert(conversion: Conversion, item: WorkItem): Promise<void> {
    const tell = (share: number, tallies: Progress['tallies'], results: FileResult[] = []): void =>
      onAdvance({ results, pendingChange: -results.length, tallies }, item, share);
    let toldParts = 0;
    const outcome = await convertFile(conversion, item, {
      onOcrPage: (share) => tell(share, { ocrPages: 1 }),
      onParts: (count, share) => {
        // A source is read anew in the second pass, and after a part has ended its child.
        tell(share, { partsRead: item.isSecondPass ? 0 : Math.max(count - toldParts, 0) });
        toldParts = Math.max(count, toldParts);
      },
    });
    if ('status' in outcome) return tell(1, item.isSecondPass && { secondPassDone: 1 }, [outcome]);
    waiting.push(outcome);
    tell(1, { secondPassTotal: 1 });
  }

  async function convertRemaining(): Promise<void> {
    const together = { ...alone, pool: new Convoy(run.pool, run.signal) };
    for (const next of remaining.share(convoyFiles)) {
      run.drain?.throwIfAborted();
      await allEnded(next.map((item) => convert(next.length > 1 ? together : alone, item)));
    }
  }

  await allEnded(Array.from({ length: run.pool.size }, convertRemaining));
  return waiting;
}

/** Rejects only once all have stopped, so that the caller can clear up. */
async function allEnded(promises: Promise<void>[]): Promise<void> {
  await Promise.allSettled(promises);
  await Promise.all(promises);
}

export interface RunProgress extends Progress {
  /** How much of the present pass is done, from 0 to 1. */
  share: number;
  /** Given first, by a job that has so little to do that the listing is still recent at its end. */
  listing?: Listing;
}

export async function runJob(run: Run, onProgress: (progress: RunProgress) => void): Promise<void> {
  try {
    const { listing, results, work, waiting } = await planJob(run.mirror, run.request, run.signal);
    const pendingChange = work.length + waiting.length;
    const isSmall = pendingChange <= smallJobFiles;
    const tallies = { secondPassTotal: waiting.length };
    onProgress({ results, pendingChange, tallies, share: 0, listing: isSmall ? listing : undefined });
    const noted = await convertFiles(run, work, isSmall, reporter(work, onProgress));
    const second = [...waiting, ...noted].sort((a, b) => b.source.size - a.source.size);
    await convertFiles(run, second, isSmall, reporter(second, onProgress));
    if (run.request.options.naming) run.mirror.inForm(run.request.options.to).removeSupersededTexts();
  } finally {
    for (const { scratch } of run.mirror.inEveryForm()) scratch.remove(run.owner);
  }
}

/** A file costs about this many bytes' time for being a file. */
const fileOverheadBytes = 50_000;

/** The largest files go first, so their number says little about the time left. */
function reporter(items: WorkItem[], onProgress: (progress: RunProgress) => void): OnAdvance {
  const costOf = ({ source }: WorkItem): number => source.size + fileOverheadBytes;
  const totalCost = items.reduce((sum, item) => sum + costOf(item), 0);
  const doneShares = new WeakMap<WorkItem, number>();
  let doneCost = 0;
  return (progress, item, share) => {
    const before = doneShares.get(item) ?? 0;
    doneShares.set(item, Math.max(share, before));
    doneCost += Math.max(share - before, 0) * costOf(item);
    onProgress({ share: doneCost / totalCost, ...progress });
  };
}

/** Runs a job without a queue. Rejects when the signal aborts; running it again resumes it. */
export async function runJobHere(
  mill: Mill,
  request: JobRequest,
  signal: AbortSignal,
  onProgress?: (job: Job, progress: RunProgress) => void,
): Promise<Job> {
  const job: Job = { ...queuedJob(request), state: 'running', startedAt: new Date().toISOString() };
  await runJob({ ...mill, request, owner: newProcessOwner(), signal }, (progress) => {
    addProgress(job, progress, Infinity);
    onProgress?.(job, progress);
  });
  job.failures.sort((a, b) => (a.path < b.path ? -1 : 1));
  return { ...job, state: 'done', finishedAt: new Date().toISOString() };
}
