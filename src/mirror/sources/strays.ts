// Finds the files that people keep inside a mirror. They are never read, so a search must name them.
import { lstatSync, readdirSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { isLitterFile, isLitterFolder } from '../../document/litter.js';
import type { Mirror } from '../mirror.js';
import type { Pacer } from './pacer.js';
import { privateFolder } from '../paths.js';
import { MirrorRecord } from '../record/record.js';
import { trueKindOf } from './walk.js';

/** `folder` is a mirror under the root, ours or another. The paths are from the root. */
export async function straysIn(mirror: Mirror, folder: string, pacer: Pacer): Promise<string[]> {
  const directory = join(mirror.root, folder);
  const record =
    directory === mirror.out ? mirror.record : new MirrorRecord(join(directory, privateFolder, 'record'));
  const candidates: string[] = [];
  const strays: string[] = [];
  const waiting = [''];
  try {
    record.refresh();
    for (let prefix = waiting.pop(); prefix !== undefined; prefix = waiting.pop()) {
      const entries = entriesOf(join(directory, prefix));
      if (prefix !== '' && entries.some(({ name }) => name === privateFolder)) {
        strays.push(...(await straysIn(mirror, `${folder}/${prefix.slice(0, -1)}`, pacer)));
        continue;
      }
      for (const entry of entries) {
        const { name } = entry;
        const path = prefix + name;
        if (!trueKindOf(entry, () => join(directory, path)).isDirectory()) {
          if (!record.sourceOfText(path) && !isLitterFile(name)) candidates.push(path);
        } else if (name !== privateFolder && !isLitterFolder(name) && join(directory, path) !== mirror.data) {
          waiting.push(`${path}/`);
        }
        if (pacer.isDue()) await pacer.pause();
      }
    }
    // A job may have written or removed texts meanwhile.
    record.refresh();
  } catch (error) {
    if (record === mirror.record) throw error;
    // Without its record, nothing says which of another mirror's files are texts.
    return [folder];
  }
  const isStray = (path: string): boolean => !record.sourceOfText(path) && hasContent(join(directory, path));
  return strays.concat(candidates.filter(isStray).map((path) => `${folder}/${path}`));
}

function entriesOf(directory: string): Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true });
  } catch {
    // It has just gone; or it is closed, and then its texts are reported as missing.
    return [];
  }
}

function hasContent(location: string): boolean {
  try {
    // A name that is not UTF-8 cannot be looked up again.
    return location.includes('\ufffd') || lstatSync(location).size > 0;
  } catch {
    return false;
  }
}
