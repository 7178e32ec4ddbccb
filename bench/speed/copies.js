// Folders of copies. textmill reuses what it has read before, so no two copies are alike, nor are their pictures.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { newFolder } from '../support/processes.js';
import { withOtherPictures } from './pictures.js';

/** Four bytes that no reader looks at: the date of a ZIP's first entry, a compound file's transaction count. */
const unreadFields = new Map([
  ['PK\x03\x04', 10],
  ['\xd0\xcf\x11\xe0', 52],
]);

/** Other formats end in white space, which spells the number. */
function marked(bytes, number) {
  const offset = unreadFields.get(bytes.toString('latin1', 0, 4));
  if (offset === undefined || bytes.length < offset + 4) {
    const spaces = number.toString(2).replaceAll('0', '\r').replaceAll('1', '\n');
    return Buffer.concat([bytes, Buffer.from(spaces)]);
  }
  bytes.writeUInt32LE(number, offset);
  return bytes;
}

/** The largest first. */
export function namesIn(folder, pattern) {
  const sizeOf = (name) => statSync(join(folder, name)).size;
  const names = readdirSync(folder, { recursive: true }).filter((name) => pattern.test(name));
  return names.sort((a, b) => sizeOf(b) - sizeOf(a));
}

/** A new folder with `count` copies of each of these files. */
export async function copiesOf(source, names, count = 1) {
  const folder = newFolder();
  const files = [];
  for (const name of names) {
    for (let copy = 0; copy < count; copy++) {
      const file = join(folder, `${files.length}-${basename(name)}`);
      const original = readFileSync(join(source, name));
      const bytes = copy === 0 ? original : await withOtherPictures(original, copy);
      writeFileSync(file, marked(bytes, files.length));
      files.push(file);
    }
  }
  return { folder, files };
}
