import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rtf, temporaryFolder, writeFiles } from '../support/folders.js';
import { jsonBody, textmill } from '../support/processes.js';
import { serverHere } from '../support/server.js';
import { zipOf } from './sources.js';

const torn = (mark = '') => `%PDF-1.4\n${mark}`;
const note = 'Read on paper; it names nobody';

async function convertedFolder(files) {
  const cwd = temporaryFolder(files);
  const run = (...args) => textmill(args, { cwd });
  await run('convert', '.');
  return { cwd, run, coverage: async () => JSON.parse((await run('status', '--json')).stdout) };
}

test('an accepted gap makes a search complete, outlasts --force and a new date, and ends when the file changes', async () => {
  const { cwd, run, coverage } = await convertedFolder({ 'a.rtf': rtf('Quill'), 'old/torn.pdf': torn() });
  expect((await run('status', '--accept', 'old/torn.pdf', '--note', note, '--strict')).code).toBe(0);
  utimesSync(join(cwd, 'old/torn.pdf'), 1000, 1000);
  await run('convert', '.', '--force');

  expect(await coverage()).toMatchObject({
    complete: true,
    gapCount: 0,
    gaps: [],
    accepted: [
      { path: 'old/torn.pdf', part: null, reason: 'corrupt', note, at: expect.stringMatching(/Z$/) },
    ],
  });
  expect(await run('grep', 'Wren', '--strict')).toMatchObject({
    code: 1,
    stderr: 'Searched 1 of 2 files. 1 gap accepted.\n',
  });

  writeFiles(cwd, { 'old/torn.pdf': torn('%other') });
  await run('convert', '.');
  expect(await coverage()).toMatchObject({ complete: false, gaps: [{ reason: 'corrupt' }], accepted: [] });
});

test('one part, or all of a file, is accepted and reopened', async () => {
  const archive = await zipOf({ 'a.pdf': torn('%a'), 'b.pdf': torn('%b') });
  const { run, coverage } = await convertedFolder({ 'old.zip': archive });
  await run('status', '--accept', 'old.zip', '--part', 'b.pdf', '--note', note);
  expect(await coverage()).toMatchObject({
    gapCount: 1,
    gaps: [{ part: 'a.pdf' }],
    accepted: [{ part: 'b.pdf' }],
  });
  await run('status', '--accept', 'old.zip', '--note', note);
  expect(await coverage()).toMatchObject({ complete: true, accepted: [{}, {}] });
  await run('status', '--reopen', 'old.zip');
  expect(await coverage()).toMatchObject({ gapCount: 2, accepted: [] });
});

test('only a gap of a converted file is accepted, and only with a note', async () => {
  const { cwd, run } = await convertedFolder({ 'a.rtf': rtf('Quill'), 'torn.pdf': torn() });
  writeFiles(cwd, { 'new.rtf': rtf('Wren') });
  for (const [flags, cause] of [
    [['--accept', 'a.rtf', '--note', note], 'is no gap'],
    [['--accept', 'new.rtf', '--note', note], 'Convert it first'],
    [['--accept', 'torn.pdf'], '--note'],
    [['--reopen', 'torn.pdf'], 'no accepted gap'],
  ]) {
    expect(await run('status', ...flags)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  }
});

test('a gap is accepted and reopened over HTTP', async () => {
  const server = await serverHere({ 'torn.pdf': torn() });
  await server.json('/v1/jobs?wait=55', jsonBody({ folder: '.' }));
  const accept = () => server.json('/v1/gaps/accepted', jsonBody({ path: 'torn.pdf', note }));
  expect(await accept()).toMatchObject({ accepted: [{ path: 'torn.pdf', note }] });
  expect(await server.json('/v1/search?q=Wren')).toMatchObject({ complete: true, accepted: [{ note }] });

  expect(await server.json('/v1/gaps/accepted?path=torn.pdf', { method: 'DELETE' })).toEqual({ reopened: 1 });
  await accept();
  await server.json('/v1/gaps/accepted', { ...jsonBody({ path: 'torn.pdf' }), method: 'DELETE' });
  expect(await server.json('/v1/gaps')).toMatchObject({ complete: false, accepted: [] });
});

test('under --strict, a search of no file fails', async () => {
  const { run } = await convertedFolder({ 'a.rtf': rtf('Quill') });
  expect((await run('grep', 'Quill', '--strict', '-g', '*.pdf')).code).toBe(2);
  expect((await run('status', '--strict', '-g', '*.pdf')).code).toBe(2);
});

test('under a table of names, each advice is given once', async () => {
  const files = Object.fromEntries([...'abcdefg'].map((letter) => [`${letter}.pdf`, torn(`%${letter}`)]));
  const { stderr } = await textmill(['names', '-', temporaryFolder(files)], { input: 'Ada Quill\n' });
  expect(stderr.match(/Restore it from a backup/g)).toHaveLength(1);
  expect(stderr).toMatch(/e\.pdf: corrupt: .*\nand 2 more/);
});

test('status speaks of the mirror that the folder has', async () => {
  const cwd = temporaryFolder({ 'a.rtf': rtf('Quill') });
  await textmill(['convert', '.', '--to', 'markdown'], { cwd });
  expect((await textmill(['status'], { cwd })).stderr).toBe('The mirror in markdown holds 1 of 1 file.\n');
  expect((await textmill(['status', '--to', 'text'], { cwd })).stdout).toContain('not_converted');
});
