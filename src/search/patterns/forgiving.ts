// Rewrites patterns by the forgiving rules of docs/search.md.
import { cleanCharacters } from '../../document/characters.js';
import { anyOf } from './any-of.js';
import { fastStart, lazyAutomaton, maxStartLetters } from './forgiving-start.js';
import { gap, isSpace, Pieces } from './forgiving-pieces.js';
import { inUsualWidth } from './letter-forms.js';
import { literalTokens, tokenize, type Token } from './tokens.js';
import type { SearchQuery } from '../query.js';

/** With more patterns than this, ripgrep gives up looking for the strings that they start with. */
const maxFastPatterns = 4;
/** As one quotes a phrase for a search engine. `".*"` is a search for quotations. */
const quotedPhrase = /^\s*["“„«]([\p{L}\p{N}][^"“”„«»\\+*?()|[\]{}^$]*)["”“»]\s*$/u;

export interface ForgivingPatterns {
  patterns: string[];
  crossesLines: boolean;
}

export function forgive({ patterns, fixedStrings, ignoreCase }: SearchQuery): ForgivingPatterns {
  const expressions: string[] = [];
  const names: string[][] = [];
  const hasFew = patterns.length <= maxFastPatterns;
  for (const typed of patterns) {
    // Cleaning must not leave an empty pattern, which matches everything.
    const pattern = (cleanCharacters(typed) || typed).replace(quotedPhrase, '$1');
    const tokens = tokensOf(pattern, fixedStrings ?? false);
    // The flags `x` and `-u` change what spaces and letters mean, and are for those who want exactness.
    if (tokens.some(({ source }) => /^\(\?[a-zA-Z]*(?:x|-[a-zA-Z]*u)/.test(source)) || looksAround(tokens)) {
      expressions.push(pattern);
      continue;
    }
    const pieces = new Pieces(tokens, ignoreCase || /^\(\?i\)[^(]*$/.test(pattern));
    const setsCase = tokens.some(({ source }) => /^\(\?[a-zA-Z-]*i/.test(source));
    if (hasFew && !setsCase) speedUpStarts(tokens, pieces, ignoreCase ?? false);
    if (tokens.every(({ kind }) => kind === 'literal')) names.push(pieces.list);
    else expressions.push(pieces.list.join(''));
  }
  if (names.length > 0) expressions.push(anyOf(names) + lazyAutomaton);
  return { patterns: expressions, crossesLines: expressions.some((expression) => expression.includes(gap)) };
}

/** ripgrep refuses that, and says why only if it gets the pattern as it was typed. */
function looksAround(tokens: Token[]): boolean {
  return tokens.some(
    ({ kind, source }, index) =>
      kind === 'branch' && source === '(' && tokens[index + 1]?.kind === 'repetition',
  );
}

function tokensOf(pattern: string, isPlainText: boolean): Token[] {
  // A cell that was copied from a table brings its tab along.
  const spaced = pattern
    .replace(/^[ \t]+(?=\S)|(?<=[^\s\\])[ \t]+$/g, ' ')
    .replace(/[\uff61-\uff9f]+/g, inUsualWidth);
  const tokens = isPlainText ? literalTokens(spaced) : tokenize(spaced);
  // Only now, because a bracket in full width is no syntax.
  for (const token of tokens) if (token.kind === 'literal') token.source = inUsualWidth(token.source);
  return withSingleSpaces(tokens);
}

function withSingleSpaces(tokens: Token[]): Token[] {
  const isSurplus = (index: number): boolean =>
    isSpace(tokens[index]) && isSpace(tokens[index - 1]) && tokens[index + 1]?.kind !== 'repetition';
  return tokens.filter((_, index) => !isSurplus(index));
}

/** Replaces the pieces of the letters that a match can start with. */
function speedUpStarts(tokens: Token[], pieces: Pieces, ignoreCase: boolean): void {
  const isPlainLetter = (index: number): boolean =>
    tokens[index]?.kind === 'literal' &&
    /[a-zA-Z]/.test(tokens[index].source) &&
    tokens[index + 1]?.kind !== 'repetition';

  let startCount = 0;
  for (let start = 0; start < tokens.length; start += 1) {
    const previous = tokens[start - 1];
    if (previous && previous.kind !== 'branch' && previous.source !== '\\b') continue;
    let end = start;
    while (end - start < maxStartLetters(ignoreCase) && isPlainLetter(end)) end += 1;
    if (end === start) continue;
    // Each start makes the pattern much longer.
    if (startCount === maxFastPatterns) return;
    startCount += 1;
    // The two letters of a ligature are one piece.
    while (isPlainLetter(end) && pieces.list[end] === '') end += 1;
    pieces.list.fill('', start, end)[start] = fastStart(tokens.slice(start, end), ignoreCase);
  }
}
