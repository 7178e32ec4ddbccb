// Gives each word of some bytes a number, so that only the surroundings of a likely name are decoded.
import { keyOf, unspacedLetter } from '../search/letter-forms.js';
import { shapeOf } from './look-alikes.js';
import { wordCharacter } from './words.js';

const multiplier = 31;
/** V8 keeps numbers of this size without allocating. */
const hashBits = 0x3fffffff;

/** Words with the same key have the same hash, as do some others. */
export function hashOf(key: string): number {
  return continued(0, shapeOf(key));
}

function continued(start: number, shape: string): number {
  let hash = start;
  for (let index = 0; index < shape.length; index += 1) hash = extended(hash, shape.charCodeAt(index));
  return hash;
}

function extended(hash: number, code: number): number {
  return (Math.imul(hash, multiplier) + code) & hashBits;
}

interface Character {
  /** Nothing for what is no part of a word. */
  shape: string | undefined;
  isWordOfItsOwn: boolean;
}

const characters: (Character | undefined)[] = new Array<undefined>(0x10000).fill(undefined);

function describe(codePoint: number): Character {
  const text = codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : ' ';
  const isWordOfItsOwn = unspacedLetter.test(text);
  return {
    shape: isWordOfItsOwn || wordCharacter.test(text) ? shapeOf(keyOf(text)) : undefined,
    isWordOfItsOwn,
  };
}

/** 0 for what is no part of a word. */
const asciiShapes = Uint8Array.from({ length: 0x80 }, (_, code) => describe(code).shape?.charCodeAt(0) ?? 0);

/** The words of a stretch of text. */
export class WordHashes {
  readonly from: number;
  readonly hashes: number[] = [];
  /** The offset after each word. */
  readonly ends: number[] = [];
  /** Of the word that is open. */
  private hash: number | undefined;

  constructor(bytes: Buffer, start: number, to: number) {
    this.from = startOfCharacter(bytes, start);
    for (let at = this.from; at < to;) {
      at = this.addAscii(bytes, at, to);
      if (at >= to) break;
      const byte = bytes[at] ?? 0;
      const length = byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
      const { shape, isWordOfItsOwn } = characterAt(bytes, at, length);
      if (shape === undefined || isWordOfItsOwn) this.endWord(at);
      if (shape) this.hash = continued(this.hash ?? 0, shape);
      at += length;
      if (isWordOfItsOwn) this.endWord(at);
    }
    this.endWord(to);
  }

  /** Whether the word is all small letters of ASCII. */
  isSmall(bytes: Buffer, index: number): boolean {
    let start = this.ends[index] ?? 0;
    while ((bytes[start - 1] ?? 0) >= 0x61 && (bytes[start - 1] ?? 0) <= 0x7a) start -= 1;
    return asciiShapes[bytes[start - 1] ?? 0] === 0;
  }

  /** The quick way, for most of most texts. Gives the offset of the first other character. */
  private addAscii(bytes: Buffer, from: number, to: number): number {
    let hash = this.hash ?? 0;
    let isInWord = this.hash !== undefined;
    let at = from;
    for (; at < to; at += 1) {
      const byte = bytes[at] ?? 0;
      if (byte >= 0x80) break;
      const shape = asciiShapes[byte] ?? 0;
      if (shape === 0 && isInWord) {
        this.hashes.push(hash);
        this.ends.push(at);
      }
      isInWord = shape !== 0;
      hash = isInWord ? extended(hash, shape) : 0;
    }
    this.hash = isInWord ? hash : undefined;
    return at;
  }

  private endWord(end: number): void {
    if (this.hash === undefined) return;
    this.hashes.push(this.hash);
    this.ends.push(end);
    this.hash = undefined;
  }
}

function characterOf(codePoint: number): Character {
  return codePoint < characters.length
    ? (characters[codePoint] ??= describe(codePoint))
    : describe(codePoint);
}

function characterAt(bytes: Buffer, at: number, length: number): Character {
  let codePoint = (bytes[at] ?? 0) & (0x7f >> length);
  for (let index = 1; index < length; index += 1)
    codePoint = (codePoint << 6) | ((bytes[at + index] ?? 0) & 0x3f);
  return characterOf(codePoint);
}

function startOfCharacter(bytes: Buffer, offset: number): number {
  let start = offset;
  while (start > 0 && ((bytes[start] ?? 0) & 0xc0) === 0x80) start -= 1;
  return start;
}
