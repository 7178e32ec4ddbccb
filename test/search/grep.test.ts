import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rgPath } from '@vscode/ripgrep';
import { expect, onTestFinished, test, vi } from 'vitest';
import { HitPrinter } from '../../src/cli/grep/lines.js';
import { fixture } from '../support/documents.js';
import { filesIn, rtf, temporaryFolder, writeFiles } from '../support/folders.js';
import { startTextmill, textmill } from '../support/processes.js';

const examples = fileURLToPath(new URL('../../examples', import.meta.url));

test('grep converts first, and finds a name in all five formats with the pages of the PDF', async () => {
  const { code, stdout, stderr } = await textmill([
    'grep',
    'Ada Quill',
    examples,
    '--glob=!*.csv',
    '--out',
    temporaryFolder(),
  ]);
  expect(new Set(stdout.match(/(?<=^\S+\.)\w+(?=:\d+:)/gm))).toEqual(
    new Set(['odt', 'rtf', 'doc', 'pdf', 'docx']),
  );
  expect(stdout.match(/(?<=^reports\/annual-report.pdf:\d+:)page \d/gm)).toEqual([
    'page 1',
    'page 2',
    'page 3',
  ]);
  expect(stderr).toBe('Searched 6 of 6 files.\n');
  expect(code).toBe(0);
});

test('grep follows a change to the folder, and says what it could not search', async () => {
  const cwd = temporaryFolder({ 'a.rtf': rtf('rain'), 'broken.pdf': '%PDF-1.7 and no more' });
  const before = await textmill(['grep', 'fog'], { cwd });
  expect(before).toMatchObject({
    code: 1,
    stdout: '',
    stderr: 'Searched 1 of 2 files. Not searched: 1 damaged; `textmill status` lists them.\n',
  });
  writeFiles(cwd, { 'a.rtf': rtf('fog') });
  expect(await textmill(['grep', 'fog'], { cwd })).toMatchObject({ code: 0, stdout: 'a.rtf:1:fog\n' });
});

test("the flags have grep's meanings", async () => {
  const cwd = temporaryFolder({
    'a.rtf': rtf(['one', 'Fog', 'foggy', 'two', 'three', 'four', '-f.g'].join('\\par ')),
    'sub/b.rtf': rtf("f\\'f6g"),
  });
  const lists = temporaryFolder({ 'names.txt': Buffer.from('\ufeffone\r\n\r\nföG\r\n', 'utf16le') });
  const expected = [
    ['-iw fog', 'a.rtf:2:Fog\nsub/b.rtf:1:fög\n'],
    ['--exact -l fog', 'a.rtf\n'],
    ['-L -F -- -f.g', 'sub/b.rtf\n'],
    ['-c -e -f -e fog .', 'a.rtf:2\nsub/b.rtf:1\n'],
    [`-i -f ${join(lists, 'names.txt')}`, 'a.rtf:1:one\nsub/b.rtf:1:fög\n'],
    ['--glob sub/*.rtf g', 'sub/b.rtf:1:fög\n'],
    [
      '-C1 -i f.g',
      'a.rtf-1-one\na.rtf:2:Fog\na.rtf:3:foggy\na.rtf-4-two\n--\na.rtf-6-four\na.rtf:7:-f.g\n--\nsub/b.rtf:1:fög\n',
    ],
    ['-rno -i fo. --workers 1', 'a.rtf:2:Fog\na.rtf:3:fog\na.rtf:6:fou\nsub/b.rtf:1:fög\n'],
    ['-q fog', ''],
    ['-C2 -B0 -A1 two', 'a.rtf:4:two\na.rtf-5-three\n'],
  ];
  for (const [flags, stdout] of expected) {
    expect(await textmill(['grep', ...flags.split(' ')], { cwd }), flags).toMatchObject({ code: 0, stdout });
  }
});

test('grep takes single files and several folders, and leaves no mirror beside a file', async () => {
  const cwd = temporaryFolder({
    'one/a.rtf': rtf('fog'),
    'two/b.rtf': rtf('fog'),
    'c.rtf': rtf('fog'),
    'd.pdf': '%PDF-',
  });
  const { stdout, stderr } = await textmill(['grep', 'fog', 'one', 'two/', 'c.rtf', 'd.pdf'], { cwd });
  expect(stdout).toBe('one/a.rtf:1:fog\ntwo/b.rtf:1:fog\nc.rtf:1:fog\n');
  expect(stderr).toMatch(/^d\.pdf: corrupt: .*\n.*\nSearched 3 of 4 files\. Not searched: 1 damaged\.\n$/);
  expect(filesIn(cwd).filter((path) => path.startsWith('txt'))).toEqual([]);
});

test('--strict fails on a gap even beside a hit, and status lists what the last sentence counts', async () => {
  const notebook = Buffer.from('e4525c7b8cd8'.padEnd(200, '0102'), 'hex');
  const locked = fixture('odt/encrypted-aes.odt');
  const cwd = temporaryFolder({ 'a.rtf': rtf('fog'), 'b.one': notebook, 'c.one': notebook, 'd.odt': locked });
  expect(await textmill(['grep', '--strict', 'fog'], { cwd })).toMatchObject({
    code: 2,
    stdout: 'a.rtf:1:fog\n',
    stderr:
      'Searched 1 of 4 files. Not searched: 2 OneNote notebooks, 1 with a password; `textmill status` lists them.\n',
  });
  const { stdout } = await textmill(['status'], { cwd });
  expect(stdout.match(/^\S+ \w+/gm)).toEqual([
    'b.one: unread_format',
    'c.one: unread_format',
    'd.odt: encrypted',
  ]);
  expect((await textmill(['grep', '--strict', '-g', '*.rtf', 'fog'], { cwd })).code).toBe(0);
});

test('--json prints one object, with hits or without', async () => {
  const cwd = temporaryFolder({ 'a.rtf': rtf('fog'), 'b.rtf': rtf('no fog') });
  const answerTo = async (input) =>
    JSON.parse((await textmill(['grep', '--json', '-f', '-'], { cwd, input })).stdout);
  expect(await answerTo('fog')).toEqual({
    hits: [
      {
        path: 'a.rtf',
        part: null,
        page: null,
        sheet: null,
        row: null,
        line: 1,
        lineInPart: 1,
        isFromOcr: false,
        text: 'fog',
        matches: [{ start: 0, end: 3 }],
      },
      {
        path: 'b.rtf',
        part: null,
        page: null,
        sheet: null,
        row: null,
        line: 1,
        lineInPart: 1,
        isFromOcr: false,
        text: 'no fog',
        matches: [{ start: 3, end: 6 }],
      },
    ],
    truncated: false,
    documents: { searched: 2, failed: 0, needsOcr: 0, partial: 0 },
    complete: true,
    checkedAt: expect.stringMatching(/^\d{4}-.*Z$/),
    gapCount: 0,
    gaps: [],
    accepted: [],
    picturesNotRead: 0,
  });
  expect((await answerTo('sun')).hits).toEqual([]);
});

test.each([
  [['a(b'], 'unclosed group'],
  [[], 'Give a pattern'],
  [['-f', 'missing.txt'], 'missing.txt'],
  [['fog', 'missing'], 'no folder "missing"'],
])('grep %j is exit 2 with the reason, before anything is converted', async (parameters, reason) => {
  const cwd = temporaryFolder({ 'a.rtf': rtf('fog') });
  const result = await textmill(['grep', ...parameters], { cwd });
  expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(reason) });
  expect(filesIn(cwd)).toEqual(['a.rtf']);
});

test('without its own ripgrep, grep uses the one on the PATH, or says that there is none', async () => {
  const cwd = temporaryFolder({ 'a.rtf': rtf('fog') });
  const runWith = (PATH) => textmill(['grep', 'fog'], { cwd, env: { PATH, npm_config_arch: 'unknown' } });
  expect(await runWith(dirname(rgPath))).toMatchObject({ code: 0, stdout: 'a.rtf:1:fog\n' });
  expect(await runWith(cwd)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('ripgrep cannot be started'),
  });
});

test('grep ends quietly when its pipe closes', async () => {
  const root = temporaryFolder({ 'a.rtf': rtf('some fog on this line\\par '.repeat(50_000)) });
  const running = startTextmill(['grep', 'fog', root, '--out', join(root, 'out')]);
  await once(running.child.stdout, 'data');
  running.child.stdout.destroy();
  expect(await running.exited).toBe(0);
  expect(running.stderr).toBe('');
});

test('a terminal gets headings and colour, unless NO_COLOR is set, and no escape from a name', () => {
  const { isTTY } = process.stdout;
  onTestFinished(() => {
    process.stdout.isTTY = isTTY;
    vi.unstubAllEnvs();
  });
  process.stdout.isTTY = true;
  vi.stubEnv('TERM', 'xterm').stubEnv('NO_COLOR', '');
  const hits = [{ path: '\x1b[2J.pdf', page: 2, line: 7, text: 'a fog', matches: [{ start: 2, end: 5 }] }];
  expect(new HitPrinter(false).format(hits)).toContain('a \x1b[1;31mfog\x1b[0m\n');
  vi.stubEnv('NO_COLOR', '1');
  expect(new HitPrinter(false).format(hits)).toBe('\\x1b[2J.pdf\n7:page 2:a fog\n');
});

test('grep takes -v, -m, --include and --color as GNU grep does', async () => {
  const cwd = temporaryFolder({ 'a.txt': 'fog\nsun\nfog\n', 'b.md': 'fog\n' });
  const printed = async (...words) => (await textmill(['grep', ...words], { cwd })).stdout;
  expect(await printed('-v', 'fog')).toBe('a.txt:2:sun\n');
  expect(await printed('--color', 'fog', '-m1', '--include=*.txt')).toBe('a.txt:1:fog\n');
  expect(await printed('--color=always', 'sun')).toContain('\x1b[1;31msun\x1b[0m');
});
