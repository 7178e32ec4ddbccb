// Takes a name apart, as a list has it.
import { cleanCharacters } from '../../document/characters.js';
import { isSingleLetter, keysIn, piecesAtCapitals, wordsOf, type Word } from './words.js';

/** Words that belong together: `Mary-Ann`, `O'Brien`, `Mc` and `Donald`, the letters of `山田`. */
export type Group = Word[];

export interface Name {
  /** A code is a number, or a login. Only a person has initials, or is called by the surname alone. */
  kind: 'person' | 'organisation' | 'code';
  /** All of it in the list's order, without titles. */
  listed: Group;
  /** Empty for a name of one word. */
  given: Group;
  middles: Group[];
  /** `van der` */
  particles: Group;
  /** One group, or more where the list shows where a double surname begins. */
  surnames: Group[];
}

export const titles = keysIn(
  'mr mrs ms miss mx dr doctor prof professor sir dame rev revd hon capt herr herrn frau dipl ing med mag mme mlle sra dott mevr dhr',
);
const suffixes = keysIn(
  'jr jnr sr snr ii iii iv phd dphil edd md mba msc bsc llb llm jd dds rn esq cpa cfa fca aca acca cbe obe mbe qc kc mp',
);
const particles = keysIn(
  'van von der den de del della di da das dos du la le los ten ter te zu vom af al el bin ibn bint st',
);

/** Each with its long form, where it has one. */
export const legalForms: [string, string?][] = [
  ['Ltd', 'Limited'],
  ['Inc', 'Incorporated'],
  ['Corp', 'Corporation'],
  ['Co', 'Company'],
  ['plc', 'Public Limited Company'],
  ['LLP', 'Limited Liability Partnership'],
  ['LLC', 'Limited Liability Company'],
  ['AG', 'Aktiengesellschaft'],
  ['GmbH'],
];
export const legalFormAtEnd = new RegExp(`(?<=[ ,])(?:${legalForms.flat().join('|')})(?=\\.?\\s*$)`, 'i');

/** A number or bullet in front, and a remark or a mail address behind. */
const surroundings = /^\s*(?:\d+[.)]|[-–•*])\s+|(?<=\S)\s*(?:\([^()]*\)|<[^<>]*>)\s*$/g;
/** Degrees that are names too, or several words, in any other spelling. */
const degrees = /(?<=\p{Ll} \S*\p{Ll}\.?)(?:,? (?:[BM]\.?A|M\.?D|Ph\. ?D|[BM]\.Sc|J\.D)\.?)+$/u;

export function withoutSurroundings(text: string): string {
  return text.replace(surroundings, '').replace(degrees, '').trim();
}

export function parseCode(text: string): Name | undefined {
  const listed = wordsOf(cleanCharacters(text));
  if (listed.length === 0) return undefined;
  return { kind: 'code', listed, given: [], middles: [], particles: [], surnames: [listed] };
}

/** Nothing where the text has no word. */
export function parseName(text: string): Name | undefined {
  const bare = withoutSurroundings(cleanCharacters(text));
  const kind = legalFormAtEnd.test(bare) || / (?:&|and) /i.test(bare) ? 'organisation' : 'person';
  const words = /\p{Ll}\p{Lu}/u.test(bare) ? wordsOf(bare).flatMap(splitAtCapitals) : wordsOf(bare);
  const groups = withoutTitles(groupsOf(words));
  if (groups.length === 0) return undefined;
  const listed = joined(groups);

  const givenAt = startOfGivenNames(groups);
  if (givenAt > 0) {
    const [given = [], ...rest] = groups.slice(givenAt);
    const [middles, lastParticles] = splitOffParticles(rest);
    const front = groups.slice(0, givenAt);
    const surnameAt = Math.min(
      Math.max(
        front.findIndex((group) => !isParticle(group)),
        0,
      ),
      front.length - 1,
    );
    const particles = [...lastParticles, ...front.slice(0, surnameAt).flat()];
    return { kind, listed, given, middles, particles, surnames: front.slice(surnameAt) };
  }
  const surnames = groups.slice(-1);
  // `Van` and `Al` are given names too, but not where they are written small.
  const hasGiven =
    groups.length > 1 && !(isParticle(groups[0]) && /^\p{Ll}/u.test(bare) && /\p{Lu}/u.test(bare));
  const [middles, ownParticles] = splitOffParticles(groups.slice(hasGiven ? 1 : 0, -1));
  return {
    kind,
    listed,
    given: hasGiven ? (groups[0] ?? []) : [],
    middles,
    particles: ownParticles,
    surnames,
  };
}

/** Several times as quick as `flat`, which counts for a long list. */
function joined(groups: Group[]): Group {
  return ([] as Group).concat(...groups);
}

function splitAtCapitals(word: Word): Word[] {
  return piecesAtCapitals(word)
    .flatMap(wordsOf)
    .map((piece, index) => (index === 0 ? { ...piece, before: word.before } : piece));
}

function groupsOf(words: Word[]): Group[] {
  const groups: Group[] = [];
  for (const word of words) {
    const last = groups.at(-1);
    if (last && /^['-]?$/.test(word.before)) last.push(word);
    else groups.push([word]);
  }
  return groups;
}

function withoutTitles(groups: Group[]): Group[] {
  const kept: Group[] = [];
  let separator = '';
  for (const [index, [first, ...rest]] of groups.entries()) {
    if (!first) continue;
    const isLast = index === groups.length - 1;
    const isTitle = !isLast && [first, ...rest].every(({ key }) => titles.has(key));
    const isSuffix = kept.length >= 2 && suffixes.has(keyOfGroup([first, ...rest]));
    // The comma of `Smith, Dr John` stays.
    if (isTitle || isSuffix) separator ||= first.before;
    else {
      kept.push([
        { ...first, before: first.before.includes(',') ? first.before : separator || first.before },
        ...rest,
      ]);
      separator = '';
    }
  }
  return kept;
}

/** Above 0 where the surname comes first: `Smith, John`, or `SMITH John`. */
function startOfGivenNames(groups: Group[]): number {
  const afterComma = groups.findIndex(([first], index) => index > 0 && first?.before.includes(','));
  if (afterComma > 0) return afterComma;
  const isInCapitals = (group: Group): boolean =>
    group.every(({ text }) => /^\p{Lu}+$/u.test(text)) && !group.every(isSingleLetter);
  return Math.max(
    groups.findIndex((group) => !isInCapitals(group)),
    0,
  );
}

function isParticle(group: Group | undefined): boolean {
  return group?.length === 1 && particles.has(group[0]?.key ?? '');
}

function splitOffParticles(groups: Group[]): [Group[], Group] {
  const end = groups.findLastIndex((group) => !isParticle(group)) + 1;
  return [groups.slice(0, end), joined(groups.slice(end))];
}

export function keyOfGroup(group: Group): string {
  return group.reduce((key, word) => key + word.key, '');
}

export function textOfGroup(group: Group): string {
  return group.map(({ before, text }, index) => (index === 0 ? text : before + text)).join('');
}

export function wholeSurnameOf({ particles, surnames }: Name): Group {
  return joined([particles, ...surnames]);
}

export function spelledOutKeyOfGroup(group: Group): string {
  return group.map(({ spelledOut }) => spelledOut).join('');
}

/** The halves of a double surname, each of which its bearer may use alone. None for a single one. */
export function halvesOf({ surnames }: Name): Group[] {
  const halves: Group[] = [];
  for (const group of surnames) {
    for (const [index, word] of group.entries()) {
      if (index === 0 || word.before === '-') halves.push([]);
      halves.at(-1)?.push(word);
    }
  }
  const telling = halves.filter((half) => !isParticle(half) && keyOfGroup(half).length > 2);
  return halves.length > 1 ? telling : [];
}
