// Text goes when its source is gone, but never because a folder is unreadable or has come up empty.
import { writeFailure } from '../document/file-errors.js';
import type { Mirror } from '../mirror/mirror.js';
import type { Pacer } from '../mirror/sources/pacer.js';
import { isWithin } from '../mirror/paths.js';
import type { Entry } from '../mirror/record/lines.js';
import type { Listing } from '../mirror/sources/walk.js';
import { failedResult, type FileResult } from './job.js';

/** `unlisted` are the entries whose sources the listing lacks. */
export function orphansAmong(unlisted: Iterable<Entry>, { unreadable }: Listing): Entry[] {
  return [...unlisted].filter((entry) => !unreadable.some(({ path }) => isWithin(path, entry.path)));
}

export async function removeOrphans(mirror: Mirror, orphans: Entry[], pacer: Pacer): Promise<FileResult[]> {
  const results: FileResult[] = [];
  for (const entry of orphans) {
    try {
      if (mirror.forget(entry)) results.push({ path: entry.path, status: 'removed' });
    } catch (error) {
      results.push(failedResult(entry.path, writeFailure('The mirror', error)));
    }
    if (pacer.isDue()) await pacer.pause();
  }
  return results;
}
