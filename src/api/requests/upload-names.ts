import { posix } from 'node:path';
import { privateFolder, shortenedName } from '../../mirror/paths.js';

const maxPathBytes = 1000;
/** Leaves room for a number and `.txt`. */
const maxNameBytes = 240;
const forbidden = process.platform === 'win32' ? /[\0-\x1f\x7f<>:"|?*]|[. ]$/g : /[\0-\x1f\x7f]/g;
const windowsDevices = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** Gives each file of an upload a path of its own inside the upload's folder, whatever its sender called it. */
export class UploadNames {
  /** In lower case, because some file systems ignore case. */
  private readonly files = new Set<string>();
  private readonly folders = new Set<string>();
  private readonly lastNumbers = new Map<string, number>();

  get count(): number {
    return this.files.size;
  }

  claim(givenName: string): string {
    const segments = safeSegments(givenName);
    const name = segments.pop() ?? 'document';
    let folder = '';
    for (const segment of segments) {
      folder = posix.join(folder, segment);
      while (this.files.has(folder.toLowerCase())) folder += '_';
      this.folders.add(folder.toLowerCase());
    }
    const path = this.freePath(posix.join(folder, name));
    this.files.add(path.toLowerCase());
    return path;
  }

  private freePath(wanted: string): string {
    const { dir, name, ext } = posix.parse(wanted);
    let number = this.lastNumbers.get(wanted.toLowerCase()) ?? 1;
    let path = wanted;
    while (this.files.has(path.toLowerCase()) || this.folders.has(path.toLowerCase())) {
      number += 1;
      path = posix.join(dir, `${name} (${number})${ext}`);
    }
    this.lastNumbers.set(wanted.toLowerCase(), number);
    return path;
  }
}

function safeSegments(givenName: string): string[] {
  const segments = givenName
    .replace(/^[a-z]:(?=[\\/])/i, '')
    .split(/[\\/]/)
    .filter((segment) => !['', '.', '..'].includes(segment))
    .map(safeSegment);
  return Buffer.byteLength(segments.join('/')) > maxPathBytes ? segments.slice(-1) : segments;
}

function safeSegment(segment: string): string {
  // By way of UTF-8, which turns half a surrogate pair into what the disk will have.
  const name = Buffer.from(segment).toString().normalize('NFC').replace(forbidden, '_');
  if (name.toLowerCase() === privateFolder || (process.platform === 'win32' && windowsDevices.test(name)))
    return `_${name}`;
  return Buffer.byteLength(name) > maxNameBytes ? shortenedName(name, maxNameBytes) : name;
}
