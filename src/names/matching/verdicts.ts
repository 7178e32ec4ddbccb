/** From the surest down. */
export const grades = ['exact', 'variant', 'possible'] as const;
export type Grade = (typeof grades)[number];

/** Why a hit is only possible. */
const doubts = {
  initial: 'only an initial of the given name',
  shortForm: 'another form of the given name',
  shortened: 'only a part of the name',
  longerName: 'may be part of a longer name or number',
  twoNames: 'the words may belong to different people',
  title: 'only a title and the surname',
  surname: 'only the surname, in a document that has the full name',
  couple: 'a surname that two people share',
  fields: 'the parts are in two fields of a form',
  cells: 'other cells stand between the parts',
  ending: 'the surname has an ending',
  zeros: 'the leading zeros differ',
  shortNumber: 'so short a number may mean anything',
  legalForm: "another way to write a company's name",
  lookAlike: 'a look-alike letter in a scan',
  slip: 'one letter differs',
  script: 'in another script',
};

export type Doubt = keyof typeof doubts;
export type Verdict = 'exact' | 'variant' | Doubt;

export function isDoubt(verdict: Verdict): verdict is Doubt {
  return verdict !== 'exact' && verdict !== 'variant';
}

export function gradeOf(verdict: Verdict): Grade {
  return isDoubt(verdict) ? 'possible' : verdict;
}

export function reasonFor(verdict: Verdict): string | null {
  return isDoubt(verdict) ? doubts[verdict] : null;
}

export function isBetter(one: Verdict, other: Verdict): boolean {
  return grades.indexOf(gradeOf(one)) < grades.indexOf(gradeOf(other));
}

/** Of two doubts, the first. */
export function worse(one: Verdict, other: Verdict): Verdict {
  return isBetter(one, other) ? other : one;
}
