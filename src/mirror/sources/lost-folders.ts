import { ConversionError } from '../../document/errors.js';
import type { Mirror } from '../mirror.js';
import { isWithin } from '../paths.js';
import type { Entry } from '../record/lines.js';
import type { Listing, Unreadable } from './walk.js';

/**
 * The folders that look like a lost mount. Below the job's own folder, only one that has been seen
 * as a mount point can be told from a folder that the user has emptied.
 */
export function lostFolders(mirror: Mirror, folder: string, listing: Listing, known: Entry[]): Unreadable[] {
  if (listing.files[0]?.path === folder) return [];
  const filled = new Set(listing.folders.filter(({ isEmpty }) => !isEmpty).map(({ path }) => path));
  const suspects = new Set([folder, ...mirror.record.mounts]);
  return [...suspects]
    .filter((path) => isWithin(folder, path) && !filled.has(path))
    .filter((path) => !listing.unreadable.some((unreadable) => isWithin(unreadable.path, path)))
    .filter((path) => known.some((entry) => isWithin(path, entry.path) && mirror.holdsTextOf(entry)))
    .map((path) => ({ path, error: cameUpEmpty(), isFolder: true }));
}

function cameUpEmpty(): ConversionError {
  const cause = 'The folder has come up empty, as a lost mount does, so its text is kept';
  return new ConversionError(
    'unreadable',
    `${cause}. Mount it again; or, if the documents are gone, delete their text.`,
  );
}
