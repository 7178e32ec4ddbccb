import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { RequestError } from '../../src/document/errors.js';
import { previewList, readList } from '../../src/names/index.js';
import { read } from '../support/documents.js';

const readDocument = async (bytes) => (await read(bytes, { to: 'json' })).text;
const listOf = (content, roles = {}) => readList(Buffer.from(content), roles, readDocument);
const namesIn = async (...all) => (await listOf(...all)).people.map(({ name }) => name);
const both = ['Ada Quill', 'Bo Lee'];

test.each([
  ['lines', 'Ada Quill \r\n\r\n  Bo Lee'],
  ['lines under a header', 'Name\nAda Quill\nBo Lee\n'],
  ['lines under a title and a header', 'Harbour office\nFull name\nAda Quill\nBo Lee\n'],
  ['fields padded with zero bytes', 'Name,Left\nAda Quill\0\0,1\nBo Lee\0,2\n'],
  ['one line', 'Ada Quill, Bo Lee'],
  ['a column among others', 'No,Name,Manager name\n1,Ada Quill,Cy Dunn\n2,"Bo Lee",Cy Dunn\n'],
  [
    'two columns, the surname first',
    '\ufeffStaff who left;;\n;;\nLast name;First name;Left\nQuill;Ada;2026\nLee;Bo;2025\n',
  ],
  ['a German header', 'Name\tVorname\nQuill\tAda\nLee\tBo\n'],
  ['a header with spaces after its commas', 'Surname, Forename\nQuill, Ada\nLee, Bo\n'],
  ['a stated separator', 'sep=|\nEmployee|Team\nAda Quill|Day Shift\nBo Lee|Night Shift\n'],
  [
    'a page with a table',
    '<html><table><tr><th>Name<th>Left<tr><td>Ada Quill<td>1<tr><td>Bo Lee<td>2</table>',
  ],
  ['the only words among numbers', '1;Ada Quill\n2;Bo Lee\n'],
  ['the parts of somebody', 'Applicant last name,Applicant first name\nQuill,Ada\nLee,Bo\n'],
  ['a name beside its own given name', 'Name,First name\nAda Quill,Ada\nBo Lee,Bo\n'],
  ['two names in one cell', 'Name,Team\nAda Quill / Bo Lee,Day\n'],
  ['a name that is listed twice', 'Ada Quill\nBo Lee\nADA QUILL\n'],
  ['UTF-16', iconv.encode('Name\r\nAda Quill\r\nBo Lee\r\n', 'utf-16le', { addBOM: true })],
])('a list as %s', async (_, content) => {
  expect(await namesIn(content)).toEqual(both);
});

test('a surname and a comma on each line make no table', async () => {
  expect(await namesIn('Quill, Ada\nLee, Dr Bo\n')).toEqual(['Quill, Ada', 'Lee, Dr Bo']);
  expect(await namesIn('Name,Team\n"Quill, Ada",Day\n')).toEqual(['Quill, Ada']);
  expect(await namesIn('Quill, Ada')).toEqual(['Quill, Ada']);
});

test('a quote that is never closed loses no name', async () => {
  expect(await namesIn('"Ada Quill\nBo Lee\n')).toHaveLength(2);
});

test('the answer says how the list was understood', async () => {
  expect((await listOf('Leavers\nLast;First\nQuill;Ada\n')).understood).toBe(
    'Took 1 name from the columns "First" and "Last", leaving out "Leavers" and "Last, First".',
  );
});

test('a line is left out only if it is known to be a heading, or the user says so', async () => {
  expect(await namesIn('Leavers 2026\nAda Quill\n')).toEqual(['Leavers 2026', 'Ada Quill']);
  expect(await namesIn('Leavers 2026\nAda Quill\n', { headerRows: 1 })).toEqual(['Ada Quill']);
  expect(await namesIn('Christian,Meyer\nBo,Lee\n', { given: '1', surname: '2' })).toEqual([
    'Christian Meyer',
    'Bo Lee',
  ]);
});

test('where the headings are not plain, it asks with the first rows, and takes a heading, a number or a letter', async () => {
  const table = 'Ada Quill;Cy Dunn\nBo Lee;Di Fox\n';
  await expect(listOf(table)).rejects.toThrow(
    /"Bo Lee \| Di Fox".*--column.*1 \("Ada Quill"\), 2 \("Cy Dunn"\)/,
  );
  expect(await namesIn(table, { column: '1' })).toEqual(both);
  expect(await namesIn(table, { column: ['b'] })).toEqual(['Cy Dunn', 'Di Fox']);
  expect(await namesIn(table, { each: ['1', '2'] })).toEqual(['Ada Quill', 'Cy Dunn', 'Bo Lee', 'Di Fox']);
  expect(await namesIn(`Gone;Stays\n${table}`, { column: 'gone' })).toEqual(both);
  expect(await namesIn('Quill,Ada\nLee,Bo\n', { column: ['2', '1'] })).toEqual(both);
  await expect(listOf(table, { column: 'Nope' })).rejects.toThrow('no column "Nope"');
  await expect(listOf(table, { column: '1', also: 'Nope' })).rejects.toThrow('no column "Nope"');
});

test('other spellings come from plain headings or from the user, and no row is dropped in silence', async () => {
  const table = 'Name,Email,Badge\nAda Quill,a@x.org; b@x.org,4711\nBo Lee,n/a,\n,c@x.org,\n,,17\n';
  expect(await listOf(table)).toMatchObject({
    people: [{ also: ['a@x.org', 'b@x.org'] }, { also: [] }, { name: 'c@x.org' }],
    understood: expect.stringContaining('Found no name in 1 row.'),
  });
  expect((await listOf(table, { also: 'Badge' })).people[0].also).toContain('4711');
});

test('an answer holds for every table that has the column', async () => {
  const tables = [
    '<th>Who<th>Team<tr><td>Ada Quill<td>Day',
    '<td>Notes<tr><td>Ask HR',
    '<th>Team<th>Who<tr><td>Night<td>Bo Lee',
  ];
  const page = `<html>${tables.map((rows) => `<table><tr>${rows}</table>`).join('<p>')}`;
  await expect(listOf(page)).rejects.toThrow('not clear');
  expect(await namesIn(page, { column: 'Who' })).toEqual(both);
});

test('a preview has the rows, their roles and the question', async () => {
  const previewOf = (text) => previewList(Buffer.from(text), {}, readDocument);
  expect(await previewOf('Last,First,Team,Email\nQuill,Ada,Day,a@x.org\n')).toMatchObject({
    tables: [{ headerRows: 1, rowCount: 2, roles: ['surname', 'given', null, 'also'] }],
    question: null,
  });
  expect(await previewOf('Ada,Quill\n')).toMatchObject({
    tables: [{ rows: [['Ada', 'Quill']], roles: [null, null] }],
    question: expect.stringContaining('not clear'),
    people: [],
  });
});

test('a picture is no list, and nor are more than 100,000 names', async () => {
  await expect(listOf(Buffer.from('89504e470d0a1a0a', 'hex'))).rejects.toThrow('The list is a picture');
  await expect(listOf('A B\n'.repeat(100_011))).rejects.toThrow('limit of 100,000 names');
});

test.each([
  ['cp850', 'Jürgen Müller'],
  ['windows-1252', 'José Núñez'],
  ['windows-1250', 'Antonín Dvořák'],
  ['windows-1251', 'Иван Петров'],
  ['shift_jis', '山田 太郎'],
])('a list in %s has the right spelling among its readings', async (encoding, name) => {
  const [person] = (await listOf(iconv.encode(`Name\r\n${name}\r\n`, encoding))).people;
  expect([person, ...(person.otherReadings ?? [])]).toContainEqual(expect.objectContaining({ name }));
});

test.each(['', ' \r\n', 'Name\n'])('%j has no names, and is refused', async (content) => {
  await expect(listOf(content)).rejects.toThrow('no names');
});

test('any text gives names or a refusal', async () => {
  const pieces = fc.array(
    fc.constantFrom('Ada', 'Name', 'Last', ' ', ',', ';', '"', '\t', '\n', '\r', '1', '\0'),
    { maxLength: 20 },
  );
  const holds = fc.asyncProperty(pieces, (chosen) =>
    listOf(chosen.join('')).then(
      ({ people }) => void expect(people.length).toBeGreaterThan(0),
      (error) => void expect(error).toBeInstanceOf(RequestError),
    ),
  );
  await fc.assert(holds, { seed: 16, numRuns: 300 });
});
