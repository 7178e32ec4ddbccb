// Hits by document, as a search and a person both give them.
import { numberIn, switches, type View } from '../address.js';
import type { Coverage, Hit, SearchAnswer } from '../answers.js';
import { globOf, requestJson } from '../server.js';

export interface FoundDocument {
  path: string;
  count: number;
  /** The first of them, at least as many as the view shows. */
  hits: Hit[];
}

export interface Findings {
  coverage: Coverage;
  documents: FoundDocument[];
  /** The first `count` hits of a document, or more. */
  hitsOf(found: FoundDocument, count: number, signal: AbortSignal): Promise<Hit[]>;
}

export const documentsAtOnce = 20;
export const hitsAtOnce = 100;
const hitsBeforeFold = 4;
/** The server's limit for one answer. */
export const maxAtOnce = 10_000;

export function hitCountOf(documents: FoundDocument[]): number {
  return documents.reduce((sum, { count }) => sum + count, 0);
}

/** How many hits are shown of the documents that were unfolded, by their paths. */
export function unfoldedIn({ unfolded }: View): URLSearchParams {
  return new URLSearchParams(unfolded);
}

export function shownHitCount(view: View, { path, count }: FoundDocument): number {
  const wanted = numberIn(unfoldedIn(view).get(path) ?? '', hitsBeforeFold);
  // A button for one more hit would take the room of that hit.
  return count <= wanted + 1 ? count : wanted;
}

export function byDocument(hits: Hit[]): FoundDocument[] {
  const documents = new Map<string, FoundDocument>();
  for (const hit of hits) {
    const found = documents.get(hit.path) ?? { path: hit.path, count: 0, hits: [] };
    found.count = found.hits.push(hit);
    documents.set(hit.path, found);
  }
  return [...documents.values()];
}

export function searchRequestOf(view: View): object {
  const { q = '', job } = view;
  const [matchCase, wholeWords, exact, regex] = switches.map((field) => view[field] !== undefined);
  // A phone's keyboard adds a space after each word.
  const pattern = exact || regex ? q : q.trim();
  return { q: [pattern], job, ignoreCase: !matchCase, wholeWords, exact, fixedStrings: !regex };
}

/** Counts first, so that the hits of one long document do not hide the others. */
export async function search(view: View, signal: AbortSignal): Promise<Findings & { searched: number }> {
  const request = searchRequestOf(view);
  const answer = await listFiles({ ...request, files: 'count' }, Infinity, signal);
  const documents = answer.files.map(({ path, count = 0 }): FoundDocument => ({ path, count, hits: [] }));
  const hitsOf: Findings['hitsOf'] = (found, count, signal) =>
    loadHits(request, [found], Math.min(count, found.count), signal);

  const shown = documents.slice(0, numberIn(view.shown, documentsAtOnce));
  const short = shown.filter(({ count }) => count <= hitsAtOnce);
  const ofShort = await loadHits(request, short, hitCountOf(short), signal);
  for (const found of shown) {
    found.hits = short.includes(found)
      ? ofShort.filter(({ path }) => path === found.path)
      : await hitsOf(found, shownHitCount(view, found), signal);
  }
  return { coverage: answer, searched: answer.documents.searched, documents, hitsOf };
}

export async function listFiles(
  request: object,
  count: number,
  signal: AbortSignal,
): Promise<Required<SearchAnswer>> {
  let files: Required<SearchAnswer>['files'] = [];
  for (;;) {
    const json = { ...request, offset: files.length, limit: Math.min(count - files.length, maxAtOnce) };
    const answer = await requestJson<SearchAnswer>('v1/search', { json, signal });
    files = files.concat(answer.files ?? []);
    if (answer.nextOffset === null || files.length >= count) return { ...answer, files };
  }
}

async function loadHits(
  request: object,
  documents: FoundDocument[],
  count: number,
  signal: AbortSignal,
): Promise<Hit[]> {
  const paths = documents.map(({ path }) => path);
  const scope = { glob: paths.map(globOf), limit: Math.min(count, maxAtOnce) };
  let hits: Hit[] = [];
  for (let offset: number | null = 0; offset !== null && hits.length < count;) {
    const json = { ...request, ...scope, offset };
    const answer: SearchAnswer = await requestJson('v1/search', { json, signal });
    hits = hits.concat(answer.hits.filter(({ path }) => paths.includes(path)));
    offset = answer.nextOffset;
  }
  return hits;
}
