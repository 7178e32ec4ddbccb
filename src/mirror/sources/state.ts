// Tells whether a source is still the file that an entry was made of.
import { closeSync, openSync, readSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { Fingerprint } from '../../document/fingerprint.js';
import type { Mirror } from '../mirror.js';
import type { Entry } from '../record/lines.js';
import { locationOf, type SourceFile } from './walk.js';

const chunk = Buffer.allocUnsafe(512 * 1024);
const maxBusyMs = 10;
let pausedMs = 0;

/** Counted over all files, since a folder of copies has nothing else to wait for. */
function hasRunLong(): boolean {
  if (performance.now() - pausedMs < maxBusyMs) return false;
  pausedMs = performance.now();
  return true;
}

/** Nothing where the file cannot be read. Other work goes on between its chunks. */
export async function fingerprintOfFile(
  location: string | Buffer,
  signal?: AbortSignal,
): Promise<string | undefined> {
  const fingerprint = new Fingerprint();
  let descriptor: number | undefined;
  try {
    descriptor = openSync(location, 'r');
    for (let length = readSync(descriptor, chunk); length > 0; length = readSync(descriptor, chunk)) {
      fingerprint.add(chunk.subarray(0, length));
      if (hasRunLong()) await setImmediate(undefined, { signal });
    }
    return fingerprint.toString();
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** By size and times alone. Entries of release 0.1.0 have no change time. */
export function looksUnchanged(source: SourceFile, entry: Entry): boolean {
  return hasSameStamp(source, entry) && (entry.changedMs ?? source.changedMs) === source.changedMs;
}

/**
 * For a source that does not look unchanged. A new change time alone may mean other bytes under the old size
 * and date, but more often a restored backup or new permissions, so the bytes decide.
 */
export async function provesUnchanged(
  mirror: Mirror,
  source: SourceFile,
  entry: Entry,
  signal?: AbortSignal,
): Promise<boolean> {
  if (!hasSameStamp(source, entry) || entry.fingerprint === undefined) return false;
  if ((await fingerprintOfFile(locationOf(mirror.root, source), signal)) !== entry.fingerprint) return false;
  try {
    // Dated just after the entry, so that it cannot hide what another writer has made since.
    mirror.append({ ...entry, at: entry.at + 1, changedMs: source.changedMs });
  } catch {
    // The mirror is read-only, and the bytes will be compared again.
  }
  return true;
}

export function hasSameStamp(source: SourceFile, entry: Entry): boolean {
  return entry.size === source.size && entry.modifiedMs === source.modifiedMs;
}
