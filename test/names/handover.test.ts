// Names outside the text, and what is handed over: the report, the documents, and what is new.
import { createHash } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { findNames } from '../../src/index.js';
import { listOfNames, reportOnNames } from '../../src/names/index.js';
import { mirrorOf } from '../search/mirrors.js';
import { filesIn, temporaryFolder, writeFiles } from '../support/folders.js';
import { jsonBody, textmill } from '../support/processes.js';
import { serverHere } from '../support/server.js';

function zipOf(files) {
  const zip = new JSZip();
  for (const [name, content] of Object.entries(files)) zip.file(name, content);
  return zip.generateAsync({ type: 'nodebuffer' });
}

const authored = (author) => `{\\rtf1{\\info{\\author ${author}}}Nothing here.}`;
const unread = Buffer.from('e4525c7b8cd8'.padEnd(200, '0102'), 'hex');

test('a name is found in the path of any file or part, and among the properties', async () => {
  const root = temporaryFolder({
    'Tobias Wren/song.mp3': 'ID3\x03\0\0\0\0',
    'a.rtf': authored('Wren, Tobias'),
    'b.rtf': authored('twren'),
    'c.zip': await zipOf({ 'tobias_wren_cv.txt': 'Skills' }),
  });
  const { names, notes } = await findNames(root, ['Tobias Wren']);
  expect(
    names[0].hits.map(({ path, part, where, line, text, match }) => [path, part, where, line, text, match]),
  ).toEqual([
    ['Tobias Wren/song.mp3', null, 'path', 0, 'Tobias Wren/song.mp3', 'exact'],
    ['a.rtf', null, 'property', 0, 'author: Wren, Tobias', 'variant'],
    ['b.rtf', null, 'property', 0, 'author: twren', 'possible'],
    ['c.zip', 'tobias_wren_cv.txt', 'path', 0, 'tobias_wren_cv.txt', 'variant'],
  ]);
  expect(notes).toEqual([]);
});

test('the answer says where a mirror lacks the properties', async () => {
  const { notes } = await reportOnNames(mirrorOf({ 'a.odt': 'x' }), {}, listOfNames(['Ada Quill']));
  expect(notes).toEqual([expect.stringContaining('authors and titles of 1 file')]);
});

test('--collect copies a member out of its ZIP, and copies of a document once', async () => {
  const root = temporaryFolder({
    'all.zip': await zipOf({ 'in.zip': await zipOf({ 'run.cmd': 'rem Ada Quill' }), 'bo.txt': 'Bo Lee' }),
    'a.txt': 'To Ada Quill',
    'old/a.txt': 'To Ada Quill',
  });
  const target = join(temporaryFolder(), 'new');
  const run = () =>
    textmill(['names', '-', root, '--collect', target, '--json'], {
      input: 'Ada Quill\n../Bo Lee\nCy Dunn\n',
    });
  expect(JSON.parse((await run()).stdout).names[0]).toMatchObject({ count: 3, documents: 2, files: 3 });
  expect(filesIn(target)).toEqual([
    'Ada Quill/001.txt',
    'Ada Quill/002.bin',
    'Ada Quill/index.csv',
    '_Bo Lee/001.txt',
    '_Bo Lee/index.csv',
  ]);
  expect(readFileSync(join(target, 'Ada Quill/002.bin'), 'utf8')).toBe('rem Ada Quill');
  const sha256 = createHash('sha256').update('To Ada Quill').digest('hex');
  expect(
    parse(readFileSync(join(target, 'Ada Quill/index.csv')), { bom: true, columns: true }),
  ).toMatchObject([
    { path: 'a.txt', file: '001.txt', sha256 },
    { path: 'all.zip', part: 'in.zip/run.cmd', file: '002.bin' },
    { path: 'old/a.txt', file: '001.txt', sha256 },
  ]);
  expect(await run()).toMatchObject({ code: 2, stderr: expect.stringContaining('has files in it') });
});

test('--since shows what is new and what is gone, wherever the lines have moved', async () => {
  const root = temporaryFolder({ 'a.txt': 'To Ada Quill\n', 'b.txt': 'Ada Quill left\n' });
  const run = (...flags) => textmill(['names', '-', root, ...flags], { input: 'Ada Quill\n\n' });
  const old = join(
    temporaryFolder({ 'old.json': Buffer.from(`\ufeff${(await run('--json')).stdout}`, 'utf16le') }),
    'old.json',
  );
  rmSync(join(root, 'b.txt'));
  writeFiles(root, { 'a.txt': 'From Ada Quill\nTo Ada Quill\n' });
  const { stdout } = await run('--since', old);
  expect(stdout).toMatch(/New {2}Gone.*\nAda Quill +2 +0 +1 +1 +1 /);
  expect(stdout).toContain(
    '  new: a.txt, line 1 (exact): From Ada Quill\n  gone: b.txt, line 1 (exact): Ada Quill left\n',
  );
  await expect(findNames(root, ['A'], { since: { names: [{ count: 2, hits: [] }] } })).rejects.toThrow(
    'all its hits',
  );
});

test('the report and a saved table hold the gaps, and names and paths stay text', async () => {
  const root = temporaryFolder({ 'a&b.txt': 'Ada Quill <script>', 'notes.one': unread, 'seen.one': unread });
  await textmill(['convert', root]);
  await textmill(['status', root, '--accept', 'seen.one', '--note', 'Only <b>recipes']);
  const [report, table] = ['report.html', 'table.txt'].map((name) => join(temporaryFolder(), name));
  await textmill(['names', '-', root, '--report', report, '-o', table], {
    input: 'Ada Quill\nBo <img src=x> Lee\n',
  });
  const page = readFileSync(report, 'utf8');
  for (const text of [
    root,
    'textmill 0.',
    '<mark>Ada Quill</mark>',
    'a&#38;b.txt',
    'notes.one',
    'Only &#60;b&#62;recipes',
    'never searched',
  ])
    expect(page).toContain(text);
  expect(page).not.toMatch(/<script|<img/);
  expect(readFileSync(table, 'utf8')).toMatch(/notes\.one: unread_format.*seen\.one.*Searched 1 of 3 files/s);
});

test.skipIf(process.platform === 'win32')('the CSV has no escape sequence', async () => {
  const root = temporaryFolder({ 'a\x1b[2J.txt': 'To Ada Quill' });
  const { stdout } = await textmill(['names', '-', root, '--csv'], { input: 'Ada Quill' });
  expect(stdout).toContain('a\\x1b[2J.txt');
});

test('over HTTP a list is previewed, and its report and documents are downloads', async () => {
  const list = 'Manager,Deputy\nAda Quill,Bo Lee\n';
  const files = {
    'list.csv': list,
    'in/all.zip': await zipOf({ 'a.txt': 'Eva Dahl', 'b.txt': 'Bo Lee' }),
    'gone.txt': 'Eva Holm',
  };
  const server = await serverHere(files, { originals: true });
  await server.json('/v1/jobs?wait=50', jsonBody({ folder: '.' }));
  rmSync(join(server.root, 'gone.txt'));
  const asked = { list: btoa(list), each: ['Manager', 'Deputy'] };
  const preview = await server.json('/v1/names/preview', jsonBody(asked));
  expect(preview).toMatchObject({
    people: [{ name: 'Ada Quill' }, { name: 'Bo Lee' }],
    setAside: ['list.csv'],
  });
  const answer = await server.json(
    '/v1/names',
    jsonBody({ names: preview.people, except: preview.setAside }),
  );
  expect(answer.names).toMatchObject([{ count: 0 }, { count: 1 }]);

  const body = jsonBody({ names: [{ name: 'Eva Holm', also: ['Eva Dahl'] }], folder: 'in' });
  expect(await (await server.request('/v1/names/report', body)).text()).toContain('<mark>Eva Dahl</mark>');
  const csv = await server.request('/v1/names', {
    ...body,
    headers: { ...body.headers, accept: 'text/csv' },
  });
  expect(await csv.text()).toContain('limited to the folder ""in""');
  const everywhere = jsonBody({ names: [{ name: 'Eva Holm', also: ['Eva Dahl'] }] });
  const zip = await JSZip.loadAsync(
    await (await server.request('/v1/names/documents', everywhere)).arrayBuffer(),
  );
  expect(Object.keys(zip.files)).toEqual(['Eva Holm/001.txt', 'Eva Holm/index.csv']);
  expect(await zip.file('Eva Holm/001.txt').async('string')).toBe('Eva Dahl');
  expect((await (await serverHere()).request('/v1/names/documents', body)).status).toBe(404);
});

test('a workbook is a list by every sheet that has the column, and a hit in one says its row', async () => {
  const row = (text, index = '') => `<Row ${index}><Cell><Data ss:Type="String">${text}</Data></Cell></Row>`;
  const sheet = (name, rows) => `<Worksheet ss:Name="${name}"><Table>${rows}</Table></Worksheet>`;
  const space = 'urn:schemas-microsoft-com:office:spreadsheet';
  const workbook = (...sheets) =>
    `<?xml version="1.0"?><Workbook xmlns="${space}" xmlns:ss="${space}">${sheets.join('')}</Workbook>`;
  const root = temporaryFolder({
    'a.xml': workbook(
      sheet('One', row('Ada Quill')),
      sheet('Two', row('x') + row('Bo Lee', 'ss:Index="40"')),
    ),
  });
  const list = workbook(
    sheet('A', row('Who') + row('Ada Quill')),
    sheet('Notes', row('x')),
    sheet('B', row('Who') + row('Bo Lee')),
  );
  expect(await findNames(root, Buffer.from(list), { column: 'Who' })).toMatchObject({
    names: [{ hits: [{ sheet: 'One', row: 1 }] }, { hits: [{ sheet: 'Two', row: 40 }] }],
    understood: expect.stringMatching(/Read "A", "B", but not "Notes"\.$/),
  });
});
