// Documents for the writers' tests: builders, one with every feature, and random ones.
import fc from 'fast-check';
import { bullet, documentOf } from '../../src/document/model.js';

const inlinesOf = (content) =>
  content.map((item) => (typeof item === 'string' ? { kind: 'text', text: item } : item));
const blocksOf = (blocks) =>
  [blocks].flat().map((item) => (typeof item === 'string' ? paragraph(item) : item));

export const lineBreak = { kind: 'lineBreak' };
export const link = (target, ...content) => ({ kind: 'link', target, content: inlinesOf(content) });
export const note = (...blocks) => ({ kind: 'note', blocks: blocksOf(blocks) });
export const picture = (description) => ({ kind: 'picture', description });
export const paragraph = (...content) => ({ kind: 'paragraph', content: inlinesOf(content) });
export const heading = (level, label, ...content) => ({
  ...paragraph(...content),
  kind: 'heading',
  level,
  label,
});
export const item = (level, label, ...content) => ({
  ...heading(level, label, ...content),
  kind: 'listItem',
});
export const table = (...rows) => ({
  kind: 'table',
  rows: rows.map((row) => row.map((cell) => ({ blocks: blocksOf(cell) }))),
});
export const page = (number, blocks, comments = []) => ({
  kind: 'page',
  number,
  blocks: blocksOf(blocks),
  comments: comments.map(blocksOf),
});
export const bodyOf = (...blocks) => documentOf({ body: blocksOf(blocks) });

export const report = documentOf({
  metadata: { title: 'Q1 <draft> & notes', author: 'Ada', created: '2026-03-01T09:30:00Z' },
  headers: [[paragraph('Acme Ltd')], [paragraph('Acme ', 'Ltd')]],
  body: [
    heading(1, '1', 'Results'),
    paragraph(
      'See ',
      link('https://example.com/q1', 'the site'),
      note('Audited figures.'),
      picture('A chart'),
    ),
    paragraph(),
    item(1, '3.', 'Third'),
    item(2, 'b)', 'Bee'),
    item(2, 'iv.', 'Roman'),
    item(3, bullet, 'Dot'),
    item(1, '4.', 'Fourth'),
    item(2, '4.1', 'Outline'),
    item(1, '9.', 'Ninth'),
    table(['Name', 'Sum'], ['Smith', '-5']),
    paragraph('a\tb   c', lineBreak, ' d'),
  ],
  comments: [[paragraph('Check this')]],
  footers: [[paragraph('Confidential')]],
});

export const twoPagesAndAnEmptyOne = bodyOf(page(1, 'One', ['Remark']), page(2, []), page(3, 'Three'));

/** Pieces that mean something in Markdown or XML, and some that the character rules change. */
const awkwardPieces = [
  ...'\\`*_{}[]()<>#+-.!|~&:="\'^ \t;',
  ...['  ', '    ', 'a', 'word', '1', '12.', '3)', '---', '===', '```', '~~~', '**', '__', ':-', ']]>'],
  ...[
    '&amp;',
    '&#35;',
    '<b>',
    '<!--',
    '[x]',
    '[^1]',
    '](',
    '<https://a.b>',
    'é',
    '語',
    '😀',
    '\ufb01',
    '\xa0',
    '\xad',
    '\x07',
  ],
];
export const awkwardText = fc
  .array(fc.constantFrom(...awkwardPieces), { maxLength: 6 })
  .map((all) => all.join(''));

const labels = fc.constantFrom(
  '',
  bullet,
  '1.',
  '2.',
  '3.',
  '1)',
  '2)',
  '10.',
  '0.',
  '01.',
  'a)',
  'B.',
  'iv.',
  '2.1',
  '*',
  '<1>',
);
const levels = fc.integer({ min: 1, max: 4 });
const links = fc
  .tuple(fc.constantFrom('https://a.b/(c)|d e', 'javascript:x'), awkwardText)
  .map((all) => link(...all));

function blocksWith(inlines) {
  const content = fc.array(inlines, { maxLength: 4 });
  const passage = fc.oneof(
    content.map((all) => paragraph(...all)),
    fc.tuple(levels, labels, content).map(([level, label, all]) => heading(level, label, ...all)),
    {
      weight: 3,
      arbitrary: fc.tuple(levels, labels, content).map(([level, label, all]) => item(level, label, ...all)),
    },
  );
  const rowsOf = (block) =>
    fc.array(fc.array(fc.array(block, { maxLength: 2 }), { minLength: 1, maxLength: 3 }), { maxLength: 2 });
  const orTable = (inner) =>
    fc.oneof(
      { weight: 6, arbitrary: passage },
      rowsOf(inner).map((rows) => table(...rows)),
    );
  return orTable(orTable(passage));
}

const plainInlines = fc.oneof({ weight: 4, arbitrary: awkwardText }, fc.constant(lineBreak), links);
const stories = fc.array(blocksWith(plainInlines), { maxLength: 2 });
const inlinesWithNotes = fc.oneof(
  { weight: 8, arbitrary: plainInlines },
  stories.map((blocks) => note(...blocks)),
);

export const randomDocuments = fc
  .record({
    body: fc.array(blocksWith(inlinesWithNotes), { maxLength: 8 }),
    headers: fc.array(stories, { maxLength: 2 }),
    comments: fc.array(stories, { maxLength: 1 }),
  })
  .map(documentOf);
