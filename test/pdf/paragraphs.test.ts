import { describe, expect, test } from 'vitest';
import { acrossThePage, at, blocksOf, column, ferry, linesOf, market, winter, wrap } from './pages.js';

describe('paragraphs', () => {
  test.each([11, 12, 15, 24])(
    'lines %i points apart are joined, and an indent starts a paragraph',
    (pitch) => {
      const lines = [ferry, market].flatMap((text) => wrap(`~~~${text}`, 55));
      const items = column(lines, 50, 50, { pitch }).map((item) =>
        item.text.startsWith('~') ? { ...item, text: item.text.slice(3), x: 65 } : item,
      );
      expect(linesOf(items)).toEqual([ferry, market]);
    },
  );

  test('line numbers in the right margin follow the text', () => {
    const lines = wrap(ferry.replace('.', ',') + market.replace('On', ' on'), 36);
    const numbers = lines.map((_, index) => `${index + 1}`);
    expect(linesOf(acrossThePage([...column(lines, 50, 50), ...column(numbers, 300, 50)]))).toEqual([
      lines.join(' '),
      numbers.join(' '),
    ]);
  });

  test('a large letter that heads a part of an index is no initial', () => {
    const items = [at('B', 50, 62, { size: 24 }), column(['Baker, 12', 'Brown, 40'], 66, 50)];
    expect(linesOf(items).join(' ')).toBe('B Baker, 12 Brown, 40');
  });

  test('a line that ends early ends its paragraph', () => {
    expect(linesOf(column([...wrap(ferry, 70), ...wrap(market, 70)], 50, 50))).toEqual([ferry, market]);
  });

  test('the long lines of an address stay apart beside wider prose', () => {
    const address = [
      'Harlow and Finch Consulting Engineers Limited',
      'Unit 14, Riverside Industrial Estate',
      'Wexcombe',
    ];
    expect(linesOf([column(address, 50, 50), column(wrap(ferry, 90), 50, 110)])).toEqual([...address, ferry]);
  });

  test.each([
    ['a list of terms', ['apples', 'green pears', 'red plums', 'figs']],
    ['code', ['for (item of all_the_items) {', 'total += item;', '}']],
    [
      'a table of contents',
      [
        'The first voyage of the ferry . . . . . . . . . . 3',
        'The second voyage and what came of it . . . . . 17',
      ],
    ],
  ])('%s keeps its lines', (_, lines) => expect(linesOf(column(lines, 50, 50))).toEqual(lines));

  test('the stretched spaces of a justified line are no cells', () => {
    const items = [
      at('The committee heard all about', 50, 50),
      at('extraordinary deterioration', 50, 62, { space: 15 }),
      at('of the weir.', 50, 74),
    ];
    expect(linesOf(items)).toEqual([
      'The committee heard all about extraordinary deterioration of the weir.',
    ]);
  });

  test('the wide spaces of a scanned typescript are no cells', () => {
    const text = `${ferry} ${market}`;
    expect(linesOf(column(wrap(text, 40), 50, 50, { space: 16 })).join(' ')).toBe(text);
  });

  test('a drop cap belongs to its word', () => {
    const [first, second, ...rest] = wrap(ferry.slice(1), 50);
    const items = [at('T', 50, 62, { size: 30 }), column([first, second], 67, 50), column(rest, 50, 74)];
    expect(linesOf(items)).toEqual([ferry]);
  });

  test('line numbers in the margin follow the text', () => {
    const lines = wrap(`${ferry} ${market} ${winter}`, 55);
    const items = lines.flatMap((text, index) => [
      at(`${index + 1}`, 30, 50 + 20 * index),
      at(text, 70, 50 + 20 * index),
    ]);
    expect(linesOf(items)).toEqual([lines.join(' '), lines.map((_, index) => index + 1).join(' ')]);
  });

  test('a year or an initial at the start of a line is no label', () => {
    const lines = [
      'The pier was rebuilt after the great storm of the year',
      '1953. The plans for it were drawn by the engineer',
      'J. Marrow and paid for by the two parishes.',
    ];
    expect(blocksOf(column(lines, 50, 50))).toMatchObject([
      { kind: 'paragraph', content: [{ text: lines.join(' ') }] },
    ]);
  });
});

describe('headings and lists', () => {
  test('larger and bold lines are headings, and a wrapped title is one', () => {
    const blocks = blocksOf([
      column(['The Islands and Their', 'Ferry'], 50, 50, { size: 20, pitch: 24 }),
      at('Times', 50, 100, { bold: true }),
      column(wrap(ferry, 60), 50, 112),
    ]);
    expect(blocks).toMatchObject([
      { kind: 'heading', level: 1, content: [{ text: 'The Islands and Their Ferry' }] },
      { kind: 'heading', level: 2, content: [{ text: 'Times' }] },
      { kind: 'paragraph' },
    ]);
  });

  test('items keep their labels and levels, and every bullet is the same', () => {
    const items = [
      [at('1.', 50, 50), column(wrap(ferry, 60), 70, 50)],
      [at('\uf0a7', 70, 86), at('on foot', 90, 86), at('o', 70, 98), at('by bicycle', 90, 98)],
      [at('2.', 50, 110), at('Return', 70, 110)],
    ];
    expect(linesOf(items)).toEqual([`1. ${ferry}`, '  • on foot', '  • by bicycle', '2. Return']);
  });
});

describe('the end of a line', () => {
  const opening = 'This sentence is long enough to wrap at';
  const joined = (before, after, elsewhere = '') =>
    linesOf([column([`${opening} ${before}`, `${after} here.`], 50, 50), at(elsewhere, 50, 200)])[0].slice(
      opening.length + 1,
      -6,
    );

  test.each([
    ['conver-', 'sion', 'conversion'],
    ['CONVER-', 'SION', 'CONVERSION'],
    ['Über-', 'setzung', 'Übersetzung'],
    ['Smith-', 'Jones', 'Smith-Jones'],
    ['Mc-', 'Donald', 'McDonald'],
    ['2019-', '2020', '2019-2020'],
    ['EU-', 'wide', 'EU-wide'],
    ['self-', 'evident', 'self-evident'],
    ['self-', 'ish', 'selfish'],
    ['state-of-', 'the-art', 'state-of-the-art'],
    ['pre-', 'and post-war', 'pre- and post-war'],
    ['this -', 'that', 'this - that'],
    ['this—', 'that', 'this—that'],
    ['https://example.org/e-', 'books', 'https://example.org/e-books'],
    ['www.example.', 'org/ferry', 'www.example.org/ferry'],
  ])('%s %s gives %s', (before, after, whole) => expect(joined(before, after)).toBe(whole));

  test('the spelling elsewhere in the document decides', () => {
    expect(joined('co-', 'operate', 'They Co-operate.')).toBe('co-operate');
    expect(joined('Java-', 'Script', 'In JavaScript.')).toBe('JavaScript');
  });
});

test('a footnote under a split word follows the paragraph, which goes on in the next column', () => {
  const left = [
    'The ferry leaves the north quay at seven',
    'and calls at both islands before it goes',
    'home, unless the wind is very much stron-',
  ];
  const right = ['ger than the small pier at the second is', 'built to stand.'];
  const note = '8 Marrow gives six, and he was there.';
  const items = [column(left, 50, 600), at(note, 50, 642, { size: 8 }), column(right, 300, 588)];
  expect(linesOf(items)).toEqual([`${left.join(' ').slice(0, -1)}${right.join(' ')}`, note]);
});

test('a centred title is one line, though its next word would have fitted', () => {
  const title = ['The Islands and Their Boats of', 'Oak', 'Since the Days of the First Pier and Before'];
  const centred = (text, y) => at(text, 306 - 4 * text.length, y, { size: 16 });
  const items = [
    centred(`${title[0]} ${title[1]}`, 60),
    centred(title[2], 79),
    column(wrap(ferry, 60), 50, 130),
  ];
  expect(linesOf(items)).toEqual([title.join(' '), ferry]);
});

test('upright characters under each other are one vertical line', () => {
  expect(linesOf(column([...'図書館案内'], 300, 50))).toEqual(['図書館案内']);
});

test('the numbers of every fifth line follow the text', () => {
  const lines = wrap([ferry, market, winter, ferry].join(' '), 40);
  const numbers = [5, 10, 15].map((number) => at(`${number}`, 30, 100 + 12 * (number - 1)));
  expect(linesOf([numbers, column(lines, 72, 100)])).toEqual([lines.join(' '), '5 10 15']);
});

test('a value that is both printed and in a field comes once', () => {
  const field = { value: 'Noor Haddad', left: 100, right: 200, top: 40, bottom: 54 };
  expect(linesOf([at('Noor Haddad', 101, 50)], [field])).toEqual(['Noor Haddad']);
});
