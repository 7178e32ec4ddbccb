// Work that lasts just as long as a test needs, on any machine, and costs nothing meanwhile.
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { rtf, temporaryFolder } from './folders.js';
import { eventually } from './processes.js';

const preload = new URL('hold-child.js', import.meta.url);

/** Each child that starts from now on, under whatever process, stops in a file named `held.rtf` until `release`. */
export function holdReading() {
  const folder = temporaryFolder({ hold: '' });
  mkdirSync(join(folder, 'children'));
  vi.stubEnv('HOLD_FOLDER', folder).stubEnv('NODE_OPTIONS', `--import ${preload}`);
  const seen = new Set();
  return {
    /** Waits until one more child is held, and gives its process id. */
    nextChild: () =>
      eventually(() => {
        const id = readdirSync(join(folder, 'children')).find((id) => !seen.has(id));
        expect(id, 'a held child').toBeDefined();
        seen.add(id);
        return Number(id);
      }),
    release: () => rmSync(join(folder, 'hold')),
  };
}

/** The same, where a child is about to decode its first picture. */
export function holdPictures() {
  vi.stubEnv('HOLD_PICTURES', '1');
  return holdReading();
}

/** Forty documents with `held.rtf` halfway through them, as `{ files, texts }`. */
export function folderWithHold() {
  const count = 40;
  const files = {};
  const texts = {};
  for (let number = 0; number < count; number++) {
    const path = `large/${number % 7}/${number === count / 2 ? 'held' : number}.rtf`;
    // The largest file is converted first. Empty groups give no text.
    files[path] = rtf(`${'{}'.repeat(count - number)}Page ${number}`);
    texts[`${path}.txt`] = `Page ${number}\n`;
  }
  return { files, texts };
}
