import { join } from 'node:path';
import type { Mirror } from './mirror.js';
import { isInsideDirectory, privateFolder, realPathOf } from './paths.js';
import { textPathIn, type Entry } from './record/lines.js';

/** For handing a text out. None where it is gone, or a link has been put in its place that leaves the mirror. */
export function locationOfText(mirror: Mirror, entry: Entry): string | undefined {
  if (!entry.text) return undefined;
  try {
    const location = realPathOf(mirror.locate(textPathIn(entry)));
    const isPrivate = isInsideDirectory(join(mirror.out, privateFolder), location);
    return isInsideDirectory(mirror.out, location) && !isPrivate ? location : undefined;
  } catch {
    return undefined;
  }
}
