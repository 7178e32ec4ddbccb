import { forgive } from './forgiving.js';
import { gap, wordEnd, wordStart } from './forgiving-pieces.js';
import { unspacedLetter } from './letter-forms.js';
import { requireListSize } from './list-size.js';
import { pageSeam } from '../page-seams.js';
import type { SearchQuery } from '../query.js';

/** A query in ripgrep's terms. */
export interface Matcher {
  flags: string[];
  patterns: string[];
  /** Each line that ripgrep counts is one hit. */
  countsHits: boolean;
}

/** About 1,000 names, for which ripgrep needs 100 MB once each letter stands for all its forms. */
const maxBatchCharacters = 20_000;

/** As in grep, each line of a pattern is a pattern. A stray line end does not make one that matches all. */
function linesOf(patterns: string[]): string[] {
  return patterns.flatMap((pattern) =>
    /[^\r\n]/.test(pattern) ? pattern.split(/[\r\n]+/).filter(Boolean) : [''],
  );
}

function flagsIn(choices: Record<string, boolean | undefined>): string[] {
  return Object.keys(choices).filter((flag) => choices[flag]);
}

/** ripgrep's matches may start or end inside a word, next to a letter outside ASCII. Those are no hits. */
export function needsWordCheck({ wholeWords = false, exact }: SearchQuery): boolean {
  return wholeWords && !exact;
}

/** Sorted, so that the patterns of a batch share their starts. */
export function batchesOf(query: SearchQuery): SearchQuery[] {
  const patterns = linesOf(query.patterns);
  requireListSize(patterns.length, 'patterns');
  if (query.exact || patterns.join('').length <= maxBatchCharacters) return [query];
  const batches: string[][] = [];
  let characters = Infinity;
  for (const pattern of patterns.sort()) {
    if (characters > maxBatchCharacters) {
      batches.push([]);
      characters = 0;
    }
    batches.at(-1)?.push(pattern);
    characters += pattern.length;
  }
  return batches.map((batch) => ({ ...query, patterns: batch }));
}

export function matcherOf(query: SearchQuery): Matcher {
  return query.exact ? exactMatcher(query) : forgivingMatcher(query);
}

function exactMatcher({ patterns, fixedStrings, ignoreCase, wholeWords }: SearchQuery): Matcher {
  const flags = flagsIn({
    '--fixed-strings': fixedStrings,
    '--ignore-case': ignoreCase,
    '--word-regexp': wholeWords,
  });
  return { flags, patterns: linesOf(patterns), countsHits: true };
}

function forgivingMatcher(query: SearchQuery): Matcher {
  const isOfWords = needsWordCheck(query);
  const typed = linesOf(query.patterns);
  // A Chinese word may touch a Latin letter or a digit, which ripgrep's test for the edge of a word refuses.
  const hasEdges = (pattern: string): boolean => isOfWords && !unspacedLetter.test(pattern);
  const words = forgive({ ...query, patterns: typed.filter(hasEdges) });
  const others = forgive({ ...query, patterns: typed.filter((pattern) => !hasEdges(pattern)) });
  const hasGap = words.crossesLines || others.crossesLines;
  return {
    flags: flagsIn({ '--ignore-case': query.ignoreCase, '--multiline': hasGap }),
    patterns: [
      ...words.patterns.map((pattern) => `${wordStart}(?:${pattern})${wordEnd}`),
      ...others.patterns,
    ],
    countsHits: !isOfWords && !hasGap,
  };
}

/** The same, but a space may also skip the lines around a page break. */
export function acrossPages(matcher: Matcher): Matcher {
  if (!crossesLines(matcher)) return matcher;
  const patterns = matcher.patterns.map((pattern) => pattern.replaceAll(gap, `(?:${gap}|${pageSeam})`));
  return { ...matcher, patterns };
}

/** For a listing. Across lines, ripgrep looks for the ends of the line anew at each match, which a long line makes slow. */
export function onceInLine(matcher: Matcher): Matcher {
  if (!crossesLines(matcher)) return matcher;
  const widened = (pattern: string): string =>
    pattern.includes(gap) ? `(?:${pattern})(?-u:[^\\n]*)` : pattern;
  return { ...matcher, patterns: matcher.patterns.map(widened) };
}

export function crossesLines({ flags }: Matcher): boolean {
  return flags.includes('--multiline');
}

/** The same is avoided where a text is searched as a single line, which a zero byte would end. */
export function asOneLine(matcher: Matcher): Matcher {
  const flags = matcher.flags.map((flag) => (flag === '--multiline' ? '--null-data' : flag));
  return { ...matcher, flags, patterns: matcher.patterns.map((pattern) => `(?R)${pattern}`) };
}
