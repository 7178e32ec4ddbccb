import { expect, test } from 'vitest';
import { FieldStack, linkTargetOf, textOfCode } from '../../src/extractors/office/fields/fields.js';

/** Braces begin and end a field, and a bar separates its code from its result. */
function shown(story) {
  const fields = new FieldStack();
  const marks = { '{': () => fields.begin(), '|': () => fields.separate(), '}': () => fields.end() };
  return story
    .split(/([{|}])/)
    .map((piece) => (piece in marks ? (marks[piece]() ?? '') : fields.take(piece)))
    .join('');
}

test.each([
  ['a field shows its result and not its code', 'a {PAGE|3} b', 'a 3 b'],
  ['a field within a code stays hidden', '{IF {REF x|1} = 1 "yes"|yes}', 'yes'],
  ['a field within a result is shown', '{TOC|Knots {PAGEREF a|2}}', 'Knots 2'],
  ['a field without a result shows nothing', 'a{XE "entry"}b', 'ab'],
  ['a stray separator or end costs no text', 'a|b}c', 'abc'],
  ['a button shows its caption, fields included', '{MACROBUTTON Go Press {REF a|here} }', 'Press here'],
  ['a stored result outranks the code', '{SYMBOL 65|B}', 'B'],
])('%s', (_, story, text) => {
  expect(shown(story)).toBe(text);
});

test.each([
  [String.raw`SYMBOL 97 \f "Symbol" \s 10`, 'α'],
  [String.raw`symbol 0x2126 \u`, '\u2126'],
  ['SYMBOL 128', '€'],
  ['SYMBOL 99999999', ''],
  [String.raw`EQ \* jc2 \* "Font:MS Mincho" \* hps10 \o\ad(\s\up 9(えき),駅)`, '駅'],
  [String.raw`eq \o(\s\up 6(ab),\s\do 2(cd))`, 'abcd'],
  [String.raw`EQ \f(a+1;\r(3;x))`, '(a+1)/(∛x)'],
  [String.raw`EQ x\s\up4(2)`, 'x^2'],
  [String.raw`EQ \i\su(i=1,n,f(i\,j))`, '∑_(i=1)^n f(i,j)'],
  [String.raw`EQ \b\bc\[(\a\al\co2(1,2,3,4))`, '[1, 2; 3, 4]'],
  [String.raw`EQ \f(a`, 'a/'],
])('%s shows "%s"', (code, text) => {
  expect(textOfCode(code)).toBe(text);
});

test('form fields show their state', () => {
  expect(textOfCode(' FORMCHECKBOX ', { checked: true })).toBe('☒');
  expect(textOfCode('FORMCHECKBOX')).toBe('☐');
  expect(textOfCode('FORMDROPDOWN', { entries: ['tea', 'milk'], selected: 1 })).toBe('milk');
});

test('a link has its address and bookmark, without the other switches', () => {
  expect(linkTargetOf(String.raw` HYPERLINK \o "tip" "https://example.org/a" \l "top" \h`)).toBe(
    'https://example.org/a#top',
  );
  expect(linkTargetOf('REF top')).toBeUndefined();
});
