// Paths in the mirror are relative to the root and use `/` on every system. The root itself is ''.
import { realpathSync, statSync } from 'node:fs';
import { isAbsolute, posix, relative, resolve, sep } from 'node:path';
import { RequestError, systemCodeOf } from '../document/errors.js';
import { readFailure } from '../document/file-errors.js';
import { fingerprintOf } from '../document/fingerprint.js';
import type { RememberedOptions } from '../document/options.js';
import { extensionByForm, type MirrorForm } from './forms.js';
import { namedGroupOf } from './sources/names.js';
import { extensionOf } from '../document/formats.js';

/** In the mirror: the record, temporary files and, by default, the data folder. Never searched or served. */
export const privateFolder = '.textmill';
export const uploadsFolder = '_uploads';

const maxNameBytes = 255;
const uploadPattern = /^_uploads\/[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}(\/|$)/;

export function isUploadPath(path: string): boolean {
  return uploadPattern.test(path);
}

/** Whether `path` is `folder` or lies in it. */
export function isWithin(folder: string, path: string): boolean {
  return (
    folder === '' ||
    (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/'))
  );
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

/** The same for absolute paths of this system. */
export function isInsideDirectory(directory: string, path: string): boolean {
  const way = relative(directory, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

export function textPathOf(
  sourcePath: string,
  naming: RememberedOptions['naming'],
  form: MirrorForm,
): string {
  // These alone had texts in release 0.1.0, and `a.xlsx` must not take `a.txt` from `a.pdf`.
  const losesExtension =
    naming === 'replace' && (namedGroupOf(sourcePath) === 'documents' || extensionOf(sourcePath) === '');
  const stem = losesExtension
    ? sourcePath.slice(0, sourcePath.length - posix.extname(sourcePath).length)
    : sourcePath;
  const textPath = `${stem}.${extensionByForm[form]}`;
  // A UTF-16 unit takes three bytes at most.
  if (textPath.length * 3 <= maxNameBytes) return textPath;
  const name = posix.basename(textPath);
  return Buffer.byteLength(name) <= maxNameBytes
    ? textPath
    : posix.join(parentOf(textPath), shortenedName(name));
}

/** Cuts a name to what file systems take. A fingerprint keeps names with the same start apart. */
export function shortenedName(name: string, maxBytes = maxNameBytes): string {
  const ending = `~${fingerprintOf(name)}${posix.extname(name).slice(0, 10)}`;
  const room = new Uint8Array(maxBytes - Buffer.byteLength(ending));
  const { read } = new TextEncoder().encodeInto(name, room);
  return name.slice(0, read) + ending;
}

/** A user's spelling of a path under the root, such as `.\reports\` or an absolute one, as a mirror path. */
export function mirrorPathOf(root: string, spelling: string): string {
  if (spelling.includes('\0')) throw new RequestError('bad_request', 'A path cannot hold a NUL character.');
  const absolute = resolve(root, spelling);
  if (!isInsideDirectory(root, absolute)) throw outsideRoot(spelling);
  return relative(root, absolute).split(sep).join('/');
}

/** As `mirrorPathOf`, for a folder that must exist, and lie inside the root once links are resolved. */
export function existingFolderOf(root: string, spelling: string): string {
  const literal = mirrorPathOf(root, spelling);
  const exists = literal === '' || statSync(resolve(root, literal), { throwIfNoEntry: false }) !== undefined;
  // Windows users write backslashes, whatever the server runs on.
  const folder = exists ? literal : mirrorPathOf(root, spelling.replaceAll('\\', '/'));
  const realPath = realFolderOf(resolve(root, folder), spelling);
  if (!isInsideDirectory(root, realPath)) throw outsideRoot(spelling);
  return relative(root, realPath).split(sep).join('/');
}

/** Without links. Windows cannot answer for some virtual drives, such as RAM disks, so there Node finds out itself. */
export function realPathOf(path: string | Buffer): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (systemCodeOf(error) !== 'EISDIR') throw error;
    return realpathSync(path);
  }
}

/** The absolute path of a folder that must exist, without links. */
export function realFolderOf(path: string, spelling: string = path): string {
  try {
    const realPath = realPathOf(path);
    if (statSync(realPath).isDirectory()) return realPath;
  } catch (error) {
    if (systemCodeOf(error) !== 'ENOENT') {
      throw new RequestError('bad_request', readFailure(`The folder "${spelling}"`, error).message);
    }
    throw new RequestError(
      'not_found',
      `There is no folder "${spelling}". Check its spelling, and that it is mounted.`,
    );
  }
  throw new RequestError('bad_request', `"${spelling}" is a file. Name the folder that holds it.`);
}

function outsideRoot(spelling: string): RequestError {
  return new RequestError(
    'outside_root',
    `"${spelling}" lies outside the root. Give a path inside it, such as "reports".`,
  );
}
