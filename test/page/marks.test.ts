import { expect, test } from 'vitest';
import { marksOnPage } from '../../src/api/page/viewer/marks.js';
import { plainWords } from '../../src/api/page/wording.js';

const hitOf = (text, words) => ({
  text,
  matches: [{ start: text.indexOf(words), end: text.indexOf(words) + words.length }],
});

test('a match is marked where its surroundings agree, across pieces, hyphens and ligatures', () => {
  const hit = hitOf('Thanks to Sofia Núñez.', 'Sofia Núñez');
  expect(marksOnPage(['Sofia Núñez came.', 'Thanks to Soﬁa Nú-', 'ñez.'], [hit], hit)).toMatchObject([
    [],
    [{ start: 10, end: 17 }],
    [{ start: 0, end: 3 }],
  ]);
});

test('a match that the page lacks marks neither a part of itself nor the words of another hit', () => {
  const page = ['Witness: Maria Lopez'];
  const whole = hitOf('Signed by Maria Tolliver', 'Maria Tolliver');
  expect(marksOnPage(page, [whole], whole)).toEqual([[]]);
  const [lacking, other] = [hitOf(whole.text, 'Maria'), hitOf(page[0], 'Maria')];
  expect(marksOnPage(page, [lacking, other], lacking)).toMatchObject([[{ start: 9, isCurrent: false }]]);
});

test.each([
  [
    'Reading the file took more than 120 s. Allow more with --timeout.',
    'Reading the file took more than 120 s.',
  ],
  ['It seems to be in German: convert with --ocr-language deu+eng.', 'It seems to be in German.'],
  ['The file is too large. Raise TEXTMILL_MAX_DOCUMENT_BYTES.', 'The file is too large.'],
])('advice names no flag: %s', (message, cause) => {
  expect(plainWords(message)).toBe(`${cause} Whoever runs the server can help with that.`);
});
