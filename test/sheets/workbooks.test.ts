import { describe, expect, test } from 'vitest';
import { fixture, read } from '../support/documents.js';

const expected = fixture('sheets/features.txt').toString();

describe.each(['fods', 'ods', 'xlsx', 'xls'])('one workbook, saved by LibreOffice as %s', (extension) => {
  test('gives the same text and metadata, and no warning', async () => {
    const { text, warnings, document } = await read(fixture(`sheets/features.${extension}`));
    expect(text).toBe(expected);
    expect(warnings).toEqual([]);
    expect(document.metadata).toMatchObject({
      title: 'Orchard payroll',
      author: 'Zoë Marl',
      description: 'Spring season',
    });
  });

  test('gives the numbers that its rows have in the sheet', async () => {
    const { body } = (await read(fixture(`sheets/features.${extension}`))).document;
    expect(body.map(({ rowRanges }) => rowRanges)).toEqual([
      [
        [1, 4],
        [8, 10],
      ],
      [[1, 1]],
    ]);
  });
});

test('the same XLS under a password opens with it, and not without', async () => {
  const bytes = fixture('sheets/locked.xls');
  expect(await read(bytes, { passwords: ['sesame'] })).toMatchObject({ text: expected, format: 'xls' });
  await expect(read(bytes)).rejects.toMatchObject({ code: 'encrypted' });
});

test("the same XLSX under Excel's built-in password opens without being given it", async () => {
  expect(await read(fixture('sheets/locked.xlsx'))).toMatchObject({ text: expected, format: 'xlsx' });
});

test('Excel 2003 XML is read with its places, styles, comments and headers', async () => {
  expect(await read(fixture('sheets/excel-2003.xml'), { name: 'export.xls' })).toMatchObject({
    format: 'excelxml',
    text: '[sheet] Staff\nZoë Marl\t\t12.50%\n\t2026-03-01\t7:30\tTRUE\nConfidential\n[comment] Fridays off\n',
    document: { metadata: { lastAuthor: 'Ines Roth' } },
  });
});

// LibreOffice made the others from people.fods.
test.each(['fods', 'xlsx', 'xls'])(
  'a workbook as %s names the people outside its text',
  async (extension) => {
    const { metadata, mentions } = (await read(fixture(`sheets/people.${extension}`))).document;
    expect(metadata).toMatchObject({ author: 'Ada Quill', lastAuthor: 'Eva Holm' });
    expect(mentions.map(({ label, value }) => `${label}: ${value}`).sort()).toEqual([
      'change author: Tom Ashby',
      'comment author: Zoë Marl',
      'mailto: mailto:ines@example.org',
    ]);
  },
);
