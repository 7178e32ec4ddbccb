import { expect, test } from 'vitest';
import { choose } from '../../src/extractors/pdf/scans/own-text.js';

const read = 'Anna Berger keeps the harbour light and writes down every ship'.split(' ');

test('a sure reading replaces the wrong letters of a font that also lacks some, though they have accents', () => {
  const shifted = 'ÜmmZ Adqfdq jddor sgd gZqantq khfgs Zmc vqhsdr cnvm dudqx rghö';
  expect(choose('lacking', shifted, read, false)).toBe('replaced');
  expect(choose('lacking', shifted, read, true)).toBe('kept');
});

test('a reading without accents does not replace right text that has them', () => {
  expect(
    choose('lacking', 'Änna Bérger keeps the harbour light and writes down every ship', read, false),
  ).toBe('kept');
});
