import { onTestFinished } from 'vitest';
import { Mirror } from '../../src/mirror/mirror.js';
import { search } from '../../src/search/search.js';
import { temporaryFolder, writeFiles } from '../support/folders.js';

/** A mirror with these texts, by the paths of their sources. An object gives more of the record's entry. */
export function mirrorOf(documents) {
  const mirror = new Mirror({ root: temporaryFolder() });
  onTestFinished(() => mirror.close());
  for (const [path, document] of Object.entries(documents)) {
    const { content, ...fields } = typeof document === 'string' ? { content: document } : document;
    const entry = {
      path,
      at: 1,
      size: 0,
      modifiedMs: 0,
      recipe: '',
      format: path.split('.').at(-1),
      ...fields,
    };
    if (content !== undefined) {
      writeFiles(mirror.out, { [fields.text?.path ?? `${path}.txt`]: content });
      entry.text = { size: Buffer.byteLength(content), modifiedMs: 0, fingerprint: '', ...fields.text };
    }
    mirror.append(entry);
  }
  return mirror;
}

export async function hitsIn(mirror, pattern, options = {}) {
  return (await search(mirror, { patterns: [pattern].flat(), ...options })).hits;
}

export function matchedTexts(hits) {
  return hits.flatMap(({ text, matches }) => matches.map(({ start, end }) => text.slice(start, end)));
}

/** What a pattern marks in one text. */
export async function found(text, pattern, options) {
  return matchedTexts(await hitsIn(mirrorOf({ 'a.pdf': text }), pattern, options));
}
