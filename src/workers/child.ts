// The entry point of a child process: it performs one task at a time for the pool.
import { Worker } from 'node:worker_threads';
import { ConversionError, corrupt, messageOf } from '../document/errors.js';
import { limits } from '../document/limits.js';
import { perform, type Offers } from './perform.js';
import {
  outOfMemoryNotice,
  partNotice,
  type Answer,
  type ChildMessage,
  type OpenedFile,
  type PoolMessage,
  type Task,
} from './task.js';
import { tuneCompiler } from './tuning.js';

function send(message: ChildMessage): void {
  process.send?.(message);
}

/** The pool answers in the order in which it is asked. */
const borrowers: ((isGranted: boolean) => void)[] = [];

/** The watchdog tells the pool of it, because a message for each part would cost more than reading a small one. */
const partInHand = new Int32Array(new SharedArrayBuffer(4));

const cores: Offers['cores'] = {
  borrow: () =>
    new Promise((resolve) => {
      borrowers.push(resolve);
      send({ kind: 'borrow' });
    }),
  giveBack: () => send({ kind: 'giveBack' }),
};

async function answerTo(task: Task): Promise<Answer> {
  let partCount = 0;
  let opened: OpenedFile | undefined;
  try {
    const result = await perform(task, (share) => send({ kind: 'progress', partCount, share }), {
      cores,
      onPart: (number) => {
        Atomics.store(partInHand, 0, number);
        partCount = Math.max(partCount, number);
      },
      onOcrPage: (share) => send({ kind: 'ocrPage', share }),
      onOpened: (file) => (opened = file),
    });
    return { kind: 'done', result, partCount, share: 0, opened };
  } catch (error) {
    const failure = error instanceof ConversionError ? error : corrupt(messageOf(error), error);
    const stack = failure.cause instanceof Error ? failure.cause.stack : undefined;
    const { code, message, holdsNoText } = failure;
    return { kind: 'failed', code, message, holdsNoText, stack, partCount, share: 0, opened };
  } finally {
    Atomics.store(partInHand, 0, 0);
  }
}

/** No further task of a convoy is begun after this, so that no finished text waits long for its place. */
const maxConvoyMs = 100;

async function answer(tasks: Task[]): Promise<void> {
  const startMs = performance.now();
  const answers: Answer[] = [];
  for (const task of tasks) {
    answers.push(await answerTo(task));
    if (performance.now() - startMs > maxConvoyMs) break;
  }
  send({ kind: 'answers', answers, residentBytes: process.memoryUsage.rss() });
}

const [parentId, maxMemoryBytes] = process.argv.slice(2).map(Number);
const workerData = { parentId, maxMemoryBytes, outOfMemoryNotice, partNotice, partInHand };
new Worker(new URL('./watchdog.cjs', import.meta.url), { workerData }).once('online', tuneCompiler).unref();

process.on('message', (message: PoolMessage) => {
  if (message.kind === 'loan') return borrowers.shift()?.(message.isGranted);
  Object.assign(limits, message.limits);
  void answer(message.tasks);
});
