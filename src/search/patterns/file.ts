import { RequestError } from '../../document/errors.js';
import type { Mirror } from '../../mirror/mirror.js';
import { readingsOf } from './encodings.js';
import type { SearchQuery } from '../query.js';
import { checkQuery } from '../search.js';

export interface ListedPattern {
  pattern: string;
  /** Such as `Line 3 of "names.txt"`. */
  place: string;
}

/**
 * The patterns of a file with one on each line, in each code page that it may be in. Blank lines, which would
 * match everything, are left out.
 */
export function patternsIn(bytes: Buffer, fileName: string): ListedPattern[] {
  const places = new Map<string, string>();
  for (const text of readingsOf(bytes)) {
    for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
      if (line.trim() !== '' && !places.has(line)) places.set(line, `Line ${index + 1} of "${fileName}"`);
    }
  }
  if (places.size === 0) {
    const message = `The list "${fileName}" is empty, so nothing would be found. Put a pattern on each line.`;
    throw new RequestError('bad_request', message);
  }
  return Array.from(places, ([pattern, place]) => ({ pattern, place }));
}

/** Rejects for the first pattern that is not valid, and says where it stands. */
export async function checkListedPatterns(
  mirror: Mirror,
  query: SearchQuery,
  listed: ListedPattern[],
): Promise<void> {
  const [first] = listed;
  if (!first || query.fixedStrings) return;
  try {
    await checkQuery(mirror, { patterns: listed.map(({ pattern }) => pattern) });
  } catch (error) {
    if (!(error instanceof RequestError) || error.code !== 'bad_pattern') throw error;
    if (listed.length === 1)
      throw new RequestError(error.code, `${first.place}, "${first.pattern}": ${error.message}`);
    // ripgrep does not say which it is.
    const half = Math.ceil(listed.length / 2);
    await checkListedPatterns(mirror, query, listed.slice(0, half));
    await checkListedPatterns(mirror, query, listed.slice(half));
  }
}
