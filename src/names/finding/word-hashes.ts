// Gives each word of some bytes a number, so that only the surroundings of a likely name are decoded.
import { keyOf, unspacedLetter } from '../../search/patterns/letter-forms.js';
import { shapeOf } from '../matching/look-alikes.js';
import { wordCharacter } from '../spelling/words.js';

const multiplier = 131;
/** The shape of `0` counts as nothing, so that a number has the same hash with any leading zeros. */
const zeroShape = shapeOf('0').charCodeAt(0);
/** V8 keeps numbers of this size without allocating. */
const hashBits = 0x3fffffff;

/** Words with the same key have the same hash, as do some others. */
export function hashOf(key: string): number {
  let hash = 0;
  for (let index = 0; index < key.length; index += 1) {
    const code = key.charCodeAt(index);
    hash = extended(hash, asciiShapes[code] || code);
  }
  return hash;
}

function continued(start: number, shape: string): number {
  let hash = start;
  for (let index = 0; index < shape.length; index += 1) hash = extended(hash, shape.charCodeAt(index));
  return hash;
}

function extended(hash: number, code: number): number {
  return (Math.imul(hash, multiplier) + (code ^ zeroShape)) & hashBits;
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
  readonly hashes: number[] = [];
  /** The offset of each word, and the one after it. */
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** By which a hash is multiplied when the word is added to it. */
  private readonly factors: number[] = [];
  /** Of the word that is open. */
  private hash: number | undefined;
  private factor = 1;

  constructor(
    bytes: Buffer,
    readonly from: number,
    to: number,
  ) {
    for (let at = this.from; at < to;) {
      at = this.addAscii(bytes, at, to);
      if (at >= to) break;
      const byte = bytes[at] ?? 0;
      const length = byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
      const { shape, isWordOfItsOwn } = characterAt(bytes, at, length);
      if (shape === undefined || isWordOfItsOwn) this.endWord(at);
      if (shape) this.addShape(shape, at);
      at += length;
      if (isWordOfItsOwn) this.endWord(at);
    }
    this.endWord(to);
  }

  /** Of the words from `first` to `last`, written as one. */
  joined(first: number, last: number): number {
    let hash = 0;
    for (let at = first; at <= last; at += 1)
      hash = (Math.imul(hash, this.factors[at] ?? 1) + (this.hashes[at] ?? 0)) & hashBits;
    return hash;
  }

  /** The quick way, for most of most texts. Gives the offset of the first other character. */
  private addAscii(bytes: Buffer, from: number, to: number): number {
    let { factor } = this;
    let hash = this.hash ?? 0;
    let isInWord = this.hash !== undefined;
    let at = from;
    for (; at < to; at += 1) {
      const byte = bytes[at] ?? 0;
      if (byte >= 0x80) break;
      const shape = asciiShapes[byte] ?? 0;
      if (shape !== 0 && !isInWord) this.starts.push(at);
      if (shape === 0 && isInWord) this.add(hash, factor, at);
      isInWord = shape !== 0;
      hash = isInWord ? extended(hash, shape) : 0;
      factor = isInWord ? Math.imul(factor, multiplier) & hashBits : 1;
    }
    this.hash = isInWord ? hash : undefined;
    this.factor = factor;
    return at;
  }

  private addShape(shape: string, at: number): void {
    if (this.hash === undefined) this.starts.push(at);
    this.hash = continued(this.hash ?? 0, shape);
    for (let index = 0; index < shape.length; index += 1)
      this.factor = Math.imul(this.factor, multiplier) & hashBits;
  }

  private endWord(end: number): void {
    if (this.hash !== undefined) this.add(this.hash, this.factor, end);
    this.hash = undefined;
    this.factor = 1;
  }

  private add(hash: number, factor: number, end: number): void {
    this.hashes.push(hash);
    this.factors.push(factor);
    this.ends.push(end);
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
