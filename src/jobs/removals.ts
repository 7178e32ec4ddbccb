// Text goes when its source is gone, but never because a folder is unreadable or has come up empty.
import { ConversionError } from '../document/errors.js';
import { writeFailure } from '../document/file-errors.js';
import type { Mirror } from '../mirror/mirror.js';
import type { Pacer } from '../mirror/pacer.js';
import { isWithin } from '../mirror/paths.js';
import type { Entry } from '../mirror/record-lines.js';
import type { Listing } from '../mirror/walk.js';
import { failedResult, type FileResult } from './job.js';

/**
 * The folders that look like a lost mount. Below the job's own folder, only one that has been seen
 * as a mount point can be told from a folder that the user has emptied.
 */
export function lostFolders(
  mirror: Mirror,
  folder: string,
  listing: Listing,
  known: Entry[],
): Listing['unreadable'] {
  const filled = new Set(listing.folders.filter(({ isEmpty }) => !isEmpty).map(({ path }) => path));
  const suspects = new Set([folder, ...mirror.record.mounts]);
  return [...suspects]
    .filter((path) => isWithin(folder, path) && !filled.has(path))
    .filter((path) => !listing.unreadable.some((unreadable) => isWithin(unreadable.path, path)))
    .filter((path) => known.some((entry) => isWithin(path, entry.path) && mirror.holdsTextOf(entry)))
    .map((path) => ({ path, error: cameUpEmpty() }));
}

function cameUpEmpty(): ConversionError {
  const cause = 'The folder has come up empty, as a lost mount does, so its text is kept';
  return new ConversionError(
    'unreadable',
    `${cause}. Mount it again; or, if the documents are gone, delete their text.`,
  );
}

export async function removeOrphans(
  mirror: Mirror,
  listing: Listing,
  known: Entry[],
  pacer: Pacer,
): Promise<FileResult[]> {
  const present = new Set(listing.files.map(({ path }) => path));
  const results: FileResult[] = [];
  for (const entry of known) {
    if (present.has(entry.path)) continue;
    if (listing.unreadable.some(({ path }) => isWithin(path, entry.path))) continue;
    try {
      if (mirror.forget(entry)) results.push({ path: entry.path, status: 'removed' });
    } catch (error) {
      results.push(failedResult(entry.path, writeFailure('The mirror', error)));
    }
    if (pacer.isDue()) await pacer.pause();
  }
  return results;
}
