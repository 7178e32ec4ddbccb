// Makes the folders of a mirror, spelt as their sources' are.
import { existsSync, mkdirSync, readdirSync, renameSync } from 'node:fs';
import { join, posix } from 'node:path';
import { parentOf, privateFolder } from './paths.js';

/**
 * Where letter case does not count, a text for `LETTERS` would go into an old folder `Letters` that some other
 * file keeps alive. ripgrep would then report it under a path that the record does not know.
 */
export class TextFolders {
  private ignoresCase: boolean | undefined;
  /** By the path in small letters. */
  private readonly spellings = new Map<string, string>();

  constructor(private readonly out: string) {}

  make(folder: string): void {
    const location = join(this.out, folder);
    if (!existsSync(location)) mkdirSync(location, { recursive: true });
    this.ignoresCase ??= existsSync(join(this.out, privateFolder.toUpperCase()));
    if (this.ignoresCase) this.respell(folder);
  }

  private respell(folder: string): void {
    if (folder === '') return;
    const parent = parentOf(folder);
    this.respell(parent);
    const key = folder.toLowerCase();
    if (!this.spellings.has(key)) {
      for (const name of readdirSync(join(this.out, parent)))
        this.spellings.set(posix.join(parent, name).toLowerCase(), name);
    }
    const name = posix.basename(folder);
    if ((this.spellings.get(key) ?? name) !== name) {
      // In two steps, because some systems take the two names for the same and do nothing.
      const location = join(this.out, folder);
      renameSync(location, `${location}~`);
      renameSync(`${location}~`, location);
    }
    this.spellings.set(key, name);
  }
}
