// Which files count as documents, once their links are resolved. A link may have taken a listed file's place.
import { join, relative, sep } from 'node:path';
import { isLitter } from '../../document/litter.js';
import type { Mirror } from '../mirror.js';
import { isInsideDirectory, parentOf, uploadsFolder } from '../paths.js';
import { mirrorAround } from './walk.js';

/** `realPath` is that of the file which was opened at `location`. */
export function isAmongDocuments(
  { root, out, data }: Mirror,
  isUpload: boolean,
  location: string | Buffer,
  realPath: string | undefined,
): boolean {
  if (realPath === undefined) return false;
  if (realPath === location.toString()) return true;
  if (isUpload) return isInsideDirectory(join(data, uploadsFolder), realPath);

  const isInOwn = (own: string): boolean => isInsideDirectory(own, realPath) && !isInsideDirectory(own, root);
  if (!isInsideDirectory(root, realPath) || [out, data].some(isInOwn)) return false;
  const path = relative(root, realPath).split(sep).join('/');
  return !isLitter(path) && mirrorAround(root, parentOf(path)) === undefined;
}
