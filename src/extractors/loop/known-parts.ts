// One attachment goes round in many mails, so a process remembers the parts that it has lately read.
import { extname } from 'node:path';
import { LRUCache } from 'lru-cache';
import { fingerprintOf } from '../../document/fingerprint.js';
import type { Format } from '../../document/formats.js';
import { optionNames, type ReadOptions } from '../../document/options.js';
import type { ReadDocument } from '../../document/read-source.js';
import type { Stated } from '../../document/stated.js';
import type { PictureCounts, SourcePictures } from './source-pictures.js';

export interface KnownPart {
  read: ReadDocument;
  formatsUsed: Format[];
  pictures: PictureCounts;
  /** Of its text with markup, which is about what it takes in memory. */
  size: number;
}

/** A smaller file is read about as quickly as it is remembered. */
const minBytes = 4096;
const maxSize = 4 * 1024 * 1024;
/** What an entry takes besides its text. */
const entrySize = 4096;

export const knownParts = new LRUCache<string, KnownPart>({
  maxSize,
  maxEntrySize: maxSize / 2,
  sizeCalculation: ({ size }) => size + entrySize,
});

/** None where a password may have opened the file: its text must never reach a request without one. */
export function keyOfPart(
  bytes: Buffer,
  { name = '', mediaType }: Stated,
  options: ReadOptions & { pictures: SourcePictures },
): string | undefined {
  if (bytes.length < minBytes || options.passwords.length > 0) return undefined;
  const values = optionNames.map((option) => options[option as keyof ReadOptions]);
  const manner = [options.isPlain, options.pictures.arePutOff];
  return JSON.stringify([bytes.length, extname(name), mediaType, values, manner]) + fingerprintOf(bytes);
}
