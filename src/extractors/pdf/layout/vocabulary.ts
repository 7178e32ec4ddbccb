// Counts chosen words in a document without making a string of every word.
import { doubtfulHyphen } from './joints.js';

const hyphen = 0x2d;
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
  return spelling.split('-').map(wordHash).reduce(pairHash);
}

/** Gives the count of any of `spellings`, in any letter case. The halves of split words do not count. */
export function countWords(texts: { text: string }[], spellings: string[]): (spelling: string) => number {
  const counts = new Map(spellings.map((spelling) => [hashOf(spelling), 0]));
  const filter = new Uint8Array(filterMask + 1);
  for (const hash of counts.keys()) filter[hash & filterMask] = 1;
  const count = (hash: number): void => {
    const soFar = filter[hash & filterMask] ? counts.get(hash) : undefined;
    if (soFar !== undefined) counts.set(hash, soFar + 1);
  };
  for (const { text } of texts) forEachWord(text, count);
  return (spelling) => counts.get(hashOf(spelling)) ?? 0;
}

function forEachWord(text: string, count: (hash: number) => void): void {
  let hash = emptyHash;
  let lastHash = emptyHash;
  let separator = 0;
  for (let index = 0; index <= text.length; index++) {
    const unit = index < text.length ? text.charCodeAt(index) : 0x20;
    const letter = lowerCaseOf(unit);
    if (letter !== noLetter) {
      hash = mix(hash, letter);
      continue;
    }
    if (hash !== emptyHash && unit !== doubtful && separator !== doubtful) {
      count(hash);
      if (separator === hyphen) count(pairHash(lastHash, hash));
    }
    lastHash = hash;
    hash = emptyHash;
    separator = unit;
  }
}
