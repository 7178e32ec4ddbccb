import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { read, textOf } from '../support/documents.js';

const csv = (content, name = 'list.csv') => textOf(Buffer.from(content), { name });

test.each([
  ['commas', 'Name,Wage\r\n"Marl, Zoë","4,200"\r\n', 'Name\tWage\nMarl, Zoë\t4,200\n'],
  ['semicolons and decimal commas', 'Marl;12,5\nRoth;7,25\n', 'Marl\t12,5\nRoth\t7,25\n'],
  ['tabs', 'Marl, Zoë\t\t1\t\t\n', 'Marl, Zoë\t\t1\n'],
  ['bars', 'a|b\rc|d', 'a\tb\nc\td\n'],
  ['a stated separator', 'sep=^\na,b^c\n', 'a,b\tc\n'],
  [
    'a title above the header',
    'Staff, by name\n\nName;Town\nMarl;Ulm\n',
    'Staff, by name\nName\tTown\nMarl\tUlm\n',
  ],
  [
    'quoted line breaks and quotes',
    '"Mill Lane\r\nUlm", "the ""Old"" Mill"\n',
    'Mill Lane Ulm\tthe "Old" Mill\n',
  ],
  ['one column of quoted names', '"Marl, Zoë"\n"Roth, Ines"\n', 'Marl, Zoë\nRoth, Ines\n'],
  ['a quote that is never closed', 'a,"b\nc,d\n"e",f\n', 'a\t"b\nc\td\ne\tf\n'],
  ['quotes inside a field', '5" nail,"Jo "Red" Marl",x\n', '5" nail\t"Jo "Red" Marl"\tx\n'],
  ['numbers kept as text', '="00123",=1+2,\n', '00123\t=1+2\n'],
])('a table with %s', async (_, content, text) => {
  expect(await csv(content)).toBe(text);
});

const western = 'Name;Ort\r\nJürgen Müller;Köln\r\nJosé Peña;Málaga\r\n';
const russian = 'Имя;Город\r\nИван Петров;Москва\r\nМария Смирнова;Казань\r\n';

test.each([
  ['utf-8', western],
  ['utf-16le', western],
  ['utf-16be', russian],
  ['cp1252', western],
  [
    'cp1250',
    'Jméno;Poznámka\r\nJiří Dvořák;přijede na nádraží až po obědě\r\nŠárka Černá;je to pro ni příliš daleko\r\n',
  ],
  ['cp1251', russian],
  ['cp932', '氏名;住所\r\n山田花子;東京都港区\r\n佐藤さくら;大阪府\r\n'],
])('a table in %s', async (encoding, content) => {
  const bytes = iconv.encode(content, encoding, { addBOM: true });
  expect(await csv(bytes)).toBe(content.replaceAll(';', '\t').replaceAll('\r', ''));
});

test('no word is lost, wherever the quotes and separators stand', async () => {
  const pieces = fc.array(
    fc.constantFrom('"', '""', ',', ';', '\t', '\n', '\r\n', ' ', '=', 'Zoë ', 'Marl '),
    { size: 'medium' },
  );
  const wordsOf = (text) => text.match(/\p{L}+/gu);
  const keepsWords = fc.asyncProperty(pieces, async (chosen) => {
    const content = `Name ${chosen.join('')}`;
    expect(wordsOf(await csv(content))).toEqual(wordsOf(content));
  });
  await fc.assert(keepsWords, { seed: 13, numRuns: 300 });
});

test.each([
  ['csv', 'Name\tTown\n"Marl"\tUlm\n'],
  ['html', '<table><tr><td>Name<td>Town<tr><td>Marl<td>Ulm</table>'],
])('a file named .xls that holds %s is read as that', async (format, content) => {
  expect(await read(Buffer.from(content), { name: 'export.XLS' })).toMatchObject({
    format,
    text: 'Name\tTown\nMarl\tUlm\n',
  });
});
