import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';

const chunkLength = 64 * 1024;

/** Joins small pieces of a long output, and lets other work go on between its chunks. */
export function streamOf(pieces: Iterable<string>): Readable {
  async function* chunks(): AsyncGenerator<string> {
    let chunk = '';
    for (const piece of pieces) {
      chunk += piece;
      if (chunk.length < chunkLength) continue;
      yield chunk;
      chunk = '';
      await setImmediate();
    }
    yield chunk;
  }
  return Readable.from(chunks(), { objectMode: false });
}
