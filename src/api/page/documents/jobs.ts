// Starts jobs, and keeps the list of them current.
import type { Job } from '../answers.js';
import { request, requestJson } from '../server.js';
import { change, knownPasswords, refresh, state } from '../state.js';
import { andMore } from '../wording.js';

export interface JobChoices {
  folder: string;
  formats?: string[];
  keepFormats?: boolean;
  password?: string[];
}

const maxShownFolders = 8;
const pollIntervalMs = 700;
/** While a job runs, the results follow it no more often than this. */
const refreshIntervalMs = 5000;

let timer: number | undefined;
let loading: AbortController | undefined;
let refreshed: { atMs: number; stages: string; progress: string } | undefined;

export function hasEnded({ state }: Job): boolean {
  return state !== 'queued' && state !== 'running';
}

export function isConverting(): boolean {
  return state.jobs?.every(hasEnded) === false;
}

/** The documents that have been read, though their pictures may still wait. */
export function readCountOf({ counts, secondPass = { total: 0, done: 0 } }: Job): number {
  return counts.converted + counts.unchanged + counts.failed + secondPass.total - secondPass.done;
}

export function titleOf({ kind, folder, files = [], fileCount = 0 }: Job): string {
  return kind === 'upload' ? andMore(files[0] ?? 'Upload', fileCount) : folder || 'All folders';
}

export async function startJob(choices: JobChoices): Promise<void> {
  await request('v1/jobs', { json: { password: knownPasswords(), ...choices } });
  await loadJobs();
}

/** Asks again by itself for as long as a job runs. */
export async function loadJobs(): Promise<void> {
  clearTimeout(timer);
  loading?.abort();
  const { signal } = (loading = new AbortController());
  const listAt = (path: string): Promise<{ jobs: Job[]; total: number }> => requestJson(path, { signal });
  try {
    // Uploads are listed apart: their text is searched until they are removed, however many jobs follow.
    const [latest, uploads] = await Promise.all([
      listAt('v1/jobs?limit=50'),
      listAt(`v1/uploads?limit=${state.shownUploadCount}`),
    ]);
    const jobs = [...worthShowing(latest.jobs), ...uploads.jobs].sort((a, b) => (a.id < b.id ? 1 : -1));
    change({ jobs, jobsError: undefined, uploadCount: uploads.total });
    refreshAfterNews(jobs);
  } catch (error) {
    if (signal.aborted) return;
    change({ jobs: state.jobs ?? [], jobsError: error as Error });
  }
  if (isConverting()) timer = window.setTimeout(() => void loadJobs(), pollIntervalMs);
}

/** Of the finished jobs of a folder, only the latest says anything about it. */
function worthShowing(newestFirst: Job[]): Job[] {
  const ofFolders = newestFirst.filter(({ kind }) => kind !== 'upload');
  const latest = ofFolders
    .filter((job) => ofFolders.find(({ folder }) => folder === job.folder) === job)
    .slice(0, maxShownFolders);
  return ofFolders.filter((job) => !hasEnded(job) || latest.includes(job));
}

/** At once when a job has come, gone, ended or read all its text, and now and then while it moves on. */
function refreshAfterNews(jobs: Job[]): void {
  const stages = String(jobs.map((job) => [job.id, hasEnded(job), readCountOf(job) === job.counts.total]));
  const progress = String(jobs.map((job) => [readCountOf(job), job.secondPass?.done]));
  const now = { atMs: Date.now(), stages, progress };
  refreshed ??= now;
  const hasMovedOn = progress !== refreshed.progress && now.atMs - refreshed.atMs > refreshIntervalMs;
  if (stages === refreshed.stages && !hasMovedOn) return;
  refreshed = now;
  refresh();
}
