// One pass of 7-Zip through an archive, as events. The thread is never more than one report ahead of its reader.
import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { limits } from '../../../document/limits.js';
import type { ByteSource } from '../../containers/byte-source.js';
import { largeMemberBytes, type Unpacking } from '../members.js';
import type { ArchiveType, Event, Order, Report } from './messages.js';

interface Thread {
  worker: Worker;
  answered: Int32Array;
}

const entryPoint = new URL('../../../../dist/extractors/archives/seven-zip/thread.js', import.meta.url);
/** The most that a decoder reads before it writes what that unpacks to. */
const maxReadAheadBytes = 1024 * 1024;

/** Starting a thread takes longer than unpacking a small archive. */
let idleThread: Thread | undefined;

export async function* eventsOf(
  file: ByteSource,
  type: ArchiveType,
  password: string | undefined,
  { budget, onProgress }: Unpacking,
): AsyncGenerator<Event, undefined> {
  const thread = idleThread ?? startThread();
  idleThread = undefined;
  let hasEnded = false;
  let unpackedBytes = 0;
  let readAheadBytes = 0;
  try {
    thread.worker.ref();
    thread.worker.postMessage({ type, size: file.size, password } satisfies Order);
    for await (const [report] of on(thread.worker, 'message')) {
      const { events, wanted } = report as Report;
      hasEnded = events.at(-1)?.kind === 'end';
      if (!hasEnded) answer(thread, wanted ? file.read(wanted.offset, wanted.length) : Buffer.alloc(0));
      onProgress();
      for (const event of events) {
        if (event.kind === 'data') {
          const { length } = event.bytes;
          readAheadBytes = Math.min(readAheadBytes + event.readBytes, maxReadAheadBytes);
          // What was read is shared out over the pieces that it gives. An ordinary piece gets more than it needs,
          // which makes up for earlier excess.
          const packedBytes = Math.min(readAheadBytes, (2 * length) / limits.maxUnpackRatio);
          readAheadBytes -= packedBytes;
          unpackedBytes += length;
          budget.admit(length, packedBytes);
        }
        yield event;
      }
      if (hasEnded) return;
    }
  } finally {
    thread.worker.unref();
    // Only ending the thread gives back the memory of a large dictionary.
    if (hasEnded && !idleThread && unpackedBytes < largeMemberBytes) idleThread = thread;
    else await thread.worker.terminate();
  }
}

function startThread(): Thread {
  const answered = new Int32Array(new SharedArrayBuffer(4));
  return { worker: new Worker(entryPoint, { workerData: answered }), answered };
}

function answer({ worker, answered }: Thread, bytes: Buffer): void {
  // A copy, since a view would be sent with all the memory behind it.
  const copy = new Uint8Array(bytes);
  worker.postMessage(copy, [copy.buffer]);
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
}
