// Keeps the pages that OCR has read, so that none is read twice.
import { createCipheriv, createDecipheriv, createHash, randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Bitmap } from './bitmap.js';
import type { Recognizer } from './engines/engine.js';
import type { Recognition } from './recognition.js';

/** Raise when a `Recognition` changes its shape or gets better. Entries that are not asked for make way in time. */
const currentVersion = 2;
/** There are 256 folders, so about 100,000 pages are kept, at some 4 kB each. */
export const maxPagesInFolder = 400;
const cipher = 'aes-256-gcm';
const nonceBytes = 12;
const tagBytes = 16;

/**
 * The pixels find an entry, whatever file they come from and whichever reader found them. They also give the
 * key that it is encrypted with, so the words of a protected or deleted file cannot be had from here.
 * The store only saves time, so no fault in it is a failure.
 */
export class StoredPage<Page = Recognition> {
  private readonly key: Buffer;
  private readonly path: string;

  constructor(
    folder: string,
    { width, height, pixels }: Bitmap,
    { engine, languages }: Recognizer,
    version = currentVersion,
  ) {
    const recipe = JSON.stringify([version, engine.name, languages, width, height]);
    this.key = createHash('sha256').update(recipe).update(pixels).digest();
    const name = createHash('sha256').update(this.key).digest('hex');
    this.path = join(folder, name.slice(0, 2), name.slice(2, 32));
  }

  read(): Page | undefined {
    try {
      const entry = readFileSync(this.path);
      const decipher = createDecipheriv(cipher, this.key, entry.subarray(0, nonceBytes));
      decipher.setAuthTag(entry.subarray(-tagBytes));
      const packed = Buffer.concat([
        decipher.update(entry.subarray(nonceBytes, -tagBytes)),
        decipher.final(),
      ]);
      utimesSync(this.path, new Date(), new Date());
      return JSON.parse(gunzipSync(packed).toString()) as Page;
    } catch {
      return undefined;
    }
  }

  write(recognition: Page): void {
    const nonce = randomBytes(nonceBytes);
    const encipher = createCipheriv(cipher, this.key, nonce);
    const sealed = [encipher.update(gzipSync(JSON.stringify(recognition))), encipher.final()];
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      // Written in place: an entry that is cut short fails its tag, and is written again.
      writeFileSync(this.path, Buffer.concat([nonce, ...sealed, encipher.getAuthTag()]));
      removeLeastUsed(dirname(this.path));
    } catch {
      // The page is read again next time.
    }
  }
}

function removeLeastUsed(folder: string): void {
  const paths = readdirSync(folder).map((name) => join(folder, name));
  if (paths.length <= maxPagesInFolder) return;
  const entries = paths.map((path) => ({ path, usedMs: statSync(path).mtimeMs }));
  entries.sort((a, b) => b.usedMs - a.usedMs);
  for (const { path } of entries.slice(maxPagesInFolder)) rmSync(path, { force: true });
}
