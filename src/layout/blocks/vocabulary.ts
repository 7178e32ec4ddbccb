// Counts chosen words in a document without making a string of every word.
import { doubtfulHyphen } from './joints.js';

const hyphen = 0x2d;
const space = 0x20;
/** A higher count decides nothing, and the commonest words would keep the table busy. */
const plenty = 50;
const doubtful = doubtfulHyphen.charCodeAt(0);
const notYetKnown = 0;
const noLetter = 1;
/** The lower case of each UTF-16 unit that is a letter or a mark, filled in as they are met. */
const lowerCases = new Uint16Array(0x10000);
/** Most words are not asked for, which a table of this many bits of their hash tells without a look-up. */
const filterMask = 0xffff;

function lowerCaseOf(unit: number): number {
  if (lowerCases[unit] === notYetKnown) {
    const character = String.fromCharCode(unit);
    lowerCases[unit] = /[\p{L}\p{M}]/u.test(character) ? character.toLowerCase().charCodeAt(0) : noLetter;
  }
  return lowerCases[unit]!;
}

export function isLetter(unit: number): boolean {
  return lowerCaseOf(unit) !== noLetter;
}

/** FNV-1a, cut to the 30 bits that stay a small integer. */
function mix(hash: number, unit: number): number {
  return Math.imul(hash ^ unit, 0x01000193) & 0x3fffffff;
}

const emptyHash = 0x011c9dc5;

function wordHash(word: string): number {
  let hash = emptyHash;
  for (let index = 0; index < word.length; index++) hash = mix(hash, lowerCaseOf(word.charCodeAt(index)));
  return hash;
}

function pairHash(first: number, second: number): number {
  return mix(mix(first, hyphen), second);
}

/** Of a word, or of two with a hyphen between them. */
function hashOf(spelling: string): number {
  const index = spelling.indexOf('-');
  if (index < 0) return wordHash(spelling);
  return pairHash(wordHash(spelling.slice(0, index)), wordHash(spelling.slice(index + 1)));
}

/** Counts of words in any letter case. The halves of split words do not count. */
export class Vocabulary {
  private readonly counts = new Map<number, number>();
  private readonly filter = new Uint16Array(filterMask + 1);

  constructor(texts: { text: string }[], spellings: string[]) {
    for (const hash of new Set(spellings.map(hashOf))) {
      this.counts.set(hash, 0);
      this.filter[hash & filterMask]!++;
    }
    const longest = texts.reduce((most, { text }) => Math.max(most, text.length), 0);
    const units = new Uint16Array(longest + 1);
    const bytes = Buffer.from(units.buffer);
    for (const { text } of texts) {
      bytes.write(text, 'utf16le');
      units[text.length] = space;
      this.addWords(units, text.length + 1);
    }
  }

  /** Only for the spellings that were asked for. */
  countOf(spelling: string): number {
    return this.counts.get(hashOf(spelling)) ?? 0;
  }

  private addWords(units: Uint16Array, length: number): void {
    const letters = lowerCases;
    let hash = emptyHash;
    let lastHash = emptyHash;
    let separator = space;
    for (let index = 0; index < length; index++) {
      const unit = units[index]!;
      const letter = letters[unit]! || lowerCaseOf(unit);
      if (letter !== noLetter) {
        hash = mix(hash, letter);
        continue;
      }
      if (hash !== emptyHash && unit !== doubtful && separator !== doubtful) {
        this.add(hash);
        if (separator === hyphen) this.add(pairHash(lastHash, hash));
      }
      lastHash = hash;
      hash = emptyHash;
      separator = unit;
    }
  }

  private add(hash: number): void {
    if (this.filter[hash & filterMask] === 0) return;
    const count = this.counts.get(hash);
    if (count !== undefined) this.counts.set(hash, count + 1);
    if (count === plenty) this.filter[hash & filterMask]!--;
  }
}
