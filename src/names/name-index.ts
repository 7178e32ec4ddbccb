// The names of a list under the hashes of their words, so that the length of the list costs no time.
import { lookAlikesOf, swapsOf } from './look-alikes.js';
import { halvesOf, keyOfGroup, spelledOutKeyOfGroup, type Group, type Name } from './name.js';
import { isPlain, type Signs } from './signs.js';
import { hashOf } from './word-hashes.js';
import { lettersWrittenAsTwo } from '../search/letter-forms.js';
import { isSingleLetter } from './words.js';

/** The names whose surname may end in one word. */
export interface Bearers {
  /** By another of their words, which is near wherever the name is written out. */
  byCompanion: Map<number, Name[]>;
  /** By the first letters of the given name: its initial, or the `Jo` of `Jo Ann`. */
  byBeginning: Map<number, Name[]>;
  /** Those with no such word: a single word, or one with only an initial. */
  alone: Name[];
  /** How many words on either side may be part of one of them. */
  reach: number;
}

/** Words that a text may add to a name: middle names, a title, and one to see what comes next. */
export const spareWords = 5;
const maxSpellings = 64;

export class NameIndex {
  private readonly bearers = new Map<number, Bearers>();
  readonly signs: Signs = { inAnyCase: new Set(), capitalized: new Set() };
  /** The most of any `Bearers`. */
  reach = 0;

  constructor(
    names: Name[],
    private readonly isForOcr: boolean,
  ) {
    for (const name of names) this.add(name);
  }

  bearersOf(hash: number): Bearers | undefined {
    return this.bearers.get(hash);
  }

  private add(name: Name): void {
    const surnames = [[...name.particles, ...name.surnames.flat()], ...halvesOf(name)];
    const endings = surnames.flatMap((surname) => surname.map((_, index) => surname.slice(index)));
    const companions = this.hashesOf(companionsOf(name));
    const given = name.given[0]?.key ?? '';
    this.reach = Math.max(this.reach, name.listed.length + spareWords);
    this.addSigns(keysOf(endings), keysOf(companionsOf(name)));
    for (const hash of this.hashesOf(endings)) {
      const bearers: Bearers = this.bearers.get(hash) ?? {
        byCompanion: new Map(),
        byBeginning: new Map(),
        alone: [],
        reach: 0,
      };
      this.bearers.set(hash, bearers);
      bearers.reach = Math.max(bearers.reach, name.listed.length + spareWords);
      if (companions.size === 0) bearers.alone.push(name);
      for (const companion of companions) addTo(bearers.byCompanion, companion, name);
      for (let length = 1; length < given.length; length += 1)
        addTo(bearers.byBeginning, hashOf(given.slice(0, length)), name);
    }
  }

  /** Many surnames are common words, such as `long`. Written small, they are a name only near the given name. */
  private addSigns(surnames: Set<string>, companions: Set<string>): void {
    const { inAnyCase, capitalized } = this.signs;
    if (companions.size > 0 && [...surnames].every(isPlain)) {
      for (const key of surnames) capitalized.add(key);
      for (const key of companions) inAnyCase.add(key);
    } else {
      for (const key of surnames) inAnyCase.add(key);
    }
  }

  private hashesOf(groups: Group[]): Set<number> {
    const keys = [...keysOf(groups)];
    return new Set((this.isForOcr ? keys.flatMap((key) => [...lookAlikesOf(key)]) : keys).map(hashOf));
  }
}

/** For `Mueller` the text may have `Müller`, and for `Strauss` `Strauß`: one letter in place of two. */
function keysOf(groups: Group[]): Set<string> {
  const keys = new Set(groups.flatMap((group) => [keyOfGroup(group), spelledOutKeyOfGroup(group)]));
  // What is added to the set is gone through too.
  for (const key of keys) {
    if (keys.size > maxSpellings) break;
    for (const pair of lettersWrittenAsTwo)
      for (const swap of swapsOf(key, pair, pair.charAt(0))) keys.add(swap);
  }
  return keys;
}

/** The ways in which the given name may begin as a word of the text. */
function companionsOf({ given, listed }: Name): Group[] {
  const [first] = given.length > 0 ? given : listed;
  if (!first || isSingleLetter(first)) return [];
  if (given.length > 0) return given.map((_, index) => given.slice(0, index + 1));
  // A Chinese name has no given name that we know of, and its last letter alone is common.
  return listed.length > 1 && first.key.length === 1 ? [[first]] : [];
}

function addTo(map: Map<number, Name[]>, hash: number, name: Name): void {
  const names = map.get(hash);
  if (names) names.push(name);
  else map.set(hash, [name]);
}
