// All that is searched for one person: what the list states, and what follows from that.
import type { Doubt } from '../matching/verdicts.js';
import {
  keyOfGroup,
  legalFormAtEnd,
  legalForms,
  parseCode,
  parseName,
  textOfGroup,
  withoutSurroundings,
  type Group,
  type Name,
} from './name.js';
import { otherFormsOfGivenName } from './short-forms.js';
import { isSingleLetter } from './words.js';

export interface Person {
  name: string;
  /** Whatever else stands for them: another name or surname, a mail address, a number. */
  also?: string[];
}

export interface Spelling {
  text: string;
  kind: 'name' | 'code' | 'address';
  /** Why a hit on it is only possible, where the list does not state it. */
  doubt?: Doubt;
}

export const localPart = "[\\p{sc=Latin}\\d][\\p{sc=Latin}\\d._+'-]*";
export const domain = '@[\\w-]+(?:\\.[\\w-]+)*';
const address = new RegExp(`(?<![^\\s<(,;:])${localPart}${domain}(?![^\\s>),;])`, 'gu');

/** Most names, which need no closer look. */
export const twoPlainWords = /^[A-Za-z]{2,} [A-Za-z]{2,}$/;
const formerName = /^(.+?)(?:,? \(?| ?\()(?:née|nee|né|born|geb\.|formerly|aka|a\.k\.a\.) ([^()]+)\)?$/;
const nickname = /^(\S.*?) ["“„‘'(](\p{L}[\p{L} -]*)["”“’')] (\S.*)$/u;
const couple = /^(\S+) (?:&|and) (\S+) (\S+)$/;
const capitalizedWord = /^\p{Lu}[\p{L}'’-]*$/u;

export function nameOf({ text, kind }: Spelling): Name | undefined {
  if (kind === 'address') return undefined;
  return kind === 'code' ? parseCode(text) : parseName(text);
}

/** `Ada Quill; Noah Webb` is two people, but `Marks and Spencer` and `Quill, Ada` are one name each. */
export function namesIn(cell: string): string[] {
  if (twoPlainWords.test(cell) || legalFormAtEnd.test(cell)) return [cell];
  const pieces = cell.split(/\s*[;\r\n]\s*|\s*\/\s*| (?:&|and) /).filter(Boolean);
  const isWhole = (piece: string): boolean => /^[^()\s]+\s+[^()\s][^()]*(?:\([^()]*\))?$/.test(piece.trim());
  if (pieces.length > 1) return pieces.every(isWhole) ? pieces : [cell];
  const run = cell.split(',');
  return run.length > 2 && run.every(isWhole) ? run : [cell];
}

/** `inLatin` is for `--near`. The name comes first. */
export function spellingsOf({ name, also = [] }: Person, inLatin?: (text: string) => string): Spelling[] {
  const stated: Spelling[] = [];
  for (const each of namesIn(name)) stated.push(...statedIn(each));
  const main = also.length > 0 && stated[0] ? nameOf(stated[0]) : undefined;
  for (const other of also) stated.push(...otherSpellings(other, main));

  const all = [...stated];
  for (const { text } of stated.filter(({ kind }) => kind === 'name')) {
    all.push(...derivedFrom(text));
    if (inLatin && /(?!\p{sc=Latin})\p{L}/u.test(text))
      all.push({ text: inLatin(text), kind: 'name', doubt: 'script' });
  }
  return all.filter(({ text }, index) => text !== '' && all.findIndex((one) => one.text === text) === index);
}

function statedIn(cell: string): Spelling[] {
  if (twoPlainWords.test(cell)) return [{ text: cell, kind: 'name' }];
  const addresses = (cell.match(address) ?? []).map((text): Spelling => ({ text, kind: 'address' }));
  const rest = cell
    .replace(address, '')
    .replace(/<>|\(\)/g, '')
    .replace(/\s+/g, ' ')
    .trim();
  if (!/[\p{L}\p{N}]/u.test(rest)) return addresses;
  if (!/\p{L}/u.test(rest)) return [{ text: rest, kind: 'code' }, ...addresses];

  const [, present = rest, former] = formerName.exec(rest) ?? [];
  const [, front, nick, back] = (legalFormAtEnd.test(present) ? null : nickname.exec(present)) ?? [];
  const text = withoutSurroundings(nick ? `${front} ${back}` : present);
  const names = [text];
  const name = (former ?? nick) ? parseName(text) : undefined;
  if (name && nick) names.push(withGiven(name, nick));
  if (name && former) names.push(/^\p{Lu}\S* /u.test(former) ? former : withSurname(name, former));
  return [...names.map((each): Spelling => ({ text: each, kind: 'name' })), ...addresses];
}

/** One word may be another surname or another given name, and only the documents can tell. */
function otherSpellings(other: string, main: Name | undefined): Spelling[] {
  const text = other.trim();
  if (/\d/.test(text) && !/@|\p{Ll} \p{Lu}/u.test(text)) return [{ text, kind: 'code' }];
  if (!main?.given.length || !/^[\p{L}'’-]+$/u.test(text)) return statedIn(text);
  const names = [withSurname(main, text), withGiven(main, text)];
  const spellings = names.map((name): Spelling => ({ text: name, kind: 'name' }));
  // In small letters it may be a login.
  return capitalizedWord.test(text) ? spellings : [...spellings, { text, kind: 'code' }];
}

function withGiven(name: Name, given: string): string {
  return `${given} ${surnameTextOf(name)}`;
}

function withSurname({ given }: Name, surname: string): string {
  return `${textOfGroup(given)} ${surname}`.trim();
}

function surnameTextOf({ particles, surnames }: Name): string {
  return [particles, ...surnames].map(textOfGroup).join(' ').trim();
}

function derivedFrom(text: string): Spelling[] {
  const name = parseName(text);
  if (!name) return [];
  const doubted = (doubt: Doubt, texts: string[]): Spelling[] =>
    texts.map((each) => ({ text: each, kind: 'name', doubt }));
  if (name.kind === 'organisation') {
    const [, one, other, surname] = (legalFormAtEnd.test(text) ? null : couple.exec(text)) ?? [];
    const partners = surname ? [`${one} ${surname}`, `${other} ${surname}`] : [];
    return [...doubted('legalForm', companyFormsOf(text)), ...doubted('couple', partners)];
  }
  const shortForms = otherFormsOfGivenName(keyOfGroup(name.given)).map((given) => withGiven(name, given));
  return [...doubted('shortForm', shortForms), ...doubted('shortened', shortenedFormsOf(name))];
}

function companyFormsOf(text: string): string[] {
  const form = legalFormAtEnd.exec(text)?.[0].toLowerCase();
  const forms = legalForms.find((pair) => pair.some((each) => each?.toLowerCase() === form)) ?? [];
  const texts = forms.flatMap((each) =>
    each && each.toLowerCase() !== form ? text.replace(legalFormAtEnd, each) : [],
  );
  return [text, ...texts].flatMap((each) => [each.replace(/ and /gi, ' & '), each.replace(/ & /g, ' and ')]);
}

/** What looks like a middle name may be the first of two surnames, and four words may be two people. */
function shortenedFormsOf(name: Name): string[] {
  const { given, middles, surnames } = name;
  const isSurname = (group: Group | undefined): group is Group =>
    group !== undefined &&
    !group.some(isSingleLetter) &&
    otherFormsOfGivenName(keyOfGroup(group)).length === 0;
  const middle = middles.at(-1);
  const forms = isSurname(middle) ? [withSurname(name, textOfGroup(middle))] : [];
  const groups =
    name.listed[0] === given[0] ? [given, ...middles, ...surnames] : [...surnames, given, ...middles];
  if (groups.length !== 4 || !isSurname(groups[1]) || name.particles.length > 0) return forms;
  return [...forms, ...[groups.slice(0, 2), groups.slice(2)].map((pair) => pair.map(textOfGroup).join(' '))];
}
