import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import { onTestFinished } from 'vitest';

/** A new folder that is removed after the test, with `files` in it: `{ 'sub/a.rtf': bytes }`. */
export function temporaryFolder(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'textmill-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  writeFiles(folder, files);
  return folder;
}

let clockSeconds = 1_700_000_000;

/** Each file gets a time of its own in the past, so that it is not taken to be still on its way. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    clockSeconds += 1;
    utimesSync(path, clockSeconds, clockSeconds);
  }
}

/** The paths of all files under a folder, sorted. */
export function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  return entries
    .map((entry) => relative(folder, join(entry.path ?? entry.parentPath, entry.name)).replaceAll(sep, '/'))
    .sort();
}

/** All of a mirror but its private folder, as `{ path: text }`. */
export function textsIn(mirror) {
  const paths = filesIn(mirror).filter((path) => !path.startsWith('.textmill/'));
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(mirror, path), 'utf8')]));
}

/** The smallest document: an RTF file with one paragraph of ASCII text. */
export function rtf(text) {
  return `{\\rtf1\\ansi ${text}\\par}`;
}
