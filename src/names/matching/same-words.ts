// Whether some words of a text are one part of a name, however the text cuts the letters into words.
import { keyOfGroup, spelledOutKeyOfGroup, textOfGroup, type Group } from '../spelling/name.js';
import { isCapitalized, type Word } from '../spelling/words.js';
import { lookAlikesOf, shapeOf } from './look-alikes.js';
import type { Near } from './near.js';
import { isDoubt, worse, type Verdict } from './verdicts.js';

/** Which wrong letters are forgiven. */
export interface Leniency {
  isFromOcr?: boolean;
  near?: Near;
}

/** How far a form of the name has been matched. */
export interface Step {
  next: number;
  verdict: Verdict;
}

/** `Abd el Karim` for `Abdelkarim`. */
export const maxPiecesOfWord = 3;

/** Of a number whose leading zeros may come and go. */
const minDigits = 3;

export function isLenient({ isFromOcr, near }: Leniency): boolean {
  return isFromOcr === true || near !== undefined;
}

/** At most one step. With `mayHaveEnding`, the group may also be followed by an `s` or a note's number. */
export function afterGroup(
  words: Word[],
  step: Step,
  group: Group,
  leniency: Leniency,
  mayHaveEnding = false,
): Step[] {
  const key = keyOfGroup(group);
  const first = words[step.next]?.key[0];
  if (first !== key[0] && !isLenient(leniency) && !/^\d/.test(key)) return [];
  let best: Step[] = [];
  for (let count = 1; count < group.length + maxPiecesOfWord; count += 1) {
    const found = words.slice(step.next, step.next + count);
    if (found.length < count) break;
    const foundKey = keyOfGroup(found);
    const hasEnding = mayHaveEnding && foundKey !== key && withoutEnding(foundKey) === key;
    const letters = hasEnding ? 'ending' : verdictOnLetters(found, group, leniency);
    // One slip in each word would make another person.
    if (!letters || ((letters === 'slip' || hasEnding) && isDoubt(step.verdict))) continue;
    const separators = verdictOnSeparators(found, group);
    if (!separators) continue;
    const steps = [{ next: step.next + count, verdict: worse(step.verdict, worse(letters, separators)) }];
    if (!isDoubt(letters)) return steps;
    if (best.length === 0) best = steps;
  }
  return best;
}

export function withoutEnding(key: string): string {
  return key.replace(/(?<=\p{L})(?:s|\d+)$/u, '');
}

function verdictOnLetters(found: Group, group: Group, { isFromOcr, near }: Leniency): Verdict | undefined {
  const [foundKey, key] = [keyOfGroup(found), keyOfGroup(group)];
  if (foundKey === key) return 'exact';
  if (spelledOutKeyOfGroup(found) === spelledOutKeyOfGroup(group)) return 'variant';
  if (/^\d+$/.test(key)) {
    const digits = key.replace(/^0+/, '');
    if (digits.length >= minDigits && foundKey.replace(/^0+/, '') === digits) return 'zeros';
  }
  if (isFromOcr && lookAlikesOf(key).has(shapeOf(foundKey))) return 'lookAlike';
  // `Ada Quill a` is no slip, and nor is the common word `quilt`.
  const mayBeNear = near && found.length <= group.length && found.every(isCapitalized) && !/\d/.test(key);
  return mayBeNear ? near.compare(textOfGroup(found), textOfGroup(group)) : undefined;
}

/** Nothing where the text has a mark between the letters that ends a name, such as a full stop. */
function verdictOnSeparators(found: Group, group: Group): Verdict | undefined {
  const marksOf = (words: Group): string[] =>
    words.slice(1).map(({ before }) => before.replace(/[ \n\f]/g, ''));
  // `Johnson` is not `John son`, but it may be hyphenated.
  const last = found.at(-1) as Word;
  if (found.length > group.length && /^\p{Ll}/u.test(last.text) && !last.before.startsWith('-'))
    return undefined;
  const marks = marksOf(found);
  if (marks.join('') === marksOf(group).join('')) return 'exact';
  // The full stop of `St. John` may come or go, and `>` starts a line of quoted mail.
  const isMinor = (mark: string, index: number): boolean =>
    /^['\t_-]?>*$/.test(mark) || (mark === '.' && (found[index]?.key.length ?? 0) <= 2);
  return marks.every(isMinor) ? 'variant' : undefined;
}
