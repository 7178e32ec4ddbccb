// ripgrep goes through the mirror once, on all cores, and says near which places a name of the list may stand.
import type { Mirror } from '../mirror/mirror.js';
import { anyOf } from '../search/any-of.js';
import { marksAfter, otherFormsInAnyCaseOf } from '../search/letter-forms.js';
import { runRipgrep, textPathFrom } from '../search/ripgrep.js';
import type { Scope } from '../search/scope.js';

/** The keys of words of which a text has one wherever it has a name. */
export interface Signs {
  inAnyCase: Set<string>;
  capitalized: Set<string>;
}

/** Any Latin letter outside ASCII may be any letter. Classes of the right ones would take longer to build than to search. */
const accentedLetter = '[\\xC3-\\xC9][\\x80-\\xBF]|\\xE1[\\xB8-\\xBB][\\x80-\\xBF]';

/**
 * Rare enough to look at each: the sign of a mail address, a capital inside a word (`deLuca`), a separate accent,
 * and a letter in full or half width.
 */
const rareSigns =
  '@|[a-z][A-Z]|\\xCC[\\x80-\\xBF]|\\xCD[\\x80-\\xAF]|\\xEF(?:\\xBC[\\xA1-\\xBA]|\\xBD[\\x81-\\x9A\\xA6-\\xBF]|\\xBE[\\x80-\\x9F])';

/** Well within ripgrep's limit on the nesting of groups. */
const maxLetters = 40;

/** For each text that has any, the offsets at which a sign may begin. */
export async function placesOfSigns(
  mirror: Mirror,
  scope: Scope,
  signs: Signs,
  signal: AbortSignal,
): Promise<Map<string, number[]>> {
  const output = runRipgrep({
    directory: mirror.out,
    matcher: { flags: [], patterns: patternsFor(signs), countsHits: false },
    flags: ['--only-matching', '--byte-offset', '--no-line-number', '--heading', '--null'],
    paths: [scope.textPath],
    signal,
    onUnreadable: (path) => scope.requireNoTextIn(path),
  });
  const chunks: Buffer[] = [];
  for await (const chunk of output) chunks.push(chunk);

  const places = new Map<string, number[]>();
  for (const [, path = '', lines = ''] of Buffer.concat(chunks)
    .toString()
    .matchAll(/([^\0]+)\0([^]*?)(?:\n\r?\n|$)/g))
    places.set(
      textPathFrom(mirror.out, path),
      lines
        .trimEnd()
        .split('\n')
        .map((line) => parseInt(line)),
    );
  return places;
}

/** Only for these does ripgrep tell a capital from a small letter. */
export function isPlain(key: string): boolean {
  return /^[a-z\d]+$/.test(key) && key.length <= maxLetters;
}

function patternsFor({ inAnyCase, capitalized }: Signs): string[] {
  const plain = [...inAnyCase].filter(isPlain).map((key) => [...key]);
  for (const [first = '', ...rest] of capitalized) plain.push([first.toUpperCase(), ...rest]);
  const others = [...inAnyCase].filter((key) => !isPlain(key)).map((key) => [...key].slice(-maxLetters));
  const patterns = [`(?-u:${rareSigns})`];
  if (plain.length > 0)
    patterns.push(
      `(?-u:(?:\\b{start-half}|_)${anyOf(plain.map((letters) => letters.map(plainLetter)))}(?:\\b{end-half}|_))`,
    );
  if (others.length > 0) patterns.push(`(?i:${anyOf(others.map((letters) => letters.map(otherLetter)))})`);
  return patterns;
}

/** A small letter stands for its capital too. */
function plainLetter(letter: string): string {
  return `(?:[${letter}${letter.toUpperCase()}]|${accentedLetter})`;
}

function otherLetter(letter: string): string {
  const voiced = [...'\u3099\u309a']
    .map((mark) => (letter + mark).normalize())
    .filter((form) => form.length === 1);
  return `[${letter}${otherFormsInAnyCaseOf(letter)}${voiced.join('')}]${marksAfter(letter)}[\\x{200C}\\x{200D}]?`;
}
