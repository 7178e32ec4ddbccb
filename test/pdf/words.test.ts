import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { printedPageOf } from '../../src/layout/index.js';
import { at, column, drawn, linesOf } from './pages.js';

const backwards = (text) => Array.from(text).reverse().join('');

describe('spaces', () => {
  const cases = [
    ['a gap of a quarter em is a space', [at('two words', 50, 50, { space: 2.5 })], 'two words'],
    ['kerning is no space', [at('A VAIL', 50, 50, { space: 0.8 })], 'AVAIL'],
    [
      'a tight line keeps its spaces',
      [at('this line was pressed very hard', 50, 50, { space: 1.2 })],
      'this line was pressed very hard',
    ],
    ['a run of drawn spaces is one', [at('Stop.  Go on.', 50, 50)], 'Stop. Go on.'],
    ['a space that is drawn over is none', [at('to ', 50, 50), at('day', 60, 50)], 'today'],
    ['spaced letters stay words', [at('END OF TERM 2026', 50, 50, { spacing: 3 })], 'END OF TERM 2026'],
    [
      'spaced letters with no drawn spaces stay words',
      [at('PART OF ONE', 50, 50, { spacing: 3, space: 3 })],
      'PART OF ONE',
    ],
    [
      'a spaced word within a line stays whole',
      [at('it is', 50, 50), at('never', 80, 50, { spacing: 2 }), at('so', 119, 50)],
      'it is never so',
    ],
    [
      'slightly spaced words stay whole where kerning joins some of their letters',
      [
        at('TA', 50, 50),
        at('SKS', 60.65, 50, { spacing: 0.65 }),
        at('CLASSIF', 82, 50, { spacing: 0.65 }),
        at('ICA', 120.9, 50, { spacing: 0.65 }),
        at('TION', 137.2, 50, { spacing: 0.65 }),
      ],
      'TASKS CLASSIFICATION',
    ],
    ['the letters of a formula stay apart', [at('a + b = c', 50, 50, { space: 2.5 })], 'a + b = c'],
    [
      'a superscript stays on its line',
      [at('12 m', 50, 50), at('2', 70, 46, { size: 7 }), at(' of cloth', 73.5, 50)],
      '12 m2 of cloth',
    ],
    [
      'the mark of a footnote is set off from its first word',
      [at('3', 50, 46, { size: 7 }), at('Marrow says so.', 53.5, 50)],
      '3 Marrow says so.',
    ],
    ['a soft hyphen that takes room is a hyphen', [at('Smith\u00adJones', 50, 50)], 'Smith-Jones'],
  ];
  test.each(cases)('%s', (_, items, line) => expect(linesOf(items)).toEqual([line]));
});

describe('text drawn over text', () => {
  const text = 'a little hall';
  const cases = [
    ['a line drawn twice appears once', [at(text, 50, 50), at(text, 50.3, 50)], [text]],
    ['a shadow appears once', [at(text, 52, 52), at('Next', 50, 90), at(text, 50, 50)], [text, 'Next']],
    [
      'letters drawn twice each appear once',
      Array.from(text).flatMap((letter, index) => [
        at(letter, 50 + 5 * index, 50),
        at(letter, 50.2 + 5 * index, 50),
      ]),
      [text],
    ],
    ['one word drawn again for bold appears once', [at(text, 50, 50), at('little', 60.3, 50)], [text]],
    [
      'a word filled in later takes its place',
      [at('the', 50, 50), at('door', 90, 50), at('Next', 50, 90), at('red', 70, 50)],
      ['the red door', 'Next'],
    ],
    [
      'different texts in one place both stay whole',
      [at('carried 1560 forward', 50, 50), at('26406576', 82, 50)],
      ['carried 1560 forward', '26406576'],
    ],
    ['an accent before its letter joins it', [at('caf', 50, 50), at('´', 65, 50), at('e', 65, 50)], ['café']],
    [
      'a raised accent after a capital joins it',
      [at('E', 50, 50), at('´', 50, 47.5), at('cole', 55, 50)],
      ['École'],
    ],
    ['an accent on a dotless i gives the usual letter', [at('na¨', 50, 50), at('ıve', 60, 50)], ['naïve']],
    ['an accent beside a letter stays as it is', [at('x^2 `a`', 50, 50)], ['x^2 `a`']],
  ];
  test.each(cases)('%s', (_, items, lines) => expect(linesOf(items)).toEqual(lines));
});

describe('directions', () => {
  test.each([90, 180, 270, 30])('text turned by %i degrees is read along its line', (angle) => {
    expect(linesOf([at('Turned words', 300, 400, { angle })])).toEqual(['Turned words']);
  });

  test('a note up the margin comes after the text of the page', () => {
    const items = [at('Draft', 20, 400, { angle: 270 }), at('The body of the page.', 50, 400)];
    expect(linesOf(items)).toEqual(['The body of the page.', 'Draft']);
  });

  test('letters along a curve make a word', () => {
    const items = Array.from('HARBOUR').map((letter, index) => {
      const angle = index * 6 - 18;
      const radians = (angle * Math.PI) / 180;
      return at(letter, 300 + 48 * Math.sin(radians), 300 - 48 * Math.cos(radians), { angle });
    });
    expect(linesOf(items)).toEqual(['HARBOUR']);
  });

  test('vertical Japanese goes from the right column to the left', () => {
    const [first, second] = ['図書館は月曜日にお休みしますが火曜日からは毎日朝', '九時に開きます。'];
    const items = [at(first, 300, 50, { angle: 90 }), at(second, 285, 50, { angle: 90 })];
    expect(linesOf(items)).toEqual([first + second]);
  });

  test('text beyond the edge of the page is left out', () => {
    expect(linesOf([at('Seen', 50, 50), at('Slug', 50, 900), at('Other half', 700, 50)])).toEqual(['Seen']);
  });

  const rightToLeft = [
    [
      'a time keeps its digits in order',
      `${backwards('בערב')} 18:30 ${backwards('פתוח עד')}`,
      'פתוח עד 18:30 בערב',
    ],
    [
      'Latin words keep their order',
      `${backwards('במחשב')} Open Office ${backwards('יש תוכנה בשם')}`,
      'יש תוכנה בשם Open Office במחשב',
    ],
    [
      'brackets named by their shape are turned',
      `(${backwards('לא בשבת')}) ${backwards('פתוח')}`,
      'פתוח (לא בשבת)',
    ],
    ['brackets named by their role stay', backwards('פתוח (לא בשבת)'), 'פתוח (לא בשבת)'],
    [
      'Hebrew within English is turned alone',
      `She said ${backwards('שלום לכם')} and left.`,
      'She said שלום לכם and left.',
    ],
    ['a ligature keeps the order of its letters', ['م', 'لا', 'س'], 'سلام'],
  ];
  test.each(rightToLeft)('right to left: %s', (_, drawn, line) => {
    expect(linesOf([at(drawn, 50, 50)])).toEqual([line]);
  });

  test('Hebrew drawn letter by letter from the right is in logical order', () => {
    const items = Array.from('שלום לכם').map((letter, index) => at(letter, 300 - 5 * index, 50));
    expect(linesOf(items)).toEqual(['שלום לכם']);
  });

  test('the label of a Hebrew list has its stop after the number', () => {
    expect(linesOf([at(backwards('שלום לכם'), 240, 50), at('.1', 290, 50)])).toEqual(['1. שלום לכם']);
  });

  test('a Hebrew line on an English page is read from the right as a whole', () => {
    const items = [
      at('The sign on the door of the shop says', 50, 50),
      at(`!${backwards('שלום לכם')}`, 50, 100),
    ];
    expect(linesOf(items)[1]).toBe('שלום לכם!');
  });

  test('the cells of a Hebrew table are read from the right', () => {
    const items = [
      ['שם', 'עיר'],
      ['דנה', 'חיפה'],
    ].flatMap(([name, town], row) => [
      at(backwards(town), 100, 50 + 16 * row),
      at(backwards(name), 300, 50 + 16 * row),
    ]);
    expect(linesOf(items)).toEqual(['שם\tעיר', 'דנה\tחיפה']);
  });
});

test('however words are scattered, each letter comes out exactly once', () => {
  const word = fc.record({
    text: fc.stringMatching(/^[a-zA-Z]{1,9}[.,]?$/),
    slot: fc.nat(9),
    row: fc.nat(14),
    size: fc.constantFrom(8, 10),
    bold: fc.boolean(),
  });
  const words = fc.uniqueArray(word, {
    selector: ({ slot, row }) => `${slot} ${row}`,
    maxLength: 90,
    size: 'max',
  });
  const letters = (texts) => Array.from(texts.join('').replace(/\s/g, '')).sort();
  fc.assert(
    fc.property(words, fc.boolean(), (drawn, isInOrder) => {
      const order = isInOrder ? drawn.toSorted((a, b) => a.row - b.row || a.slot - b.slot) : drawn;
      const items = order.map(({ text, slot, row, ...style }) =>
        at(text, 20 + 56 * slot, 50 + 12 * row, style),
      );
      expect(letters(linesOf(items))).toEqual(letters(drawn.map(({ text }) => text)));
    }),
    { seed: 4, numRuns: 300 },
  );
});

test('glyphs with no place on the page do not disturb the rest', () => {
  const items = [at('lost', NaN, 50), at('far', Infinity, 50), column(['Kept'], 50, 50)];
  expect(linesOf(items)).toEqual(['Kept']);
});

test.each([
  ['after', (word, x) => [at(word, x, 50), at(' ', x + 5 * word.length, 50)]],
  ['before', (word, x) => [at(` ${word}`, x - 5, 50)]],
])('the touching words of a text layer stay apart, with a space %s each', (_, itemsOf) => {
  const items = [itemsOf('Fog', 50), itemsOf('lifted', 65), itemsOf('soon', 95)];
  expect(linesOf(items)).toEqual(['Fog lifted soon']);
});

test('the layout leaves the glyphs as they were', () => {
  const items = [
    at('Turned', 20, 400, { angle: 270 }),
    at('SPACED', 50, 30, { spacing: 3 }),
    [at('caf´', 50, 50), at('e', 65, 50)],
    [at('the', 50, 70), at('door', 90, 70), at('r', 70, 70), at('red', 70.2, 70)],
  ];
  const { glyphs, setting } = drawn(items);
  const before = glyphs.copy();
  const first = printedPageOf(glyphs, setting);
  expect(glyphs.copy()).toEqual(before);
  expect(printedPageOf(glyphs, setting)).toEqual(first);
});
