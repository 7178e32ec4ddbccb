import { randomUUID } from 'node:crypto';
import { warningCodes, type ErrorCode, type Warning, type WarningCode } from '../document/errors.js';
import type { Format } from '../document/formats.js';
import type { FolderConvertOptions } from '../document/options.js';
import type { MirrorForm } from '../mirror/forms.js';

export const jobStates = ['queued', 'running', 'done', 'failed', 'cancelled'] as const;
export type JobState = (typeof jobStates)[number];

/** A `watch` job is started by a change. It leaves files that are still being written to the next one. */
export const jobKinds = ['folder', 'upload', 'watch'] as const;
export type JobKind = (typeof jobKinds)[number];

export const fileStatuses = ['converted', 'unchanged', 'failed', 'removed', 'ignored'] as const;
export type FileStatus = (typeof fileStatuses)[number];

export interface JobOptions extends FolderConvertOptions {
  /** Markdown and JSON go to a mirror of their own. */
  to?: MirrorForm;
  /** Convert everything again, and overwrite files that textmill did not write. */
  force?: boolean;
}

export interface JobRequest {
  id: string;
  kind: JobKind;
  /** A mirror path. */
  folder: string;
  options: JobOptions;
  /** Limits the job to some files, for which alone its options are remembered. A queue cannot store it. */
  only?: (path: string) => boolean;
  createdAt: string;
}

export interface Failure {
  path: string;
  code: ErrorCode;
  message: string;
}

export interface FileResult extends Partial<Failure> {
  path: string;
  status: FileStatus;
  format?: Format;
  warnings?: Warning[];
}

export interface Job {
  id: string;
  kind: JobKind;
  folder: string;
  /** Absent for text. */
  to?: MirrorForm;
  state: JobState;
  /** `total` is the documents: converted, unchanged, failed, and those still to do. */
  counts: Record<'total' | FileStatus, number>;
  /** How many documents carry each warning. */
  warnings: Record<WarningCode, number>;
  failures: Failure[];
  /** The sources that have their text and whose pictures are read afterwards. Until then they count as still to do. */
  secondPass?: { total: number; done: number };
  /** These two grow within one long source. Like `secondPass`, they are absent while there are none. */
  ocrPages?: number;
  partsRead?: number;
  createdAt: string;
  startedAt?: string;
  finishedAt?: string;
  /** Why a `failed` job could not run. */
  error?: string;
}

/** A queue's job lists this many failures. The results by file have them all. */
export const maxListedFailures = 1000;

/** A version 7 UUID (RFC 9562, §5.7), which sorts by time. */
export function newJobId(): string {
  const time = Date.now().toString(16).padStart(12, '0');
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}`;
}

export function isJobId(text: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(text);
}

export function newRequest(kind: JobKind, folder: string, options: JobOptions, id = newJobId()): JobRequest {
  return { id, kind, folder, options, createdAt: new Date().toISOString() };
}

export function queuedJob(request: Omit<JobRequest, 'options'> & { options?: JobOptions }): Job {
  const { id, kind, folder, createdAt, options: { to = 'text' } = {} } = request;
  const counts = { total: 0, converted: 0, unchanged: 0, failed: 0, removed: 0, ignored: 0 };
  const warnings = {
    needs_ocr: 0,
    partial: 0,
    unmapped_characters: 0,
    wrong_extension: 0,
    doubtful_text: 0,
    unread_format: 0,
  };
  return {
    id,
    kind,
    folder,
    ...(to !== 'text' && { to }),
    state: 'queued',
    counts,
    warnings,
    failures: [],
    createdAt,
  };
}

export function hasEnded(state: JobState): boolean {
  return state !== 'queued' && state !== 'running';
}

export function failedResult(path: string, { code, message }: Omit<Failure, 'path'>): FileResult {
  return { path, status: 'failed', code, message: `${path || '.'}: ${message}` };
}

export const tallyNames = ['secondPassTotal', 'secondPassDone', 'ocrPages', 'partsRead'] as const;
export type Tallies = Partial<Record<(typeof tallyNames)[number], number>>;

/** Results, and how they change the number of files that are still to do. */
export interface Progress {
  results: FileResult[];
  pendingChange: number;
  /** By how much each has grown. */
  tallies?: Tallies;
}

export function addTallies(job: Job, tallies: Tallies): void {
  const { secondPassTotal = 0, secondPassDone = 0, ocrPages, partsRead } = tallies;
  if (secondPassTotal + secondPassDone > 0) {
    const { total = 0, done = 0 } = job.secondPass ?? {};
    job.secondPass = { total: total + secondPassTotal, done: done + secondPassDone };
  }
  if (ocrPages) job.ocrPages = (job.ocrPages ?? 0) + ocrPages;
  if (partsRead) job.partsRead = (job.partsRead ?? 0) + partsRead;
}

export function addProgress(
  job: Job,
  { results, pendingChange, tallies }: Progress,
  maxFailures: number,
): void {
  if (tallies) addTallies(job, tallies);
  job.counts.total += pendingChange;
  for (const { path, status, code, message, warnings } of results) {
    job.counts[status] += 1;
    if (status !== 'removed' && status !== 'ignored') job.counts.total += 1;
    if (code && message && job.failures.length < maxFailures) job.failures.push({ path, code, message });
    if (!warnings) continue;
    for (const warningCode of new Set(warnings.map(countedCodeOf))) job.warnings[warningCode] += 1;
  }
}

/** A watch runs often, so its jobs keep the results of changes alone. */
export function listedResults(kind: JobKind, results: FileResult[]): FileResult[] {
  return kind === 'watch'
    ? results.filter(({ status }) => status !== 'unchanged' && status !== 'ignored')
    : results;
}

/** A document with a part that failed was read only in part. */
export function countedCodeOf({ code }: Warning): WarningCode {
  return warningCodes.find((known) => known === code) ?? 'partial';
}
