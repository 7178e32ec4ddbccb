// Which files a job looks at.
import { documentExtensions } from '../workers/readers.js';
import type { Mirror } from '../mirror/mirror.js';
import type { WalkRequest } from '../mirror/walk.js';
import type { JobRequest } from './job.js';

/** Word's lock files and macOS's resource forks are named like documents. */
const companionPrefixes = ['~$', '._'];

/** Empty for `README`, `.profile` and `Letter to Dr. Meyer`. */
export function extensionOf(path: string): string {
  const dot = path.lastIndexOf('.');
  if (dot <= path.lastIndexOf('/') + 1) return '';
  const extension = path.slice(dot).toLowerCase();
  return extension.includes(' ') ? '' : extension;
}

export function isNamedAsDocument(path: string): boolean {
  return documentExtensions.has(extensionOf(path));
}

/** An upload lies in the data folder, at the path that its text has in the mirror. */
export function sourceRootOf(mirror: Mirror, { kind }: Pick<JobRequest, 'kind'>): string {
  return kind === 'upload' ? mirror.data : mirror.root;
}

export function walkRequestOf(
  mirror: Mirror,
  job: Pick<JobRequest, 'kind' | 'folder'>,
  signal?: AbortSignal,
): WalkRequest {
  function isWanted(name: string): boolean {
    if (companionPrefixes.some((prefix) => name.startsWith(prefix))) return false;
    // What was uploaded was meant, and clients often make the name up.
    if (job.kind === 'upload') return true;
    const extension = extensionOf(name);
    return extension === '' || documentExtensions.has(extension);
  }
  return {
    root: sourceRootOf(mirror, job),
    folder: job.folder,
    excluded: [mirror.out, mirror.data],
    isWanted,
    signal,
  };
}
