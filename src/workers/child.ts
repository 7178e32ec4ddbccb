// The entry point of a child process: it performs one task at a time for the pool.
import { Worker } from 'node:worker_threads';
import { ConversionError, corrupt, messageOf } from '../document/errors.js';
import { limits } from '../document/limits.js';
import type { PartWatch } from '../extractors/loop/read.js';
import type { Surroundings } from '../extractors/loop/scans.js';
import { perform } from './perform.js';
import { outOfMemoryNotice, partNotice, type ChildMessage, type PoolMessage, type Task } from './task.js';
import { tuneCompiler } from './tuning.js';

function send(message: ChildMessage): void {
  process.send?.(message);
}

/** The pool answers in the order in which it is asked. */
const borrowers: ((isGranted: boolean) => void)[] = [];

/** The watchdog tells the pool of it, because a message for each part would cost more than reading a small one. */
const partInHand = new Int32Array(new SharedArrayBuffer(4));

const surroundings: Surroundings & PartWatch = {
  onPart: (number) => Atomics.store(partInHand, 0, number),
  onOcrPage: (share) => send({ kind: 'ocrPage', share }),
  cores: {
    borrow: () =>
      new Promise((resolve) => {
        borrowers.push(resolve);
        send({ kind: 'borrow' });
      }),
    giveBack: () => send({ kind: 'giveBack' }),
  },
};

async function answer(task: Task): Promise<void> {
  try {
    const { groups } = task;
    if (groups) (await import('./choosing.js')).requireGroup(task, groups);
    const result = await perform(task, () => send({ kind: 'progress' }), surroundings);
    send({ kind: 'done', result, residentBytes: process.memoryUsage.rss() });
  } catch (error) {
    const failure = error instanceof ConversionError ? error : corrupt(messageOf(error), error);
    const stack = failure.cause instanceof Error ? failure.cause.stack : undefined;
    const residentBytes = process.memoryUsage.rss();
    const { code, holdsNoText } = failure;
    send({ kind: 'failed', code, message: failure.message, holdsNoText, stack, residentBytes });
  }
  Atomics.store(partInHand, 0, 0);
}

const [parentId, maxMemoryBytes] = process.argv.slice(2).map(Number);
const workerData = { parentId, maxMemoryBytes, outOfMemoryNotice, partNotice, partInHand };
new Worker(new URL('./watchdog.cjs', import.meta.url), { workerData }).once('online', tuneCompiler).unref();

process.on('message', (message: PoolMessage) => {
  if (message.kind === 'loan') return borrowers.shift()?.(message.isGranted);
  Object.assign(limits, message.limits);
  void answer(message.task);
});
