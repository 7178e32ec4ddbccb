import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convert } from '../support/convert.js';
import { fixture, fixturePath } from '../support/documents.js';
import { filesIn, rtf, temporaryFolder, textsIn } from '../support/folders.js';
import { folderWithHold, holdReading } from '../support/holding.js';
import { eventually, mainScript, start, startServer, startTextmill, textmill } from '../support/processes.js';

/** Runs a command on a real terminal, which `script` provides. */
function startOnTerminal(args, env = {}) {
  const command = [process.execPath, mainScript, ...args].map((word) => `'${word}'`).join(' ');
  return start('script', ['-qec', command, '/dev/null'], { env: { TERM: 'xterm', NO_COLOR: '', ...env } });
}

async function onTerminal(args, env) {
  const running = startOnTerminal(args, env);
  await running.exited;
  return running.stdout;
}

test('cat prints files and standard input in order; a bad one fails alone', async () => {
  const cwd = temporaryFolder({ 'a.rtf': rtf('one'), 'bad.pdf': '' });
  const result = await textmill(['cat', 'a.rtf', 'bad.pdf', 'gone.odt', '-'], { cwd, input: rtf('two') });
  expect(result).toMatchObject({ code: 1, stdout: 'one\ntwo\n' });
  expect(result.stderr).toMatch(/^bad\.pdf: .*\(corrupt\)\ngone\.odt: .*\(unreadable\)\n$/);
});

test('cat expands wildcards for shells that do not, and writes one byte-order mark', async () => {
  const cwd = temporaryFolder({ 'a.rtf': rtf('one'), 'B.RTF': rtf('two'), 'c.doc': rtf('three') });
  expect((await textmill(['cat', '*.rtf', '--bom', '--crlf'], { cwd })).stdout).toBe('\ufefftwo\r\none\r\n');
});

test('cat -o writes a new file and overwrites none', async () => {
  const cwd = temporaryFolder({ 'a.rtf': rtf('one') });
  expect((await textmill(['cat', 'a.rtf', '-o', 'a.txt'], { cwd })).code).toBe(0);
  expect((await textmill(['cat', 'a.txt', '-o', 'a.rtf'], { cwd })).code).toBe(2);
  expect(readFileSync(join(cwd, 'a.txt'), 'utf8')).toBe('one\n');
  expect(readFileSync(join(cwd, 'a.rtf'), 'utf8')).toBe(rtf('one'));
});

test('cat ends quietly when the pipe closes', async () => {
  const cwd = temporaryFolder({ 'a.rtf': rtf('line\\par '.repeat(200_000)) });
  const running = startTextmill(['cat', 'a.rtf'], { cwd });
  running.child.stdout.once('data', () => running.child.stdout.destroy());
  expect([await running.exited, running.stderr]).toEqual([0, '']);
});

test.runIf(process.platform === 'linux')(
  'headings are in colour on a terminal, unless NO_COLOR is set',
  async () => {
    const args = ['cat', fixturePath('cases/odt/paragraphs.odt')];
    expect(await onTerminal(args)).toContain('\x1b[1;36mOrchard diary\x1b[0m');
    expect(await onTerminal(args, { NO_COLOR: '1' })).not.toContain('\x1b');
    expect((await textmill(args)).stdout).not.toContain('\x1b');
  },
);

test.runIf(process.platform === 'linux')(
  'a terminal gets a progress bar with rate and time left',
  async () => {
    const hold = holdReading();
    const running = startOnTerminal(['convert', temporaryFolder(folderWithHold().files)]);
    await eventually(() =>
      expect(running.stdout).toMatch(/░ {2}Text \d+\/40 {2}[\d.]+ files\/s {2}[\d.]+ (s|min) left/),
    );
    hold.release();
    expect(await running.exited).toBe(0);
  },
);

test('the summary groups failures by cause, in plain text, with names made harmless', async () => {
  const files = { 'a.pdf': '', 'b\x1b[2J.odt': '', 'c.doc': Buffer.alloc(64, 1), 'd.rtf': rtf('one') };
  const { code, stdout, stderr } = await textmill(['convert', temporaryFolder(files)]);
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/2 documents failed \(corrupt\):\n {2}a\.pdf: .*\n {2}b\\x1b\[2J\.odt: /);
  expect(stderr).toMatch(/1 document failed \(unsupported_format\):\n {2}c\.doc: /);
  expect(stderr).toMatch(/4 documents in .*: 1 converted, 3 failed\./);
  expect(stderr).not.toMatch(/[\x1b\r]/);
});

for (const signal of ['SIGINT', 'SIGKILL']) {
  test(`a run that ${signal} has ended is resumed by the next`, async () => {
    const { files, texts } = folderWithHold();
    const hold = holdReading();
    const root = temporaryFolder(files);
    const running = startTextmill(['convert', root, '--workers', '1']);
    await hold.nextChild();
    expect(await running.stop(signal)).toBe(signal === 'SIGINT' ? 130 : null);
    hold.release();

    const { counts } = await convert(root);
    expect(Math.min(counts.converted, counts.unchanged)).toBeGreaterThan(0);
    expect(textsIn(join(root, 'txt'))).toEqual(texts);
    expect(filesIn(join(root, 'txt/.textmill/tmp'))).toEqual([]);
  });
}

const refusals = [
  ['a missing folder', ['convert', 'nowhere'], /no folder "nowhere"/],
  ['a file for a folder', ['convert', 'a.odt'], /is a file/],
  ['the folder as its own mirror', ['convert', '.', '--out', '.'], /folder of its own/],
  ['an unknown flag', ['convert', '.', '--fast'], /unknown option/],
  ['a bad number', ['convert', '.', '--workers', '0'], /1 or more/],
  ['an open address without a token', ['serve', '--host', '0.0.0.0'], /--token/],
  ['a server that nothing works for', ['serve', '--workers', '0'], /--redis/],
  ['a worker without Redis', ['worker'], /--redis/],
  [
    'a limit that is no number',
    ['cat', 'a.odt'],
    /^textmill: TEXTMILL_MAX_NESTING must/,
    { TEXTMILL_MAX_NESTING: 'deep' },
  ],
];

for (const [name, args, message, env] of refusals) {
  test(`${name} is exit 2, with the reason`, async () => {
    const cwd = temporaryFolder({ 'a.odt': fixture('cases/odt/table.odt') });
    expect(await textmill(args, { cwd, env })).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
}

test('every help page has examples', async () => {
  for (const command of [[], ['convert'], ['cat'], ['grep'], ['serve'], ['worker']]) {
    expect(await textmill([...command, '--help'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Examples:'),
    });
  }
});

test("the server's flags have variables", async () => {
  const root = temporaryFolder({ 'a.rtf': rtf('one') });
  const env = {
    TEXTMILL_ROOT: root,
    TEXTMILL_TOKEN: 'secret',
    TEXTMILL_REDIS: '',
    TEXTMILL_CRLF: '1',
    TEXTMILL_BOM: 'false',
  };
  const server = await startServer([], { env });
  expect((await server.request('/v1/jobs')).status).toBe(401);
  const headers = { authorization: 'Bearer secret', 'content-type': 'application/json' };
  await server.request('/v1/jobs?wait=30', { method: 'POST', headers, body: '{"folder":"."}' });
  expect(textsIn(join(root, 'txt'))).toEqual({ 'a.rtf.txt': 'one\r\n' });
});
