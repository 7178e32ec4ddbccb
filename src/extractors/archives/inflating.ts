import type { Gunzip, InflateRaw } from 'node:zlib';
import type { Budget } from '../extractor.js';
import type { Chunks } from './members.js';

/** No step gives more than about 32 MiB, deflate's ratio being 1032 at most. */
export const stepBytes = 31 * 1024;
export const zlibOptions = { chunkSize: 256 * 1024 };

/** zlib is fed step by step, because a piped stream drops what it holds when it meets bad data. */
export async function* inflating(steps: Iterable<Buffer>, zlib: Gunzip | InflateRaw, budget: Budget): Chunks {
  const ready: Buffer[] = [];
  let isWhole = true;
  let endStep = (): void => undefined;
  zlib.on('data', (chunk: Buffer) => ready.push(chunk));
  zlib.on('error', () => (isWhole = false));
  zlib.on('close', () => endStep());
  try {
    for (const packed of steps) {
      // What follows the end of the data is still run through, for a cipher that signs it.
      if (zlib.closed) continue;
      await new Promise<void>((resolve) => zlib.write(packed, (endStep = () => resolve())));
      budget.admit(
        ready.reduce((sum, chunk) => sum + chunk.length, 0),
        packed.length,
      );
      yield* ready.splice(0);
      if (!isWhole) return false;
    }
    zlib.end();
    if (!zlib.closed) await new Promise<void>((resolve) => (endStep = resolve));
    yield* ready;
    return isWhole;
  } finally {
    zlib.destroy();
  }
}
