import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Convoy } from '../../src/workers/convoy.js';
import { Pool } from '../../src/workers/pool.js';
import { rtf, temporaryFolder } from '../support/folders.js';
import { holdReading } from '../support/holding.js';

/** Gives each file's text, or else the code or the reason of its failure. */
function runTogether(files, { signal = new AbortController().signal, options = {} } = {}) {
  const folder = temporaryFolder(files);
  const pool = new Pool(1);
  onTestFinished(() => pool.close());
  const convoy = new Convoy(pool, signal);
  const outcomeOf = (name) =>
    convoy.run({ source: { path: join(folder, name) }, name, options, writer: 'text' }, { signal }).then(
      ({ output }) => output.toString(),
      (error) => error.code ?? error,
    );
  return Promise.all(Object.keys(files).map(outcomeOf));
}

const aroundHeld = { 'a.rtf': rtf('first'), 'held.rtf': rtf('held'), 'c.rtf': rtf('last') };

test('each task gets its own result, and one that fails does so alone', async () => {
  const files = { 'a.rtf': rtf('first'), 'b.pdf': '%PDF-1.7\n', 'c.rtf': rtf('last') };
  expect(await runTogether(files)).toEqual(['first\n', 'corrupt', 'last\n']);
});

test('a slow document loses none of those after it', async () => {
  const hold = holdReading();
  const outcomes = runTogether(aroundHeld);
  await hold.nextChild();
  hold.release();
  expect(await outcomes).toEqual(['first\n', 'held\n', 'last\n']);
});

test('a document that kills every child fails, and those beside it are read', async () => {
  const hold = holdReading();
  // With it first, the convoy is sure to meet it once, and then it has three tries of its own.
  const outcomes = runTogether({ 'held.rtf': rtf('held'), 'b.rtf': rtf('next'), 'c.rtf': rtf('last') });
  for (let count = 0; count < 4; count++) process.kill(await hold.nextChild(), 'SIGKILL');
  expect(await outcomes).toEqual(['out_of_memory', 'next\n', 'last\n']);
});

test('a document past its deadline fails, and those beside it are read', async () => {
  holdReading();
  const outcomes = await runTogether(aroundHeld, { options: { timeoutSeconds: 3 } });
  expect(outcomes).toEqual(['first\n', 'timeout', 'last\n']);
});

test('a signal stops the tasks that have no answer yet', async () => {
  const hold = holdReading();
  const stop = new AbortController();
  const outcomes = runTogether(aroundHeld, { signal: stop.signal });
  await hold.nextChild();
  stop.abort('enough');
  expect((await outcomes).slice(1)).toEqual(['enough', 'enough']);
});
