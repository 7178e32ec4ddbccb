// Temporary files live in a folder for each owner, so that what a crash leaves can be told from work in progress.
import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readlinkSync, rmSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { systemCodeOf } from '../document/errors.js';
import { fingerprintOf } from '../document/fingerprint.js';

const abandonedAfterMs = 24 * 60 * 60 * 1000;

/** Containers may share a host name and still not see each other's processes. */
function processNamespace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return '';
  }
}

const machinePrefix = `process-${fingerprintOf(hostname() + processNamespace())}-`;
const uniquePrefix = randomBytes(4).toString('hex');
let pathCount = 0;

/** An owner for temporary files that belong to no job, and end with this process. */
export function newProcessOwner(): string {
  return `${machinePrefix}${process.pid}-${randomBytes(4).toString('hex')}`;
}

export class Scratch {
  constructor(private readonly directory: string) {}

  /** `owner` is a job's id, or from `newProcessOwner`. */
  newPath(owner: string): string {
    const folder = join(this.directory, owner);
    if (!statSync(folder, { throwIfNoEntry: false })) mkdirSync(folder, { recursive: true });
    pathCount += 1;
    return join(folder, `${uniquePrefix}-${pathCount}`);
  }

  remove(owner: string): void {
    try {
      rmSync(join(this.directory, owner), { recursive: true, force: true });
    } catch {
      // A worker is still writing there; `sweep` gets it later.
    }
  }

  /** Removes the folders of dead processes of this machine, and any that has lain untouched for a day. */
  sweep(): void {
    if (!statSync(this.directory, { throwIfNoEntry: false })) return;
    for (const owner of readdirSync(this.directory)) {
      const modifiedMs = statSync(join(this.directory, owner), { throwIfNoEntry: false })?.mtimeMs ?? 0;
      if (isDeadProcess(owner) || Date.now() - modifiedMs > abandonedAfterMs) this.remove(owner);
    }
  }
}

function isDeadProcess(owner: string): boolean {
  if (!owner.startsWith(machinePrefix)) return false;
  try {
    return !process.kill(parseInt(owner.slice(machinePrefix.length)), 0);
  } catch (error) {
    return systemCodeOf(error) === 'ESRCH';
  }
}
