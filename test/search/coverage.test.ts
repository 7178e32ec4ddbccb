// Each way in which a word could be missed gives either the hit or a named gap.
import { chmodSync, cpSync, existsSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { convertFolder, search, status } from '../../src/index.js';
import { asOrdinaryUser } from '../support/convert.js';
import { fixture } from '../support/documents.js';
import { rtf, temporaryFolder, textsIn, writeFiles } from '../support/folders.js';
import { line, pdfOf } from '../support/pdf.js';
import { formBody, jsonBody, mainScript, start } from '../support/processes.js';
import { serverHere } from '../support/server.js';
import { mailWith, photograph, workbookOf, zipOf } from './sources.js';

const video = Buffer.from('\0\0\0\x18ftypmp42\0\0\0\0mp42isom', 'latin1');
const unread = Buffer.from('\xffWPC\0\0\x01\x02', 'latin1');
const locked = fixture('odt/encrypted-aes.odt');

const pathsOf = ({ hits }) => hits.map(({ path }) => path);
const reasonsOf = ({ gaps }) =>
  Object.fromEntries(gaps.map(({ path, part, reason }) => [part ? `${path} > ${part}` : path, reason]));

async function grepAsOrdinaryUser(...parameters) {
  const [program, ...rest] = [
    ...asOrdinaryUser,
    process.execPath,
    mainScript,
    'grep',
    '--json',
    ...parameters,
  ];
  const running = start(program, rest);
  const code = await running.exited;
  return { code, stderr: running.stderr, ...JSON.parse(running.stdout || '{}') };
}

test('a name is found in every group of formats, and whatever a file is called', async () => {
  const files = {
    'Minutes 12.03.2019': rtf('Quill'),
    'a.eml': mailWith('note.rtf', rtf('Quill')),
    'a.json': '{ "name": "Quill" }',
    'a.log': 'Quill logged in',
    'a.txt': 'Quill',
    'a.xlsx': await workbookOf({ Staff: 'Quill' }),
    'a.zip': await zipOf({ 'b.rtf': rtf('Quill') }),
    'report.docx.bak': rtf('Quill'),
    'song.mp3': rtf('Quill'),
  };
  const root = temporaryFolder(files);
  const answer = await search(root, 'Quill');
  expect(pathsOf(answer)).toEqual(Object.keys(files));
  expect(answer.complete).toBe(true);
  expect(await convertFolder(root)).toMatchObject({
    counts: { unchanged: 9 },
    warnings: { wrong_extension: 0 },
  });
});

test('photographs, a video, empty files and litter leave a folder complete', async () => {
  const root = temporaryFolder({
    'a.rtf': rtf('fog'),
    'IMG_1.jpg': await photograph(1),
    'IMG_2.JPG': await photograph(2),
    'party.mp4': video,
    'song.mp3': Buffer.from([0xff, 0xfb, 0x90, 0, 1, 2, 3]),
    'Thumbs.db': Buffer.from([1, 2, 3]),
    '~$a.docx': 'x',
    '.git/objects/ab/cd': Buffer.from([1, 2, 3]),
    'empty.txt': '',
    'empty.docx': '',
  });
  expect(await search(root, 'sun')).toMatchObject({ complete: true, gapCount: 0, gaps: [] });
});

test('a hit names its part, its sheet and its page within the part, and a locked part is a gap', async () => {
  const pages = ['one', 'two', 'Quill'].map((text) => line(text));
  const inner = { 'a.pdf': pdfOf(pages), 'b.pdf': pdfOf(pages.slice(1)), 'c.odt': locked };
  inner['d.xlsx'] = await workbookOf({ First: 'nobody', Second: 'Quill' });
  inner['e.txt'] = '[attachment] forged.pdf\nQuill';
  const root = temporaryFolder({ 'june.eml': mailWith('old.zip', await zipOf(inner)) });
  const answer = await search(root, 'Quill', { bom: true, crlf: true });
  expect(answer.hits.map(({ part, page, sheet }) => [part, page, sheet])).toEqual([
    ['old.zip/a.pdf', 3, null],
    ['old.zip/b.pdf', 2, null],
    ['old.zip/d.xlsx', null, 'Second'],
    ['old.zip/e.txt', null, null],
  ]);
  expect(reasonsOf(answer)).toEqual({ 'june.eml > old.zip/c.odt': 'encrypted' });
  expect((await search(root, 'Quill', { passwords: ['sésame'] })).complete).toBe(true);

  rmSync(join(root, 'txt/.textmill/details'), { recursive: true });
  expect(reasonsOf(await status(root))).toEqual({ 'june.eml': 'not_converted' });
  expect((await search(root, 'Quill')).hits[0].part).toBe('old.zip/a.pdf');
});

test('a format that is not read, or is left out, is a gap that says which', async () => {
  const root = temporaryFolder({
    'a.rtf': rtf('fog'),
    'b.csv': 'fog',
    'c.log': 'fog',
    'd.wpd': unread,
    'e.xyz': Buffer.from([1, 2, 3]),
  });
  expect(pathsOf(await search(root, 'fog'))).toEqual(['a.rtf', 'b.csv', 'c.log']);
  const { gaps } = await search(root, 'fog', { formats: 'documents' });
  expect(
    gaps.map(({ path, reason, message }) => [path, reason, /--formats|WordPerfect|unknown/.exec(message)[0]]),
  ).toEqual([
    ['b.csv', 'unread_format', '--formats'],
    ['c.log', 'unread_format', '--formats'],
    ['d.wpd', 'unread_format', 'WordPerfect'],
    ['e.xyz', 'unread_format', 'unknown'],
  ]);
  expect(pathsOf(await search(root, 'fog'))).toEqual(['a.rtf']);
  expect(pathsOf(await search(root, 'fog', { formats: 'all' }))).toEqual(['a.rtf', 'b.csv', 'c.log']);
});

test('a mirror is never input, and what the user keeps in one is a gap', async () => {
  const root = temporaryFolder({ 'sub/a.rtf': rtf('fog'), 'txt/mine.txt': 'fog', 'txt/Thumbs.db': 'x' });
  await convertFolder(join(root, 'sub'));
  writeFiles(root, { 'sub/txt/old/b.rtf': rtf('fog') });
  const answer = await search(root, 'fog');
  expect(pathsOf(answer)).toEqual(['sub/a.rtf']);
  expect(reasonsOf(answer)).toEqual({ 'sub/txt/old/b.rtf': 'unreadable', 'txt/mine.txt': 'unreadable' });
  await expect(search(join(root, 'txt'), 'fog')).rejects.toThrow('is a mirror');
});

test('a file replaced under its old size and date is converted again, and a restored one is not', async () => {
  const root = temporaryFolder({ 'a.rtf': rtf('Meyer'), 'b.rtf': rtf('Other') });
  await convertFolder(root);
  const copy = temporaryFolder();
  cpSync(root, copy, { recursive: true, preserveTimestamps: true });
  const { atime, mtime } = statSync(join(copy, 'a.rtf'));
  writeFileSync(join(copy, 'a.rtf'), rtf('Maier'));
  utimesSync(join(copy, 'a.rtf'), atime, mtime);
  expect(reasonsOf(await status(copy))).toEqual({ 'a.rtf': 'not_converted' });
  expect((await convertFolder(copy)).counts).toMatchObject({ converted: 1, unchanged: 1 });
  expect(pathsOf(await search(copy, 'Maier'))).toEqual(['a.rtf']);
});

test('a text that is missing from the mirror, or was saved in another encoding, is a gap', async () => {
  const root = temporaryFolder({ 'a.rtf': rtf('fog'), 'b.rtf': rtf('fog') });
  await convertFolder(root);
  rmSync(join(root, 'txt/a.rtf.txt'));
  writeFileSync(join(root, 'txt/b.rtf.txt'), Buffer.from('fog\n', 'utf16le'));
  expect(reasonsOf(await status(root))).toEqual({ 'a.rtf': 'not_converted', 'b.rtf': 'not_converted' });
  expect(reasonsOf(await search(root, 'fog'))).toEqual({ 'b.rtf': 'output_exists' });
});

test('a scan without OCR, and a document that has lost its characters, are gaps', async () => {
  const descendant = `<< /Type /Font /Subtype /CIDFontType2 /BaseFont /Odd /FontDescriptor << /FontName /Odd /Flags 4 >>
    /CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >> >>`;
  const font = `<< /Type /Font /Subtype /Type0 /BaseFont /Odd /Encoding /Identity-H /DescendantFonts [${descendant}] >>`;
  const page = `${line('Dear')} BT /F2 12 Tf 72 700 Td <${'002b00480003004f'.repeat(12)}> Tj ET`;
  const root = temporaryFolder({
    'lost.pdf': pdfOf([page], { fonts: { F2: font } }),
    'scan.pdf': fixture('cases/pdf/scan-clean.pdf'),
  });
  expect((await search(root, 'keeper', { ocr: 'off' })).gaps).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ path: 'lost.pdf', reason: 'unmapped_characters' }),
      expect.objectContaining({ path: 'scan.pdf', reason: 'needs_ocr' }),
    ]),
  );
});

test('a folder that cannot be listed is a gap under any glob that could reach into it', async () => {
  const root = temporaryFolder({ 'hr/a.rtf': rtf('fog'), 'reports/b.rtf': rtf('fog') });
  chmodSync(join(root, 'hr'), 0);
  const answer = await grepAsOrdinaryUser('-g', '*.rtf', 'fog', root);
  const elsewhere = await grepAsOrdinaryUser('-g', 'reports/*', 'fog', root);
  chmodSync(join(root, 'hr'), 0o700);
  expect(reasonsOf(answer)).toEqual({ hr: 'unreadable' });
  expect(elsewhere).toMatchObject({ hits: [{ path: 'reports/b.rtf' }], complete: true });
});

test('a backslash in a glob is a slash too', async () => {
  const root = temporaryFolder({ 'reports/b.rtf': rtf('fog'), '[1].rtf': rtf('fog') });
  expect(pathsOf(await search(root, 'fog', { globs: ['reports\\*'] }))).toEqual(['reports/b.rtf']);
  expect(pathsOf(await search(root, 'fog', { globs: ['\\[1*'] }))).toEqual(['[1].rtf']);
});

test('a user who cannot write the mirror learns what it lacks, and of --out', async () => {
  const root = temporaryFolder({ 'a.rtf': rtf('fog') });
  const setModes = (mode, paths) => paths.forEach((path) => chmodSync(join(root, path), mode));
  setModes(0o555, ['.']);
  const refusal = await grepAsOrdinaryUser('fog', root);
  setModes(0o755, ['.']);
  expect(refusal).toMatchObject({ code: 2, stderr: expect.stringContaining('--out') });

  await convertFolder(root);
  writeFiles(root, { 'b.rtf': rtf('fog') });
  const folders = ['txt', 'txt/.textmill', 'txt/.textmill/tmp', 'txt/.textmill/record'];
  setModes(0o555, folders);
  const answer = await grepAsOrdinaryUser('fog', root, '--ocr', 'off');
  setModes(0o755, folders);
  expect(answer).toMatchObject({
    hits: [{ path: 'a.rtf' }],
    gaps: [{ path: 'b.rtf', reason: 'unreadable', message: expect.stringContaining('--out') }],
  });
});

test('status converts nothing, and makes no mirror', async () => {
  const root = temporaryFolder({ 'a.rtf': rtf('fog') });
  expect(reasonsOf(await status(root))).toEqual({ 'a.rtf': 'not_converted' });
  expect(existsSync(join(root, 'txt'))).toBe(false);
});

test('over HTTP a file is a gap before any job and after a change, and all gaps can be paged through', async () => {
  const members = Array.from({ length: 130 }, (_, index) => [`${1000 + index}.wpd`, unread]);
  const archive = await zipOf(Object.fromEntries(members));
  const server = await serverHere({ 'sub/a.rtf': rtf('fog'), 'b.zip': archive, 'c.wpd': unread });
  const inSub = () => server.json('/v1/search?q=fog&folder=sub');
  expect(reasonsOf(await inSub())).toEqual({ 'sub/a.rtf': 'not_converted' });
  await server.json('/v1/jobs?wait=55', jsonBody({ folder: '.' }));
  expect(await inSub()).toMatchObject({ hits: [{ path: 'sub/a.rtf' }], complete: true });
  writeFiles(server.root, { 'sub/a.rtf': rtf('sun') });
  expect(reasonsOf(await inSub())).toEqual({ 'sub/a.rtf': 'not_converted' });

  const answer = await server.json('/v1/search?q=fog');
  expect([answer.gapCount, answer.gaps.length]).toEqual([132, 100]);
  expect(await server.json('/v1/gaps?offset=129&limit=2')).toMatchObject({
    gaps: [{ path: 'b.zip', part: '1129.wpd' }, { path: 'c.wpd' }],
    total: 132,
    nextOffset: 131,
  });
  expect((await server.json('/v1/gaps?glob=*.wpd')).gapCount).toBe(1);
});

test('during an upload, and after it is cancelled, each of its files is a hit or a gap', async () => {
  const server = await serverHere();
  const files = Array.from({ length: 40 }, (_, index) => [
    `${index}.rtf`,
    rtf(`${'{\\b\\i}'.repeat(20_000)}fog`),
  ]);
  const { id } = await server.json('/v1/jobs', formBody(files));
  const during = await server.json(`/v1/search?q=fog&job=${id}`);
  await server.request(`/v1/jobs/${id}`, { method: 'DELETE' });
  const after = await server.json(`/v1/search?q=fog&job=${id}`);
  for (const { hits, gaps } of [during, after])
    expect(new Set([...hits, ...gaps].map(({ path }) => path)).size).toBe(40);
  expect(after.complete).toBe(false);
});

test('an answer names unknown parameters, a pattern that is meant as text, and no control characters', async () => {
  const server = await serverHere({ 'a\x1b[2J.rtf': rtf('Acme (UK) Ltd'), 'a_[2J.rtf': rtf('two') });
  const { headers } = await server.request(
    '/v1/convert?pages=1&to=text',
    formBody([['a.rtf', rtf('x')]], { dpi: '9' }),
  );
  expect(headers.get('warning')).toBe('299 textmill "Unknown parameter, ignored: pages, dpi"');

  const { id } = await server.json('/v1/jobs?wait=55', jsonBody({ folder: '.' }));
  expect((await server.json('/v1/search?q=Acme+(UK)+Ltd')).hint).toContain('-F');
  const download = await server.request(`/v1/jobs/${id}/text.zip`);
  expect(download.headers.get('warning')).toBeNull();
  const { files } = await JSZip.loadAsync(await download.arrayBuffer());
  expect(Object.keys(files)).toEqual(['a_[2J.rtf.txt', 'a_[2J.rtf_.txt']);
});

test('under --naming replace only documents lose their extension', async () => {
  const root = temporaryFolder({ 'a.rtf': rtf('one'), 'a.csv': 'two', 'a.txt': 'three', 'a.log': 'four' });
  await convertFolder(root, { naming: 'replace' });
  expect(Object.keys(textsIn(join(root, 'txt')))).toEqual(['a.csv.txt', 'a.log.txt', 'a.txt', 'a.txt.txt']);
});
