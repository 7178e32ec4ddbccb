import { createHash } from 'node:crypto';
import { watch, type FSWatcher } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { walk, type Listing, type SourceFile, type WalkRequest } from './walk.js';

/** A file that changed less than this long ago is taken to be still on its way. */
const settleMs = 1200;
const tickMs = 200;
const pollMs = 1000;
/** Events get lost, and some mounts send none, so the folder is looked at this often in any case. */
const fallbackPollMs = 60_000;

export function isSettled(file: SourceFile): boolean {
  return Math.abs(Date.now() - file.modifiedMs) >= settleMs;
}

/**
 * Calls `onChange` at the start and whenever the folder's documents differ from the last call, until
 * the request's signal aborts. Events only say when to look: a listing decides, so polling works the same way.
 * `onChange` returns false to be called again.
 */
export async function watchFolder(
  request: WalkRequest,
  poll: boolean,
  onChange: () => Promise<boolean>,
): Promise<void> {
  const events = new FolderEvents();
  let handled = '';
  try {
    for (;;) {
      const startedMs = Date.now();
      events.hasFired = false;
      const listing = await walk(request);
      // A large or slow folder is walked for at most a third of the time.
      const restMs = Math.max(tickMs, 2 * (Date.now() - startedMs));
      const isFollowed = !poll && events.follow(listing);
      const { digest, isChanging } = summarize(listing);
      if (digest !== handled && (await onChange())) handled = digest;

      const waitMs = isChanging ? 0 : isFollowed && digest === handled ? fallbackPollMs : pollMs;
      const nextLookMs = Date.now() + waitMs;
      await sleep(restMs, undefined, { signal: request.signal });
      while (!events.hasFired && Date.now() < nextLookMs)
        await sleep(tickMs, undefined, { signal: request.signal });
    }
  } catch (error) {
    if (!request.signal?.aborted) throw error;
  } finally {
    events.close();
  }
}

function summarize(listing: Listing): { digest: string; isChanging: boolean } {
  const hash = createHash('sha256');
  let isChanging = false;
  for (const file of listing.files) {
    const settled = isSettled(file);
    hash.update(
      settled ? `${file.path}\0${file.size}\0${file.modifiedMs}\0${file.changedMs}\0` : `${file.path}\0`,
    );
    if (!settled) isChanging = true;
  }
  for (const { path } of listing.unreadable) hash.update(`!${path}\0`);
  return { digest: hash.digest('hex'), isChanging };
}

/** One watch for each folder. A watch for each file, as libraries keep, runs into the system's limit. */
class FolderEvents {
  hasFired = false;
  private readonly watchers = new Map<string, FSWatcher>();

  /** Returns false if some folder cannot be watched. */
  follow(listing: Listing): boolean {
    const present = new Set(listing.folders.map(({ identity }) => identity));
    for (const identity of this.watchers.keys()) {
      if (!present.has(identity)) this.drop(identity);
    }
    try {
      for (const { identity, location } of listing.folders) {
        if (!this.watchers.has(identity)) this.add(identity, location);
      }
    } catch {
      return false;
    }
    return listing.folders.length > 0;
  }

  close(): void {
    for (const identity of this.watchers.keys()) this.drop(identity);
  }

  private add(identity: string, location: string | Buffer): void {
    const watcher = watch(location, () => (this.hasFired = true));
    watcher.on('error', () => {
      this.drop(identity);
      this.hasFired = true;
    });
    this.watchers.set(identity, watcher);
    // Files may have arrived between the listing and the watch.
    this.hasFired = true;
  }

  private drop(identity: string): void {
    this.watchers.get(identity)?.close();
    this.watchers.delete(identity);
  }
}
