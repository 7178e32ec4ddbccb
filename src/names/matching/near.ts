// For `--near`: words that are one slip apart, or in different scripts.
import { keyOf } from '../../search/patterns/letter-forms.js';
import type { Doubt } from './verdicts.js';

/** In a shorter word, one letter more or less makes another name. */
const minLetters = 4;

export class Near {
  private constructor(readonly inLatin: (text: string) => string) {}

  /** The tables of all scripts are half a megabyte. */
  static async load(): Promise<Near> {
    return new Near((await import('any-ascii')).default);
  }

  latinKeyOf(text: string): string {
    return keyOf(this.inLatin(text)).replace(/[^a-z\d]/g, '');
  }

  /** The word, and the word without each of its letters. Two words that are one slip apart share one of these. */
  stubsOf(text: string): string[] {
    const key = this.latinKeyOf(text);
    if (key.length < minLetters) return [key];
    return [key, ...Array.from(key, (_, index) => key.slice(0, index) + key.slice(index + 1))];
  }

  /** For two words with different keys. */
  compare(found: string, listed: string): Doubt | undefined {
    const [one, other] = [this.latinKeyOf(found), this.latinKeyOf(listed)];
    if (one !== other && !areOneSlipApart(one, other)) return undefined;
    return /\p{sc=Latin}/u.test(found) === /\p{sc=Latin}/u.test(listed) ? 'slip' : 'script';
  }
}

/** A letter is changed, added or left out, or two neighbours have changed places. */
function areOneSlipApart(one: string, other: string): boolean {
  if (Math.max(one.length, other.length) < minLetters) return false;
  let at = 0;
  while (one[at] === other[at]) at += 1;
  const endsAlike = (skipped: number, otherSkipped: number): boolean =>
    one.slice(at + skipped) === other.slice(at + otherSkipped);
  const isSwap = one[at] === other[at + 1] && one[at + 1] === other[at] && endsAlike(2, 2);
  return isSwap || endsAlike(1, 1) || endsAlike(1, 0) || endsAlike(0, 1);
}
