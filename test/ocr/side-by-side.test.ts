import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { SideBySide } from '../../src/extractors/loop/side-by-side.js';
import { perform } from '../../src/workers/perform.js';
import { Pool } from '../../src/workers/pool.js';
import { rtf, temporaryFolder } from '../support/folders.js';
import { holdReading } from '../support/holding.js';
import { imageObject, pdfOfImages, scanOf, sentences, sharpOf } from '../support/scans.js';

const days = ['Monday', 'Tuesday', 'Friday', 'Sunday'];
const scans = [];
for (const day of days) scans.push(await scanOf([sentences[0], `It does not sail on the last ${day}.`]));
const images = scans.map((scan) => imageObject(scan));
const pictures = await Promise.all(scans.map((scan) => sharpOf(scan).png().toBuffer()));
const imageTagOf = (png) => `<p><img src="data:image/png;base64,${png.toString('base64')}">`;
const taskOf = (bytes, more) => ({ source: { bytes }, options: {}, writer: 'text', ...more });
const daysIn = ({ output }) => output.toString().match(/\w+day/g);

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

test.each([
  ['the pages of a PDF', () => pdfOfImages(images)],
  ['the pictures of a web page', () => Buffer.from(`<html><body>${pictures.map(imageTagOf).join('')}`)],
])('%s are read side by side, and keep their order', async (_, bytesOf) => {
  const loans = { granted: 0, open: 0 };
  const borrow = async () => (loans.granted++, loans.open++, true);
  const result = await perform(taskOf(bytesOf()), () => {}, {
    cores: { borrow, giveBack: () => loans.open-- },
  });
  expect(daysIn(result)).toEqual(days);
  expect(loans.granted).toBeGreaterThan(0);
  expect(loans.open).toBe(0);
});

test('a run that is stopped gives its cores back, and goes on at its page', async () => {
  const hold = holdReading();
  const pool = openPool(2);
  const ocrFolder = temporaryFolder({});
  const task = taskOf(pdfOfImages(images), { ocrFolder });
  const entries = () =>
    readdirSync(ocrFolder, { recursive: true })
      .map((name) => statSync(join(ocrFolder, name)))
      .filter((stats) => stats.isFile() && stats.size > 0);
  const stop = new AbortController();
  await expect(pool.run(task, { signal: stop.signal, onOcrPage: () => stop.abort() })).rejects.toThrow();
  expect(entries().length).toBeGreaterThan(0);

  const source = { path: join(temporaryFolder({ 'held.rtf': rtf('Dear all') }), 'held.rtf') };
  const letters = [pool.run({ ...task, source }), pool.run({ ...task, source })];
  await hold.nextChild();
  await hold.nextChild();
  hold.release();
  await Promise.all(letters);
  expect(daysIn(await pool.run(task))).toEqual(days);
  expect(entries()).toHaveLength(days.length);
});
