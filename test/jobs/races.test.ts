// What happens to a file, or to the mirror, while a run is under way never leaves a wrong text.
import { execFileSync } from 'node:child_process';
import { renameSync, rmSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { status } from '../../src/library/status.js';
import { codesOf, convert } from '../support/convert.js';
import { rtf, temporaryFolder, textsIn, writeFiles } from '../support/folders.js';
import { holdReading } from '../support/holding.js';
import { jsonBody } from '../support/processes.js';
import { serverHere } from '../support/server.js';

const textsOf = (root) => textsIn(join(root, 'txt'));

/** `meddle` is called when the folder has been listed, and `held.rtf` is about to be opened. */
async function convertWhile(root, meddle, ...flags) {
  const hold = holdReading();
  const run = convert(root, '--workers', '1', ...flags);
  await hold.nextChild();
  vi.unstubAllEnvs();
  await meddle();
  hold.release();
  return run;
}

test('two files of one size and date that change places during a run end with their own texts', async () => {
  const root = temporaryFolder({ 'held.rtf': rtf('one'), 'other.rtf': rtf('two') });
  const [held, other, aside] = ['held.rtf', 'other.rtf', 'aside'].map((name) => join(root, name));
  for (const path of [held, other]) utimesSync(path, 1000, 1000);
  await convertWhile(root, () => {
    renameSync(held, aside);
    renameSync(other, held);
    renameSync(aside, other);
  });
  writeFiles(root, { 'copy.rtf': rtf('one') });
  await convert(root);
  expect(textsOf(root)).toEqual({
    'copy.rtf.txt': 'one\n',
    'held.rtf.txt': 'two\n',
    'other.rtf.txt': 'one\n',
  });
});

const privateFiles = {
  '.git/config': 'secret',
  'md/.textmill/record/1-a.jsonl': 'secret',
  'md/a.md': 'secret',
};

test.each(['../outside.rtf', '.git/config', 'md/a.md'])(
  'a file that becomes a link to %s during a run is not read',
  async (target) => {
    const root = join(temporaryFolder({ 'outside.rtf': rtf('secret') }), 'root');
    writeFiles(root, { 'held.rtf': rtf('public'), ...privateFiles });
    const job = await convertWhile(root, () => {
      rmSync(join(root, 'held.rtf'));
      symlinkSync(join(root, target), join(root, 'held.rtf'));
    });
    expect(codesOf(job)).toEqual({ 'held.rtf': 'unreadable' });
    await convert(root);
    expect(textsOf(root)).toEqual({});
  },
);

test('nor is one whose folder becomes a link, or that becomes a pipe', async () => {
  const outside = temporaryFolder({ 'held.rtf': rtf('secret') });
  const root = temporaryFolder({ 'sub/held.rtf': rtf('the larger'), 'pipe.rtf': rtf('') });
  const job = await convertWhile(root, () => {
    for (const name of ['sub', 'pipe.rtf']) rmSync(join(root, name), { recursive: true });
    symlinkSync(outside, join(root, 'sub'));
    execFileSync('mkfifo', [join(root, 'pipe.rtf')]);
  });
  expect(codesOf(job)).toEqual({ 'pipe.rtf': 'unreadable', 'sub/held.rtf': 'unreadable' });
  expect(textsOf(root)).toEqual({});
});

test('/v1/source follows a new link to a document, and to nothing else in the root', async () => {
  const { root, request } = await serverHere(
    { 'a.rtf': rtf('a'), 'b.rtf': rtf('b'), ...privateFiles },
    { originals: true },
  );
  await request('/v1/jobs?wait=55', jsonBody({ folder: '.' }));
  for (const target of [...Object.keys(privateFiles), 'b.rtf']) {
    rmSync(join(root, 'a.rtf'));
    symlinkSync(join(root, target), join(root, 'a.rtf'));
    const answer = await (await request('/v1/source/a.rtf')).text();
    expect(answer, target).toContain(target === 'b.rtf' ? rtf('b') : 'outside_root');
  }
});

test('two runs at once with different --naming leave one text for each source', async () => {
  const root = temporaryFolder({ 'held.rtf': rtf('the larger'), 'b.rtf': rtf('b') });
  await convertWhile(root, () => convert(root, '--naming', 'replace'), '--naming', 'append');
  expect(Object.keys(textsOf(root))).toEqual(['b.rtf.txt', 'held.rtf.txt']);
  await convert(root);
  expect(Object.keys(textsOf(root))).toEqual(['b.txt', 'held.txt']);
  expect((await status(root)).complete).toBe(true);
});

test('a rename that a virus scanner refuses for a moment is tried again', async () => {
  const root = temporaryFolder({ 'a.rtf': rtf('old'), 'b.csv': 'one,two\n' });
  await convert(root);
  writeFiles(root, { 'a.rtf': rtf('new'), 'c.rtf': rtf('more') });
  vi.stubEnv('NODE_OPTIONS', `--import ${new URL('../support/virus-scanner.js', import.meta.url)}`);
  expect((await convert(root)).counts).toMatchObject({ converted: 2, failed: 0 });
  expect(textsOf(root)).toMatchObject({ 'a.rtf.txt': 'new\n', 'c.rtf.txt': 'more\n' });
});
