// The main jobs, on Windows: node test/windows/jobs.js. On Linux, scripts/test-under-wine runs them.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { test } from 'node:test';
import { ask, eventually, folderWith, jsonOf, project, rtf, start, textmill } from './commands.js';

const pathsOf = (items) => items.map(({ path }) => path).sort();
const isAlive = (id) => {
  try {
    return process.kill(id, 0);
  } catch {
    return false;
  }
};

test('this is Windows', () => assert.equal(process.platform, 'win32'));

test('the examples are converted and searched, by a path with a drive letter', (context) => {
  const root = folderWith(context, {});
  cpSync(join(project, 'examples'), root, { recursive: true, filter: (path) => basename(path) !== 'txt' });
  assert.match(root, /^[A-Z]:\\/);
  assert.equal(jsonOf(['convert', root]).counts.failed, 0);

  const answer = jsonOf(['names', join(root, 'leavers.csv'), root]);
  assert.equal(answer.complete, true);
  assert.deepEqual(
    answer.names.map(({ hits }) => hits.length > 0),
    [true, true, true, false],
  );

  const inSmallLetters = `${root[0].toLowerCase()}${root.slice(1)}\\`;
  assert.equal(jsonOf(['convert', inSmallLetters]).counts.converted, 0);
});

test('paths and wildcards may have backslashes', (context) => {
  const root = folderWith(context, { 'Letters/2019/a.rtf': rtf('Ada Quill'), 'b.rtf': rtf('Nick Quill') });
  assert.equal(textmill(['cat', '.\\Letters\\2019\\*.rtf'], { cwd: root }).stdout, 'Ada Quill\n');
  const answer = jsonOf(['grep', 'Quill', `.\\${basename(root)}\\`], { cwd: dirname(root) });
  assert.equal(answer.hits.length, 2);
  assert.equal(jsonOf(['grep', 'Quill', '-g', 'Letters\\2019\\*'], { cwd: root }).hits.length, 1);
});

test('long and reserved names, and a name that ends in a dot, are searched', (context) => {
  const names = [
    `${'a long folder name/'.repeat(16)}${'n'.repeat(200)}.rtf`,
    'aux.rtf',
    'con/nul.rtf',
    'Acme Ltd./letter.rtf',
    'Müller 李.rtf',
    'minutes.',
  ];
  const root = folderWith(
    context,
    Object.fromEntries(names.map((name, index) => [name, rtf(`Quill ${index}`)])),
  );
  const answer = jsonOf(['grep', 'Quill'], { cwd: root });
  assert.deepEqual([pathsOf(answer.hits), answer.gaps], [names.sort(), []]);
});

test('a folder that is renamed to other letter case keeps its hits, beside a stray file', (context) => {
  const root = folderWith(context, { 'Letters/a.rtf': rtf('Ada Quill') });
  jsonOf(['convert', root]);
  writeFileSync(join(root, 'txt', 'Letters', 'desktop.ini'), '');
  // In two steps, because Wine takes the two names for the same and does nothing.
  renameSync(join(root, 'Letters'), join(root, 'between'));
  renameSync(join(root, 'between'), join(root, 'LETTERS'));
  for (const run of ['first', 'second']) {
    const answer = jsonOf(['grep', 'Quill'], { cwd: root });
    assert.deepEqual([pathsOf(answer.hits), answer.gaps], [['LETTERS/a.rtf'], []], run);
  }
});

test('a file that is renamed to other letter case keeps its hits', (context) => {
  const root = folderWith(context, { 'deed.rtf': rtf('Ada Quill') });
  jsonOf(['convert', root]);
  renameSync(join(root, 'deed.rtf'), join(root, 'between'));
  renameSync(join(root, 'between'), join(root, 'DEED.RTF'));
  const answer = jsonOf(['grep', 'Quill'], { cwd: root });
  assert.deepEqual([pathsOf(answer.hits), answer.gaps], [['DEED.RTF'], []]);
});

test('a scan is read with nothing installed', () => {
  const { stdout, stderr } = textmill([
    'cat',
    join(project, 'test/fixtures/reported/odt/scanned-letter.odt'),
  ]);
  assert.match(stdout, /Your parcel reached the harbour office/, stderr);
});

test('a 7z archive is read', () => {
  const { stdout, stderr } = textmill(['cat', join(project, 'test/fixtures/archives/solid.7z')]);
  assert.match(stdout, /\[attachment\] Łódź\/last\.txt\n\w/, stderr);
});

test('a server converts a folder and an upload, and searches them', async (context) => {
  const root = folderWith(context, { 'Letters/2019/a.rtf': rtf('Ada Quill') });
  const server = start(['serve', '--root', root, '--port', '0', '--originals']);
  try {
    const url = await eventually(() => /at (http:\S+)/.exec(server.stderr)?.[1]);
    const job = await ask(`${url}/v1/jobs?wait=55`, { folder: 'Letters\\2019' });
    assert.equal(job.counts.converted, 1);

    const form = new FormData();
    form.append('file', new Blob([rtf('Nick Quill')]), 'CON.rtf');
    assert.equal((await ask(`${url}/v1/jobs?wait=55`, form)).counts.converted, 1);

    assert.equal((await ask(`${url}/v1/search?q=Quill`)).hits.length, 2);
    assert.equal(await ask(`${url}/v1/source/Letters/2019/a.rtf`), rtf('Ada Quill'));
  } finally {
    await server.stop();
  }
});

/** The child that opens `stuck.rtf` leaves its id in `notes`, and never goes on. */
function withStuckChild(context) {
  const notes = folderWith(context, {});
  const hook = join(folderWith(context, {}), 'stuck.cjs');
  writeFileSync(
    hook,
    `const fs = require('node:fs');
    const { openSync } = fs;
    fs.openSync = (path, ...rest) => {
      if (process.send && String(path).endsWith('stuck.rtf')) {
        fs.writeFileSync(${JSON.stringify(notes)} + '/' + process.pid, '');
        for (;;);
      }
      return openSync(path, ...rest);
    };
    require('node:module').syncBuiltinESMExports();`,
  );
  return {
    env: { NODE_OPTIONS: `--require ${JSON.stringify(hook)}` },
    childId: () => Number(readdirSync(notes)[0]),
  };
}

test('a child that takes too long is stopped, and the other files are converted', async (context) => {
  const root = folderWith(context, { 'stuck.rtf': rtf('Never'), 'b.rtf': rtf('Nick Quill') });
  const { env, childId } = withStuckChild(context);
  const job = jsonOf(['convert', root, '--timeout', '10'], { env: { ...process.env, ...env } });
  assert.deepEqual(
    job.failures.map(({ path, code }) => [path, code]),
    [['stuck.rtf', 'timeout']],
  );
  assert.equal(readFileSync(join(root, 'txt', 'b.rtf.txt'), 'utf8'), 'Nick Quill\n');
  await eventually(() => !isAlive(childId()));
});

test('a run that is killed leaves no child, and the next one finishes its work', async (context) => {
  const root = folderWith(context, { 'stuck.rtf': rtf('Ada Quill') });
  const { env, childId } = withStuckChild(context);
  const run = start(['convert', root], env);
  const id = await eventually(childId);
  await run.stop();
  await eventually(() => !isAlive(id));
  assert.equal(existsSync(join(root, 'txt', 'stuck.rtf.txt')), false);
  assert.equal(jsonOf(['convert', root]).counts.converted, 1);
});
