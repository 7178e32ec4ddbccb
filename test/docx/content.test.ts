import { describe, expect, test } from 'vitest';
import { read, testCases, textOf } from '../support/documents.js';
import {
  cell,
  docx,
  fieldCode,
  fieldMark,
  inList,
  level,
  list,
  paragraph,
  part,
  row,
  run,
  runOf,
  set,
  table,
  wordPart,
} from './builder.js';

function testTexts(examples) {
  for (const [name, body, text, ...parts] of examples) {
    test(name, async () => {
      const result = await read(await docx(body, ...parts));
      expect(result).toMatchObject({ text, warnings: [], engine: 'native' });
    });
  }
}

const style = (id, content, type = 'paragraph') =>
  `<w:style w:type="${type}" w:styleId="${id}">${content}</w:style>`;
const mark = (content) => `<w:rPr>${content}</w:rPr>`;
const vanish = '<w:vanish/>';

describe('cases', () => testCases((file) => /^docx\/|really-docx|really-word-2003/.test(file)));

describe('runs', () => {
  const font = (attributes) => `<w:rFonts ${attributes}/>`;
  testTexts([
    [
      'indentation around text is not text',
      paragraph(runOf('<w:t>\n  wind\n</w:t><w:t>mill</w:t>')),
      'windmill\n',
    ],
    ['text in a symbol font is what it shows', paragraph(run('a\uf062', font('w:ascii="Symbol"'))), 'αβ\n'],
    [
      'a symbol font above ASCII leaves ASCII alone',
      paragraph(run('abc', font('w:hAnsi="Symbol"'))),
      'abc\n',
    ],
    [
      'a theme font outranks an inherited symbol font',
      paragraph(run('a') + run('b', font('w:asciiTheme="minorHAnsi"')), set('pStyle', 'Greek')),
      'αb\n',
      wordPart('styles', style('Greek', mark(font('w:ascii="Symbol"')))),
    ],
    [
      'a drop cap joins its word',
      paragraph('O', '<w:framePr w:dropCap="drop"/>') + paragraph('nce more'),
      'Once more\n',
    ],
    [
      'a section break is no empty line',
      paragraph('a', '<w:sectPr/>') + paragraph('', '<w:sectPr/>') + paragraph('b'),
      'a\nb\n',
    ],
    ['an unknown wrapper hides nothing', `<future:box>${paragraph('inside')}</future:box>`, 'inside\n'],
    ['a run outside a paragraph is kept', run('stray') + table(row(cell('a'))), 'stray\na\n'],
    [
      'a table inside a run keeps its place',
      paragraph(run('before') + runOf(table(row(cell('a'), cell('b')))) + run('after')),
      'before\na\tb\nafter\n',
    ],
    [
      'a choice that needs an unknown namespace gives way to the fallback',
      paragraph(
        `<mc:AlternateContent><mc:Choice Requires="future">${run('new')}</mc:Choice>` +
          `<mc:Fallback>${run('old')}</mc:Fallback></mc:AlternateContent>`,
      ),
      'old\n',
    ],
  ]);

  test('a symbol of an unknown font is left out with a warning', async () => {
    const bytes = await docx(paragraph(run('a') + runOf('<w:sym w:font="Runes" w:char="F041"/>')));
    expect(await read(bytes)).toMatchObject({ text: 'a\n', warnings: [{ code: 'unmapped_characters' }] });
  });
});

describe('changes and hidden text', () => {
  const hidingStyles = wordPart(
    'styles',
    style('Secret', mark(vanish)) +
      style('Aside', set('basedOn', 'Secret')) +
      style('Off', mark(vanish), 'character'),
  );
  const numbers = wordPart('numbering', list(1, level(0, 'decimal', '%1.')));
  testTexts([
    [
      'a deleted mark joins two paragraphs',
      paragraph('Sun', mark('<w:del/>')) + paragraph('day'),
      'Sunday\n',
    ],
    [
      'a deleted item takes no number',
      paragraph(`<w:del>${run('gone')}</w:del>`, inList(1) + mark('<w:del/>')) + paragraph('kept', inList(1)),
      '1. kept\n',
      numbers,
    ],
    [
      'properties as they were before a change do not count',
      paragraph(
        run('a', `<w:rPrChange>${mark(vanish)}</w:rPrChange>`),
        `<w:pPrChange><w:pPr>${inList(1)}</w:pPr></w:pPrChange>`,
      ),
      'a\n',
      numbers,
    ],
    [
      'deleted rows and cells go',
      table(
        row('<w:trPr><w:del/></w:trPr>', cell('x')),
        row(cell('a'), cell('y', '<w:cellDel/>'), cell('b')),
      ),
      'a\tb\n',
    ],
    [
      'a paragraph hidden by an inherited style leaves no line',
      paragraph('a') + paragraph('x', set('pStyle', 'Aside')) + paragraph('b'),
      'a\nb\n',
      hidingStyles,
    ],
    [
      'two styles that both hide cancel out',
      paragraph(run('seen', set('rStyle', 'Off')), set('pStyle', 'Secret')),
      'seen\n',
      hidingStyles,
    ],
    [
      'a paragraph with a hidden mark runs on and keeps its number',
      paragraph('Terms. ', inList(1) + mark(vanish)) + paragraph('Rent is due.'),
      '1. Terms. Rent is due.\n',
      numbers,
    ],
    [
      'a row that is all hidden leaves no line',
      table(row(cell('a')), row(`<w:tc>${paragraph(run('x', vanish), mark(vanish))}</w:tc>`), row(cell('b'))),
      'a\nb\n',
    ],
    [
      'styles that are based on each other are read',
      paragraph('a', set('pStyle', 'A')),
      'a\n',
      wordPart('styles', style('A', set('basedOn', 'B')) + style('B', set('basedOn', 'A'))),
    ],
  ]);

  test('the hidden option shows hidden text, but not deleted text', async () => {
    const body = paragraph('x', set('pStyle', 'Aside')) + paragraph(`<w:del>${run('y')}</w:del>${run('z')}`);
    expect(await textOf(await docx(body, hidingStyles), { hidden: true })).toBe('x\nz\n');
  });
});

describe('lists and headings', () => {
  const custom =
    '<mc:AlternateContent><mc:Choice Requires="w14"><w:numFmt w:val="custom" w:format="001, 002, 003, ..."/>' +
    `</mc:Choice><mc:Fallback>${set('numFmt', 'decimal')}</mc:Fallback></mc:AlternateContent>`;
  testTexts([
    [
      'a list may take its levels from a list style',
      paragraph('a', inList(1)) + paragraph('b', inList(2)),
      'A) a\nB) b\n',
      wordPart(
        'numbering',
        list(1, set('numStyleLink', 'L')) + list(2, set('styleLink', 'L') + level(0, 'upperLetter', '%1)')),
      ),
    ],
    [
      'a level names the style that it numbers',
      paragraph('a', set('pStyle', 'Sub')),
      '  (i) a\n',
      wordPart('styles', style('Sub', `<w:pPr><w:numPr>${set('numId', 1)}</w:numPr></w:pPr>`)),
      wordPart(
        'numbering',
        list(1, level(0, 'decimal', '%1') + level(1, 'lowerRoman', '(%2)', set('pStyle', 'Sub'))),
      ),
    ],
    [
      'a custom format outranks its fallback',
      paragraph('a', inList(1)),
      '007 a\n',
      wordPart(
        'numbering',
        list(1, `<w:lvl w:ilvl="0">${set('start', 7)}${custom}${set('lvlText', '%1')}</w:lvl>`),
      ),
    ],
    ['a list that is not defined gives no label', paragraph('a', inList(9, 2)), 'a\n'],
  ]);

  test('a heading has its level from its outline level or its style name', async () => {
    const styles = wordPart('styles', style('Titre2', set('name', 'heading 2')));
    const properties = [
      set('pStyle', 'Titre2'),
      set('outlineLvl', 3),
      set('pStyle', 'Titre2') + set('outlineLvl', 9),
    ];
    const { document } = await read(
      await docx(properties.map((each) => paragraph('a', each)).join(''), styles),
    );
    expect(document.body.map((block) => block.level ?? block.kind)).toEqual([2, 4, 'paragraph']);
  });
});

describe('tables', () => {
  testTexts([
    [
      'text in a covered cell is not shown',
      table(row(cell('a', set('vMerge', 'restart')), cell('b')), row(cell('a', '<w:vMerge/>'), cell('c'))),
      'a\tb\n\tc\n',
    ],
    ['a merge that never began covers nothing', table(row(cell('a', '<w:vMerge/>'))), 'a\n'],
    [
      'a horizontal merge of the old kind covers cells',
      table(row(cell('a', set('hMerge', 'restart')), cell('a', '<w:hMerge/>'), cell('b'))),
      'a\t\tb\n',
    ],
    [
      'columns that a row skips are empty cells',
      table(row(`<w:trPr>${set('gridBefore', 2)}</w:trPr>`, cell('a'))),
      '\t\ta\n',
    ],
    [
      'rows and cells are found inside controls',
      table(
        `<w:sdt><w:sdtContent>${row(cell('a'), `<w:customXml>${cell('b')}</w:customXml>`)}</w:sdtContent></w:sdt>`,
      ),
      'a\tb\n',
    ],
    ['an absurd span is cut to size', table(row(cell('a', set('gridSpan', 2e9)))), `a${'\t'.repeat(63)}\n`],
  ]);
});

describe('fields and controls', () => {
  const [begin, separate, end] = ['begin', 'separate', 'end'].map((type) => fieldMark(type));
  const choices = `<w:ffData><w:ddList>${set('result', 1)}${set('listEntry', 'tea')}${set('listEntry', 'milk')}</w:ddList></w:ffData>`;
  const control = (properties, content) =>
    `<w:sdt><w:sdtPr>${properties}</w:sdtPr><w:sdtContent>${content}</w:sdtContent></w:sdt>`;
  testTexts([
    [
      'a drop-down field shows its choice',
      paragraph(fieldMark('begin', choices) + fieldCode('FORMDROPDOWN') + end),
      'milk\n',
    ],
    [
      'paragraph marks within a code leave no lines',
      paragraph(run('a ') + begin + fieldCode('IF 1 = 1 "b')) +
        paragraph(fieldCode('"') + separate + run('b') + end),
      'a b\n',
    ],
    [
      'a code written as ordinary text is not shown',
      paragraph(begin + run('PAGE') + separate + run('3') + end),
      '3\n',
    ],
    [
      'a field that never ends costs no text',
      paragraph(begin + fieldCode('PAGE') + run('a')) + paragraph('b'),
      'a\nb\n',
    ],
    [
      'a check box with a sign of its own is ☒',
      paragraph(control('<w14:checkbox><w14:checked w14:val="1"/></w14:checkbox>', run('✔')) + run(' done')),
      '☒ done\n',
    ],
    ['an empty check box control is ☐', paragraph(control('<w14:checkbox/>', '') + run(' open')), '☐ open\n'],
  ]);

  test('links keep their targets', async () => {
    const address = 'https://example.org/a%20b';
    const body = paragraph(
      `<w:hyperlink r:id="${address}" w:anchor="top">${run('o')}${run('ne')}</w:hyperlink>` +
        (begin + fieldCode('HYPERLINK \\l "end"') + separate + run('two') + end),
    );
    const { document } = await read(await docx(body, part('hyperlink', address)));
    expect(document.body[0].content).toEqual([
      { kind: 'link', target: `${address}#top`, content: [{ kind: 'text', text: 'one' }] },
      { kind: 'link', target: '#end', content: [{ kind: 'text', text: 'two' }] },
    ]);
  });
});

describe('equations', () => {
  const element =
    (name) =>
    (...content) =>
      `<m:${name}>${content.join('')}</m:${name}>`;
  const [e, sub, sup, f, equation] = ['e', 'sub', 'sup', 'f', 'oMath'].map(element);
  const x = (text) => `<m:r><m:t>${text}</m:t></m:r>`;
  const over = (above, below) => f(element('num')(above), element('den')(below));
  const object = (name, properties, ...content) =>
    element(name)(element(`${name}Pr`)(properties), ...content);
  testTexts(
    [
      [over(x('a+1'), x('2')) + x('c'), '(a+1)/2 c'],
      [x('2') + over(x('1'), x('3')), '2 1/3'],
      [object('sSubSup', '', e(x('x')), sub(x('i')), sup(x('n+1'))), 'x_i^(n+1)'],
      [object('rad', '<m:degHide/>', element('deg')(x('3')), e(x('2'))), '√2'],
      [object('nary', '<m:chr m:val="∑"/>', sub(x('i')), sup(), e(x('a'))), '∑_i a'],
      [object('d', '<m:begChr m:val="{"/><m:endChr m:val=""/>', e(x('a')), e(x('b'))), '{a|b'],
      [object('func', '', element('fName')(x('sin')), e(x('y'))), 'sin y'],
      [
        object('m', '', element('mr')(e(x('1')), e(x('2'))), element('mr')(e(x('3')), e(x('4')))),
        '1, 2; 3, 4',
      ],
      [object('acc', '', e(x('a'))), 'â'],
      [`<w:del>${x('a')}</w:del><w:ins>${x('b')}</w:ins>`, 'b'],
    ].map(([content, text]) => [`an equation reads ${text}`, paragraph(equation(content)), `${text}\n`]),
  );
  testTexts([
    [
      'equations set apart take a line each',
      paragraph(element('oMathPara')(equation(x('a')), equation(x('b')))),
      'a\nb\n',
    ],
  ]);
});
