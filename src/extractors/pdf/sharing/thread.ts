// The entry point of a thread that reads pages of a long PDF ahead of the main thread.
import { parentPort, workerData } from 'node:worker_threads';
import { limits } from '../../../document/limits.js';
import { Glyphs } from '../../../layout/glyphs.js';
import { openNative } from '../native/index.js';
import type { PackedPage } from '../native/packed-page.js';
import type { ThreadData } from './page-threads.js';

const data = workerData as ThreadData;
Object.assign(limits, data.limits);
const source = openNative(Buffer.from(data.file), new Glyphs(), data.passwords);

/** The main thread reads a page that is left out here, and so it alone deals with faults. */
function packedOrNothing(number: number): PackedPage | undefined {
  try {
    return source.packPage(number);
  } catch {
    return undefined;
  }
}

parentPort!.on('message', (numbers: number[]) => parentPort!.postMessage(numbers.map(packedOrNothing)));
