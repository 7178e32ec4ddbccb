// The folders and files that `grep` is given.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { RequestError } from '../../document/errors.js';
import { Mirror } from '../../mirror/mirror.js';
import { realFolderOf, realPathOf } from '../../mirror/paths.js';
import { isFile } from '../../mirror/sources/walk.js';
import { expandWildcards } from '../converting/wildcards.js';

export interface Target {
  mirror: Mirror;
  /** A mirror path: the root, or the one file. */
  folder: string;
  /** A mirror path as it is printed. */
  shownPath(path: string): string;
}

export class Targets {
  readonly all: Target[] = [];
  private readonly operands: string[];
  /** Holds the texts of single files, which get no mirror beside them. */
  private temporaryFolder: string | undefined;

  constructor(
    operands: string[],
    private readonly out: string | undefined,
  ) {
    this.operands = [...new Set(operands.length > 0 ? operands.flatMap(expandWildcards) : ['.'])];
  }

  /** For `textmill status`; nothing where it could not show the same. */
  get statusOperands(): string[] | undefined {
    const [folder = '.', ...others] = this.operands;
    if (others.length > 0 || this.temporaryFolder) return undefined;
    return [...(folder === '.' ? [] : [folder]), ...(this.out === undefined ? [] : ['--out', this.out])];
  }

  open(): void {
    const folders = this.operands.filter((operand) => !isFile(operand));
    // All are checked first, so that a slip leaves no mirror behind.
    for (const folder of folders) realFolderOf(folder);
    if (folders.length > 1 && this.out !== undefined) {
      const message = 'Each folder has a mirror of its own, so --out goes with one folder only.';
      throw new RequestError('bad_request', message);
    }
    for (const operand of this.operands)
      this.all.push(folders.includes(operand) ? this.openFolder(operand) : this.openFile(operand));
  }

  close(): void {
    for (const { mirror } of this.all) mirror.close();
    if (this.temporaryFolder) rmSync(this.temporaryFolder, { recursive: true, force: true });
  }

  private openFolder(operand: string): Target {
    const prefix = this.operands.length === 1 ? '' : `${operand.replace(/[\\/]+$/, '')}/`;
    const mirror = new Mirror({ root: operand, out: this.out });
    return { mirror, folder: '', shownPath: (path) => prefix + path };
  }

  private openFile(operand: string): Target {
    this.temporaryFolder ??= mkdtempSync(join(tmpdir(), 'textmill-'));
    const location = realPathOf(operand);
    const mirror = new Mirror({
      root: dirname(location),
      out: join(this.temporaryFolder, `${this.all.length}`),
    });
    return { mirror, folder: basename(location), shownPath: () => operand };
  }
}
