// Odd and damaged files give their words, or a warning.
import { expect, test } from 'vitest';
import { documentOf } from '../../src/document/model.js';
import { UnshownValues } from '../../src/extractors/pdf/forms/unshown-values.js';
import { readList } from '../../src/names/index.js';
import {
  cell,
  docx,
  fieldCode,
  fieldMark,
  filesOf,
  paragraph,
  row,
  runOf,
  table,
  zipOf,
} from '../docx/builder.js';
import { bytesOf, u16, u32, utf16 } from '../support/compound-files.js';
import { filePart, multipart } from '../support/containers.js';
import { read, textOf, written } from '../support/documents.js';
import { line, objectsOf, pdfOf, pdfOfObjects, stream } from '../support/pdf.js';
import * as models from '../writers/models.js';

const codesOf = async (...all) => (await read(...all)).warnings.map(({ code }) => code);
const sourceOf = (format, parts) => ({ document: documentOf(parts), format, warnings: [], parts: [] });
const slide = (blocks, notes) => ({ kind: 'page', number: 1, blocks, notes, comments: [] });
const sheet = (name, blocks) => ({ kind: 'sheet', name, rows: ['a'], blocks, comments: [] });

test('the footnotes of a document on a slide or a sheet stay with it', async () => {
  const noted = (text) => [models.paragraph('See', models.note(text))];
  const textIn = async (...all) => (await written('text', sourceOf(...all))).output.toString();
  expect(await textIn('pptx', { body: [slide(noted('Ada')), slide(noted('Bo'))] })).toBe(
    'See[1]\n[1] Ada\n\fSee[2]\n[2] Bo\n',
  );
  expect(await textIn('xlsx', { body: [sheet('S', noted('Ada'))] })).toBe('[sheet] S\na\nSee[1]\n[1] Ada\n');
});

test('lines from OCR are known in headers, footers, speaker notes and sheets', async () => {
  const scanned = [{ ...models.paragraph('John 5mith'), isFromOcr: true }];
  const typed = [models.paragraph('Typed')];
  const firstLinesIn = async (...all) => {
    const { landmarks } = await written('text', sourceOf(...all));
    return landmarks.flatMap(({ ocrLines = [] }) => ocrLines.map(([first]) => first));
  };
  expect(await firstLinesIn('docx', { headers: [scanned], body: typed, footers: [scanned] })).toEqual([1, 3]);
  expect(await firstLinesIn('pptx', { body: [slide(typed, scanned)] })).toEqual([2]);
  expect(await firstLinesIn('xlsx', { body: [sheet('A', scanned), sheet('B', scanned)] })).toEqual([3, 6]);
});

test('a list of names in a table says that the text around it was not read', async () => {
  const bytes = await docx(paragraph('Bo Lee') + table(row(cell('Name')), row(cell('Ada Quill'))));
  const list = await readList(bytes, {}, async (file) => (await read(file, { to: 'json' })).text);
  expect(list.understood).toContain('Text outside a table was not read');
});

test('a PDF page that states no size keeps the text beyond US Letter', async () => {
  const objects = objectsOf([line('Top', 72, 830) + line('Below', 72, 700)]);
  objects[2] = objects[2].replace('/MediaBox [0 0 612 792]', '');
  expect(await textOf(pdfOfObjects(objects))).toMatch(/^Top\s+Below\n$/);
});

test('a PDF that is cut before its annotations is partial', async () => {
  const page = { content: line('Form'), entries: '/Annots [200 0 R]' };
  const bytes = pdfOf([page], { objects: { 200: '<< /Subtype /Text /Contents (Ada) >>' } });
  expect(await codesOf(bytes.subarray(0, bytes.indexOf('200 0 obj')))).toContain('partial');
});

test.each(['native', 'pdfjs'])('%s names an attachment whose data is lost', async (engine) => {
  const catalog = '/Names << /EmbeddedFiles << /Names [(a) << /F (a.txt) /EF << /F 9 0 R >> >>] >> >>';
  const { warnings } = await read(pdfOf([line('Cover')], { catalog }), { engine });
  expect(warnings).toMatchObject([{ code: 'corrupt', part: 'a.txt' }]);
});

test('XFA data that is cut short is partial', async () => {
  const data = '<xfa:datasets xmlns:xfa="http://www.xfa.org/schema/xfa-data/1.0/"><xfa:data><a>Ilse</a><b';
  const options = { objects: { 3: stream(data) }, catalog: '/AcroForm << /Fields [] /XFA 3 0 R >>' };
  expect(await codesOf(pdfOf([line('Form')], options))).toEqual(['partial']);
});

test('an XFA number is not taken for shown because its digits stand in others', () => {
  const unshown = new UnshownValues(['1250', '31250'], false);
  const page = { fields: ['31,250', '12', '50'].map((value) => ({ value })), notes: [] };
  unshown.strikeOff(page);
  unshown.addTo(page);
  expect(page.notes).toEqual(['1250']);
});

test('a drop-down field in binary data gives its choice', async () => {
  const counted = (text) => bytesOf(u16(text.length), utf16(text));
  const empty = u16(0, 0);
  const start = bytesOf(u32(0xffffffff), u16(2 | (1 << 2), 0, 0), empty, u16(0), ...Array(5).fill(empty));
  const data = bytesOf(start, u16(0xffff, 2, 0), counted('Ada'), counted('Bo'));
  const begin = fieldMark('begin', `<w:fldData>${data.toString('base64')}</w:fldData>`);
  expect(await textOf(await docx(paragraph(begin + fieldCode('FORMDROPDOWN') + fieldMark('end'))))).toBe(
    'Bo\n',
  );
});

test('a symbol in an equation is kept, and one of an unknown font gives a warning', async () => {
  const symbol = (code) => `<w:sym w:font="Own" w:char="${code}"/>`;
  const equation = (code) => docx(paragraph(`<m:oMath><m:r><m:t>x</m:t>${symbol(code)}</m:r></m:oMath>`));
  expect(await textOf(await equation('2264'))).toBe('x≤\n');
  expect(await codesOf(await equation('F041'))).toEqual(['unmapped_characters']);
  const plain = await docx(paragraph(runOf(symbol('F041'))));
  expect(await codesOf(plain, { engine: 'mammoth' })).toEqual(['unmapped_characters']);
});

test('a package whose links between parts are damaged is partial', async () => {
  const files = { ...filesOf(paragraph('Body')), 'word/_rels/document.xml.rels': '<Relationships><Relat' };
  expect(await codesOf(await zipOf(files))).toEqual(['partial']);
});

test('a web archive gives a file that has only a location, and no style sheet', async () => {
  const at = (type, name, content) =>
    filePart(`Content-Type: ${type}\r\nContent-Location: http://example.org/${name}`, content);
  const parts = [
    at('text/html', '', '<p>Page'),
    at('text/css', 'a.css', 'p {}'),
    at('text/plain', 'a.txt', 'Ada'),
  ];
  const bytes = Buffer.from(`MIME-Version: 1.0\r\n${multipart('related', parts)}`);
  expect(await textOf(bytes)).toBe('Page\n[attachment] a.txt\nAda\n');
});
