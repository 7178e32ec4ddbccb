import type { Mirror } from '../../mirror/mirror.js';
import type { SearchQuery } from '../query.js';
import { Search } from '../search.js';

/** A full stop matches itself too, so a pattern with only that finds its own text. */
const specialCharacter = /[\\+*?()|[\]{}^$]/;

/** For a search without a hit: what to say if a pattern, such as `Acme (UK) Ltd`, would be found as plain text. */
export async function plainTextHint(
  mirror: Mirror,
  query: SearchQuery,
  signal?: AbortSignal,
): Promise<string | undefined> {
  const patterns = query.patterns.filter((pattern) => specialCharacter.test(pattern));
  if (query.fixedStrings || patterns.length === 0) return undefined;
  const files = await new Search(mirror, { ...query, patterns, fixedStrings: true }, signal).files('with');
  if (files.length === 0) return undefined;
  const documents = files.length === 1 ? '1 document' : `${files.length} documents`;
  const cause = `Nothing matches as a pattern, where ( ) + ? and the like are special, but as plain text it is in ${documents}`;
  return `${cause}. Search again with -F (fixedStrings over HTTP).`;
}
