import { forgive } from './forgiving.js';
import type { SearchQuery } from './query.js';

/** A query in ripgrep's terms. */
export interface Matcher {
  flags: string[];
  patterns: string[];
  /** ripgrep's matches may start or end inside a word, next to a letter outside ASCII. Those are no hits. */
  needsWordCheck: boolean;
  /** Each line that ripgrep counts is one hit. */
  countsHits: boolean;
}

/** As in grep, each line of a pattern is a pattern. A stray line end does not make one that matches all. */
function linesOf(patterns: string[]): string[] {
  return patterns.flatMap((pattern) =>
    /[^\r\n]/.test(pattern) ? pattern.split(/[\r\n]+/).filter(Boolean) : [''],
  );
}

function flagsIn(choices: Record<string, boolean | undefined>): string[] {
  return Object.keys(choices).filter((flag) => choices[flag]);
}

export function exactMatcher({ patterns, fixedStrings, ignoreCase, wholeWords }: SearchQuery): Matcher {
  const flags = flagsIn({
    '--fixed-strings': fixedStrings,
    '--ignore-case': ignoreCase,
    '--word-regexp': wholeWords,
  });
  return { flags, patterns: linesOf(patterns), needsWordCheck: false, countsHits: true };
}

export function forgivingMatcher(query: SearchQuery): Matcher {
  const { patterns, crossesLines } = forgive({ ...query, patterns: linesOf(query.patterns) });
  const needsWordCheck = query.wholeWords ?? false;
  // With Unicode word boundaries, ripgrep reads any file that is not pure ASCII a hundred times slower.
  const asWord = (pattern: string): string => `(?-u:\\b{start-half})(?:${pattern})(?-u:\\b{end-half})`;
  return {
    flags: flagsIn({ '--ignore-case': query.ignoreCase, '--multiline': crossesLines }),
    patterns: needsWordCheck ? patterns.map(asWord) : patterns,
    needsWordCheck,
    countsHits: !needsWordCheck && !crossesLines,
  };
}
