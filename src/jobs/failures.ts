import type { ConversionError, ErrorCode } from '../document/errors.js';
import type { Mirror } from '../mirror/mirror.js';
import { timeAfter, type Entry } from '../mirror/record/lines.js';
import type { SourceFile } from '../mirror/sources/walk.js';
import { failedResult, type FileResult } from './job.js';

/** These lie in the document itself, so trying again is of no use until it or the recipe changes. */
export const lastingFailures: ReadonlySet<ErrorCode> = new Set([
  'unsupported_format',
  'too_large',
  'encrypted',
  'corrupt',
]);

/** The old text stays and the next run tries again. It is recorded so that a search can tell of it. */
export function recordPassingFailure(
  mirror: Mirror,
  { path, size, modifiedMs }: Pick<SourceFile, 'path' | 'size' | 'modifiedMs'>,
  previous: Entry | undefined,
  { code, message }: ConversionError,
): FileResult {
  const failure = { code, message };
  const isKnown = previous?.failure?.message === message && previous.modifiedMs === modifiedMs;
  try {
    const { text, earlier, format, hasDetails, hasRunningLines, hasOcrLines } = previous ?? {};
    const kept = { format, text, earlier, hasDetails, hasRunningLines, hasOcrLines };
    const at = timeAfter(previous);
    if (!isKnown) mirror.append({ path, at, size, modifiedMs, recipe: '', ...kept, failure });
  } catch {
    // The disk is full. The job still reports the failure.
  }
  return failedResult(path, failure);
}
