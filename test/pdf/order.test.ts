import { describe, expect, test } from 'vitest';
import { acrossThePage, at, blocksOf, column, ferry, grid, linesOf, market, winter, wrap } from './pages.js';

describe('columns', () => {
  const title = at('A title that runs across both of the columns', 50, 40, { size: 16 });
  const left = column(wrap(ferry, 32), 50, 70);
  const right = column(wrap(market, 32), 230, 70);
  const footer = at('Page 3', 50, 700);
  const all = [title, ...left, ...right, footer];

  test.each([
    ['in order', all],
    ['line by line across the page', acrossThePage(all)],
    ['from the bottom up', acrossThePage(all).reverse()],
    ['with the right column first', [title, right, left, footer]],
    ['with the footer first and the title last', [footer, left, right, title]],
    [
      'across the page with lines that are not level',
      acrossThePage([title, ...left, ...right.map((item) => ({ ...item, y: item.y + 6 })), footer]),
    ],
  ])('a page drawn %s is read column by column', (_, items) => {
    expect(linesOf(items)).toEqual([title.text, ferry, market, 'Page 3']);
  });

  test('a gap that both columns share does not cut them', () => {
    const items = [left, column(wrap(winter, 32), 50, 200), right, column(wrap(ferry, 32), 230, 200)];
    expect(linesOf(items)).toEqual([ferry, winter, market, ferry]);
  });

  test('a paragraph goes on in the next column, past a footnote', () => {
    const lines = wrap(`${ferry} ${market}`, 32);
    const items = [
      column(lines.slice(0, 4), 50, 70),
      at('* Not on Sundays.', 50, 130, { size: 8 }),
      column(lines.slice(4), 230, 70),
    ];
    expect(linesOf(items)).toEqual([`${ferry} ${market}`, '* Not on Sundays.']);
  });

  test('two addresses side by side keep their lines', () => {
    const [to, from] = [
      ['Ms Ilse Marrow', '14 Tanner Row', 'Eastwick Vale'],
      ['The Ferry Office', 'North Quay', 'Wexcombe'],
    ];
    expect(linesOf([column(to, 50, 50), column(from, 400, 50)])).toEqual([...to, ...from]);
  });
});

describe('tables', () => {
  const rows = [
    ['Item', 'Colour', 'Count'],
    ['Garden twine', 'Natural', '120'],
    ['Plant labels', 'White', '75'],
    ['Watering can', 'Green', '8'],
  ];
  const cells = grid(rows, [50, 150, 250], 100);
  const tabbed = (table) => table.map((row) => row.map((cell) => [cell].flat().join(' ')).join('\t'));

  test.each([
    ['row by row', cells],
    ['column by column', cells.toSorted((a, b) => a.x - b.x)],
    ['backwards', cells.toReversed()],
  ])('a table drawn %s gives a row a line', (_, items) => {
    expect(linesOf(items)).toEqual(tabbed(rows));
    expect(blocksOf(items)).toMatchObject([{ kind: 'table' }]);
  });

  test('paragraphs that touch a table stay out of it', () => {
    const items = [column(wrap(ferry, 60), 50, 60), cells, column(wrap(market, 60), 50, 164)];
    expect(linesOf(items)).toEqual([ferry, ...tabbed(rows), market]);
  });

  test('empty cells keep the others in their columns', () => {
    const sparse = [rows[0], ['Twine', '', '120'], ['', 'White', '75'], ['Can', 'Green', '']];
    expect(linesOf(grid(sparse, [50, 150, 250], 100))).toEqual(tabbed(sparse));
  });

  test('the lines of a cell are joined', () => {
    const wrapped = [
      [['Margaret', 'Whitby'], wrap(ferry, 60), '12'],
      ['Li Wei', ['Joined in', 'May'], '5'],
    ];
    expect(linesOf(grid(wrapped, [50, 150, 500], 100, 40))).toEqual(tabbed(wrapped));
  });

  test('cells that are centred on their row stay in it', () => {
    const items = [0, 40].flatMap((top) => [
      column(['North', 'Quay', 'Office'], 50, 100 + top),
      at('Open', 150, 112 + top),
    ]);
    expect(linesOf(items)).toEqual(['North Quay Office\tOpen', 'North Quay Office\tOpen']);
  });

  test('wrapped cells drawn line by line are joined', () => {
    const wrapped = [
      ['A1', ['a reel of', 'strong twine'], ['kept in the', 'shed'], '3'],
      ['B2', 'a can', 'lost', '1'],
    ];
    expect(linesOf(acrossThePage(grid(wrapped, [50, 100, 200, 300], 100, 28)))).toEqual(tabbed(wrapped));
  });

  test('a first column that counts the rows is not taken for line numbers', () => {
    const ranked = Array.from({ length: 10 }, (_, index) => [`${index + 1}`, 'Runner']);
    expect(linesOf(grid(ranked, [50, 100], 100))).toEqual(tabbed(ranked));
  });
});

describe('forms', () => {
  const labels = [at('Name:', 50, 100), at('Town:', 50, 130), at('Send me news', 70, 160)];
  const box = (value, left, baseline, width = 150) => ({
    value,
    left,
    right: left + width,
    top: baseline - 10,
    bottom: baseline + 4,
  });

  test('values stand beside their labels, whatever the order of the fields', () => {
    const fields = [box(true, 50, 160, 12), box('Wexcombe', 120, 130), box('Noor Haddad', 120, 100)];
    expect(linesOf(labels, fields)).toEqual(['Name:\tNoor Haddad', 'Town:\tWexcombe', '☒\tSend me news']);
  });

  test('values that were printed after the blank form stand beside their labels', () => {
    const items = [labels, at('Noor Haddad', 120, 100), at('Wexcombe', 120, 130)];
    expect(linesOf(items)).toEqual(['Name:\tNoor Haddad', 'Town:\tWexcombe', 'Send me news']);
  });

  test('a value that is also printed on the page appears once', () => {
    expect(linesOf([labels[0], at('Noor Haddad', 122, 100)], [box('Noor Haddad', 120, 100)])).toEqual([
      'Name:\tNoor Haddad',
    ]);
  });
});
