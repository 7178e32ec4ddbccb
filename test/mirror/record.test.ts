// What the mirror remembers, and when it converts again.
import { appendFileSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Mirror } from '../../src/mirror/mirror.js';
import { codesOf, convert } from '../support/convert.js';
import { fixture } from '../support/documents.js';
import { rtf, temporaryFolder, textsIn, writeFiles } from '../support/folders.js';
import { textmill } from '../support/processes.js';

const textsOf = (root) => textsIn(join(root, 'txt'));

function recordFiles(root) {
  const folder = join(root, 'txt/.textmill/record');
  return readdirSync(folder).map((name) => join(folder, name));
}

function editRecord(root, edit) {
  for (const path of recordFiles(root)) writeFileSync(path, edit(readFileSync(path, 'utf8')));
}

test('options are remembered, for new files too, until they are named again', async () => {
  const root = temporaryFolder({ 'a.rtf': rtf('seen{\\v  unseen}') });
  await convert(root, '--hidden', '--crlf', '--bom');
  writeFiles(root, { 'b.rtf': rtf('two') });
  expect((await convert(root)).counts).toMatchObject({ converted: 1, unchanged: 1 });
  expect(textsOf(root)).toEqual({ 'a.rtf.txt': '\ufeffseen unseen\r\n', 'b.rtf.txt': '\ufefftwo\r\n' });
  await convert(root, '--no-hidden', '--no-bom');
  expect(textsOf(root)).toEqual({ 'a.rtf.txt': 'seen\r\n', 'b.rtf.txt': 'two\r\n' });
});

test('a deleted or emptied text, and one of an older extractor, is made again', async () => {
  const root = temporaryFolder({ 'a.rtf': rtf('one'), 'b.rtf': rtf('two') });
  await convert(root);
  rmSync(join(root, 'txt/a.rtf.txt'));
  writeFileSync(join(root, 'txt/b.rtf.txt'), '');
  expect((await convert(root)).counts.converted).toBe(2);
  editRecord(root, (text) => text.replace(/"recipe":"rtf\d+/g, '"recipe":"rtf0'));
  expect((await convert(root)).counts.converted).toBe(2);
});

test('a copy of the mirror is current, and a lost record loses nothing', async () => {
  const root = temporaryFolder({ 'a.rtf': rtf('one') });
  await convert(root);
  const copy = temporaryFolder();
  cpSync(join(root, 'txt'), copy, { recursive: true });
  expect((await convert(root, '--out', copy)).counts.unchanged).toBe(1);
  rmSync(join(root, 'txt/.textmill'), { recursive: true });
  expect(await convert(root)).toMatchObject({ code: 0, counts: { converted: 1 } });
});

test('a crash between the entry and the rename is made good by the next run', async () => {
  const root = temporaryFolder({ 'a.rtf': rtf('Meyer') });
  await convert(root);
  writeFiles(root, { 'a.rtf': rtf('Maier') });
  await convert(root);
  writeFiles(root, { 'txt/a.rtf.txt': 'Meyer\n' });
  appendFileSync(recordFiles(root)[0], '{"path":"half a li');
  expect((await convert(root)).counts.converted).toBe(1);
  expect(textsOf(root)).toEqual({ 'a.rtf.txt': 'Maier\n' });
});

test('the text of a document that has become damaged goes', async () => {
  const root = temporaryFolder({ 'a.rtf': rtf('one') });
  await convert(root);
  writeFiles(root, { 'a.rtf': '' });
  expect(codesOf(await convert(root))).toEqual({ 'a.rtf': 'corrupt' });
  expect(textsOf(root)).toEqual({});
});

test('text that was read with a password stays current without it', async () => {
  const root = temporaryFolder({ 'a.odt': fixture('odt/encrypted-aes.odt') });
  expect(codesOf(await convert(root))).toEqual({ 'a.odt': 'encrypted' });
  expect((await convert(root, '--password', 'wrong', '--password', 'sésame')).counts.converted).toBe(1);
  const texts = textsOf(root);
  expect(await convert(root)).toMatchObject({ code: 0, counts: { unchanged: 1 } });
  await convert(root, '--force');
  expect(textsOf(root)).toEqual(texts);
});

test('a scan is converted again when OCR is switched on, and a text without pictures is not', async () => {
  const root = temporaryFolder({ 'scan.pdf': fixture('cases/pdf/scan-clean.pdf'), 'a.rtf': rtf('one') });
  expect((await convert(root, '--ocr', 'off')).warnings.needs_ocr).toBe(1);
  expect(await convert(root, '--ocr', 'auto')).toMatchObject({
    counts: { converted: 1, unchanged: 1 },
    warnings: { needs_ocr: 0 },
  });
});

test('a record from a newer textmill is refused, and left as it is', async () => {
  const root = temporaryFolder({ 'a.rtf': rtf('one') });
  await convert(root);
  editRecord(root, (text) => text.replace('"version":2', '"version":3'));
  expect(await textmill(['convert', root])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Upgrade'),
  });
  expect(textsOf(root)).toEqual({ 'a.rtf.txt': 'one\n' });
});

test('any mix of writers and compactions reads back as the last word on each path', () => {
  const step = fc.record({
    writer: fc.nat(2),
    path: fc.constantFrom('a', 'b', 'c', 'd'),
    action: fc.constantFrom('write', 'write', 'close', 'tidy'),
  });
  const property = fc.property(fc.array(step, { minLength: 200, maxLength: 300 }), (steps) => {
    const root = temporaryFolder();
    const writers = [0, 1, 2].map(() => new Mirror({ root }));
    const expected = {};
    steps.forEach(({ writer, path, action }, index) => {
      writers[writer].append({ path, at: index + 1, size: index, modifiedMs: 0, recipe: '' });
      expected[path] = index;
      if (action === 'close') writers[writer].close();
      if (action === 'tidy') writers[writer].tidy();
    });
    for (const mirror of [...writers, new Mirror({ root })]) {
      const sizes = [...mirror.record.refresh().entries.values()].map(({ path, size }) => [path, size]);
      expect(Object.fromEntries(sizes)).toEqual(expected);
      mirror.close();
    }
    writers[0].tidy();
    expect(recordFiles(root).length).toBeLessThanOrEqual(33);
  });
  fc.assert(property, { seed: 1, numRuns: 10 });
});
