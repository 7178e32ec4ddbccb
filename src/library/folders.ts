import { RequestError } from '../document/errors.js';
import { checkedOptions, type FolderConvertOptions } from '../document/options.js';
import { newRequest, type Job, type JobOptions, type JobRequest } from '../jobs/job.js';
import { runJobHere } from '../jobs/run.js';
import { mirrorForms } from '../mirror/forms.js';
import { Mirror } from '../mirror/mirror.js';
import { plainTextHint } from '../search/patterns/hint.js';
import type { Coverage } from '../search/coverage/gaps.js';
import type { SearchQuery } from '../search/query.js';
import { checkQuery, search as searchMirror, type SearchResult as FoundHits } from '../search/search.js';
import { requireChoice } from './options.js';
import { sharedPool } from './shared-pool.js';
import { updateAndReport } from './update.js';

export interface FolderOptions extends JobOptions {
  /** The mirror. By default `txt` inside the folder. */
  out?: string;
  onProgress?: (counts: Job['counts']) => void;
  /** Stops the run. The next one goes on from there. */
  signal?: AbortSignal;
}

export interface SearchOptions extends Omit<SearchQuery, 'patterns' | 'folder'>, FolderConvertOptions {
  out?: string;
  /** Hits to pass over. */
  offset?: number;
  limit?: number;
  signal?: AbortSignal;
}

export interface SearchResult extends FoundHits, Coverage {
  /** Where nothing is found: how it would be. */
  hint?: string;
}

/** Brings the mirror of a folder up to date. A document that fails is in the job's `failures`. */
export async function convertFolder(folder: string, options: FolderOptions = {}): Promise<Job> {
  const { to, onProgress, signal = new AbortController().signal } = options;
  const request = requestOf(options);
  requireChoice('to', to, mirrorForms);
  request.options.to = to;
  const mirror = new Mirror({ root: folder, out: options.out, form: to });
  try {
    return await runJobHere({ mirror, pool: sharedPool }, request, signal, (job) =>
      onProgress?.({ ...job.counts }),
    );
  } finally {
    mirror.close();
  }
}

/** Brings the mirror of a folder up to date and searches it, as `textmill grep` does. */
export async function search(
  folder: string,
  pattern: string | string[],
  options: SearchOptions = {},
): Promise<SearchResult> {
  const { signal = new AbortController().signal } = options;
  const query = { ...options, patterns: [pattern].flat(), folder: '' };
  if (query.patterns.length === 0)
    throw new RequestError('bad_request', 'The list of patterns is empty, so nothing would be found.');
  const request = requestOf(options);
  const mirror = new Mirror({ root: folder, out: options.out });
  try {
    await checkQuery(mirror, query);
    const report = await updateAndReport({ mirror, pool: sharedPool }, request, query, signal);
    const found = await searchMirror(mirror, query, options);
    const isEmpty = found.hits.length === 0 && !found.truncated && !options.offset;
    const hint = isEmpty ? await plainTextHint(mirror, query, signal) : undefined;
    return { ...found, ...report.summary(), ...(hint && { hint }) };
  } finally {
    mirror.close();
  }
}

function requestOf(options: FolderOptions): JobRequest {
  options.signal?.throwIfAborted();
  return newRequest('folder', '', { ...checkedOptions(options), force: options.force });
}
