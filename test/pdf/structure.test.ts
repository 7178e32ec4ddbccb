import { describe, expect, test } from 'vitest';
import { layOut } from '../../src/layout/index.js';
import {
  at,
  blocksOf,
  column,
  ferry,
  grid,
  linesOf,
  linesOfBlocks,
  market,
  printed,
  winter,
  wrap,
} from './pages.js';

const texts = [ferry, market, winter, `${market} ${ferry}`];
const bodyOf = (page, top = 120) => column(wrap(texts[page], 50 + 5 * page), 72, top);

describe('running lines', () => {
  const runningOf = (itemsOf) =>
    layOut(
      texts.map((_, page) => printed(itemsOf(page))),
      { structure: true },
    ).map((blocks) =>
      blocks.filter(({ running }) => running).map((block) => `${block.running} ${linesOfBlocks([block])}`),
    );

  test('a repeated header and a page number are marked', () => {
    const found = runningOf((page) => [
      at('Harbour Rules', 72, 40),
      bodyOf(page),
      at(`- ${page + 17} -`, 300, 760),
    ]);
    expect(found).toEqual([17, 18, 19, 20].map((number) => ['header Harbour Rules', `footer - ${number} -`]));
  });

  test('a title that changes is marked beside the number of its page', () => {
    const titles = ['Times', 'Fares', 'Crew', 'Piers'];
    const found = runningOf((page) => [
      at(titles[page], 72, 40),
      at(['ii', 'iii', 'iv', 'v'][page], 520, 40),
      bodyOf(page),
    ]);
    expect(found[2]).toEqual(['header Crew\tiv']);
  });

  test.each([
    ['footer', (page) => at(`Harbour Rules ${page + 17}`, 72, 760)],
    ['header', (page) => at(`Harbour Rules | ${page + 17}`, 72, 40)],
  ])('a title with the number of its page is a %s', (edge, lineOf) => {
    expect(runningOf((page) => [lineOf(page), bodyOf(page)])[1]).toEqual([`${edge} ${lineOf(1).text}`]);
  });

  test.each([
    ['a line that counts invoices', (page) => [at(`Invoice ${1041 + page}`, 72, 90), bodyOf(page)]],
    ['a large title', (page) => [at('Timetable', 72, 60, { size: 20 }), bodyOf(page)]],
    ['the greeting of a form letter', () => [at('Dear neighbour,', 72, 90), bodyOf(0)]],
    [
      'the head of a table',
      (page) => [
        grid(
          [
            ['Pier', 'Time'],
            [`North ${'ABCD'[page]}`, '7.15'],
          ],
          [72, 300],
          60,
          20,
        ),
        bodyOf(page),
      ],
    ],
    [
      'a footnote on each page',
      (page) => [bodyOf(page), at(`${page + 1}`, 72, 740), at(texts[page].slice(page, 40), 90, 740)],
    ],
    ['pages that say nothing else', () => [at('Admit one', 72, 40)]],
  ])('%s is text', (_, itemsOf) => expect(runningOf(itemsOf).flat()).toEqual([]));
});

describe('headings', () => {
  const headingsOf = (blocks) =>
    blocks
      .filter(({ kind }) => kind === 'heading')
      .map((block) => `${block.level} ${linesOfBlocks([block])}`);

  test('the outline makes a heading of a plain line, with its number', () => {
    const page = printed([bodyOf(0, 60), at('4', 72, 108), at('Market Days', 100, 108), bodyOf(1)]);
    expect(
      headingsOf(
        layOut([page], { structure: true, outline: [{ title: 'MARKET DAYS', level: 3, page: 1 }] })[0],
      ),
    ).toEqual(['3 4 Market Days']);
  });

  test('an entry that points to the wrong page still gives its level', () => {
    const pages = [printed([bodyOf(0)]), printed([at('Fares', 72, 108, { bold: true }), bodyOf(1)])];
    expect(
      headingsOf(layOut(pages, { structure: true, outline: [{ title: 'Fares', level: 2, page: 1 }] })[1]),
    ).toEqual(['2 Fares']);
  });

  test('tags make one heading of two plain lines', () => {
    const title = column(['Times', 'And Fares'], 72, 96, { tag: { heading: { id: 5, level: 2 } } });
    expect(headingsOf(blocksOf([title, bodyOf(0)]))).toEqual(['2 Times And Fares']);
  });

  test('a stamp in the margin is none, however large', () => {
    const stamp = at('Received 30 Sep 2026', 30, 500, { size: 20, angle: 270 });
    const blocks = blocksOf([stamp, at('Sailings', 72, 80, { size: 14 }), bodyOf(0)]);
    expect(headingsOf(blocks)).toEqual(['1 Sailings']);
  });

  test('bold lines of one size have levels by their place and their capitals', () => {
    const bold = { bold: true };
    const blocks = blocksOf([
      [at('Harbour Rules', 274, 80, bold), bodyOf(0)],
      [at('SAILINGS', 72, 200, bold), bodyOf(1, 230)],
      [at('Summer', 72, 300, bold), bodyOf(2, 330)],
    ]);
    expect(headingsOf(blocks)).toEqual(['1 Harbour Rules', '2 SAILINGS', '3 Summer']);
  });

  test('an address in bold type is none', () => {
    const address = column(['Harbour Office', 'Adeline Brook', 'North Quay', 'Saltby'], 72, 40, {
      bold: true,
    });
    expect(headingsOf(blocksOf([address, bodyOf(0)]))).toEqual([]);
  });

  test('are not sought for plain text', () => {
    const page = printed([at('Sailings', 72, 80, { size: 14 }), bodyOf(0)]);
    expect(layOut([page], { structure: false })[0].map(({ kind }) => kind)).toEqual([
      'paragraph',
      'paragraph',
    ]);
  });

  test('numbers give levels, and a numbered list stays a list', () => {
    const blocks = blocksOf([
      at('2 Sailings', 72, 60, { bold: true }),
      at('2.1 Summer', 72, 90),
      bodyOf(0),
      column(['1. Hens', '2. Bicycles'], 72, 200),
      bodyOf(1, 240),
    ]);
    expect(headingsOf(blocks)).toEqual(['1 2 Sailings', '2 2.1 Summer']);
  });
});

test('a link that wraps is one inline', () => {
  const target = 'https://example.org/';
  const links = [
    { left: 245, right: 305, top: 90, bottom: 103, target },
    { left: 50, right: 75, top: 103, bottom: 115, target },
  ];
  const items = column(
    ['Those who want to cross should look at the timeta-', 'ble 2 before they set out.'],
    50,
    100,
  );
  expect(layOut([printed(items, { links })], { structure: true })[0][0].content).toEqual([
    { kind: 'text', text: 'Those who want to cross should look at ' },
    { kind: 'link', target, content: [{ kind: 'text', text: 'the timetable 2' }] },
    { kind: 'text', text: ' before they set out.' },
  ]);
});

test.each([
  ['the year 1953', '12', 'the year 1953 12'],
  ['said Marrow.', '4,5', 'said Marrow. 4,5'],
  ['its yield', 'a', 'its yield a'],
  ['about 12 km', '2', 'about 12 km2'],
  ['a rate of 10', '−5', 'a rate of 10^−5'],
  ['on the 21', 'st', 'on the 21st'],
])('%s with a raised %s', (text, mark, line) => {
  expect(linesOf([at(text, 50, 50), at(mark, 50 + 5 * text.length, 46, { size: 7 })])).toEqual([line]);
});

test('a large initial that is drawn last joins its word, or stays a word', () => {
  const withInitial = (initial, text) => [column(wrap(text, 50), 67, 50), at(initial, 50, 62, { size: 30 })];
  expect(linesOf(withInitial('T', ferry.slice(1)))).toEqual([ferry]);
  expect(linesOf(withInitial('A', `pier ${ferry.slice(10)}`))).toEqual([`A pier ${ferry.slice(10)}`]);
});

test.each([
  ['Devanagari conjuncts', 'िस्थित', 'स्थिति'],
  ['a reph on a vowel sign', ['श', 'म', 'र्ा'], 'शर्मा'],
  ['Devanagari that is in order already', 'स्थिति किताब', 'स्थिति किताब'],
  ['a Tamil vowel in two parts', 'ெகாடி', 'கொடி'],
  ['Thai whose ring is named a space', 'ท างาน', 'ทำงาน'],
])('%s read as typed', (_, drawn, typed) => expect(linesOf([at(drawn, 50, 50)])).toEqual([typed]));
