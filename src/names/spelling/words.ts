// Cuts a text into words, each with the key by which it is compared.
import {
  apostrophes,
  dashes,
  keyOf,
  spelledOutKeyOf,
  unspacedLetter,
} from '../../search/patterns/letter-forms.js';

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
const anyNoteMark = new RegExp(noteMark, 'g');
const soundMark = '[\\uff9e\\uff9f]';
const wordPattern = new RegExp(
  `${noteMark.source}|(${unspacedLetter.source}${soundMark}?|(?:(?!${unspacedLetter.source})${wordCharacter.source})+)`,
  'gu',
);
/** The same for ASCII, several times as quick. */
const asciiWordPattern = new RegExp(`${noteMark.source}|([A-Za-z\\d]+)`, 'g');

/** In a script without spaces, each letter is a word. A note's mark counts as a space. */
export function wordsOf(text: string): Word[] {
  const words: Word[] = [];
  let end = 0;
  const isAscii = !/[^\0-\x7f]/.test(text);
  for (const { 1: word, index: start } of text.matchAll(isAscii ? asciiWordPattern : wordPattern)) {
    if (word === undefined) continue;
    const key = isAscii ? word.toLowerCase() : keyOf(word);
    const spelledOut = isAscii || !/[^\0-\x7f]/.test(word) ? key : spelledOutKeyOf(word);
    words.push({ text: word, key, spelledOut, start, before: plainSeparator(text.slice(end, start)) });
    end = start + word.length;
  }
  return words;
}

/** With one kind of apostrophe, of hyphen and of comma, and a tab for any border between cells. */
function plainSeparator(separator: string): string {
  if (/^[ \t\n,.:-]*$/.test(separator)) return separator;
  return separator
    .replace(anyNoteMark, ' ')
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
  return key.length <= 2 && /^\p{L}$/u.test(key) && !unspacedLetter.test(key);
}

export function keysIn(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}

/** `McDonald` is also written `Mc Donald`, and a file may be called `NoraPellew`. */
export function piecesAtCapitals({ text }: Word): string[] {
  return text.split(/(?<=\p{Ll})(?=\p{Lu})/u);
}
