// Cuts a text into words, each with the key by which it is compared.
import { apostrophes, dashes, keyOf, spelledOutKeyOf, unspacedLetter } from '../search/letter-forms.js';

export interface Word {
  text: string;
  /** In lower case and without accents. */
  key: string;
  /** The same with `ü` as `ue`, and the like. */
  spelledOut: string;
  start: number;
  /** What stands between it and the word before. */
  before: string;
}

/** The modifier letters from U+02B9 on serve as apostrophes. */
export const wordCharacter = /(?![\u02b9-\u02bf])[\p{L}\p{M}\p{Nd}\u200c\u200d]/u;

const anyApostrophe = new RegExp(`[${apostrophes}]`, 'g');
/** A long dash parts words, and the double hyphen joins foreign names in Japanese. */
const anyHyphen = new RegExp(`(?![—―])[${dashes}＝゠]`, 'g');
const noteMark = /\[\d+\]/;
const soundMark = '[\\uff9e\\uff9f]';
const wordPattern = new RegExp(
  `${noteMark.source}|(${unspacedLetter.source}${soundMark}?|(?:(?!${unspacedLetter.source})${wordCharacter.source})+)`,
  'gu',
);

/** In a script without spaces, each letter is a word. A note's mark counts as a space. */
export function wordsOf(text: string): Word[] {
  const words: Word[] = [];
  let end = 0;
  for (const { 1: word, index: start } of text.matchAll(wordPattern)) {
    if (word === undefined) continue;
    const key = keyOf(word);
    const spelledOut = /[^\0-\x7f]/.test(word) ? spelledOutKeyOf(word) : key;
    words.push({ text: word, key, spelledOut, start, before: plainSeparator(text.slice(end, start)) });
    end = start + word.length;
  }
  return words;
}

/** With one kind of apostrophe, of hyphen and of comma, and a tab for any border between cells. */
function plainSeparator(separator: string): string {
  if (separator === ' ') return separator;
  return separator
    .replace(new RegExp(noteMark, 'g'), ' ')
    .replace(anyApostrophe, "'")
    .replace(anyHyphen, '-')
    .replace(/[，،]/g, ',')
    .replace(/[・･]|[^\S\t\n\f]/g, ' ')
    .replace(/\|/g, '\t');
}

export function isCapitalized({ text }: Word): boolean {
  return !/^[\p{Ll}\p{Nd}]/u.test(text);
}

export function isSingleLetter({ key }: Word): boolean {
  return /^[\p{L}]$/u.test(key) && !unspacedLetter.test(key);
}
