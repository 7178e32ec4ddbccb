import { tallyNames, type FileResult, type Progress, type Tallies } from '../job.js';
import type { WorkItem } from '../plan.js';

const maxBatchFiles = 32;
const maxBatchBytes = 4 * 1024 * 1024;
/** A folder is cut into at least this many batches, so that every worker gets some. */
const minBatchCount = 16;

export function batchesOf(work: WorkItem[]): WorkItem[][] {
  const maxFiles = Math.min(maxBatchFiles, Math.max(2, work.length / minBatchCount));
  const batches: WorkItem[][] = [];
  let batch: WorkItem[] = [];
  let bytes = 0;
  for (const item of work) {
    if (batch.length === 0) batches.push(batch);
    batch.push(item);
    bytes += item.source.size;
    if (batch.length < maxFiles && bytes < maxBatchBytes) continue;
    batch = [];
    bytes = 0;
  }
  return batches;
}

const tellingMs = 500;

/** Gathers the progress of a batch. It is counted at the end, but for the pages and parts of a long source. */
export class BatchTallies {
  private readonly results: FileResult[] = [];
  private readonly tallies: Tallies = {};
  private toldMs = performance.now();

  constructor(private readonly tell: (grown: Tallies) => Promise<void>) {}

  add({ results, tallies = {} }: Progress): void {
    this.results.push(...results);
    for (const name of tallyNames) this.tallies[name] = (this.tallies[name] ?? 0) + (tallies[name] ?? 0);
    const { ocrPages = 0, partsRead = 0 } = this.tallies;
    if (ocrPages + partsRead === 0 || performance.now() - this.toldMs < tellingMs) return;
    this.toldMs = performance.now();
    Object.assign(this.tallies, { ocrPages: 0, partsRead: 0 });
    this.tell({ ocrPages, partsRead }).catch(() => undefined);
  }

  end(): Progress {
    return { results: this.results, pendingChange: -this.results.length, tallies: this.tallies };
  }
}
