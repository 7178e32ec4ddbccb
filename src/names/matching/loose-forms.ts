// The forms in which the parts of a person's name stand apart, or the surname stands alone. All are only possible.
import { meaningOf } from '../list/headings.js';
import { keyOfGroup, textOfGroup, titles, type Group, type Name } from '../spelling/name.js';
import { keysIn } from '../spelling/words.js';
import type { Match } from './matcher.js';
import { afterGroup } from './same-words.js';
import type { Doubt } from './verdicts.js';
import type { Wording } from './wording.js';

/** Words of the text, from `first` up to `next`. */
interface Run {
  first: number;
  next: number;
}

/** They stand before a surname as a title does, but also in names of places and firms. */
const offices = keysIn(`
  president senator governor minister secretary chairman chair director commissioner judge justice councillor mayor
  lord lady general colonel major captain sergeant officer inspector nurse coach representative congressman`);
const conjunctions = keysIn('and und et en og och');
/** Between the two parts: a label, or other cells. */
const maxWordsBetween = 3;

export class LooseForms {
  constructor(
    private readonly text: Wording,
    private readonly name: Name,
    private readonly surnames: Group[],
  ) {}

  /** Where the surname ends with the word at `index`. */
  around(index: number): Match | undefined {
    const { text } = this;
    const surname = this.surnameUpTo(index);
    if (!surname) return undefined;
    for (const given of this.givenNamesNear(surname)) {
      const [one, other] = given.first < surname.first ? [given, surname] : [surname, given];
      const verdict = this.doubtOfPair(one, other, one === given);
      if (verdict) return { first: one.first, last: other.next - 1, verdict };
    }
    // `Dr Martin Luther` is not Ada Martin.
    const hasTitle =
      titles.has(text.keyAt(surname.first - 1)) && /^\.?[ \n]+$/.test(text.before(surname.first));
    const isEnd = !text.precedesName(index) && !text.isPieceOfLongerName(surname.first, index);
    return hasTitle && isEnd ? { first: surname.first - 1, last: index, verdict: 'title' } : undefined;
  }

  /** For a document that has the full name. Not beside another given name or initial, and not in `Ortiz Bridge` or an address. */
  surnameAlone(index: number): Match | undefined {
    const { text } = this;
    const first = this.surnameUpTo(index)?.first;
    if (first === undefined || text.isPieceOfLongerName(first, index)) return undefined;
    if (this.hasInitialsAt(index + 1)) return { first, last: index + 1, verdict: 'initial' };
    // `Thom Rainier`
    if (text.followsName(first) && keyOfGroup(this.name.given).startsWith(text.keyAt(first - 1)))
      return { first: first - 1, last: index, verdict: 'shortForm' };
    const hasInitial =
      /^\.? ?$/.test(text.before(first)) && text.isInitial(first - 1) && !text.isEnglishWord(first - 1);
    const isAnother = hasInitial || (text.followsName(first) && !offices.has(text.keyAt(first - 1)));
    const isInverted =
      text.before(index + 1) === ', ' && text.isInitial(index + 1) && !text.isEnglishWord(index + 1);
    const isInAddress = /^[@./]$/.test(text.before(first)) || /^[@/]$/.test(text.before(index + 1));
    if (isAnother || isInverted || isInAddress || text.precedesName(index)) return undefined;
    return { first, last: index, verdict: 'surname' };
  }

  /** `Birnbaum LS,` as a list of references has it. */
  private hasInitialsAt(index: number): boolean {
    const { text, name } = this;
    const initials = [name.given, ...name.middles].map(([first]) => first?.key.charAt(0)).join('');
    const isBlock = /^\p{Lu}{2,3}$/u.test(text.words[index]?.text ?? '') && text.before(index) === ' ';
    return isBlock && text.keyAt(index).startsWith(initials) && /^(?:[,.;]| \()/.test(text.before(index + 1));
  }

  private surnameUpTo(index: number): Run | undefined {
    if (this.name.kind !== 'person' || this.name.given.length === 0 || !this.text.isCapitalizedAt(index))
      return undefined;
    for (const surname of this.surnames) {
      for (let first = Math.max(index - surname.length, 0); first <= index; first += 1)
        if (this.runAt(first, surname)?.next === index + 1) return { first, next: index + 1 };
    }
    return undefined;
  }

  private givenNamesNear(surname: Run): Run[] {
    const { given } = this.name;
    return Array.from({ length: maxWordsBetween + 1 }, (_, between) => [
      this.runAt(surname.first - between - given.length, given) ?? [],
      this.runAt(surname.next + between, given) ?? [],
    ])
      .flat(2)
      .filter(({ first }) => this.text.isCapitalizedAt(first));
  }

  private doubtOfPair(one: Run, other: Run, isGivenFirst: boolean): Doubt | undefined {
    const { text } = this;
    const between = text.words.slice(one.next, other.first);
    const separators = text.words.slice(one.next, other.first + 1).map(({ before }) => before);
    if (between.length === 0) return undefined;

    // `Nora and Tom Pellew`, but not `Ada Nora and Tom Pellew`.
    const joint = [separators[0], ...between.slice(0, -1).map(({ key }) => key)].join('').trim();
    const isCouple = (joint === '&' || conjunctions.has(joint)) && text.followsName(other.first);
    if (isGivenFirst && isCouple && !text.followsName(one.first)) return 'couple';

    // `Surname: Pellew`, and on the next line or in the next cell `First name: Nora`.
    const isLabel = /^[ ,;]*\n?[ \t]*$/.test(separators[0] ?? '') && /[:\t]/.test(separators.at(-1) ?? '');
    const label = isLabel ? meaningOf(textOfGroup(between))?.role : undefined;
    if (label === 'name' || label === (isGivenFirst ? 'surname' : 'given')) return 'fields';

    const startsCell = (index: number): boolean => index === 0 || /[\t\n]/.test(text.before(index));
    const endsCell = other.next === text.words.length || startsCell(other.next);
    const isInRow = [separators[0], separators.at(-1)].every((each) => each?.includes('\t'));
    return isInRow && !separators.join('').includes('\n') && startsCell(one.first) && endsCell
      ? 'cells'
      : undefined;
  }

  private runAt(first: number, group: Group): Run | undefined {
    const [step] = first < 0 ? [] : afterGroup(this.text.words, { next: first, verdict: 'exact' }, group, {});
    return step && { first, next: step.next };
  }
}
