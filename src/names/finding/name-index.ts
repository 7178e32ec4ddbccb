// The spellings of a list under the hashes of their words, so that the length of the list costs no time.
import { lettersWrittenAsTwo } from '../../search/letter-forms.js';
import { swapsOf } from '../matching/look-alikes.js';
import type { Near } from '../matching/near.js';
import {
  halvesOf,
  keyOfGroup,
  spelledOutKeyOfGroup,
  wholeSurnameOf,
  type Group,
  type Name,
} from '../spelling/name.js';
import { nameOf, type Spelling } from '../spelling/spellings.js';
import { isSingleLetter } from '../spelling/words.js';
import { Signs } from './signs.js';
import { hashOf } from './word-hashes.js';

/** A spelling of one person of the list. */
export interface Sought extends Spelling {
  person: number;
  /** Kept only once a text has needed it: a long list would not fit in memory. */
  name?: Name;
}

/** Words that a text may add to a name: middle names, a title, and one to see what comes next. */
export const spareWords = 5;
const maxSpellings = 64;
const knownBits = 22;
const none: never[] = [];

export class NameIndex {
  readonly signs = new Signs();
  /** The most of any surname. */
  reach = spareWords;
  /** By each word in which a surname may end: how many words on either side may be part of its name. */
  private readonly reaches = new Map<number, number>();
  /** By such a word together with the given name, or its initial. */
  private readonly byPair = new Map<number, Sought[]>();
  /** Those that need no second word: a single word, a number, a name with only an initial, or run together. */
  private readonly byOneWord = new Map<number, Sought[]>();
  /** The people who may be called by the surname alone. */
  private readonly bySurname = new Map<number, Sought[]>();
  private readonly byAddress = new Map<string, Sought[]>();
  private readonly hashesByStub = new Map<string, number[]>();
  /** Several times as quick as a map, for the many words that are in no name. */
  private readonly known = new Uint8Array(1 << knownBits);

  constructor(readonly near?: Near) {}

  add(sought: Sought): void {
    if (sought.kind === 'address') return addTo(this.byAddress, sought.text.toLowerCase(), sought);
    const name = nameOf(sought);
    if (!name) return;
    const [surnames, companions] = [keysOf(endingsOf(name)), keysOf(companionsOf(name))];
    const wholes = name.listed.length > 1 ? [keyOfGroup(name.listed)] : [];
    const initial = companions.length > 0 && name.given[0] ? [name.given[0].key.charAt(0)] : [];
    const companionHashes = [...companions, ...initial].map((key) => this.learn(key));
    const reach = name.listed.length + spareWords;
    this.reach = Math.max(this.reach, reach);
    this.signs.add(name.kind === 'code' ? [...surnames, ...wholes] : surnames, companions);

    for (const key of [...surnames, ...wholes]) {
      const hash = this.learn(key);
      this.reaches.set(hash, Math.max(this.reaches.get(hash) ?? 0, reach));
      if (companions.length === 0 || wholes.includes(key)) addTo(this.byOneWord, hash, sought);
      else for (const companion of companionHashes) addTo(this.byPair, pairOf(hash, companion), sought);
      if (surnames.includes(key) && name.kind === 'person' && name.given.length > 0 && !sought.doubt)
        addTo(this.bySurname, hash, sought);
    }
    for (const key of this.near ? [...surnames, ...companions] : none)
      for (const stub of this.near?.stubsOf(key) ?? none) addTo(this.hashesByStub, stub, hashOf(key));
  }

  /** Whether a name may have this word. */
  mayKnow(hash: number): boolean {
    return this.known[hash & ((1 << knownBits) - 1)] === 1;
  }

  /** Nothing for a word in which no surname ends. */
  reachOf(surname: number): number | undefined {
    return this.reaches.get(surname);
  }

  withPair(surname: number, companion: number): Sought[] {
    return this.byPair.get(pairOf(surname, companion)) ?? none;
  }

  withOneWord(hash: number): Sought[] {
    return this.byOneWord.get(hash) ?? none;
  }

  withSurname(hash: number): Sought[] {
    return this.bySurname.get(hash) ?? none;
  }

  withAddress(address: string): Sought[] {
    return this.byAddress.get(address.toLowerCase()) ?? none;
  }

  /** Of the list's words that may be one slip from this one, or the same in another script. */
  hashesNear(word: string): number[] {
    return this.near?.stubsOf(word).flatMap((stub) => this.hashesByStub.get(stub) ?? none) ?? none;
  }

  private learn(key: string): number {
    const hash = hashOf(key);
    this.known[hash & ((1 << knownBits) - 1)] = 1;
    return hash;
  }
}

export function nameOfSought(sought: Sought): Name {
  return (sought.name ??= nameOf(sought) as Name);
}

function pairOf(surname: number, companion: number): number {
  return (Math.imul(surname, 0x9e3779b1) ^ companion) & 0x3fffffff;
}

/** The ways in which the surname may end as a word of the text. A code is known by its longest word. */
function endingsOf(name: Name): Group[] {
  if (name.kind === 'code') return [name.listed.toSorted((a, b) => b.key.length - a.key.length).slice(0, 1)];
  const surnames = [wholeSurnameOf(name), ...halvesOf(name)];
  return surnames.flatMap((surname) => surname.map((_, index) => surname.slice(index)));
}

/** For `Mueller` the text may have `Müller`, and for `Strauss` `Strauß`: one letter in place of two. */
function keysOf(groups: Group[]): string[] {
  const keys = new Set(groups.flatMap((group) => [keyOfGroup(group), spelledOutKeyOfGroup(group)]));
  // What is added to the set is gone through too.
  for (const key of keys) {
    if (keys.size > maxSpellings) break;
    for (const pair of lettersWrittenAsTwo)
      for (const swap of swapsOf(key, pair, pair.charAt(0))) keys.add(swap);
  }
  return [...keys];
}

/** The ways in which the given name may begin as a word of the text. */
function companionsOf({ kind, given, middles, listed }: Name): Group[] {
  const [first] = given.length > 0 ? given : listed;
  if (!first || isSingleLetter(first) || kind === 'code') return [];
  const words = [...given, ...(middles[0] ?? [])];
  if (given.length > 0) return words.map((_, index) => words.slice(0, index + 1));
  // A Chinese name has no given name that we know of, and its last letter alone is common.
  return listed.length > 1 && first.key.length === 1 ? [[first]] : [];
}

function addTo<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  const values = map.get(key);
  if (!values) map.set(key, [value]);
  else if (values.at(-1) !== value) values.push(value);
}
