// ripgrep is fast when every match starts with one of a few short strings, which it looks for with vector
// instructions. `[AÀÁ…][nñ…][dď…]` has too many, and is searched seven times slower than `And`. So the first
// letters are spelled by where the first accent is: `And`, or `An` and the first byte of an accent, and so on.
import { Pieces } from './forgiving-pieces.js';
import { diacriticalMarks, ligaturesOf, marksAfter, otherFormsOf } from './letter-forms.js';
import type { Token } from './tokens.js';

/** More letters give more strings than ripgrep's vector search takes. */
export function maxStartLetters(ignoreCase: boolean): number {
  return ignoreCase ? 2 : 3;
}

/** These bytes never occur in UTF-8, so what is optional and made of them matches nothing. */
const noByte = '[\\xF5-\\xFF]';

/** Ends the string that ripgrep derives from a pattern. */
const endOfString = `(?-u:${noByte})?`;

/**
 * For a pattern of under 1,000 states, ripgrep builds a whole automaton before it starts. For a forgiven name
 * that takes 15 ms, a third of a search of 200 MB. With this at its end, it builds only the states it meets.
 */
export const lazyAutomaton = `(?-u:${noByte}{1000})?`;

/** Matches what the `Pieces` of the tokens match, which are letters of ASCII. */
export function fastStart(tokens: Token[], ignoreCase: boolean): string {
  const letters = tokens.map(({ source }) => source);
  const patternFrom = (index: number): string => new Pieces(tokens.slice(index), ignoreCase).list.join('');
  // ripgrep ignores the case of characters, but not of bytes.
  const casesOf = (text: string): string[] =>
    ignoreCase ? [text.toLowerCase(), text.toUpperCase()] : [text];
  const marks = marksAfter('a');
  const branches = [letters.join('') + endOfString + marks];
  for (const [index, letter] of letters.entries()) {
    const plain = letters.slice(0, index).join('');
    const add = (characters: string[], rest: string): void => {
      // With nothing before it, one byte would be found in every accented word.
      if (characters.length > 0)
        branches.push(plain + inBytes(characters, index === 0 ? 2 : 1) + marks + rest);
    };
    add([...casesOf(letter).map(otherFormsOf).join('')], patternFrom(index + 1));
    add(
      [
        ...casesOf(letter + (letters[index + 1] ?? ''))
          .map(ligaturesOf)
          .join(''),
      ],
      patternFrom(index + 2),
    );
    if (index > 0) add(allMarks(), patternFrom(index));
  }
  return `(?:${branches.join('|')})`;
}

function allMarks(): string[] {
  const { first, last } = diacriticalMarks;
  return Array.from({ length: last - first + 1 }, (_, index) => String.fromCharCode(first + index));
}

/** A pattern for any one of the characters, which shows ripgrep only their first bytes. */
function inBytes(characters: string[], shownBytes: number): string {
  const endingsByStart = new Map<string, string[]>();
  for (const character of characters) {
    const bytes = Array.from(Buffer.from(character), (byte) => `\\x${byte.toString(16)}`);
    const start = bytes.slice(0, shownBytes).join('');
    endingsByStart.set(start, [...(endingsByStart.get(start) ?? []), bytes.slice(shownBytes).join('')]);
  }
  const branches = [...endingsByStart].map(([start, ends]) => `${start}${endOfString}(?:${ends.join('|')})`);
  return `(?-u:${branches.join('|')})`;
}
