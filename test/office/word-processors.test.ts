// What DOCX, DOC, RTF and ODT must all give alike.
import { describe, expect, test } from 'vitest';
import { sprm, styleSheet, wordFile } from '../doc/word-files.js';
import { docx, paragraph, part, run, set, wordPart } from '../docx/builder.js';
import { flatOdt, p, span, style } from '../odt/build.js';
import { rtf } from '../rtf/support.js';
import { bytesOf, u16, utf16 } from '../support/compound-files.js';
import { read, textOf } from '../support/documents.js';

/** Each takes the runs of a paragraph, of which those that begin with `^` are raised. */
const withRuns = {
  DOCX: (runs) =>
    docx(
      paragraph(
        runs.map(({ text, isRaised }) => run(text, isRaised ? set('vertAlign', 'superscript') : '')).join(''),
      ),
    ),
  DOC: (runs) =>
    wordFile({
      main: [...runs.map(({ text, isRaised }) => ({ text, chpx: isRaised ? sprm(0x2a48, 1) : [] })), '\r'],
    }),
  RTF: (runs) =>
    rtf(
      runs
        .map(({ text, isRaised }) => `{${isRaised ? '\\super ' : ''}${text.replace('−', '\\u8722?')}}`)
        .join(''),
    ),
  ODT: (runs) =>
    flatOdt(p(runs.map(({ text, isRaised }) => (isRaised ? span(text, 'Up') : text)).join('')), {
      styles: style('Up', 'text', '', '<style:text-properties style:text-position="super 58%"/>'),
    }),
};

describe.each(Object.entries(withRuns))('raised text in %s', (_, make) => {
  test.each([
    ['Freeman|^1|, Kohles|^2,3', 'Freeman 1, Kohles 2,3'],
    ['Free|man|^a| and', 'Freeman a and'],
    ['^1|Department of Health', '1 Department of Health'],
    ['$4,200|^3', '$4,200 3'],
    ['3 x 10|^−|^5| g', '3 x 10^−5 g'],
    ['10|^6| or 2|^n', '10^6 or 2^n'],
    ['1|^s|^t|, 2|^e| and M|^me| Roth', '1st, 2e and Mme Roth'],
    ['40 m|^2| and 9 km|^2', '40 m2 and 9 km2'],
    ['Ca|^2+| and |^14|C', 'Ca2+ and 14C'],
  ])('%s gives %s', async (written, expected) => {
    const runs = written
      .split('|')
      .map((text) => ({ text: text.replace('^', ''), isRaised: text[0] === '^' }));
    expect(await textOf(await make(runs))).toBe(`${expected}\n`);
  });
});

test.each([
  [
    'DOCX',
    docx(
      paragraph('Lease', set('pStyle', 'Titel')) + paragraph('Terms'),
      wordPart('styles', `<w:style w:styleId="Titel">${set('name', 'Title')}</w:style>`),
    ),
  ],
  [
    'DOC',
    wordFile({
      main: [{ text: 'Lease\r', istd: 1 }, 'Terms\r'],
      parts: {
        Stshf: styleSheet([
          { sti: 0, papx: [] },
          { sti: 62, papx: [] },
        ]),
      },
    }),
  ],
  ['RTF', rtf(String.raw`{\stylesheet{\s15 Title;}}\s15 Lease\par\pard Terms`)],
  [
    'ODT',
    flatOdt(p('Lease', 'P1') + p('Terms'), {
      front: `<office:styles>${style('Title', 'paragraph', '')}</office:styles>`,
      styles: style('P1', 'paragraph', 'style:parent-style-name="Title"'),
    }),
  ],
])('the Title style of %s is a heading', async (_, bytes) => {
  expect(await textOf(await bytes, { to: 'markdown' })).toBe('# Lease\n\nTerms\n');
});

test.each([
  ['DOCX', (text) => docx(paragraph(text, set('pStyle', 'Heading2')))],
  ['RTF', (text) => rtf(String.raw`{\stylesheet{\s2\outlinelevel1 Kop 2;}}\s2 ${text}`)],
  ['ODT', (text) => flatOdt(p(text, 'Heading_20_2'), { styles: style('Heading_20_2', 'paragraph', '') })],
])("a whole paragraph of %s in a heading's style is no heading", async (_, make) => {
  const clause = 'The tenant keeps the barn dry. '.repeat(10).trim();
  expect(await textOf(await make('Rent'), { to: 'markdown' })).toBe('## Rent\n');
  expect(await textOf(await make(clause), { to: 'markdown' })).toBe(`${clause}\n`);
});

const counted = (name) => [u16(name.length), utf16(name)];
const pascal = (name) => [name.length, Buffer.from(name, 'latin1')];

test.each([
  [
    'DOCX',
    docx(
      paragraph(
        run('Terms', '<w:rPrChange w:author="Tom Ashby"/>') + '<w:r><w:commentReference w:id="1"/></w:r>',
      ),
      wordPart('comments', `<w:comment w:id="1" w:author="Zoë Marl">${paragraph('Fine')}</w:comment>`),
    ),
  ],
  [
    'DOC',
    wordFile({
      main: 'Terms\r',
      parts: {
        GrpXstAtnOwners: bytesOf(counted('Zoë Marl')),
        SttbfRMark: bytesOf(u16(0xffff, 2, 0), counted('Unknown'), counted('Tom Ashby')),
      },
    }),
  ],
  [
    'Word 6',
    wordFile({
      word6: true,
      main: 'Terms\r',
      parts: {
        GrpXstAtnOwners: bytesOf(pascal('Zoë Marl')),
        SttbfRMark: bytesOf(u16(0), pascal('Unknown'), u16(0), pascal('Tom Ashby'), u16(1)),
      },
    }),
  ],
  [
    'RTF',
    rtf(String.raw`{\*\revtbl {Unknown;}{Tom Ashby;}}Terms{\*\atnauthor Zo\'eb Marl}{\*\annotation Fine}`),
  ],
  [
    'ODT',
    flatOdt(
      `<text:tracked-changes><text:changed-region><text:insertion><office:change-info><dc:creator>Tom Ashby</dc:creator></office:change-info></text:insertion></text:changed-region></text:tracked-changes>` +
        p(`Terms<office:annotation><dc:creator>Zoë Marl</dc:creator>${p('Fine')}</office:annotation>`),
    ),
  ],
])('%s names the authors of comments and changes, and not in its text', async (_, bytes) => {
  const { document, text } = await read(await bytes);
  expect(document.mentions.map(({ label, value }) => `${label}: ${value}`).sort()).toEqual([
    'change author: Tom Ashby',
    'comment author: Zoë Marl',
  ]);
  expect(text).not.toMatch(/Marl|Ashby/);
});

test.each([
  ['DOCX', docx(paragraph('Terms'), part('hyperlink', 'mailto:zoe@example.org'))],
  ['DOC', wordFile({ main: '\x13HYPERLINK "mailto:zoe@example.org"\x14\x01\x15\r' })],
  [
    'RTF',
    rtf(
      String.raw`{\shp{\*\shpinst{\sp{\sn pihlShape}{\sv {\*\hl{\hlfr x}{\hlsrc mailto:zoe@example.org}}}}}}`,
    ),
  ],
  ['ODT', flatOdt(p('<draw:a xlink:href="mailto:zoe@example.org"><draw:frame/></draw:a>'))],
])('%s names the mail address behind a picture or a shape', async (_, bytes) => {
  expect((await read(await bytes)).document.mentions).toEqual([
    { label: 'mailto', value: 'mailto:zoe@example.org' },
  ]);
});
