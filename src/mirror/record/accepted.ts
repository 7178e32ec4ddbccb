// The gaps that someone has checked. They are the user's own work, so no conversion ever writes here.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fingerprintOf } from '../../document/fingerprint.js';
import { placeFailure, type Mirror } from '../mirror.js';
import { privateFolder } from '../paths.js';
import { newProcessOwner } from '../scratch.js';

const version = 1;

export interface Acceptance {
  part: string | null;
  reason: string;
  note: string;
  /** ISO 8601 in UTC. */
  at: string;
}

/** What was accepted of one source. */
export interface AcceptedSource {
  path: string;
  /** Stands for the source's content at that time. */
  state: string;
  gaps: Acceptance[];
}

function folderOf(mirror: Mirror): string {
  return join(mirror.out, privateFolder, 'accepted');
}

/** By path. Where a file cannot be read, its gaps are open again, which errs on the safe side. */
export function acceptedSourcesOf(mirror: Mirror): Map<string, AcceptedSource> {
  const folder = folderOf(mirror);
  const sources = new Map<string, AcceptedSource>();
  for (const name of orNothing(() => readdirSync(folder)) ?? []) {
    const stored = orNothing(
      () => JSON.parse(readFileSync(join(folder, name), 'utf8')) as AcceptedSource & { version: number },
    );
    if (stored?.version === version) sources.set(stored.path, stored);
  }
  return sources;
}

/** Replaces what was accepted of the source. */
export function storeAccepted(mirror: Mirror, { path, state, gaps }: AcceptedSource): void {
  const target = join(folderOf(mirror), `${fingerprintOf(path)}.json`);
  const owner = newProcessOwner();
  try {
    if (gaps.length === 0) return rmSync(target, { force: true });
    const temporaryPath = mirror.scratch.newPath(owner);
    writeFileSync(temporaryPath, JSON.stringify({ version, path, state, gaps }), { flush: true });
    mkdirSync(folderOf(mirror), { recursive: true });
    renameSync(temporaryPath, target);
  } catch (error) {
    throw placeFailure('The note', error, '--out');
  } finally {
    mirror.scratch.remove(owner);
  }
}

function orNothing<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
