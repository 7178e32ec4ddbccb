// Whatever is done to a folder, a planted word is found or its file is among the gaps.
import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convertFolder } from '../../src/library/folders.js';
import { status } from '../../src/library/status.js';
import { Mirror } from '../../src/mirror/mirror.js';
import { surveyFolder } from '../../src/mirror/sources/survey.js';
import { CoverageReport } from '../../src/search/coverage/report.js';
import { search } from '../../src/search/search.js';
import { fixture } from '../support/documents.js';
import { rtf, temporaryFolder, textsIn } from '../support/folders.js';
import { mailWith, zipOf } from './sources.js';

const makers = {
  rtf,
  text: (word) => `${word}\n`,
  mail: (word) => mailWith('a.rtf', rtf(word)),
  zip: (word) => zipOf({ 'a.rtf': rtf(word) }),
  unread: (word) => Buffer.from(`\xffWPC\x10\0\0\0\x01\x0a${word}`, 'latin1'),
  damaged: (word) => `%PDF-1.7 ${word}`,
  // The word stands for whatever the password hides.
  locked: () => fixture('odt/encrypted-aes.odt'),
};

const path = fc.constantFrom(
  'a.rtf',
  'a.doc',
  'a',
  'sub/a.txt',
  'sub/b.zip',
  'c.mp4',
  'd 1.2.2019',
  'txt/e.rtf',
);
const options = fc.record(
  { formats: fc.constantFrom('all', 'documents', 'text,mail'), naming: fc.constantFrom('append', 'replace') },
  { requiredKeys: [] },
);
const step = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({ act: fc.constant('write'), path, kind: fc.constantFrom(...Object.keys(makers)) }),
  },
  { weight: 2, arbitrary: fc.record({ act: fc.constantFrom('convert', 'convert', 'cancel'), options }) },
  { weight: 1, arbitrary: fc.record({ act: fc.constant('rename'), path, to: path }) },
  {
    weight: 1,
    arbitrary: fc.record({
      act: fc.constant('during'),
      deed: fc.constantFrom('exchange', 'link'),
      path,
      to: path,
    }),
  },
  {
    weight: 2,
    arbitrary: fc.record({ act: fc.constantFrom('swap', 'remove', 'loseText', 'editText'), path }),
  },
);

class Folder {
  root = temporaryFolder();
  outside = temporaryFolder({ 'secret.rtf': rtf('word000') });
  mirror = new Mirror({ root: this.root });
  /** By path: the kind of file, and its word. */
  planted = new Map();
  wordCount = 100;

  locate(path) {
    mkdirSync(dirname(join(this.root, path)), { recursive: true });
    return join(this.root, path);
  }

  async write({ path, kind }) {
    const word = `word${this.wordCount++}`;
    rmSync(this.locate(path), { force: true });
    writeFileSync(this.locate(path), await makers[kind](word));
    utimesSync(this.locate(path), this.wordCount, this.wordCount);
    this.planted.set(path, { kind, word });
  }

  /** Another word under the same size and date. */
  async swap({ path }) {
    if (!this.planted.has(path)) return;
    const { mtime } = statSync(this.locate(path));
    await this.write({ path, kind: this.planted.get(path).kind });
    utimesSync(this.locate(path), mtime, mtime);
  }

  rename({ path, to }) {
    const moved = this.planted.get(path);
    if (!moved) return;
    renameSync(this.locate(path), this.locate(to));
    this.planted.delete(path);
    this.planted.set(to, moved);
  }

  /** Two files of one size and date change places. */
  exchange({ path, to }) {
    const [first, second] = [this.planted.get(path), this.planted.get(to)];
    if (path === to) return;
    renameSync(this.locate(path), this.locate('aside'));
    renameSync(this.locate(to), this.locate(path));
    renameSync(this.locate('aside'), this.locate(to));
    this.planted.set(path, second).set(to, first);
  }

  link({ path }) {
    this.remove({ path });
    symlinkSync(join(this.outside, 'secret.rtf'), this.locate(path));
  }

  /** Between the listing of two new files and their reading. */
  async during({ deed, path, to }) {
    for (const each of [path, to]) {
      await this.write({ path: each, kind: 'rtf' });
      utimesSync(this.locate(each), 1, 1);
    }
    let isDone = false;
    const onProgress = () => {
      if (!isDone) this[deed]({ path, to });
      isDone = true;
    };
    await convertFolder(this.root, { onProgress });
  }

  remove({ path }) {
    rmSync(this.locate(path), { force: true });
    this.planted.delete(path);
  }

  loseText({ path }) {
    rmSync(this.mirror.locate(`${path}.txt`), { force: true });
  }

  editText({ path }) {
    const location = this.mirror.locate(`${path}.txt`);
    if (existsSync(location)) writeFileSync(location, 'edited');
  }

  convert({ options }) {
    return convertFolder(this.root, options);
  }

  async cancel({ options }) {
    const stop = new AbortController();
    const onProgress = ({ converted }) => converted > 0 && stop.abort();
    await convertFolder(this.root, { ...options, onProgress, signal: stop.signal }).catch((error) =>
      expect(error.name).toBe('AbortError'),
    );
  }

  async expectNothingSilent() {
    const { gaps } = new CoverageReport(this.mirror, {}, await surveyFolder(this.mirror, '')).summary();
    const { hits } = await search(this.mirror, { patterns: ['word\\d+'], exact: true });
    expect(hits.filter(({ text }) => text.includes('word000'))).toEqual([]);
    for (const [path, { word }] of this.planted) {
      const isFound = hits.some((hit) => hit.path === path && hit.text.includes(word));
      expect(isFound || gaps.some((gap) => gap.path === path), path).toBe(true);
    }
  }
}

test('a planted word is found, or its file is a gap', async () => {
  const property = fc.asyncProperty(fc.array(step, { minLength: 25, maxLength: 30 }), async (steps) => {
    const folder = new Folder();
    for (const each of steps) {
      await folder[each.act](each);
      await folder.expectNothingSilent();
    }
    folder.mirror.close();
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 6), endOnFailure: true });
}, 600_000);

const papers = { 'a.rtf': rtf('word1'), 'b.txt': 'word2\n', 'c.rtf': rtf('word3') };
const tar = () =>
  execFileSync('tar', ['-c', '-b1', ...Object.keys(papers)], { cwd: temporaryFolder(papers) });
const nestedMail = `From: keeper@example.org
Subject: Papers
Content-Type: multipart/mixed; boundary=outer

--outer
Content-Type: multipart/alternative; boundary=inner

--inner

word1
--inner--
--outer
Content-Type: message/rfc822

From: clerk@example.org
Subject: word2

Seen.
--outer
Content-Type: text/plain; name=c.txt

word3
--outer--
`;

/** Each holds the three words. A cut before `from` leaves a whole text file or mail, which nothing can tell. */
const holders = {
  zip: { make: () => zipOf(papers), from: 4 },
  'nested.zip': {
    make: async () => zipOf({ 'a.rtf': rtf('word1 word2'), 'in.zip': await zipOf({ 'c.txt': 'word3\n' }) }),
    from: 4,
  },
  tar: { make: tar, from: 101 },
  tgz: { make: () => gzipSync(tar()) },
  eml: { make: () => Buffer.from(nestedMail), from: nestedMail.indexOf('boundary=outer') },
  mbox: {
    make: () => Buffer.from(`From keeper Mon Jan  5 09:00:00 2026\n${nestedMail}`),
    from: 37 + nestedMail.indexOf('boundary=outer'),
  },
};

test.each(Object.keys(holders))(
  'a %s that is cut at any byte gives all its words, or is a gap',
  async (extension) => {
    const { make, from = 1 } = holders[extension];
    const bytes = await make();
    // A seeded sample where there are too many.
    const all = Array.from({ length: bytes.length - from }, (_, index) => from + index);
    const lengths = all.length <= 600 ? all : fc.sample(fc.constantFrom(...all), { seed: 1, numRuns: 600 });
    const files = Object.fromEntries(
      lengths.map((length) => [`${length}.${extension}`, bytes.subarray(0, length)]),
    );
    const root = temporaryFolder(files);
    await convertFolder(root);
    const gaps = new Set((await status(root)).gaps.map(({ path }) => path));
    const texts = textsIn(join(root, 'txt'));
    const isWhole = (path) => /word1.*word2.*word3/s.test(texts[`${path}.txt`] ?? '');
    expect(Object.keys(files).filter((path) => !gaps.has(path) && !isWhole(path))).toEqual([]);
  },
);
