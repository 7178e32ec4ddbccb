import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { parseQueryString } from '../../src/api/requests/query-string.js';
import { checkListedPatterns, patternsIn } from '../../src/search/patterns/file.js';
import { plainTextHint } from '../../src/search/patterns/hint.js';
import { found, mirrorOf } from './mirrors.js';

test.each([
  ['cp850', 'Müller'],
  ['cp850', 'Søren'],
  ['windows-1250', 'Dvořák'],
  ['windows-1251', 'Ли'],
  ['cp866', 'Иванов'],
  ['windows-1252', 'José'],
  ['utf-16le', 'Łoś'],
  ['utf-16be', 'Al'],
])('a list in %s finds %s', async (encoding, name) => {
  const patterns = patternsIn(iconv.encode(`${name} \r\n\r\n`, encoding), 'names.txt').map(
    ({ pattern }) => pattern,
  );
  expect(await found(`To ${name}, with thanks\n`, patterns)).toEqual([name]);
});

test('an empty list is refused', () => {
  expect(() => patternsIn(Buffer.from('\ufeff \r\n'), 'names.txt')).toThrow('"names.txt" is empty');
});

test('a bad pattern in a list is named with its line', async () => {
  const listed = patternsIn(Buffer.from('Ada\n\nBo\nAcme (UK\nCy\n'), 'names.txt');
  await expect(checkListedPatterns(mirrorOf({}), {}, listed)).rejects.toThrow(
    /^Line 4 of "names.txt", "Acme \(UK": .*-F/,
  );
});

test('a pattern that would be found as plain text names -F', async () => {
  const mirror = mirrorOf({ 'a.odt': 'Acme (UK) Ltd\n' });
  expect(await plainTextHint(mirror, { patterns: ['Acme (UK) Ltd'] })).toMatch(/in 1 document.*-F/);
  expect(await plainTextHint(mirror, { patterns: ['Acme (US) Ltd'] })).toBeUndefined();
});

test('a query string may be in UTF-8 or Latin-1', () => {
  expect({ ...parseQueryString('q=M%FCller+a%2Bb&q=M%C3%BCller&x=100%&y') }).toEqual({
    q: ['Müller a+b', 'Müller'],
    x: '100%',
    y: '',
  });
});
