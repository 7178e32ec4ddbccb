// A heading with a space after every letter, as in `N O R A   P E L L E W`.
import { keyOf } from '../../search/patterns/letter-forms.js';
import { keyOfGroup } from '../spelling/name.js';
import type { Finding } from './findings.js';
import { nameOfSought, type NameIndex } from './name-index.js';
import { hashOf } from './word-hashes.js';

const marginBytes = 256;
const maxWordsInName = 4;
const spacedWord = /(?<![\p{L}\d])\p{L}(?: \p{L}(?![\p{L}\d]))+/gu;

/** The names among the spaced words that stand around an offset. */
export function* inSpacedLetters(index: NameIndex, text: Buffer, offset: number): Generator<Finding> {
  const margin = text.subarray(Math.max(offset - marginBytes, 0), offset);
  // From the edge of a word, so that neither a word nor a character is cut.
  const from = offset - margin.length + (margin.length < marginBytes ? 0 : Math.max(margin.indexOf(' '), 0));
  const passage = text.toString('utf8', from, offset + marginBytes);
  const words = [...passage.matchAll(spacedWord)];
  const offsetOf = (place: number): number => from + Buffer.byteLength(passage.slice(0, place));

  for (const [at, first] of words.entries()) {
    for (const last of words.slice(at, at + maxWordsInName)) {
      const [start, end] = [first.index, last.index + last[0].length];
      const key = keyOf(passage.slice(start, end)).replace(/\s/g, '');
      for (const sought of index.withOneWord(hashOf(key))) {
        if (keyOfGroup(nameOfSought(sought).listed) === key)
          yield { sought, verdict: sought.doubt ?? 'exact', start: offsetOf(start), end: offsetOf(end) };
      }
    }
  }
}
