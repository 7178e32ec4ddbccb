// An upload's text is kept until its job expires. Its files go when the job ends, unless originals are served.
import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RequestError } from '../document/errors.js';
import { writeFailure } from '../document/file-errors.js';
import { limits } from '../document/limits.js';
import type { Mirror } from '../mirror/mirror.js';
import { Pacer } from '../mirror/sources/pacer.js';
import { isUploadPath, isWithin, uploadsFolder } from '../mirror/paths.js';
import { walk } from '../mirror/sources/walk.js';
import { isJobId } from './job.js';
import type { JobQueue } from './queue.js';
import { walkRequestOf } from './sources.js';

export function uploadFolderOf(id: string): string {
  return `${uploadsFolder}/${id}`;
}

/** Gives each file of an upload an entry, so that a search can name those that its job never came to. */
export async function recordUpload(mirror: Mirror, id: string): Promise<void> {
  const { files } = await walk(walkRequestOf(mirror, { kind: 'upload', folder: uploadFolderOf(id) }));
  const at = Date.now();
  try {
    mirror.requireOwnForm();
    for (const { path, size, modifiedMs } of files) mirror.append({ path, at, size, modifiedMs, recipe: '' });
  } catch (error) {
    throw error instanceof RequestError ? error : writeFailure('The upload', error);
  }
}

/** The mark is a file, because the process that ends the job may be a worker with other flags. */
export function keepOriginals(mirror: Mirror, id: string): void {
  try {
    writeFileSync(keepMarkOf(mirror, id), '');
  } catch (error) {
    throw writeFailure('The upload', error);
  }
}

function keepMarkOf(mirror: Mirror, id: string): string {
  return join(mirror.data, `${uploadFolderOf(id)}.keep`);
}

export function removeUpload(mirror: Mirror, id: string): void {
  removeFiles(mirror, id);
  const { entries } = mirror.record.refresh();
  for (const entry of entries.values((path) => isWithin(uploadFolderOf(id), path))) mirror.forget(entry);
}

/** For an upload that did not become a job. */
export function withdrawUpload(mirror: Mirror, id: string): void {
  try {
    removeUpload(mirror, id);
  } catch {
    // The disk is full. The entries expire as those of any upload do.
  }
}

/** Removes all that a job needed only while it ran. */
export function clearUpAfter(mirror: Mirror, id: string): void {
  for (const { scratch } of mirror.inEveryForm()) scratch.remove(id);
  if (!existsSync(keepMarkOf(mirror, id)))
    rmSync(join(mirror.data, uploadFolderOf(id)), { recursive: true, force: true });
}

function removeFiles(mirror: Mirror, id: string): void {
  rmSync(keepMarkOf(mirror, id), { force: true });
  clearUpAfter(mirror, id);
}

export async function expireUploads(mirror: Mirror, queue: JobQueue): Promise<void> {
  const cutoffMs = Date.now() - limits.jobRetentionSeconds * 1000;
  const entries = [...mirror.record.refresh().entries.values(isUploadPath)];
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
  for (const id of expired) removeFiles(mirror, id);
}

/** The age guards an upload whose job is being submitted at this moment. */
function idsIn(directory: string, cutoffMs: number): string[] {
  const folder = join(directory, uploadsFolder);
  if (!existsSync(folder)) return [];
  const modifiedMs = (id: string): number =>
    statSync(join(folder, id), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  return readdirSync(folder).filter((id) => isJobId(id) && modifiedMs(id) < cutoffMs);
}
