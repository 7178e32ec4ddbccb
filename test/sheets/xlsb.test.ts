import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Records } from '../../src/extractors/xlsx/binary-records.js';
import { relationships, zipOf } from '../docx/builder.js';
import { bytesOf, u16, u32, utf16, zeros } from '../support/compound-files.js';
import { damage, expectTextOrCodedError, share, withDamagedPart } from '../support/damage.js';
import { read } from '../support/documents.js';
import { rootOf, textCell, xlsx } from './xlsx-files.js';

const sevenBits = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...sevenBits(value >> 7)]);
const record = (type, ...fields) => bytesOf(sevenBits(type), sevenBits(bytesOf(fields).length), fields);
const string = (text) => [u32(text.length), utf16(text)];
const double = (value) => Buffer.from(Float64Array.of(value).buffer);
const cell = (type, column, style, ...value) => record(type, u32(column, style), value);
const row = (index) => record(0, u32(index), zeros(13));
const longText = 'Tønsberg '.repeat(20).trim();

const sheet = bytesOf(
  [row(0), cell(7, 0, 0, u32(0)), cell(6, 2, 0, string(longText))],
  [row(1), cell(2, 0, 0, u32(((-7 << 2) | 2) >>> 0)), cell(5, 1, 1, double(0.125)), cell(9, 2, 2, double(1))],
  [row(6), cell(4, 0, 0, 1), cell(11, 1, 0, 0x07), record(17, u32(0), string('next'))],
  record(479, u16(0), string('&LPayroll'), u32(...Array(5).fill(0xffffffff))),
  record(130),
);

const files = {
  '_rels/.rels': relationships({ type: 'officeDocument', name: 'xl/workbook.bin' }),
  'xl/workbook.bin': bytesOf(
    record(153, u32(1, 0)),
    record(156, u32(0, 1), string('worksheets/one.bin'), string('A')),
    record(132),
  ),
  'xl/_rels/workbook.bin.rels': relationships({ type: 'worksheet', name: 'worksheets/one.bin' }),
  'xl/sharedStrings.bin': bytesOf(record(19, 0, string('Zoë Marl')), record(160)),
  'xl/styles.bin': bytesOf(
    [record(44, u16(164), string('0.0%')), record(47, u16(0, 9))],
    [record(617), [0, 164, 14].map((format) => record(47, u16(0, format))), record(618), record(279)],
  ),
  'xl/worksheets/one.bin': sheet,
  'xl/worksheets/_rels/one.bin.rels': relationships(
    { type: 'comments', name: 'notes.bin' },
    { type: 'hyperlink', name: 'mailto:tom@example.org' },
  ),
  'xl/worksheets/notes.bin': bytesOf(
    record(632, string('Ines Roth')),
    record(635, u32(0, 0, 0, 0, 0)),
    record(637, 1, string('Fridays off')),
    record(629),
  ),
};

const sameInXml = xlsx(
  `<row r="1"><c r="A1" t="s"><v>0</v></c>${textCell('C1', longText)}</row>
  <row r="2"><c><v>-7</v></c><c s="1"><v>0.125</v></c><c s="2"><f>1</f><v>1</v></c></row>
  <row r="7"><c t="b"><v>1</v></c><c t="e"><v>#DIV/0!</v></c>${textCell('C7', 'next')}</row>`,
  {
    settings: '<workbookPr date1904="1"/>',
    strings: '<si><t>Zoë Marl</t></si>',
    styles:
      '<numFmts><numFmt numFmtId="164" formatCode="0.0%"/></numFmts><cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs>',
    after: '<headerFooter><oddHeader>&amp;LPayroll</oddHeader></headerFooter>',
    sheetParts: [
      { type: 'hyperlink', name: 'mailto:tom@example.org' },
      {
        type: 'comments',
        name: 'notes.xml',
        content: rootOf(
          'comments',
          '<authors><author>Ines Roth</author></authors><commentList><comment ref="A1"><text><t>Fridays off</t></text></comment></commentList>',
        ),
      },
    ],
  },
);

test.each([
  ['xlsb', zipOf(files)],
  ['xlsx', sameInXml],
])('one workbook as %s gives the same text, row numbers and people', async (format, bytes) => {
  expect(await read(await bytes)).toMatchObject({
    format,
    text: `[sheet] A\nZoë Marl\t\t${longText}\n-7\t12.5%\t1904-01-02\nTRUE\t#DIV/0!\tnext\nPayroll\n[comment] Fridays off\n`,
    warnings: [],
    document: {
      body: [
        {
          rowRanges: [
            [1, 2],
            [7, 7],
          ],
        },
      ],
      mentions: [
        { label: 'mailto', value: 'mailto:tom@example.org' },
        { label: 'comment author', value: 'Ines Roth' },
      ],
    },
  });
});

test('records are the same in chunks of any size, as those of a large sheet come', () => {
  const typesIn = (content) => {
    const records = new Records(content);
    const types = [];
    while (records.next()) types.push(records.type === 0 ? `row ${records.integer(4)}` : records.type);
    return types;
  };
  for (const size of [1, 2, 7, 100]) {
    const chunks = Array.from({ length: Math.ceil(sheet.length / size) }, (_, index) =>
      sheet.subarray(index * size, (index + 1) * size),
    );
    expect(typesIn(chunks)).toEqual(['row 0', 7, 6, 'row 1', 2, 5, 9, 'row 6', 4, 11, 17, 479, 130]);
  }
});

test('a sheet that is cut anywhere is a gap', async () => {
  for (let length = 0; length < sheet.length; length += 23) {
    const { warnings } = await read(
      await zipOf({ ...files, 'xl/worksheets/one.bin': sheet.subarray(0, length) }),
    );
    expect(warnings).toMatchObject([{ code: 'partial' }]);
  }
});

test('an XLSB with a damaged part gives text or a coded error', async () => {
  const bytes = await zipOf(files);
  const property = fc.asyncProperty(fc.noBias(share), damage, async (choice, change) =>
    expectTextOrCodedError(await withDamagedPart(bytes, choice, change)),
  );
  await fc.assert(property, { seed: 13, numRuns: 150, endOnFailure: true });
});
