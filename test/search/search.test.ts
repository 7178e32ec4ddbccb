import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { limits } from '../../src/document/limits.js';
import { GlobFilter } from '../../src/search/globs.js';
import { patternsIn } from '../../src/search/patterns/file.js';
import { search, Search } from '../../src/search/search.js';
import { temporaryFolder, writeFiles } from '../support/folders.js';
import { found, hitsIn, matchedTexts, mirrorOf } from './mirrors.js';

const pathsOf = (hits) => hits.map(({ path }) => path);

describe('a hit', () => {
  test('names the source, the page of a PDF and the line, and marks each match', async () => {
    const mirror = mirrorOf({
      'a.pdf': 'one\n\f\f😀 fog, fog\n',
      'b.odt': { content: 'fog\n', text: { path: 'b.txt' } },
    });
    expect(await hitsIn(mirror, 'fog')).toEqual([
      {
        path: 'a.pdf',
        part: null,
        page: 3,
        sheet: null,
        row: null,
        line: 2,
        lineInPart: 2,
        isFromOcr: false,
        text: '😀 fog, fog',
        matches: [
          { start: 3, end: 6 },
          { start: 8, end: 11 },
        ],
      },
      {
        path: 'b.odt',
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
    ]);
  });

  test.each([true, false])('is the same with CR LF and a byte-order mark (exact: %s)', async (exact) => {
    const text = 'fog\na\n\fb\n\fc fog\nd\n';
    const mirror = mirrorOf({ 'a.pdf': text, 'b.pdf': `\ufeff${text.replaceAll('\n', '\r\n')}` });
    const hits = await hitsIn(mirror, '^fog$|c fog$', { exact, before: 3, after: 1 });
    expect(hits).toHaveLength(4);
    expect(hits.slice(2)).toEqual(hits.slice(0, 2).map((hit) => ({ ...hit, path: 'b.pdf' })));
  });

  test('far into a long PDF has the right page', async () => {
    const pages = Array.from({ length: 500 }, (_, index) => `page ${index + 1}\n${'é'.repeat(400)}\n`);
    const hits = await hitsIn(mirrorOf({ 'a.pdf': `\ufeff${pages.join('\f')}` }), 'page (1|2|333|500)$');
    expect(hits.map(({ page }) => page)).toEqual([1, 2, 333, 500]);
  });

  test('has its lines of context, each with its page', async () => {
    const [hit] = await hitsIn(mirrorOf({ 'a.pdf': 'a\n\n\ffog\n\fb\n' }), 'fog', { before: 5, after: 5 });
    expect(hit.before).toEqual([
      { page: 1, line: 1, text: 'a' },
      { page: 1, line: 2, text: '' },
    ]);
    expect(hit.after).toEqual([{ page: 3, line: 4, text: 'b' }]);
  });

  test('in a long paragraph is trimmed around each match, unless full lines are wanted', async () => {
    const filler = 'word '.repeat(400);
    const mirror = mirrorOf({ 'a.odt': `${filler}Ada ${filler}Zoe ${filler}\n` });
    const hits = await hitsIn(mirror, 'Ada|Zoe');
    expect(hits[0].text).toMatch(/^… (word ){15,25}Ada (word ){15,25}… (word ){15,25}Zoe (word ){15,25}…$/);
    expect(matchedTexts(hits)).toEqual(['Ada', 'Zoe']);
    expect((await hitsIn(mirror, 'Ada', { fullLines: true }))[0].text).toHaveLength(6008);
  });

  test.each(['😀', '.+'])(
    'stays short, and of whole characters, when %s matches all of a huge line',
    async (pattern) => {
      const [hit] = await hitsIn(mirrorOf({ 'a.odt': `a${'😀'.repeat(5000)}\n` }), pattern);
      expect(hit.text.length).toBeLessThan(2500);
      expect(hit.text.isWellFormed()).toBe(true);
    },
  );
});

describe('order and paging', () => {
  test.each([
    ['a few hits', 3],
    ['more hits than are held at once', 1200],
  ])('%s come by path and line, in pages that fit together', async (_, lineCount) => {
    const paths = Array.from({ length: 20 }, (_, index) => `${index % 3}/${index}.odt`);
    const mirror = mirrorOf(
      Object.fromEntries(paths.map((path) => [path, `fog ${'.'.repeat(100)}\n`.repeat(lineCount)])),
    );
    const placesOf = ({ hits }) => hits.map(({ path, line }) => `${path}:${line}`);
    const all = paths
      .sort()
      .flatMap((path) => Array.from({ length: lineCount }, (_, index) => `${path}:${index + 1}`));

    const query = { patterns: ['fog'] };
    const middle = await search(mirror, query, { offset: lineCount - 2, limit: 7 });
    const last = await search(mirror, query, { offset: all.length - 7, limit: 7 });
    expect(placesOf(await search(mirror, query))).toEqual(all);
    expect([placesOf(middle), middle.truncated]).toEqual([all.slice(lineCount - 2, lineCount + 5), true]);
    expect([placesOf(last), last.truncated]).toEqual([all.slice(-7), false]);
  });
});

test.each([
  ['neighbouring lines', 'é Ada Quill, Ada\nQuill\n', 20_000, [1, 3, 39_999]],
  ['one line', 'é Ada Quill ', 1, [1]],
])(
  'a message of ripgrep that is too long to parse gives the same hits: %s',
  async (_, text, count, lines) => {
    const mirror = mirrorOf({ 'a.odt': `\ufeff${text.repeat(20_000)}`, 'b.odt': 'Ada Quill\n' });
    const hits = await hitsIn(mirror, 'Ada Quill', { fullLines: true });
    expect(hits.pop().path).toBe('b.odt');
    expect(hits).toHaveLength(count);
    expect([...hits.slice(0, 2), ...hits.slice(2).slice(-1)].map(({ line }) => line)).toEqual(lines);
    expect(new Set(matchedTexts(hits))).toEqual(new Set(['Ada Quill']));
    expect(matchedTexts(hits)).toHaveLength(count === 1 ? 20_000 : 40_000);
  },
);

test('a text with a huge line has the same hits as any other, in their turn', async () => {
  const text = `x\r\nAda\r\nQuill\r\nnot Ada Quill\r\n`;
  const mirror = mirrorOf({ 'a.odt': text, 'b.odt': `\ufeff${text}${'y'.repeat(1_100_000)}`, 'c.odt': text });
  const hits = await hitsIn(mirror, '^Ada Quill$');
  expect(hits).toEqual(['a.odt', 'b.odt', 'c.odt'].map((path) => ({ ...hits[0], path, line: 2 })));
});

test('the other lines are those that no match touches, and a document may give only its first hits', async () => {
  const mirror = mirrorOf({ 'a.odt': 'x\nAda\nQuill\n\nAda Quillø\n', 'b.odt': 'Ada Quill\n', 'c.odt': 'y' });
  const query = { patterns: ['Ada Quill'], wholeWords: true, invert: true };
  const placesOf = ({ hits }) => hits.map(({ path, line, text }) => `${path}:${line}:${text}`);
  expect(placesOf(await search(mirror, query))).toEqual([
    'a.odt:1:x',
    'a.odt:4:',
    'a.odt:5:Ada Quillø',
    'c.odt:1:y',
  ]);
  expect(placesOf(await search(mirror, { ...query, maxCount: 1 }))).toEqual(['a.odt:1:x', 'c.odt:1:y']);
  expect(await new Search(mirror, query).files('without')).toEqual([{ path: 'b.odt' }]);
});

describe('the scope', () => {
  test('holds every text, whatever ignore files, hidden names and settings say', async () => {
    const mirror = mirrorOf({
      '.hidden/a.odt': 'fog\n',
      '-b: c.odt': 'fog\n',
      'node_modules/d.odt': '\0fog\n',
    });
    writeFiles(mirror.out, { '.gitignore': '*', '.ignore': '*', '.rgignore': '*', '.git/HEAD': '' });
    vi.stubEnv('RIPGREP_CONFIG_PATH', join(temporaryFolder({ config: '--invert-match' }), 'config'));
    onTestFinished(() => vi.unstubAllEnvs());
    expect(pathsOf(await hitsIn(mirror, 'fog'))).toEqual([
      '-b: c.odt',
      '.hidden/a.odt',
      'node_modules/d.odt',
    ]);
  });

  test("holds neither the user's own files nor the record", async () => {
    const mirror = mirrorOf({ 'fog.odt': 'clear\n' });
    writeFiles(mirror.out, { 'notes.txt': 'fog\n', '.textmill/data/a.txt': 'fog\n' });
    expect(await hitsIn(mirror, 'fog')).toEqual([]);
  });

  test('is a folder and globs, and its gaps are counted', async () => {
    const mirror = mirrorOf({
      'in/a.pdf': { content: 'fog\n', warnings: [{ code: 'needs_ocr' }, { code: 'partial' }] },
      'in/b.pdf': { failure: { code: 'corrupt' } },
      'in/c.odt': { content: 'fog\n', warnings: [{ code: 'needs_ocr' }] },
      'in/README': { ignored: true },
      'inner/d.pdf': 'fog\n',
    });
    const result = await search(mirror, { patterns: ['fog'], folder: 'in', globs: ['!*.odt'] });
    expect(pathsOf(result.hits)).toEqual(['in/a.pdf']);
    expect(result.documents).toEqual({ searched: 1, failed: 1, needsOcr: 1, partial: 1 });
    expect(await hitsIn(mirror, 'fog', { folder: 'never converted' })).toEqual([]);
  });

  test('must be readable where it has texts', async () => {
    const mirror = mirrorOf({ 'full/a.odt': 'fog\n' });
    rmSync(mirror.locate('full'), { recursive: true });
    // A link to itself, because permissions do not stop root.
    for (const name of ['full', 'empty']) symlinkSync(name, mirror.locate(name));
    expect(await hitsIn(mirror, 'fog', { folder: 'empty' })).toEqual([]);
    await expect(hitsIn(mirror, 'fog', { folder: 'full' })).rejects.toThrow(
      '"full" in the mirror cannot be read',
    );
  });

  test.each([
    [['*.pdf'], ['a.pdf', 'old/b.pdf', 'old/x/C.PDF']],
    [['!old'], ['a.pdf', 'new/d.odt']],
    [['/*.pdf'], ['a.pdf']],
    [['old/*.pdf'], ['old/b.pdf']],
    [['old/**/?.pdf'], ['old/b.pdf', 'old/x/C.PDF']],
    [['[!a-b].{pdf,odt}'], ['new/d.odt', 'old/x/C.PDF']],
    [
      ['*.pdf', '!old/', 'b.*'],
      ['a.pdf', 'old/b.pdf'],
    ],
  ])('globs %j select %j', (globs, selected) => {
    expect(
      ['a.pdf', 'new/d.odt', 'old/b.pdf', 'old/x/C.PDF'].filter((path) =>
        new GlobFilter(globs, true).passes(path),
      ),
    ).toEqual(selected);
  });

  test('a bad glob is refused with the reason', () => {
    expect(() => new GlobFilter(['[a'], true)).toThrow('its [ is not closed');
    expect(() => new GlobFilter(['{a,b}'.repeat(40)], true)).toThrow('too many alternatives');
  });
});

test.each([{ exact: true }, {}, { wholeWords: true }])(
  'documents are listed and counted with %o',
  async (options) => {
    const mirror = mirrorOf({
      'b.odt': 'a b a b\nx\na b\n',
      'a.odt': 'a b\n',
      'c.odt': '',
      'd.odt': { failure: {} },
    });
    const listing = new Search(mirror, { patterns: ['a b'], ...options });
    expect(pathsOf(await listing.files('with'))).toEqual(['a.odt', 'b.odt']);
    expect(pathsOf(await listing.files('without'))).toEqual(['c.odt']);
    expect(await listing.files('count')).toEqual([
      { path: 'a.odt', count: 1 },
      { path: 'b.odt', count: 2 },
    ]);
  },
);

describe.each([true, false])('patterns (exact: %s)', (exact) => {
  test.each([
    ['a(b', 'unclosed group'],
    ['[a', 'unclosed character class'],
    ['*a', 'repetition operator missing expression'],
    ['a\\', ''],
    ['(?<=a)b', 'look-around'],
  ])('%s is refused with the reason', async (pattern, reason) => {
    const refusal = { code: 'bad_pattern', message: expect.stringContaining(reason) };
    await expect(found('a\n', pattern, { exact })).rejects.toMatchObject(refusal);
  });

  test('one that looks like a flag is searched for', async () => {
    expect(await found('use --version\n', '--version', { exact })).toEqual(['--version']);
  });

  test('an empty one matches every line, and an empty list none', async () => {
    const mirror = mirrorOf({ 'a.odt': 'é\n\nb\n' });
    expect((await hitsIn(mirror, '', { exact })).map(({ text }) => text)).toEqual(['é', '', 'b']);
    expect(await hitsIn(mirror, [], { exact })).toEqual([]);
  });

  test('each line of one is a pattern', async () => {
    expect(await found('a\nb\nc\n', 'a\r\nc\n', { exact })).toEqual(['a', 'c']);
  });
});

const nameList = 'Zoë O’Dell\r\n\r\n  \r\nAda\r\n';

test.each([
  ['UTF-8', Buffer.from(nameList)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${nameList}`)],
  ['UTF-16', Buffer.from(`\ufeff${nameList}`, 'utf16le')],
  ['UTF-16 without a mark', Buffer.from(nameList, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${nameList}`, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(nameList.replace('’', '\x92'), 'latin1')],
])('a list of names is read from %s, without its blank lines', async (_, bytes) => {
  const patterns = patternsIn(bytes, 'names.txt').map(({ pattern }) => pattern);
  expect(patterns.slice(0, 2)).toEqual(['Zoë O’Dell', 'Ada']);
});

describe('the time limit', () => {
  function setLimit(seconds) {
    const usual = limits.searchTimeoutSeconds;
    limits.searchTimeoutSeconds = seconds;
    onTestFinished(() => void (limits.searchTimeoutSeconds = usual));
  }

  test('ends a slow search', async () => {
    setLimit(0.02);
    const slow = found(`${'é word '.repeat(200_000)}\n`, '\\b(\\w+ ){200}\\d\\d');
    await expect(slow).rejects.toMatchObject({ code: 'search_timeout' });
  });

  test('does not count the time that the reader takes', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    onTestFinished(() => vi.useRealTimers());
    const mirror = mirrorOf({ 'a.odt': `${'fog '.repeat(50)}\n`.repeat(3000) });
    let count = 0;
    for await (const hits of new Search(mirror, { patterns: ['fog'] }).hits()) {
      count += hits.length;
      vi.advanceTimersByTime(60_000);
    }
    expect(count).toBe(3000);
  });
});
