import type { Mirror } from '../mirror/mirror.js';
import { privateFolder } from '../mirror/paths.js';
import { textPathIn, type Entry } from '../mirror/record/lines.js';
import { hitOf, matchedLinesOf, type FoundLine } from './hits.js';
import {
  acrossPages,
  batchesOf,
  crossesLines,
  matcherOf,
  needsWordCheck,
  type Matcher,
} from './patterns/matcher.js';
import type { Passage } from './ripgrep/messages.js';
import { otherLines } from './other-lines.js';
import { inPlaceOf, mayHaveSkipped, skipRunningLines } from './page-seams.js';
import { Passages } from './ripgrep/passages.js';
import { Places } from './places.js';
import type { DocumentCounts, Hit, ListedFile, Listing, SearchQuery } from './query.js';
import { Scope } from './scope.js';
import { Text } from './text.js';
import { TimeLimit } from './ripgrep/time-limit.js';

export interface SearchOptions {
  /** Hits to pass over. */
  offset?: number;
  limit?: number;
  signal?: AbortSignal;
}

export interface SearchResult {
  hits: Hit[];
  /** More hits follow. */
  truncated: boolean;
  documents: DocumentCounts;
}

/** The hits in the order of path and line. */
export async function search(
  mirror: Mirror,
  query: SearchQuery,
  options: SearchOptions = {},
): Promise<SearchResult> {
  const { offset = 0, limit = Infinity, signal } = options;
  const running = new Search(mirror, query, signal);
  const hits: Hit[] = [];
  for await (const some of running.hits(offset, limit + 1)) {
    for (const hit of some) hits.push(hit);
  }
  return { hits: hits.slice(0, limit), truncated: hits.length > limit, documents: running.documentCounts() };
}

/** Rejects as a search would for a bad pattern or glob, and reads no text. */
export async function checkQuery(mirror: Mirror, query: SearchQuery): Promise<void> {
  // ripgrep reads the patterns before it finds that there is no such folder.
  for (const batch of batchesOf(query))
    await search(mirror, { ...batch, exact: true, folder: `${privateFolder}/none` });
}

/** One search, for callers that want its hits as they come, or its documents in place of hits. */
export class Search {
  private readonly scope: Scope;
  private readonly batches: SearchQuery[];
  /** Nothing for a list of several batches, whose matchers are made one at a time. */
  private readonly matcher: Matcher | undefined;
  /** A space may skip the lines around a page break, which must then prove to be running ones. */
  private readonly skipsLines: boolean;
  private readonly passages: Passages;
  private readonly timeLimit: TimeLimit;
  /** The last text in which a match skipped lines. */
  private doubtedText?: { textPath: string; text: Text; plainPassages?: Passage[] };

  constructor(
    private readonly mirror: Mirror,
    private readonly query: SearchQuery,
    signal?: AbortSignal,
  ) {
    this.batches = batchesOf(query);
    this.scope = new Scope(mirror, query);
    const matcher = this.batches.length === 1 ? matcherOf(query) : undefined;
    this.skipsLines = (!matcher || crossesLines(matcher)) && this.scope.hasRunningLines();
    this.matcher = matcher && this.skipsLines ? acrossPages(matcher) : matcher;
    this.timeLimit = new TimeLimit(signal, this.batches.length);
    this.passages = new Passages(mirror, this.scope, this.timeLimit.signal);
  }

  documentCounts(): DocumentCounts {
    return this.scope.documentCounts();
  }

  /** Yields a few hits at a time. */
  async *hits(offset = 0, limit = Infinity): AsyncGenerator<Hit[]> {
    let index = 0;
    let places: Places | undefined;
    for await (const lines of this.lines()) {
      const hits: Hit[] = [];
      for (const found of lines.slice(Math.max(offset - index, 0), offset + limit - index)) {
        if (places?.entry.path !== found.entry.path) places = new Places(this.mirror, found.entry);
        hits.push(hitOf(places, found, this.query));
      }
      index += lines.length;
      if (hits.length > 0) yield hits;
      if (index >= offset + limit) return;
    }
  }

  /** A document that gave no text is in no listing. */
  async files(listing: Listing): Promise<ListedFile[]> {
    if (listing === 'count') return this.counts();
    const matcher = this.decidingMatcher;
    const matching = await (matcher
      ? this.timeLimit.count(() => this.passages.matchingEntries(matcher))
      : this.counts());
    const paths = new Set(matching.map(({ path }) => path));
    const listed =
      listing === 'with' ? matching : this.scope.entriesWithText().filter(({ path }) => !paths.has(path));
    return listed.map(({ path }) => ({ path }));
  }

  private async counts(): Promise<ListedFile[]> {
    const matcher = this.decidingMatcher;
    if (matcher?.countsHits) {
      const counts = await this.timeLimit.count(() => this.passages.lineCounts(matcher));
      return this.scope
        .entriesOf(counts.keys())
        .map((entry) => ({ path: entry.path, count: counts.get(textPathIn(entry)) ?? 0 }));
    }
    const counts = new Map<string, number>();
    for await (const lines of this.lines()) {
      for (const { entry } of lines) counts.set(entry.path, (counts.get(entry.path) ?? 0) + 1);
    }
    return Array.from(counts, ([path, count]) => ({ path, count }));
  }

  /** Where ripgrep has the last word on what is a hit. */
  private get decidingMatcher(): Matcher | undefined {
    const { query } = this;
    const isChecked =
      this.skipsLines || needsWordCheck(query) || query.invert || query.maxCount !== undefined;
    return isChecked ? undefined : this.matcher;
  }

  private *matchers(skipsLines: boolean): Generator<Matcher> {
    for (const batch of this.batches) yield skipsLines ? acrossPages(matcherOf(batch)) : matcherOf(batch);
  }

  private async *lines(): AsyncGenerator<FoundLine[]> {
    const { invert, maxCount = Infinity } = this.query;
    const matched = this.matchedLines();
    let [path, count] = ['', 0];
    for await (const lines of invert
      ? otherLines(this.mirror, this.scope.entriesWithText(), matched)
      : matched) {
      yield lines.filter(({ entry }) => {
        count = entry.path === path ? count + 1 : 1;
        path = entry.path;
        return count <= maxCount;
      });
    }
  }

  private async *matchedLines(): AsyncGenerator<FoundLine[]> {
    const { matcher, passages, skipsLines } = this;
    const pieces = matcher ? passages.inOrder(matcher) : passages.merged(this.matchers(skipsLines));
    try {
      for (;;) {
        const { done, value } = await this.timeLimit.count(() => pieces.next());
        if (done) return;
        const found = this.withEntries(value);
        const checked = skipsLines ? await this.withSeamsChecked(found) : found;
        yield [...checked].flatMap(([entry, passage]) =>
          matchedLinesOf(passage, needsWordCheck(this.query)).map((matched) => ({ entry, passage, matched })),
        );
      }
    } finally {
      await pieces.return(undefined);
    }
  }

  private *withEntries(passages: Passage[]): Generator<[Entry, Passage]> {
    let entry: Entry | undefined;
    for (const passage of passages) {
      if (!entry || textPathIn(entry) !== passage.textPath)
        entry = this.mirror.record.entryOfText(passage.textPath);
      if (entry) yield [entry, passage];
    }
  }

  /** Keeps a match that skipped lines only if they are running ones. */
  private async withSeamsChecked(found: Iterable<[Entry, Passage]>): Promise<[Entry, Passage][]> {
    const checked: [Entry, Passage][] = [];
    for (const [entry, passage] of found) {
      const { textPath } = passage;
      const doubted = passage.matches.filter((match) => mayHaveSkipped(passage, match));
      if (doubted.length > 0 && this.doubtedText?.textPath !== textPath) {
        const text = new Text(this.passages.bytesOf(textPath), this.mirror.details.read(entry).landmarks);
        this.doubtedText = { textPath, text };
      }
      const known = this.doubtedText;
      const kept = doubted.filter((match) => known && skipRunningLines(passage, match, known.text));
      if (!known || kept.length === doubted.length) {
        checked.push([entry, passage]);
        continue;
      }
      // A match that is refused may have covered true ones.
      known.plainPassages ??= await this.timeLimit.count(() => this.plainPassagesOf(textPath));
      for (const each of inPlaceOf(passage, kept, known.plainPassages)) checked.push([entry, each]);
    }
    return checked;
  }

  private async plainPassagesOf(textPath: string): Promise<Passage[]> {
    const all: Passage[][] = [];
    for await (const some of this.passages.merged(this.matchers(false), textPath)) all.push(some);
    return all.flat();
  }
}
