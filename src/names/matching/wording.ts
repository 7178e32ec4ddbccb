// What the words around a name say, whichever name it is.
import { titles } from '../spelling/name.js';
import { isCapitalized, isSingleLetter, keysIn, type Word } from '../spelling/words.js';

/** Capitalized in a heading or at the start of a sentence, they would pass for a part of a name. */
const smallWords = keysIn(`
  and or of to for from with by the v vs versus und oder et ou y en in at on cc
  as but if when while after before since although because however then that this dear thanks
  was is has had said says yesterday today all both only even also so thus yet like unlike despite about under per
  once until unless whether where why how what did does here there now later following`);

export class Wording {
  constructor(readonly words: Word[]) {}

  /** What stands before a word. After the last, something that ends any name. */
  before(index: number): string {
    return this.words[index]?.before ?? '!';
  }

  keyAt(index: number): string {
    return this.words[index]?.key ?? '';
  }

  isCapitalizedAt(index: number): boolean {
    const word = this.words[index];
    return word !== undefined && isCapitalized(word);
  }

  isInitial(index: number): boolean {
    const word = this.words[index];
    if (!word || !isSingleLetter(word) || word.before.endsWith("'")) return false;
    const after = this.before(index + 1);
    // `John v. Smith` is a court case.
    return !after.startsWith("'") && (isCapitalized(word) || (after.startsWith('.') && word.key !== 'v'));
  }

  /** `A` and `I`, without the full stop of an initial. */
  isEnglishWord(index: number): boolean {
    return (
      /^[ai]$/.test(this.keyAt(index)) && this.before(index + 1) === ' ' && !this.before(index).includes(',')
    );
  }

  /** A whole word that may be a part of somebody's name. */
  isNameWord(index: number): boolean {
    const word = this.words[index];
    if (!word || isSingleLetter(word)) return false;
    return /^\p{Lu}/u.test(word.text) && !smallWords.has(word.key) && !titles.has(word.key);
  }

  followsName(index: number): boolean {
    return this.before(index) === ' ' && this.isNameWord(index - 1);
  }

  precedesName(index: number): boolean {
    return this.before(index + 1) === ' ' && this.isNameWord(index + 1);
  }

  /** `Ann Lee` in `Mary-Ann Lee` or `Ann Lee-Park`, `Brien` in `O'Brien`, and `4711` in `4711.50`. */
  isPieceOfLongerName(first: number, last: number): boolean {
    const joinsDigits = (index: number): boolean =>
      /^\d[.,/-]\d$/.test(this.keyAt(index - 1).slice(-1) + this.before(index) + this.keyAt(index).charAt(0));
    return (
      (/^['-]$/.test(this.before(first)) && this.isCapitalizedAt(first - 1)) ||
      (this.before(last + 1) === '-' && this.isCapitalizedAt(last + 1)) ||
      joinsDigits(first) ||
      joinsDigits(last + 1)
    );
  }

  /** `Elton John` and `Smith Street` in two cells, or on two lines of a page. */
  joinsTwoNames(first: number, last: number): boolean {
    const isBorder = ({ before }: Word): boolean => /[\t\n]/.test(before) && !before.includes('\f');
    const hasBorder = this.words.slice(first + 1, last + 1).some(isBorder);
    return hasBorder && (this.followsName(first) || this.precedesName(first)) && this.precedesName(last);
  }
}
