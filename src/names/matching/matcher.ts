// Decides whether some words of a text are a name, and how surely.
import { halvesOf, keyOfGroup, titles, wholeSurnameOf, type Group, type Name } from '../spelling/name.js';
import { isCapitalized, isSingleLetter, piecesAtCapitals, type Word } from '../spelling/words.js';
import { LooseForms } from './loose-forms.js';
import { afterGroup, isLenient, type Leniency, type Step } from './same-words.js';
import { isBetter, isDoubt, worse, type Verdict } from './verdicts.js';
import type { Wording } from './wording.js';

/** The words from `first` to `last`. */
export interface Match {
  first: number;
  last: number;
  verdict: Verdict;
}

const maxAddedMiddles = 3;
/** A shorter number is as likely a page, a day or an amount. */
const minSureDigits = 4;

const blank = /^[ \n\f]*$/;
/** The border of a cell, a joint of a file's name or a login, a nickname's quote or bracket, a line of quoted mail. */
const looseJoint = /^(?: *\t[\t ]*|[_.-]| [("“„]|[)"”“] | *\n>[> ]*)$/;
const jointAfterSurname = /^(?: *,[ \t\n\f>]*|[ \t_]*|[/.-])$/;

export class Matcher {
  private readonly words: Word[];
  private readonly surname: Group;
  /** What else its bearer may use: half of a double surname, or the surname without `van`. */
  private readonly shorterSurnames: Group[];
  readonly loose: LooseForms;

  constructor(
    private readonly text: Wording,
    private readonly name: Name,
    private readonly leniency: Leniency,
  ) {
    this.words = text.words;
    this.surname = wholeSurnameOf(name);
    this.shorterSurnames = [...halvesOf(name), ...(name.particles.length > 0 ? [name.surnames.flat()] : [])];
    this.loose = new LooseForms(text, name, [this.surname, ...this.shorterSurnames]);
  }

  /** The surest match that takes in the word at `index`; of equals, the longest. */
  around(index: number): Match | undefined {
    let best: Match | undefined;
    for (let first = 0; first <= index; first += 1) {
      if (!this.mayStartAt(first)) continue;
      for (const step of this.formsAt(first)) {
        const last = step.next - 1;
        if (last < index) continue;
        const verdict = this.text.isPieceOfLongerName(first, last)
          ? worse(step.verdict, 'longerName')
          : step.verdict;
        const isLonger = best && !isBetter(best.verdict, verdict) && last - first > best.last - best.first;
        if (!best || isBetter(verdict, best.verdict) || isLonger) best = { first, last, verdict };
      }
    }
    return best ?? this.loose.around(index);
  }

  private mayStartAt(index: number): boolean {
    const letter = this.text.keyAt(index)[0];
    const { kind, listed } = this.name;
    return kind === 'code' || isLenient(this.leniency) || listed.some(({ key }) => key[0] === letter);
  }

  private formsAt(first: number): Step[] {
    const { surname } = this;
    const { kind, listed, given, middles, particles, surnames } = this.name;
    const start: Step = { next: first, verdict: 'exact' };
    if (kind === 'code') {
      const isShort = /^\d+$/.test(keyOfGroup(listed)) && keyOfGroup(listed).length < minSureDigits;
      return this.group(isShort ? doubted(start, 'shortNumber') : start, listed);
    }
    // A slip in a single word, or in the whole name at once, is too little to go by.
    const asListed = afterGroup(this.words, start, listed, { isFromOcr: this.leniency.isFromOcr }).filter(
      (step) => this.keepsWordsApart(first, step),
    );
    if (given.length === 0)
      return [...asListed, ...this.group(start, surname).filter(({ verdict }) => verdict !== 'slip')];

    const forms = [asListed, this.givenFirst(start, surname), this.surnameFirst(start, surname, middles)];
    for (const part of this.shorterSurnames) {
      const doubtful = doubted(start, 'shortened');
      forms.push(this.givenFirst(doubtful, part), this.surnameFirst(doubtful, part, middles));
    }
    // `Berg, Jan van der`
    if (particles.length > 0) {
      const inverted = this.surnameFirst(start, surnames.flat(), middles);
      forms.push(
        inverted.flatMap((step) =>
          blank.test(this.text.before(step.next)) ? this.group(step, particles) : [],
        ),
      );
    }
    // What looked like a middle name may begin the surname: `García Márquez, Gabriel`.
    const lastMiddle = middles.at(-1);
    if (lastMiddle) forms.push(this.surnameFirst(start, [...lastMiddle, ...surname], middles.slice(0, -1)));
    return forms.flat();
  }

  /** `Ann Lee` is `AnnLee`, but not `Annlee`, which is another name. */
  private keepsWordsApart(first: number, { next }: Step): boolean {
    const pieceCount = this.words.slice(first, next).flatMap(piecesAtCapitals).length;
    return pieceCount >= this.name.listed.length && !this.text.joinsTwoNames(first, next - 1);
  }

  private givenFirst(start: Step, surname: Group): Step[] {
    const steps = this.givenNames(start, this.name.middles).flatMap((step) => {
      const joint = this.verdictOnJoint(step.next);
      if (!joint) return [];
      if (
        isDoubt(step.verdict) &&
        (isDoubt(joint) || !this.text.isCapitalizedAt(step.next + surname.length - 1))
      )
        return [];
      return afterGroup(this.words, doubted(step, joint), surname, this.leniency, true);
    });
    return steps.map((step) =>
      this.text.joinsTwoNames(start.next, step.next - 1) ? doubted(step, 'twoNames') : step,
    );
  }

  private surnameFirst(start: Step, surname: Group, middles: Group[]): Step[] {
    const { text } = this;
    return this.group(doubted(start, 'variant'), surname).flatMap((step) => {
      const separator = text.before(step.next);
      if (!jointAfterSurname.test(separator)) return [];
      // `long will` is not Will Long.
      if (/^[ /-]$/.test(separator) && !text.isCapitalizedAt(step.next - 1)) return [];
      let { next } = step;
      while (titles.has(text.keyAt(next))) next += 1;
      // `Mary Smith, John Brown` names two other people.
      const isBetweenNames =
        text.followsName(start.next) && text.precedesName(step.next + this.name.given.length - 1);
      return this.givenNames({ ...step, next }, middles)
        .filter(
          (found) => this.mayEndName(next, found) && !(/^[/.-]$/.test(separator) && isDoubt(found.verdict)),
        )
        .map((found) => (isBetweenNames ? doubted(found, 'twoNames') : found));
    });
  }

  /** After an initial, a whole word is more likely the start of a title or a sentence. */
  private mayEndName(givenAt: number, { next }: Step): boolean {
    const [given, ...middles] = this.words.slice(givenAt, next);
    return given !== undefined && (!isSingleLetter(given) || middles.every(isSingleLetter));
  }

  /** The given name or its initial, and then any middle names. */
  private givenNames(start: Step, middles: Group[]): Step[] {
    const { kind, given } = this.name;
    const steps = this.group(start, given);
    const mayHaveInitial =
      kind === 'person' && start.verdict !== 'slip' && !this.text.isEnglishWord(start.next);
    if (mayHaveInitial && this.isAbbreviation(start.next, given)) {
      // `J.-P.` is two words.
      const hasSecond = given.length > 1 && /^\.?-$/.test(this.text.before(start.next + 1));
      steps.push({ next: start.next + (hasSecond ? 2 : 1), verdict: 'initial' });
    }
    // `Mary` for `Mary-Ann`
    if (given[1]?.before === '-') steps.push(...this.group(doubted(start, 'shortened'), given.slice(0, 1)));
    // `Abdelrahim` for `Abdel Rahim`
    const [middle, ...rest] = middles;
    const joined = middle ? afterGroup(this.words, start, [...given, ...middle], {}) : [];
    return [
      ...steps.flatMap((step) => this.middleNames(step, middles, 0)),
      ...joined.flatMap((step) => this.middleNames(step, rest, 0)),
    ];
  }

  /** Each of the list's may be there, shortened or left out. The text may add some only after them. */
  private middleNames(step: Step, [middle, ...rest]: Group[], added: number, hasSkipped = false): Step[] {
    const varied = doubted(step, 'variant');
    const steps = middle ? this.middleNames(varied, rest, added, true) : [step];
    const word = this.words[step.next];
    const joint = this.verdictOnJoint(step.next);
    if (!word || !joint || word.before === '-' || isDoubt(joint)) return steps;

    if (middle) {
      const matched = this.group(doubted(step, joint), middle);
      if (this.isAbbreviation(step.next, middle)) matched.push({ ...varied, next: step.next + 1 });
      return steps.concat(matched.flatMap((each) => this.middleNames(each, rest, added, hasSkipped)));
    }
    // `John B. Smith` is not `John A. Smith`.
    if (hasSkipped || added >= maxAddedMiddles || !this.mayBeMiddleName(step.next)) return steps;
    // A whole word in a cell or line of its own, or a second one, may well be another person.
    const isSure = isSingleLetter(word) || (added === 0 && !/[\t\n]/.test(word.before));
    const { verdict } = isSure ? varied : doubted(step, 'twoNames');
    return steps.concat(
      this.middleNames({ next: step.next + 1, verdict }, [], added + (isSingleLetter(word) ? 0.5 : 1)),
    );
  }

  private mayBeMiddleName(index: number): boolean {
    return this.text.isInitial(index) || (this.text.isNameWord(index) && !this.isOwn(index));
  }

  /** The text has an initial for the list's word, or a word for the list's initial. */
  private isAbbreviation(index: number, [listed]: Group): boolean {
    const word = this.words[index];
    if (!word || !listed || word.key[0] !== listed.key[0]) return false;
    return isSingleLetter(listed) ? !isSingleLetter(word) && isCapitalized(word) : this.text.isInitial(index);
  }

  /** On what stands before the word at `index`, between two parts of a name. Nothing where a name cannot go on. */
  private verdictOnJoint(index: number): Verdict | undefined {
    const previous = this.words[index - 1];
    let separator = this.words[index]?.before;
    if (!previous || separator === undefined) return undefined;
    if (isSingleLetter(previous)) separator = separator.replace(/^\./, '');
    if (blank.test(separator)) return 'exact';
    // `C-Field` is no name, and `Michael Hue-Williams` may be another.
    if (separator === '-' && isSingleLetter(previous)) return undefined;
    if (separator === '-' && !this.isOwn(index - 1)) return 'longerName';
    if (looseJoint.test(separator)) return 'variant';
    // The list may have had the surname first without saying so.
    return /^, ?$/.test(separator) ? 'twoNames' : undefined;
  }

  private group(step: Step, group: Group): Step[] {
    return afterGroup(this.words, step, group, this.leniency);
  }

  private isOwn(index: number): boolean {
    return this.name.listed.some(({ key }) => key === this.text.keyAt(index));
  }
}

function doubted({ next, verdict }: Step, limit: Verdict): Step {
  return { next, verdict: worse(verdict, limit) };
}
