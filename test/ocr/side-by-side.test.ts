import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SideBySide } from '../../src/extractors/loop/side-by-side.js';
import { Pool } from '../../src/workers/pool.js';
import { rtf, temporaryFolder } from '../support/folders.js';
import { imageObject, pdfOfImages, scanOf, sentences } from '../support/scans.js';

const days = ['Monday', 'Tuesday', 'Friday', 'Sunday'];
const images = [];
for (const day of days)
  images.push(imageObject(await scanOf([sentences[0], `It does not sail on the last ${day}.`])));
const taskOf = (bytes, more) => ({ source: { bytes }, options: {}, writer: 'text', ...more });
const daysIn = ({ output }) =>
  output
    .toString()
    .split('\f')
    .map((page) => /\w+day/.exec(page)?.[0]);

function openPool(size) {
  const pool = new Pool(size);
  onTestFinished(() => pool.close());
  return pool;
}

test('work runs on the own core and on as many as can be borrowed, and each goes back', async () => {
  let idle = 2;
  const sideBySide = new SideBySide({ borrow: async () => idle > 0 && idle-- > 0, giveBack: () => idle++ });
  const ends = [];
  const work = () => new Promise((resolve, reject) => ends.push({ resolve, reject }));
  const begun = [await sideBySide.begin(work), await sideBySide.begin(work), await sideBySide.begin(work)];
  const fourth = sideBySide.begin(work);
  await new Promise(setImmediate);
  expect(ends).toHaveLength(3);

  ends[1].reject(new Error('This one fails'));
  begun.push(await fourth);
  for (const { resolve } of ends) resolve();
  await Promise.allSettled(begun.map(({ result }) => result));
  expect(idle).toBe(2);
});

test('a scan borrows an idle core, and a document that arrives does not wait for all of it', async () => {
  const pool = openPool(2);
  const lendCore = vi.spyOn(pool, 'lendCore');
  const events = [];
  let letter;
  const onOcrPage = () => {
    letter ??= pool.run(taskOf(Buffer.from(rtf('Dear all'))));
    events.push(pool.waitingCount);
  };
  expect(daysIn(await pool.run(taskOf(pdfOfImages(images)), { onOcrPage }))).toEqual(days);
  expect((await letter).output.toString()).toBe('Dear all\n');
  expect(lendCore).toHaveReturnedWith(true);
  expect(events).toHaveLength(days.length);
  expect(events.at(-1)).toBe(0);
  expect(pool.lentCores).toBe(0);
});

test('a run that is stopped gives its cores back, and goes on at its page', async () => {
  const pool = openPool(2);
  const ocrFolder = temporaryFolder({});
  const task = taskOf(pdfOfImages(images), { ocrFolder });
  const entries = () =>
    readdirSync(ocrFolder, { recursive: true })
      .map((name) => statSync(join(ocrFolder, name)))
      .filter((stats) => stats.isFile() && stats.size > 0);
  const stop = new AbortController();
  await expect(pool.run(task, { signal: stop.signal, onOcrPage: () => stop.abort() })).rejects.toThrow();
  expect(pool.lentCores).toBe(0);
  expect(entries().length).toBeGreaterThan(0);
  expect(daysIn(await pool.run(task))).toEqual(days);
  expect(entries()).toHaveLength(days.length);
});
