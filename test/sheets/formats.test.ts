import fc from 'fast-check';
import { format } from 'numfmt';
import { expect, test } from 'vitest';
import { CellFormats, serialOfIsoDate } from '../../src/extractors/office/sheets/cell-formats.js';
import { headerBlocks } from '../../src/extractors/office/sheets/margins.js';
import { SheetRows } from '../../src/extractors/office/sheets/rows.js';
import { paragraphOf } from '../../src/document/model.js';

test.each([
  ['General', 123456789012345, '123456789012345'],
  ['General', 0.1 + 0.2, '0.3'],
  ['General', 1.5e-7, '0.00000015'],
  ['General', 1.5e20, '1.5E+20'],
  ['[$-409]General', 123456789012, '123456789012'],
  ['@', 123456789012, '123456789012'],
  ['General" kg"', 123456789012, '123456789012 kg'],
  ['00000', 123, '00123'],
  ['0.0%', 0.125, '12.5%'],
  ['0.00', 1.005, '1.01'],
  ['"$"#,##0.00', 4200, '$4,200.00'],
  ['#,##0.00\\ [$€-407]', 4200.5, '4,200.50 €'],
  ['_(* #,##0_);_(* \\(#,##0\\)', -3, '(3)'],
  ['[$-407]d. mmmm yyyy', 46082, '1. März 2026'],
  ['[h]:mm', 1.6, '38:24'],
  ['[h]:mm', -0.0625, '-1:30'],
  ['yyyy-mm-dd', 59, '1900-02-28'],
  ['yyyy-mm-dd', 1e12, '1000000000000'],
  ['[NatNum1]0', 3, '3'],
  ['[broken', 3.5, '3.5'],
  [';;;', 4200, '4200'],
  ['0;-0;;@', 0, ''],
])('the format %s shows %d as "%s"', (code, value, shown) => {
  expect(new CellFormats().ofCode(code).number(value)).toBe(shown);
});

test.each([
  [7, -4200, '($4,200.00)'],
  [14, 46082.4, '2026-03-01'],
  [22, 46082.5, '2026-03-01 12:00'],
  [31, 46082, '2026-03-01'],
  [44, 4200, '$4,200.00'],
  [46, 1.5, '36:00:00'],
  [49, 12, '12'],
  [55, 0.5, '12:00:00'],
])('the built-in format %i shows %d as "%s"', (id, value, shown) => {
  expect(new CellFormats().ofId(id).number(value)).toBe(shown);
});

test('a format adds its words to text, and never hides it', () => {
  const shown = ['0;0;0;"Dr "@', ';;;', '0.00', '0;0;0;"n/a"'].map((code) =>
    new CellFormats().ofCode(code).text('Marl'),
  );
  expect(shown).toEqual(['Dr Marl', 'Marl', 'Marl', 'Marl']);
});

test('the 1904 system moves dates, and not durations', () => {
  const formats = Object.assign(new CellFormats(), { is1904: true });
  expect(formats.ofId(14).number(0)).toBe('1904-01-01');
  expect(formats.ofCode('d mmm yyyy').number(serialOfIsoDate('2026-03-01', true))).toBe('1 Mar 2026');
  expect(formats.ofCode('[h]:mm').number(1.5)).toBe('36:00');
});

test('the quick paths agree with the library', () => {
  const currencies = ['$#,##0', '"CHF "0.00', '#,##0.00\\ "€"'];
  const code = fc.constantFrom('0', '0.00', '#,##0', '#,##0.000', '0%', '0.0%', 'yyyy-mm-dd', ...currencies);
  const value = fc.tuple(fc.integer({ min: -2e6, max: 2e6 }), fc.constantFrom(1, 8, 1000, 7919));
  const agree = fc.property(code, value, (pattern, [numerator, divisor]) => {
    const number = pattern.startsWith('y') ? Math.abs(numerator) : numerator / divisor;
    expect(new CellFormats().ofCode(pattern).number(number)).toBe(format(pattern, number));
  });
  fc.assert(agree, { seed: 13, numRuns: 2000 });
});

test('a header keeps its words and loses its codes', () => {
  const headers = [
    '&R&"Arial,Bold"&14Right&LR&&D &KFF0000dept\nA&CPage &P+1 of &N',
    '&C&A',
    'Plain',
    'Plain',
  ];
  expect(headerBlocks(headers)).toEqual(['R&D dept A\tPage of\tRight', 'Plain'].map(paragraphOf));
});

test('cells in any order give the same rows', () => {
  const cells = [
    [0, 0, 'a'],
    [0, 2, 'b\nc'],
    [0, 5, ' '],
    [7, 1, 'd\te'],
    [1_000_000, 0, 'f'],
  ];
  const sameRows = fc.property(fc.shuffledSubarray(cells, { minLength: cells.length }), (shuffled) => {
    const rows = new SheetRows();
    for (const cell of shuffled) rows.set(...cell);
    expect(rows.take()).toEqual(['a\t\tb c', '\td e', 'f']);
  });
  fc.assert(sameRows, { seed: 13 });
});
