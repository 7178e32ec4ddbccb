// ripgrep goes through the mirror once, on all cores, and says near which places a name of the list may stand.
import type { Mirror } from '../../mirror/mirror.js';
import { anyOf } from '../../search/patterns/any-of.js';
import { marksAfter, otherFormsInAnyCaseOf } from '../../search/patterns/letter-forms.js';
import type { Span } from '../../search/query.js';
import { runRipgrep, textPathFrom } from '../../search/ripgrep/ripgrep.js';
import type { Scope } from '../../search/scope.js';
import { newline } from '../../search/text-file.js';

/** Any Latin letter outside ASCII may be any letter. Classes of the right ones would take longer to build than to search. */
const accentedLetter = '[\\xC3-\\xC9][\\x80-\\xBF]|\\xE1[\\xB8-\\xBB][\\x80-\\xBF]';

/** Rare enough to look at each. */
const rareSigns = [
  '@',
  // A capital inside a word (`deLuca`), and letters that are spaced out.
  '[a-z][A-Z]',
  '\\b[A-Z] [A-Za-z] [A-Za-z]\\b',
  // A separate accent, and a letter in full or half width.
  '\\xCC[\\x80-\\xBF]|\\xCD[\\x80-\\xAF]',
  '\\xEF(?:\\xBC[\\xA1-\\xBA]|\\xBD[\\x81-\\x9A\\xA6-\\xBF]|\\xBE[\\x80-\\x9F])',
];
/** From Greek to Thai. */
const wordInOtherScript = '(?:[\\xCE-\\xE0][\\x80-\\xBF]+)+';

/** Well within ripgrep's limit on the nesting of groups. */
const maxLetters = 40;
/** With more, ripgrep needs more time and memory to get ready than we need to read every word. */
const maxKeys = 5000;
/** Signs that are closer than this are looked at together, up to a length that takes no time to speak of. */
const maxBytesBetween = 128;
export const maxStretchBytes = 16 * 1024;

/** The keys of words of which a text has one wherever it has a name. */
export class Signs {
  private readonly inAnyCase = new Set<string>();
  private readonly capitalized = new Set<string>();

  get areTooMany(): boolean {
    return this.inAnyCase.size + this.capitalized.size > maxKeys;
  }

  /** Many surnames are common words, such as `long`. Written small, they are a name only near the given name. */
  add(surnames: string[], companions: string[]): void {
    if (this.areTooMany) return;
    const needsCapital = companions.length > 0 && surnames.every(isPlain);
    for (const key of surnames) (needsCapital ? this.capitalized : this.inAnyCase).add(key);
    // A single Chinese letter is common.
    for (const key of companions) if (key.length > 1) this.inAnyCase.add(key);
  }

  patterns(withOtherScripts: boolean): string[] {
    const keys = [...this.inAnyCase];
    const plain = keys.filter(isPlain).map(plainLetters);
    for (const key of this.capitalized) plain.push(plainLetters(key.charAt(0).toUpperCase() + key.slice(1)));
    const others = keys
      .filter((key) => !isPlain(key))
      .map((key) => [...key].slice(-maxLetters).map(otherLetter));
    const patterns = [`(?-u:${[...rareSigns, ...(withOtherScripts ? [wordInOtherScript] : [])].join('|')})`];
    if (plain.length > 0) patterns.push(`(?-u:(?:\\b{start-half}|_)${anyOf(plain)}(?:\\b{end-half}|_))`);
    if (others.length > 0) patterns.push(`(?i:${anyOf(others)})`);
    return patterns;
  }
}

/** For each text that has any, the stretches from one sign to another. */
export async function stretchesWithSigns(
  mirror: Mirror,
  scope: Scope,
  patterns: string[],
  signal: AbortSignal,
): Promise<Map<string, Span[]>> {
  const output = runRipgrep({
    directory: mirror.out,
    matcher: { flags: [], patterns, countsHits: false },
    flags: ['--only-matching', '--byte-offset', '--no-line-number', '--heading', '--null'],
    paths: [scope.textPath],
    signal,
    onUnreadable: (path) => scope.requireNoTextIn(path),
  });
  const stretchesByText = new Map<string, Span[]>();
  // An empty line ends each text's signs. The next text's path ends with a zero byte, and may hold line ends.
  let stretches: Span[] | undefined;
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of output) {
    held = Buffer.concat([held, chunk]);
    let at = 0;
    for (let end; (end = held.indexOf(stretches ? newline : 0, at)) >= 0; at = end + 1) {
      if (!stretches) {
        stretches = [];
        stretchesByText.set(textPathFrom(mirror.out, held.toString('utf8', at, end)), stretches);
      } else if (end - at <= '\r'.length) stretches = undefined;
      else addSign(stretches, parseInt(held.toString('latin1', at, end)));
    }
    held = held.subarray(at);
  }
  return stretchesByText;
}

function addSign(stretches: Span[], offset: number): void {
  const last = stretches.at(-1);
  if (last && offset - last.end <= maxBytesBetween && offset - last.start <= maxStretchBytes)
    last.end = offset;
  else stretches.push({ start: offset, end: offset });
}

/** Only for these does ripgrep tell a capital from a small letter. */
function isPlain(key: string): boolean {
  return /^[a-z\d]+$/.test(key) && key.length <= maxLetters;
}

/** A small letter stands for its capital too, and a number may have any leading zeros. */
function plainLetters(key: string): string[] {
  if (/^\d+$/.test(key)) return ['0*', ...key.replace(/^0+\B/, '')];
  return Array.from(key, (letter) => `(?:[${letter}${letter.toUpperCase()}]|${accentedLetter})`);
}

function otherLetter(letter: string): string {
  const voiced = [...'\u3099\u309a']
    .map((mark) => (letter + mark).normalize())
    .filter((form) => form.length === 1);
  return `[${letter}${otherFormsInAnyCaseOf(letter)}${voiced.join('')}]${marksAfter(letter)}[\\x{200C}\\x{200D}]?`;
}
