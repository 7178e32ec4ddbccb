// An upload's files are kept until its job ends, and their text until the job expires.
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { limits } from '../document/limits.js';
import type { Mirror } from '../mirror/mirror.js';
import { Pacer } from '../mirror/pacer.js';
import { isUploadPath, uploadsFolder } from '../mirror/paths.js';
import { isJobId } from './job.js';
import type { JobQueue } from './queue.js';

export function uploadFolderOf(id: string): string {
  return `${uploadsFolder}/${id}`;
}

/** Removes all that a job needed only while it ran. */
export function clearUpAfter(mirror: Mirror, id: string): void {
  mirror.scratch.remove(id);
  rmSync(join(mirror.data, uploadFolderOf(id)), { recursive: true, force: true });
}

export async function expireUploads(mirror: Mirror, queue: JobQueue): Promise<void> {
  const cutoffMs = Date.now() - limits.jobRetentionSeconds * 1000;
  const entries = [...mirror.record.refresh().entries.values()].filter(({ path }) => isUploadPath(path));
  const idOf = (path: string): string => path.split('/')[1] ?? '';
  const withOldText = entries.filter(({ at }) => at < cutoffMs).map(({ path }) => idOf(path));
  const expired = new Set<string>();
  for (const id of new Set([...withOldText, ...idsIn(mirror.data, cutoffMs)])) {
    if (!(await queue.get(id))) expired.add(id);
  }

  const pacer = new Pacer();
  for (const entry of entries) {
    if (expired.has(idOf(entry.path))) mirror.forget(entry);
    if (pacer.isDue()) await pacer.pause();
  }
  for (const id of expired) clearUpAfter(mirror, id);
}

/** The age guards an upload whose job is being submitted at this moment. */
function idsIn(directory: string, cutoffMs: number): string[] {
  const folder = join(directory, uploadsFolder);
  if (!existsSync(folder)) return [];
  const modifiedMs = (id: string): number =>
    statSync(join(folder, id), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  return readdirSync(folder).filter((id) => isJobId(id) && modifiedMs(id) < cutoffMs);
}
