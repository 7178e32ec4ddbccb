// The report from the shell, over HTTP and in the library.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { findNames } from '../../src/index.js';
import { listOfNames, reportOnNames } from '../../src/names/index.js';
import { mirrorOf } from '../search/mirrors.js';
import { rtf, temporaryFolder } from '../support/folders.js';
import { line, pdfOf } from '../support/pdf.js';
import { jsonBody, textmill } from '../support/processes.js';
import { serverHere } from '../support/server.js';

const minutes = pdfOf([line('Agenda'), line('Thanks to Smith, John A. for the tea.')]);
const documents = async () => ({
  'old.zip': await new JSZip().file('minutes.pdf', minutes).generateAsync({ type: 'nodebuffer' }),
  'sum.rtf': rtf('=1+1 for Ann Lee Park'),
  'notes.one': Buffer.from('e4525c7b8cd8'.padEnd(200, '0102'), 'hex'),
});
const gap = { path: 'notes.one', part: null, reason: 'unread_format' };

test('the terminal has a row for each name, then the gaps, and the list is no hit of its own', async () => {
  const root = temporaryFolder({ ...(await documents()), 'list.txt': 'Name\nJohn Smith\nTobias Wren\n' });
  const { code, stdout, stderr } = await textmill(['names', join(root, 'list.txt'), root, '--strict']);
  expect(stdout.split('\n')).toEqual([
    'Name         Hits  Possible  Documents  Where',
    'John Smith      1         0          1  old.zip',
    'Tobias Wren     0         0          0  not found',
    '',
    'Found 1 of 2 names.',
    '',
  ]);
  expect(stderr).toMatch(
    /Took 2 names from the column "Name".*notes\.one: unread_format.*Searched 3 of 4 files/s,
  );
  expect(code).toBe(2);
});

test('the CSV has hits, names without one and gaps, and nothing in it is a formula', async () => {
  const root = temporaryFolder(await documents());
  const output = join(temporaryFolder(), 'report.csv');
  const { code } = await textmill(['names', '-', root, '--csv', '-o', output], {
    input: 'John Smith\nAnn Lee\n@Zoë\n',
  });
  const csv = readFileSync(output, 'utf8');
  expect(code).toBe(0);
  expect(csv).toMatch(/^\ufeffname,match,path,part,page,sheet,line,matched,text,where,via,why,/);
  expect(
    parse(csv, { bom: true })
      .slice(1)
      .map((row) => row.slice(0, 9)),
  ).toEqual([
    [
      'John Smith',
      'variant',
      'old.zip',
      'minutes.pdf',
      '2',
      '',
      '3',
      'Smith, John A.',
      'Thanks to Smith, John A. for the tea.',
    ],
    ['Ann Lee', 'exact', 'sum.rtf', '', '', '', '1', 'Ann Lee', "'=1+1 for Ann Lee Park"],
    ["'@Zoë", 'none', '', '', '', '', '', '', ''],
    ['', 'not searched', 'notes.one', '', '', '', '', '', expect.stringContaining('unread_format')],
  ]);
});

test('the route answers with JSON or CSV, and takes a list as a file', async () => {
  const server = await serverHere(await documents());
  const ask = (body, headers) => {
    const init = jsonBody(body);
    return server.request('/v1/names', { ...init, headers: { ...init.headers, ...headers } });
  };
  expect(await (await ask({ names: ['Ann Lee'] })).json()).toMatchObject({ complete: false, gapCount: 3 });
  await server.json('/v1/jobs?wait=50', jsonBody({ folder: '.' }));

  expect(await (await ask({ names: ['Ann Lee', 'Lee Park', 'Bo Fox'], folder: '.' })).json()).toMatchObject({
    names: [
      {
        name: 'Ann Lee',
        count: 1,
        documents: 1,
        hits: [{ path: 'sum.rtf', part: null, page: null, sheet: null }],
      },
      { name: 'Lee Park', count: 1 },
      { name: 'Bo Fox', count: 0, documents: 0, hits: [] },
    ],
    gaps: [gap],
  });
  const list = Buffer.from('First;Last\nJohn;Smith\n').toString('base64');
  const csv = await ask({ list }, { accept: 'text/csv' });
  expect(csv.headers.get('content-type')).toBe('text/csv; charset=utf-8');
  expect(await csv.text()).toContain('\r\nJohn Smith,variant,old.zip,');
  for (const body of [{}, { names: [] }, { names: [' '] }, { names: ['A'], foldr: '.' }])
    expect((await ask(body)).status).toBe(400);
});

test('the library takes names or a file, and the documents settle its code page', async () => {
  const root = temporaryFolder({ 'a.txt': 'Antonín Dvořák' });
  expect(await findNames(root, ['Dvorak, Antonin'])).toMatchObject({ complete: true, names: [{ count: 1 }] });
  const { names } = await findNames(root, iconv.encode('Antonín Dvořák', 'windows-1250'));
  expect(names).toMatchObject([{ name: 'Antonín Dvořák', count: 1 }]);
});

const entriesIn = async (mirror, names, options) =>
  (await reportOnNames(mirror, {}, listOfNames(names), options)).names;

function mirrorWith(content, lines) {
  const mirror = mirrorOf({ 'a.pdf': { content, hasDetails: true } });
  const landmarks = [{ line: 1, offset: 0, part: null, sheet: null, hasPages: true, ...lines }];
  mirror.details.write(
    mirror.record.refresh().entries.get('a.pdf'),
    { landmarks, warnings: [] },
    join(mirror.root, 'new'),
  );
  return mirror;
}

test('a name runs on past the heads of two pages, which are searched too', async () => {
  const mirror = mirrorWith('signed by Ada\nPage 1\n\fThe file of Bo Lee\nQuill today\n', {
    runningLines: [[2, 3]],
  });
  expect(await entriesIn(mirror, ['Ada Quill', 'Bo Lee'])).toMatchObject([
    { hits: [{ page: 1, line: 1, match: 'exact', text: 'signed by Ada Quill today' }] },
    { hits: [{ page: 2, line: 3 }] },
  ]);
});

test('look-alike letters count on the pages that OCR read', async () => {
  const mirror = mirrorWith('Ada Qui11\n\fAda Qui11, Ada Quill\n', { ocrLines: [[2, 2]] });
  const [{ hits }] = await entriesIn(mirror, ['Ada Quill']);
  expect(hits).toMatchObject([
    { page: 2, match: 'possible' },
    { page: 2, match: 'exact' },
  ]);
});

test('no name is lost or doubled in a long text', async () => {
  const mirror = mirrorOf({ 'a.odt': `${'Zoë Quill. '.repeat(3)}${'ж'.repeat(1500)}\n`.repeat(800) });
  const [entry] = await entriesIn(mirror, ['Zoe Quill'], { limit: 2 });
  expect(entry).toMatchObject({ count: 2400, hits: { length: 2 } });
});

test.each([128, 300])('%i hits are all in the JSON', async (count) => {
  const root = temporaryFolder({ 'a.txt': 'Ada Quill\n'.repeat(count) });
  const { stdout } = await textmill(['names', '-', root, '--json'], { input: 'Ada Quill' });
  expect(JSON.parse(stdout).names[0].hits.map(({ line }) => line)).toEqual(
    Array.from({ length: count }, (_, index) => index + 1),
  );
});

test('a surname that is a common word is found in small letters, and only beside its given name', async () => {
  const filler = 'a long way and a long day '.repeat(20);
  const mentions = ['ada long', 'Ada M. long', 'long, ada', 'A. Long', 'deLuca, B.'];
  const mirror = mirrorOf({ 'a.odt': `${filler}${mentions.join(`. ${filler}`)}\n` });
  const entries = await entriesIn(mirror, ['Ada Long', 'Bo Deluca']);
  expect(entries.flatMap(({ hits }) => hits.map(({ matched }) => matched))).toEqual(mentions);
});
