// What the mirror keeps of a source beside its text.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convertFolder, search } from '../../src/library/folders.js';
import { status } from '../../src/library/status.js';
import { Mirror } from '../../src/mirror/mirror.js';
import { zipOf } from '../search/sources.js';
import { fixture } from '../support/documents.js';
import { rtf, temporaryFolder, textsIn, writeFiles } from '../support/folders.js';

const writtenBy = (author, text = 'Minutes') => `{\\rtf1{\\info{\\author ${author}}}${text}\\par}`;
const authored = (part, value) => ({ part, properties: [{ label: 'author', value }] });
const storeOf = (root) => join(root, 'txt', '.textmill', 'properties');

async function propertiesIn(root) {
  const mirror = new Mirror({ root });
  mirror.record.refresh();
  const found = {};
  for await (const { path, parts } of mirror.properties.of(() => true)) found[path] = parts;
  return found;
}

test('authors, part names and mail links are kept in one file, and follow copies and moves', async () => {
  const root = temporaryFolder({
    'a.rtf': writtenBy('Eva Holm'),
    'plain.rtf': rtf('plain'),
    'b.zip': await zipOf({ 'Wren/c.rtf': writtenBy('Ada Quill'), 'd.txt': 'text' }),
    'e.html': '<table><tr><td><a href="MAILTO:nora%40example.org?subject=Hi">Write</a></table>',
  });
  await convertFolder(root);
  expect(readdirSync(storeOf(root))).toHaveLength(1);
  renameSync(join(root, 'a.rtf'), join(root, 'moved.rtf'));
  // The same text from other bytes has properties of its own.
  writeFiles(root, { 'copy.rtf': writtenBy('Eva Holm'), 'other.rtf': writtenBy('Ida Holm') });
  await convertFolder(root);
  expect(await propertiesIn(root)).toEqual({
    'moved.rtf': [authored(null, 'Eva Holm')],
    'copy.rtf': [authored(null, 'Eva Holm')],
    'other.rtf': [authored(null, 'Ida Holm')],
    'plain.rtf': [],
    'b.zip': [authored('Wren/c.rtf', 'Ada Quill'), { part: 'd.txt', properties: [] }],
    'e.html': [{ part: null, properties: [{ label: 'mailto', value: 'nora@example.org' }] }],
  });
  expect(textsIn(join(root, 'txt'))['moved.rtf.txt']).toBe('Minutes\n');
});

test('properties that are lost are known to be lacking, and the next run brings them back', async () => {
  const root = temporaryFolder({ 'a.rtf': writtenBy('Eva Holm') });
  await convertFolder(root);
  rmSync(storeOf(root), { recursive: true });
  expect(await propertiesIn(root)).toEqual({ 'a.rtf': undefined });
  await convertFolder(root);
  expect(await propertiesIn(root)).toEqual({ 'a.rtf': [authored(null, 'Eva Holm')] });
});

test('those of a source that has changed go when the record is merged', async () => {
  const root = temporaryFolder({ 'kept.rtf': writtenBy('Ada Quill') });
  for (let run = 0; run < 35; run++) {
    writeFiles(root, { 'a.rtf': writtenBy(`Clerk ${run}.`) });
    await convertFolder(root);
  }
  const stored = readdirSync(storeOf(root)).map((name) => readFileSync(join(storeOf(root), name), 'utf8'));
  expect(stored.join()).not.toContain('Clerk 1.');
  expect(await propertiesIn(root)).toEqual({
    'a.rtf': [authored(null, 'Clerk 34.')],
    'kept.rtf': [authored(null, 'Ada Quill')],
  });
});

test('a member that an earlier password opened keeps its text and properties under another, or none', async () => {
  const members = {
    'a.rtf': writtenBy('Eva Holm', 'first\\par alpha'),
    'b.txt': 'beta\n',
    'c.rtf': rtf('gamma'),
  };
  const [folder, root] = [temporaryFolder(members), temporaryFolder()];
  const add = (...words) => execFileSync('zip', ['-q', join(root, 'all.zip'), ...words], { cwd: folder });
  add('-P', 'one', 'a.rtf');
  add('b.txt');
  add('-P', 'two', 'c.rtf');
  await convertFolder(root, { passwords: ['one'] });
  expect((await status(root)).gaps).toMatchObject([{ part: 'c.rtf', reason: 'encrypted' }]);

  for (const options of [{ passwords: ['two'] }, { force: true }]) {
    await convertFolder(root, options);
    const { hits, complete } = await search(root, ['alpha', 'beta', 'gamma']);
    expect(hits.map(({ part, line, text }) => [part, line, text])).toEqual([
      ['a.rtf', 3, 'alpha'],
      ['b.txt', 5, 'beta'],
      ['c.rtf', 7, 'gamma'],
    ]);
    expect(complete).toBe(true);
    expect((await propertiesIn(root))['all.zip']).toContainEqual(authored('a.rtf', 'Eva Holm'));
  }
});

test('a whole document that was read with a password keeps its text when a newer reader has none', async () => {
  const root = temporaryFolder({ 'locked.odt': fixture('odt/encrypted-aes.odt') });
  await convertFolder(root, { passwords: ['sésame'] });
  const texts = textsIn(join(root, 'txt'));
  expect(Object.keys(texts)).toEqual(['locked.odt.txt']);
  // Another recipe, as after an upgrade.
  expect((await convertFolder(root, { hidden: true })).failures).toMatchObject([{ code: 'encrypted' }]);
  expect(textsIn(join(root, 'txt'))).toEqual(texts);
  expect((await status(root)).complete).toBe(true);
});
