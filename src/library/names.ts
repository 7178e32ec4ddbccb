import { readFile } from 'node:fs/promises';
import { readFailure } from '../document/file-errors.js';
import { checkedOptions, type FolderConvertOptions } from '../document/options.js';
import { newRequest } from '../jobs/job.js';
import { Mirror } from '../mirror/mirror.js';
import type { NamesAnswer } from '../names/report.js';
import type { Coverage } from '../search/gaps.js';
import { jsonReaderOf } from '../workers/json-reader.js';
import { sharedPool } from './shared-pool.js';
import { updateAndReport } from './update.js';

export interface NamesOptions extends FolderConvertOptions {
  out?: string;
  /** For a list in a file: a heading, number or letter; two for given name and surname. */
  column?: string | string[];
  globs?: string[];
  /** Hits to list for each name. By default all. */
  limit?: number;
  signal?: AbortSignal;
}

export type NamesReport = NamesAnswer & Coverage;

/**
 * Brings the mirror of a folder up to date and reports on a list, as `textmill names` does. The list is its
 * names, or a file that holds them.
 */
export async function findNames(
  folder: string,
  list: string[] | { path: string } | Uint8Array,
  options: NamesOptions = {},
): Promise<NamesReport> {
  const { listOfNames, readList, reportOnNames } = await import('../names/index.js');
  const { out, column = [], globs, limit, signal = new AbortController().signal } = options;
  const request = newRequest('folder', '', checkedOptions(options));
  const nameList = Array.isArray(list)
    ? listOfNames(list)
    : await readList(
        'path' in list ? await bytesOfList(list.path) : Buffer.from(list),
        [column].flat(),
        jsonReaderOf(sharedPool, options, signal),
      );

  const mirror = new Mirror({ root: folder, out });
  try {
    const coverage = await updateAndReport({ mirror, pool: sharedPool }, request, { globs }, signal);
    return {
      ...(await reportOnNames(mirror, { globs }, nameList, { limit, signal })),
      ...coverage.summary(),
    };
  } finally {
    mirror.close();
  }
}

export async function bytesOfList(path: string): Promise<Buffer> {
  try {
    return await readFile(path);
  } catch (error) {
    throw readFailure(`The list "${path}"`, error);
  }
}
