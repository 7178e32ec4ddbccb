// One attachment goes round in many mails, so a process remembers the parts that it has lately read.
import { extname } from 'node:path';
import { Fingerprint } from '../../document/fingerprint.js';
import type { Format } from '../../document/formats.js';
import type { ReadOptions } from '../../document/options.js';
import type { ReadDocument } from '../../document/read-source.js';
import type { Stated } from '../../document/stated.js';

export interface KnownPart {
  read: ReadDocument;
  formatsUsed: Format[];
  /** Of its text with markup, which is about what it takes in memory. */
  size: number;
}

/** A smaller file is read about as quickly as it is remembered. */
const minBytes = 4096;
const maxTotalSize = 4 * 1024 * 1024;
/** What an entry takes besides its text. */
const entrySize = 4096;

/** The latest last. */
const parts = new Map<string, KnownPart>();
let totalSize = 0;

/** None where a password may have opened the file: its text must never reach a request without one. */
export function keyOfPart(
  bytes: Buffer,
  { name = '', mediaType }: Stated,
  options: ReadOptions,
): string | undefined {
  const { passwords, hidden, engine, ocr, ocrLanguage } = options;
  if (bytes.length < minBytes || passwords.length > 0) return undefined;
  const recipe = JSON.stringify([bytes.length, extname(name), mediaType, hidden, engine, ocr, ocrLanguage]);
  return recipe + new Fingerprint().add(bytes).toString();
}

export function recallPart(key: string): KnownPart | undefined {
  const part = parts.get(key);
  if (part && parts.delete(key)) parts.set(key, part);
  return part;
}

export function rememberPart(key: string, part: KnownPart): void {
  if (part.size > maxTotalSize / 2 || parts.has(key)) return;
  parts.set(key, part);
  totalSize += part.size + entrySize;
  for (const [oldestKey, oldest] of parts) {
    if (totalSize <= maxTotalSize) break;
    parts.delete(oldestKey);
    totalSize -= oldest.size + entrySize;
  }
}
