// The spellings of a list under the hashes of their words, so that the length of the list costs no time.
import { lettersWrittenAsTwo } from '../../search/patterns/letter-forms.js';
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
import { HashTable } from './hash-table.js';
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
const lowBits = (1 << 22) - 1;
const maxReach = 255;
const none: never[] = [];

export class NameIndex {
  readonly signs = new Signs();
  /** The most of any surname. */
  reach = spareWords;
  /** By a word in which the surname may end, together with the given name, or its initial. */
  private readonly byPair = new HashTable<Sought>();
  /** Those that need no second word: a single word, a number, a name with only an initial, or run together. */
  private readonly byOneWord = new HashTable<Sought>();
  /** The people who may be called by the surname alone. */
  private readonly bySurname = new HashTable<Sought>();
  private readonly byAddress = new Map<string, Sought[]>();
  private readonly hashesByStub = new HashTable<number>();
  /**
   * By the low bits of a word's hash: 0 for a word of no name, 1 for a given name, and for a surname how many words
   * on either side may be part of its name.
   */
  private readonly reaches = new Uint8Array(lowBits + 1);

  constructor(readonly near?: Near) {}

  add(sought: Sought): void {
    if (sought.kind === 'address') {
      this.byAddress.set(sought.text.toLowerCase(), [...this.withAddress(sought.text), sought]);
      return;
    }
    const name = nameOf(sought);
    if (!name) return;
    const [surnames, companions] = [keysOf(endingsOf(name)), keysOf(companionsOf(name))];
    const wholes = name.listed.length > 1 ? [keyOfGroup(name.listed)] : [];
    const initial = companions.length > 0 && name.given[0] ? [name.given[0].key.charAt(0)] : [];
    const companionHashes = [...companions, ...initial].map((key) => this.learn(key, 1));
    const reach = Math.min(name.listed.length + spareWords, maxReach);
    this.reach = Math.max(this.reach, reach);
    this.signs.add(name.kind === 'code' ? [...surnames, ...wholes] : surnames, companions);

    for (const key of wholes) this.byOneWord.add(this.learn(key, reach), sought);
    for (const key of surnames) {
      const hash = this.learn(key, reach);
      if (companions.length === 0) this.byOneWord.add(hash, sought);
      for (const companion of companionHashes) this.byPair.add(pairOf(hash, companion), sought);
      if (name.kind === 'person' && name.given.length > 0 && !sought.doubt) this.bySurname.add(hash, sought);
    }
  }

  /** Whether a name may have this word. */
  mayKnow(hash: number): boolean {
    return this.reaches[hash & lowBits] !== 0;
  }

  /** 0 for a word in which no surname ends. */
  reachOf(surname: number): number {
    const reach = this.reaches[surname & lowBits] ?? 0;
    return reach > 1 ? reach : 0;
  }

  withPair(surname: number, companion: number): Sought[] {
    return this.byPair.get(pairOf(surname, companion));
  }

  withOneWord(hash: number): Sought[] {
    return this.byOneWord.get(hash);
  }

  withSurname(hash: number): Sought[] {
    return this.bySurname.get(hash);
  }

  withAddress(address: string): Sought[] {
    return this.byAddress.get(address.toLowerCase()) ?? none;
  }

  /** Of the list's words that may be one slip from this one, or the same in another script. */
  hashesNear(word: string): number[] {
    return this.near?.stubsOf(word).flatMap((stub) => this.hashesByStub.get(hashOf(stub))) ?? none;
  }

  private learn(key: string, reach: number): number {
    const hash = hashOf(key);
    const { reaches, near } = this;
    reaches[hash & lowBits] = Math.max(reaches[hash & lowBits] ?? 0, reach);
    // A given name comes again and again.
    if (near && !this.hashesByStub.get(hashOf(near.latinKeyOf(key))).includes(hash))
      for (const stub of near.stubsOf(key)) this.hashesByStub.add(hashOf(stub), hash);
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
  const endings: Group[] = [];
  for (const surname of [wholeSurnameOf(name), ...halvesOf(name)])
    for (const index of surname.keys()) endings.push(surname.slice(index));
  return endings;
}

/** For `Mueller` the text may have `Müller`, and for `Strauss` `Strauß`: one letter in place of two. */
function keysOf(groups: Group[]): string[] {
  const keys = new Set<string>();
  for (const group of groups) keys.add(keyOfGroup(group)).add(spelledOutKeyOfGroup(group));
  // What is added to the set is gone through too.
  for (const key of keys) {
    if (keys.size > maxSpellings) break;
    for (const pair of lettersWrittenAsTwo) {
      if (key.includes(pair)) for (const swap of swapsOf(key, pair, pair.charAt(0))) keys.add(swap);
    }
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
