import { renameSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemCodeOf } from '../document/errors.js';

/** Five seconds in all. */
const pausesMs = [10, 20, 40, 80, 150, 300, 600, 1200, 2600];
const passingCodes = process.platform === 'win32' ? ['EPERM', 'EBUSY', 'EACCES'] : ['EPERM', 'EBUSY'];

/**
 * A virus scanner or an indexer holds a new file for a moment, and Windows then refuses to rename or replace it.
 * graceful-fs does not help: it gives up at once where the target exists.
 */
export async function renamePatiently(from: string, to: string): Promise<void> {
  for (const pauseMs of pausesMs) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (!passingCodes.includes(systemCodeOf(error) ?? '')) throw error;
    }
    await sleep(pauseMs);
  }
  renameSync(from, to);
}
