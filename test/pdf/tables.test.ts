import { describe, expect, test } from 'vitest';
import { layOut } from '../../src/layout/index.js';
import {
  acrossThePage,
  at,
  column,
  ferry,
  grid,
  linesOfBlocks,
  market,
  printed,
  winter,
  wrap,
} from './pages.js';

const level = (y, left, right) => ({ left, right, top: y, bottom: y });
const upright = (x, top, bottom) => ({ left: x, right: x, top, bottom });
const fill = (left, top, right, bottom) => ({ left, top, right, bottom });
const rules = (xs, ys) => [
  ...ys.map((y) => level(y, xs[0], xs.at(-1))),
  ...xs.map((x) => upright(x, ys[0], ys.at(-1))),
];
const blocksWith = (items, shapes) => layOut([printed(items, { shapes })], { structure: true })[0];
const linesWith = (items, shapes) => linesOfBlocks(blocksWith(items, shapes));

const duties = [
  ['Post', 'Keeper', 'Place'],
  [
    ['Night', 'Porter'],
    ['Adeline', 'Brook'],
    ['North', 'Quay'],
  ],
  [['Harbour', 'Master'], [], ['Old', 'Pier']],
  [['Second', 'Mate'], ['Tobias', 'Quill'], 'Ferry'],
];
const dutyLines = duties.map((row) => row.map((cell) => [cell].flat().join(' ')).join('\t'));
const drawnAcross = (top) => acrossThePage(grid(duties, [54, 124, 194], top + 12, 30));
const xs = [50, 120, 190, 260];
const ys = [100, 130, 160, 190, 220];

describe('the lines of a cell are joined', () => {
  test.each([
    ['a grid', rules(xs, ys)],
    ['rules under the rows', ys.slice(1).map((y) => level(y, 50, 260))],
    ['stripes', [fill(50, 100, 260, 130), fill(50, 160, 260, 190)]],
    ['shaded cells', ys.slice(1).flatMap((y) => xs.slice(1).map((x) => fill(x - 70, y - 30, x, y)))],
  ])('in a table with %s', (_, shapes) => expect(linesWith(drawnAcross(100), shapes)).toEqual(dutyLines));

  test('in a tagged table, though the tags leave out an empty cell', () => {
    const items = duties.flatMap((cells, row) => {
      const filled = cells.map((cell, place) => [[cell].flat(), place]).filter(([lines]) => lines.length > 0);
      return filled.flatMap(([lines, place], index) =>
        column(lines, 54 + 70 * place, 112 + 30 * row, { tag: { cell: { table: 1, row, column: index } } }),
      );
    });
    expect(linesWith(acrossThePage(items), [])).toEqual(dutyLines);
  });

  test('in two tables of one width, with a caption between them', () => {
    const items = [drawnAcross(100), at('In winter', 50, 245), drawnAcross(260)];
    const shapes = [
      ...rules(xs, ys),
      ...rules(
        xs,
        ys.map((y) => y + 160),
      ),
    ];
    expect(linesWith(items, shapes)).toEqual([...dutyLines, 'In winter', ...dutyLines]);
  });
});

test('a cell that spans rows is whole, and stands in the first', () => {
  const items = [
    column(['Great and', 'Little Holm'], 54, 118),
    at('Summer', 124, 114),
    at('12', 194, 114),
    at('Winter', 124, 134),
    at('4', 194, 134),
  ];
  const shapes = [...rules(xs, [100, 140]), level(120, 120, 260)];
  expect(linesWith(items, shapes)).toEqual(['Great and Little Holm\tSummer\t12', '\tWinter\t4']);
});

test('a statement that rules only its columns has a row for each entry', () => {
  const items = [
    grid([['Date', 'Item', 'Sum']], [54, 124, 194], 112),
    grid(
      [
        ['01.03.', 'Rope and', '12.00'],
        [[], 'tar', []],
        ['02.03.', 'Paint', '7.50'],
        ['09.03.', 'Nails', '0.80'],
      ],
      [54, 124, 194],
      132,
      12,
    ),
  ];
  expect(linesWith(items, rules(xs, [100, 120, 400]))).toEqual([
    'Date\tItem\tSum',
    '01.03.\tRope and tar\t12.00',
    '02.03.\tPaint\t7.50',
    '09.03.\tNails\t0.80',
  ]);
});

test('a word that overflows its cell stays whole', () => {
  const items = grid(
    [
      ['Harbourmastership', [], 'Pier'],
      ['Mate', 'Quill', 'Ferry'],
    ],
    [54, 124, 194],
    112,
    30,
  );
  expect(linesWith(items, rules(xs, ys.slice(0, 3)))[0]).toBe('Harbourmastership\t\tPier');
});

describe('no table is made of', () => {
  const kindsOf = (items, shapes) => [...new Set(blocksWith(items, shapes).map(({ kind }) => kind))];

  test('boxes around paragraphs', () => {
    const items = [ferry, market, winter].map((text, index) => column(wrap(text, 60), 54, 114 + 50 * index));
    expect(kindsOf(items, rules([50, 400], [100, 150, 200, 250]))).toEqual(['paragraph']);
  });

  test('a frame around two columns of prose', () => {
    const lines = wrap(Array(3).fill(`${ferry} ${market} ${winter}`).join(' '), 45);
    const items = [at('Parish news', 54, 70), column(lines, 54, 100), column(lines, 310, 100)];
    expect(kindsOf(items, [...rules([50, 560], [50, 80, 740]), upright(300, 80, 740)])).toEqual([
      'paragraph',
    ]);
  });

  test('the bars of a chart', () => {
    const tops = [260, 140, 210, 115];
    const bars = tops.map((top, index) => fill(70 + 60 * index, top, 110 + 60 * index, 300));
    const labels = tops.map((top, index) => at(`${300 - top}`, 80 + 60 * index, top - 3));
    expect(kindsOf(labels, [...rules([50, 320], [100, 150, 200, 250, 300]), ...bars])).toEqual(['paragraph']);
  });
});

test('no text is lost or doubled, whatever shapes lie over it', () => {
  let seed = 7;
  const random = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const places = (count) => Array.from({ length: count }, () => 10 * random(40)).sort((a, b) => a - b);
  for (let round = 0; round < 200; round++) {
    const items = Array.from({ length: 40 }, (_, index) =>
      at(`W${index}`, 20 + 50 * (index % 8), 30 + 14 * (random(5) + 5 * (index >> 3))),
    );
    const shapes = [0, 1, 2].flatMap(() =>
      rules(places(2 + random(4)), places(2 + random(6))).filter(() => random(8) > 0),
    );
    const words = linesWith(items, shapes).join(' ').match(/W\d+/g);
    expect(words.sort()).toEqual(items.map(({ text }) => text).sort());
  }
});

describe('a rule cuts no word', () => {
  const other = at('Next', 50, 200);

  test('whose letters stand on a coarse grid', () => {
    const offsets = [0, 3.5, 7.7, 11.2, 14, 18.2, 21.7];
    const letters = Array.from('harbour', (letter, index) =>
      at(letter, 50 + offsets[index], 100, { size: 7 }),
    );
    expect(linesWith([letters, other], [upright(57.4, 90, 105)])).toEqual(['harbour', 'Next']);
  });

  test('that has a box for each letter', () => {
    const boxes = [1, 2, 3, 4].map((place) => upright(49.5 + 6 * place, 90, 105));
    expect(linesWith([at('BROOK', 50, 100, { spacing: 1 }), other], boxes)).toEqual(['BROOK', 'Next']);
  });
});

test('a shaded table is one, with its tall head and the title of its first rows', () => {
  const flushRight = (text, right, y, style) => at(text, right - 5 * text.length, y, style);
  const owners = [
    ['Adeline Brook', '270,676', '1.40%'],
    ['Tobias Quill', '56,667', '0.29%'],
    ['Noor Haddad', '-', '*'],
    ['Ilse Marrow', '12,500', '0.06%'],
    ['Edmund Varley', '1,199,738', '5.18%'],
  ];
  const bold = { bold: true };
  const items = [
    at('Owner', 54, 160, bold),
    column(['Number', 'Of Shares', 'Held Or', 'Due In', 'Sixty', 'Days', 'From Now'], 200, 88, bold),
    at('Share', 295, 160, bold),
    at('Since', 340, 160, bold),
    at('Directors', 54, 174, bold),
    owners.map(([name, shares, part], row) => [
      at(name, 54, 188 + 12 * row),
      flushRight(shares, 248, 188 + 12 * row),
      flushRight(part, 322, 188 + 12 * row),
      at('2019', 340, 188 + 12 * row),
    ]),
  ];
  const edges = [50, 190, 238, 280, 330, 380];
  const stripes = [0, 2, 4].flatMap((row) =>
    edges.slice(1).map((right, index) => fill(edges[index], 179 + 12 * row, right, 191 + 12 * row)),
  );
  const blocks = blocksWith(items, stripes);
  expect(blocks).toHaveLength(1);
  expect(linesOfBlocks(blocks)).toEqual([
    'Owner\tNumber Of Shares Held Or Due In Sixty Days From Now\tShare\tSince',
    'Directors\t\t\t',
    ...owners.map((row) => `${row.join('\t')}\t2019`),
  ]);
});

describe('a table at the top of a page', () => {
  const head = ['Pier', 'Time', 'Fare'];
  const first = [head, ['North', '7.15', '4.20'], ['South', '8.15', '3.10']];
  const more = [
    ['East', '9.15', '2.50'],
    ['West', '9.45', '6.00'],
  ];
  const secondPageOf = (items) =>
    layOut([printed(grid(first, [72, 200, 300], 600)), printed(items)], { structure: true })[1].at(-1);

  test('goes on with the last of the page before', () => {
    const table = secondPageOf(grid(more, [72, 200, 300], 200));
    expect([table.continues, table.repeatsHead]).toEqual([true, undefined]);
  });

  test('may repeat its head', () => {
    const table = secondPageOf(grid([head, ...more], [72, 200, 300], 200));
    expect([table.continues, table.repeatsHead]).toEqual([true, true]);
  });

  test.each([
    ['its columns are others', grid(more, [72, 300, 500], 200)],
    ['a caption comes first', [at('In winter', 72, 170), grid(more, [72, 200, 300], 200)]],
  ])('is a new one if %s', (_, items) => {
    const table = secondPageOf(items);
    expect([table.kind, table.continues]).toEqual(['table', undefined]);
  });
});
