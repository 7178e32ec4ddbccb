import { expect, test } from 'vitest';
import { docx, paragraph, relationships, zipOf } from '../docx/builder.js';
import { read, textOf } from '../support/documents.js';
import { filesOf, rootOf, textCell, xlsx } from './xlsx-files.js';

const row = (...cells) => `<row>${cells.join('')}</row>`;
const oneRow = row(textCell('A1', 'Ines'));
const shape = (text) => `<xdr:sp><xdr:txBody><a:p><a:r><a:t>${text}</a:t></a:r></a:p></xdr:txBody></xdr:sp>`;
const dateStyles = '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs>';

test('strings are read with their runs and escapes, and without their phonetic readings', async () => {
  const strings =
    '<si><t>山田</t><rPh><t>ヤマダ</t></rPh></si><si><r><t>Zo</t></r><r><t>ë_x000D_M_x005F_x0041_</t></r></si>';
  const rows = row('<c t="s"><v>0</v></c><c t="s"><v>1</v></c>', textCell('D1', 'inline'));
  expect(await textOf(await xlsx(rows, { strings }))).toBe('[sheet] A\n山田\tZoë M_x0041_\t\tinline\n');
});

test('each of many shared strings is found', async () => {
  const strings = Array.from({ length: 9000 }, (_, index) => `<si><t>s${index}</t></si>`).join('');
  const indexes = [0, 1, 4095, 4096, 8191, 8192, 8999];
  const rows = row(...indexes.map((index) => `<c t="s"><v>${index}</v></c>`));
  expect(await textOf(await xlsx(rows, { strings }))).toBe(`[sheet] A\ns${indexes.join('\ts')}\n`);
});

test('every type of cell gives what it shows', async () => {
  const rows = row(
    '<c t="b"><v>1</v></c><c t="e"><f>1/0</f><v>#DIV/0!</v></c><c t="str"><f>A1</f><v>said</v></c>',
    '<c t="d" s="1"><v>2026-03-01T00:00:00</v></c><c s="1"><v>44620</v></c><c><v>12345678901234567890</v></c>',
  );
  const bytes = await xlsx(rows, { styles: dateStyles, settings: '<workbookPr date1904="true"/>' });
  expect(await textOf(bytes)).toBe(
    '[sheet] A\nTRUE\t#DIV/0!\tsaid\t2026-03-01\t2026-03-01\t12345678901234567890\n',
  );
});

test('the strict dialect gives the same text', async () => {
  const strict = Object.entries(filesOf(oneRow)).map(([name, content]) => [
    name,
    content.replace(
      /schemas.openxmlformats.org\/(spreadsheetml|officeDocument)\/2006/g,
      'purl.oclc.org/ooxml/$1',
    ),
  ]);
  expect(await textOf(await zipOf(Object.fromEntries(strict)))).toBe('[sheet] A\nInes\n');
});

test('a cell in the last place of a sheet is one line', async () => {
  const bytes = await xlsx(`<row r="1048576">${textCell('XFD1048576', 'far')}</row>`);
  expect(await textOf(bytes)).toBe(`[sheet] A\n${'\t'.repeat(16_383)}far\n`);
});

test('a sheet that is inflated in pieces loses no row', async () => {
  const padding = ' '.repeat(3400);
  const names = Array.from({ length: 10_000 }, (_, index) => `Zoë ${index}`);
  const { text, warnings } = await read(
    await xlsx(names.map((name) => row(textCell('A', name), padding)).join('')),
  );
  expect(text).toBe(`[sheet] A\n${names.join('\n')}\n`);
  expect(warnings).toEqual([]);
});

test('a thread of comments is read once, in the order of the cells', async () => {
  const note = (place, text) => `<comment ref="${place}"><text><r><t>${text}</t></r></text></comment>`;
  const reply = (text) => `<threadedComment ref="B2"><text>${text}</text></threadedComment>`;
  const thread = `<ThreadedComments xmlns="http://schemas.microsoft.com/office/spreadsheetml/2018/threadedcomments">
    ${reply('Why?')}${reply('Because.')}</ThreadedComments>`;
  const notes = rootOf(
    'comments',
    `<commentList>${note('B2', '[Threaded comment] Why?')}${note('C1', 'First')}</commentList>`,
  );
  const sheetParts = [
    { type: 'threadedComment', name: 'thread.xml', content: thread },
    { type: 'comments', name: 'notes.xml', content: notes },
  ];
  expect(await textOf(await xlsx('', { sheetParts }))).toBe(
    '[sheet] A\n[comment] First\n[comment] Why?\n[comment] Because.\n',
  );
});

test('shapes, charts, controls and embedded documents follow the rows, each once', async () => {
  const twin = `<mc:AlternateContent><mc:Choice><a14:compatExt spid="_x0000_s1"/>${shape('Paid')}</mc:Choice>
    <mc:Fallback>${shape('Not supported')}</mc:Fallback></mc:AlternateContent>`;
  const control = (id, text) =>
    `<v:shape id="_x0000_s${id}"><v:textbox><div>${text}</div></v:textbox></v:shape>`;
  const sheetParts = [
    {
      type: 'drawing',
      name: 'drawing.xml',
      content: rootOf('xdr:wsDr', `${twin}<c:chart r:id="chart.xml"/>`),
    },
    {
      type: 'vmlDrawing',
      name: 'old.vml',
      content: `<xml>${control(1, 'Paid')}${control(2, 'Print<br>all\n  slips')}</xml>`,
    },
    { type: 'package', name: 'shown.docx', content: await docx(paragraph('On the page')) },
    { type: 'package', name: 'icon.docx', content: await docx(paragraph('Behind an icon')) },
  ];
  const after = `<oleObjects><oleObject shapeId="3" r:id="shown.docx"/>
    <oleObject shapeId="4" dvAspect="DVASPECT_ICON" r:id="icon.docx"/></oleObjects>`;
  const { text, warnings } = await read(
    await zipOf({
      ...filesOf(oneRow, { sheetParts, after }),
      'xl/worksheets/_rels/drawing.xml.rels': relationships({ type: 'chart', name: 'chart.xml' }),
      'xl/worksheets/chart.xml': rootOf('c:chartSpace', shape('Wages by year')),
    }),
  );
  expect(text).toBe(
    '[sheet] A\nInes\nPaid\nWages by year\nPrint\nall slips\nOn the page\n[attachment] icon.docx\nBehind an icon\n',
  );
  expect(warnings).toEqual([]);
});

test.each([
  ['a formula without its result', filesOf(oneRow + row('<c><f>A1</f><v/></c>'))],
  ['a string that is missing', filesOf(oneRow + row('<c t="s"><v>7</v></c>'))],
  ['a sheet that breaks off', filesOf(`${oneRow}<row><c></row>`)],
  ['a lost list of sheets', { ...filesOf(oneRow), 'xl/workbook.xml': undefined }],
  ['a lost drawing', filesOf(oneRow, { sheetParts: [{ type: 'drawing', name: 'gone.xml' }] })],
  ['lost relationships of a drawing', filesOf(oneRow, { after: '<drawing r:id="gone"/>' })],
])('%s is reported, and the rest is read', async (_, files) => {
  const { text, warnings } = await read(await zipOf(files));
  expect(text).toContain('Ines\n');
  expect(warnings.map(({ code }) => code)).toEqual(['partial']);
});
