// Rewrites patterns by the forgiving rules of docs/search.md.
import { cleanCharacters } from '../document/characters.js';
import { fastStart, lazyAutomaton, maxStartLetters } from './forgiving-start.js';
import { marksAfter, otherFormsOf } from './letter-forms.js';
import { escapeCharacter, literalTokens, membersOf, tokenize, type Token } from './pattern-tokens.js';
import type { SearchQuery } from './query.js';

const noteMark = '\\[[0-9]+\\]';
const gap = `(?:(?:\\s|${noteMark})+)`;
/** For a space at either end of a pattern, which would otherwise pull the neighbouring line into the hit. */
const gapInLine = `(?:[^\\S\\r\\n]|${noteMark})+`;

/** With more patterns than this, ripgrep gives up looking for the strings that they start with. */
const maxFastPatterns = 4;
/** Well within ripgrep's limit on the nesting of groups. */
const maxSharedBranchings = 24;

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
    const pattern = cleanCharacters(typed) || typed;
    const tokens = withSingleSpaces(fixedStrings ? literalTokens(pattern) : tokenize(pattern));
    // The flags `x` and `-u` change what spaces and letters mean, and are for those who want exactness.
    if (tokens.some(({ source }) => /^\(\?[a-zA-Z]*(?:x|-[a-zA-Z]*u)/.test(source))) {
      expressions.push(pattern);
      continue;
    }
    const pieces = tokens.map((token, index) => pieceOf(token, index, tokens));
    const setsCase = tokens.some(({ source }) => /^\(\?[a-zA-Z-]*i/.test(source));
    if (hasFew && !setsCase) speedUpStarts(tokens, pieces, ignoreCase ?? false);
    if (tokens.every(({ kind }) => kind === 'literal')) names.push(pieces);
    else expressions.push(pieces.join(''));
  }
  if (names.length > 0) expressions.push(anyOf(names, 0, 0) + lazyAutomaton);
  return { patterns: expressions, crossesLines: expressions.some((expression) => expression.includes(gap)) };
}

function isSpace(token: Token | undefined): boolean {
  return token?.kind === 'literal' && token.source === ' ';
}

function withSingleSpaces(tokens: Token[]): Token[] {
  const isSurplus = (index: number): boolean =>
    isSpace(tokens[index]) && isSpace(tokens[index - 1]) && tokens[index + 1]?.kind !== 'repetition';
  return tokens.filter((_, index) => !isSurplus(index));
}

function pieceOf(token: Token, index: number, tokens: Token[]): string {
  const [previous, next] = [tokens[index - 1], tokens[index + 1]];
  if (isSpace(token)) return spacePattern(previous, next);
  if (token.kind === 'class') return classPattern(token.source);
  // A page of a PDF starts with a form feed.
  if (token.kind === 'other' && token.source === '^') return '(?:^\\f*)';
  if (token.kind !== 'literal') return token.source;
  return next?.kind === 'repetition' ? `(?:${literalPattern(token.source)})` : literalPattern(token.source);
}

function spacePattern(previous: Token | undefined, next: Token | undefined): string {
  if (!previous) return next ? `(?:${gapInLine}|^)` : gapInLine;
  if (!next) return `(?:${gapInLine}|$)`;
  const isAnchored = [previous, next].some(({ kind, source }) => kind === 'other' && '^$'.includes(source));
  return isAnchored ? `(?:${gapInLine})` : gap;
}

function literalPattern(character: string): string {
  const forms = Array.from(character + otherFormsOf(character), escapeCharacter);
  return (forms.length === 1 ? forms.join('') : `[${forms.join('')}]`) + marksAfter(character);
}

/** Only a space crosses lines: `[^,]*` stops at the end of its line, as in grep. */
function classPattern(source: string): string {
  if (source === '.') return '(?-s:.)';
  const members = membersOf(source).map((member) => (member === ' ' ? gap : literalPattern(member)));
  return `(?:${[...members, `[${source}&&[^\\r\\n]]`].join('|')})`;
}

/** Replaces the pieces of the letters that a match can start with. */
function speedUpStarts(tokens: Token[], pieces: string[], ignoreCase: boolean): void {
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
    const letters = tokens.slice(start, end).map(({ source }) => source);
    pieces.fill('', start, end)[start] = fastStart(letters, ignoreCase, literalPattern);
  }
}

/**
 * One pattern for many names, from their piece at `index` on. Names share the start that they have in
 * common, which keeps a list of thousands quick, and the longer of "Ann" and "Ann Lee" is preferred.
 */
function anyOf(names: string[][], index: number, branchings: number): string {
  let shared = '';
  let at = index;
  const [first = []] = names;
  for (; at < first.length && names.every((name) => name[at] === first[at]); at += 1) shared += first[at];

  const byPiece = new Map<string | number, string[][]>();
  for (const [position, name] of names.entries()) {
    if (at >= name.length) continue;
    const key = branchings < maxSharedBranchings ? (name[at] ?? '') : position;
    const group = byPiece.get(key) ?? [];
    byPiece.set(key, group);
    group.push(name);
  }
  const branches = [...byPiece.values()].map((group) => anyOf(group, at, branchings + 1));
  if (names.some((name) => at >= name.length)) branches.push('');
  return byPiece.size === 0 ? shared : `${shared}(?:${branches.join('|')})`;
}
