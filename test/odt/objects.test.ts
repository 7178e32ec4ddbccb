import { expect, test } from 'vitest';
import { read, textOf } from '../support/documents.js';
import { cell, contentPart, flatOdt, frame, object, p, packagedOdt, row, table } from './build.js';

const formula = '<math xmlns="http://www.w3.org/1998/Math/MathML"><msup><mi>x</mi><mn>2</mn></msup></math>';
const embedding = (content) =>
  packagedOdt(p(`a ${object('./Object 1')}`), { 'Object 1/content.xml': content });

test('a flat file holds its formula in place', async () => {
  expect(await textOf(flatOdt(p(`a ${frame(`<draw:object>${formula}</draw:object>`)} b`)))).toBe('a x^2 b\n');
});

test('a formula that two frames share appears in both', async () => {
  const body = p(`${object('./Object 1')} and ${object('Object%201/')}`);
  expect(await textOf(await packagedOdt(body, { 'Object 1/content.xml': formula }))).toBe('x^2 and x^2\n');
});

test('a chart gives its titles and names, not its values', async () => {
  const chart = `<chart:chart><chart:title>${p('Rainfall')}</chart:title>
    <chart:plot-area><chart:axis><chart:title>${p('Month')}</chart:title></chart:axis></chart:plot-area>
    ${table(row(cell('') + cell('Coast')) + row(cell('May') + cell('42', 'office:value-type="float"')))}</chart:chart>`;
  expect(await textOf(await embedding(contentPart(chart, { kind: 'chart' })))).toBe(
    'a \nRainfall\nMonth\nCoast\nMay\n',
  );
});

test('a spreadsheet gives its cells without the empty rest of the sheet', async () => {
  const padding = '<table:table-cell table:number-columns-repeated="16382"/>';
  const sheet = table(
    row(cell('b') + cell('c') + padding) + row(padding, 'table:number-rows-repeated="1048575"'),
  );
  expect(await textOf(await embedding(contentPart(sheet, { kind: 'spreadsheet' })))).toBe('a \nb\tc\n');
});

test('an embedded text finds its own objects', async () => {
  const bytes = await packagedOdt(p(`a${object('./Inner')}`), {
    'Inner/content.xml': contentPart(p(`b ${object('./Object 1')}`)),
    'Inner/Object 1/content.xml': formula,
  });
  expect(await textOf(bytes)).toBe('a\nb x^2\n');
});

test.each(['./', '.', 'x/..', '../other.odt', '/etc', 'file:///other.odt', 'content.xml'])(
  'the address %s is not followed',
  async (address) => {
    expect(await read(await packagedOdt(p(`a${object(address)}`)))).toMatchObject({
      text: 'a\n',
      warnings: [],
    });
  },
);

test('a missing or damaged object costs only itself', async () => {
  for (const bytes of [await packagedOdt(p(`a ${object('./Object 1')}`)), await embedding('<math><mi')]) {
    expect(await read(bytes)).toMatchObject({ text: 'a \n', warnings: [{ code: 'partial' }] });
  }
});

test('objects that multiply each other are refused before their text is made', async () => {
  const twice = contentPart(p(`text${object('./o')}${object('./o')}`));
  const parts = Array.from({ length: 40 }, (_, index) => [`${'o/'.repeat(index + 1)}content.xml`, twice]);
  await expect(read(await packagedOdt(p(object('./o')), Object.fromEntries(parts)))).rejects.toMatchObject({
    code: 'too_large',
  });
});
