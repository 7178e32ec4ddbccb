// Where a job's files are.
import type { Mirror } from '../mirror/mirror.js';
import type { WalkRequest } from '../mirror/sources/walk.js';
import type { JobRequest } from './job.js';

/** An upload lies in the data folder, at the path that its text has in the mirror. */
export function sourceRootOf(mirror: Mirror, { kind }: Pick<JobRequest, 'kind'>): string {
  return kind === 'upload' ? mirror.data : mirror.root;
}

export function walkRequestOf(
  mirror: Mirror,
  job: Pick<JobRequest, 'kind' | 'folder'>,
  signal?: AbortSignal,
): WalkRequest {
  return { root: sourceRootOf(mirror, job), folder: job.folder, out: mirror.out, data: mirror.data, signal };
}
