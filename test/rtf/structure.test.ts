import { describe, expect, test } from 'vitest';
import { read, testReported, textOf } from '../support/documents.js';
import { raw, rtf, testTexts } from './support.js';

const r = String.raw;

const level = (format, text, more = '') =>
  r`{\listlevel\levelnfc${format}${more}{\leveltext${text};}{\levelnumbers;}}`;
const lists = r`{\*\listtable{\list${level(0, r`\'02\'00.`)}${level(4, r`\'04\'00.\'01)`)}\listid7}
{\list${level(23, r`\'01\u-3913 ?`)}\listid8}}
{\*\listoverridetable{\listoverride\listid7\ls1}{\listoverride\listid8\ls2}
{\listoverride\listid7{\lfolevel\listoverridestartat\levelstartat5}\ls3}}`;

describe('lists', () => {
  testTexts([
    [
      'labels that are not stored are counted',
      r`${lists}\ls1 a\par\ilvl1 b\par c\par\pard\ls2 d\par\pard\ls1 e\par\pard\ls3 f\par g\par`,
      '1. a\n  1.a) b\n  1.b) c\n• d\n2. e\n5. f\n6. g\n',
    ],
    ['a stored label is believed', r`${lists}{\listtext 9.\tab}\ls1 a\par`, '9. a\n'],
    [
      'labels are counted anew after a deleted item',
      r`${lists}\ls1{\listtext 1.\tab}{\deleted a\par}{\listtext 2.\tab}b\par`,
      '1. b\n',
    ],
    [
      "a paragraph without a label goes on with TextEdit's item",
      r`\cocoartf1${lists}\ls1{\listtext\tab 1.\tab}a\par b\par{\listtext\tab 2.\tab}c\par`,
      '1. a\nb\n2. c\n',
    ],
    [
      '\\pn counts a run of paragraphs, and begins again after it',
      r`{\*\pn\pnlvlbody\pnstart3\pnucrm{\pntxtb (}{\pntxta )}}a\par b\par\pard c\par{\*\pn\pnlvlbody\pnstart3\pnucrm{\pntxtb (}{\pntxta )}}d\par`,
      '(III) a\n(IV) b\nc\n(III) d\n',
    ],
    [
      'the outline of \\pn goes on across other paragraphs',
      r`{\*\pn\pnlvl1\pndec}a\par\pard b\par{\*\pn\pnlvl2\pndec\pnprev1}c\par\pard{\*\pn\pnlvl1\pndec}d\par`,
      '1 a\nb\n  1.1 c\n2 d\n',
    ],
    ['a numbered heading has no indent', r`${lists}\outlinelevel1\ls1\ilvl1 a\par`, '1.a) a\n'],
  ]);
});

describe('tables', () => {
  testTexts([
    [
      'a nested table is joined by spaces, without its copy for old readers',
      r`\intbl a\par\itap2 b\nestcell c\nestcell{\*\nesttableprops\trowd\clmrg\cellx1\clmrg\cellx2\nestrow}{\nonesttables x\par}\itap1 d\cell e\cell\row`,
      'a b c d\te\n',
    ],
    [
      'a merged cell has its text once',
      r`\trowd\clvmgf\cellx1\cellx2\intbl a\cell b\cell\row\trowd\clvmrg\cellx1\cellx2 a\cell c\cell\row`,
      'a\tb\n\tc\n',
    ],
    ['a merge that never began hides nothing', r`\trowd\clvmrg\cellx1\intbl a\cell\row`, 'a\n'],
    [
      'a row may be defined after its cells',
      r`\intbl a\cell a\cell{\trowd\clmgf\cellx1\clmrg\cellx2\row}`,
      'a\t\n',
    ],
    ['a deleted row leaves no line', r`\intbl a\cell\row{\deleted b\cell\row}c\cell\row`, 'a\nc\n'],
    ['only empty cells beyond the defined ones go', r`\trowd\cellx1\intbl a\cell b\cell\cell\row`, 'a\tb\n'],
    ['an empty row stays', r`\intbl a\cell b\cell\row\cell\cell\row c\cell\row`, 'a\tb\n\t\nc\n'],
    ['cells need no \\intbl, and rows no \\row', r`a\cell b\cell\pard c\par`, 'a\tb\nc\n'],
    ['paragraphs after a table need no \\pard', r`\intbl a\cell\row b\par c\par`, 'a\nb\nc\n'],
  ]);
});

describe('fields', () => {
  const form = (code, data) => r`{\field{\*\fldinst ${code}{\*\formfield{${data}}}}{\fldrslt }}`;
  testTexts([
    [
      'a field within a code is code',
      r`{\field{\*\fldinst IF {\field{\*\fldinst A}{\fldrslt 1}} = 1}{\fldrslt yes}}`,
      'yes\n',
    ],
    ['a check box shows its state', form('FORMCHECKBOX', r`\fftype1\ffres1\ffdefres0`), '☒\n'],
    ['an untouched check box shows its default', form('FORMCHECKBOX', r`\fftype1\ffres25\ffdefres0`), '☐\n'],
    ['a drop-down shows its choice', form('FORMDROPDOWN', r`\fftype2\ffres1{\*\ffl a}{\*\ffl b}`), 'b\n'],
    ['a SYMBOL field shows its character', r`{\field{\*\fldinst SYMBOL 97 \\f "Symbol"}{\fldrslt}}`, 'α\n'],
    [
      'a ruby gives its base',
      r`{\field{\*\fldinst EQ \\* jc2 \\o\\ad(\\s\\up 9(top),base)}{\fldrslt}}`,
      'base\n',
    ],
  ]);

  test('a link keeps its target in each of its paragraphs', async () => {
    const { document } = await read(
      rtf(r`{\field{\*\fldinst{\v HYPERLINK "http://a.test"}}{\fldrslt a\par b}}`),
    );
    const link = (text) => [{ kind: 'link', target: 'http://a.test', content: [{ kind: 'text', text }] }];
    expect(document.body.map((block) => block.content)).toEqual([link('a'), link('b')]);
  });
});

describe('stories', () => {
  const shape = (content) => r`{\shp{\*\shpinst${content}}{\shprslt copy\par}}`;
  testTexts([
    [
      'the typed mark of a note gives way to its number',
      r`a{\super *}{\footnote{\super *} b}`,
      'a[1]\n[1] b\n',
    ],
    ['a note may be starred', r`a{\super\chftn{\*\footnote\chftn\pard b}}`, 'a[1]\n[1] b\n'],
    ['a deleted note goes', r`a{\deleted\chftn{\footnote b}}`, 'a\n'],
    ['a comment stays although its mark is hidden', r`a{\v\chatn{\*\annotation b}}`, 'a\n[comment] b\n'],
    [
      'a note in a cell is not part of the table',
      r`\intbl a{\footnote b\par c}\cell d\cell\row`,
      'a[1]\td\n[1] b c\n',
    ],
    ['each different header comes once', r`{\headerl a}{\headerr a}{\headerf b}c`, 'a\nb\nc\n'],
    [
      'grouped shapes give their text',
      r`a{\shpgrp{\*\shpinst${shape(r`{\shptxt b}`)}${shape(r`{\shptxt c}`)}}}d`,
      'ad\nb\nc\n',
    ],
    ['WordArt gives its text', r`a${shape(r`{\sp{\sn gtextUNICODE}{\sv b}}`)}`, 'a\nb\n'],
    ['a text box of Word 6 is read', r`a{\*\do\dptxbx{\dptxbxtext b\par}}`, 'a\nb\n'],
    [
      'an equation is linear, without its picture',
      r`a {\mmath{\*\moMath{\msSup{\me{\mr\mscr0\msty2 x}}{\msup{\mr 2}}}{\mr +}{\md{\mdPr{\mbegChr [}{\mendChr ]}}{\me{\mf{\mfPr{\mctrlPr\f0 }}{\mnum{\f0\i\mr a}}{\mden{\mr{\i b}}}}}}}{\mmathPict{\pict 00}}}`,
      'a x^2+[a/b]\n',
    ],
  ]);
});

describe('paragraphs', () => {
  testTexts([
    ['a deleted mark joins two paragraphs', r`a{\deleted\par} b\par`, 'a b\n'],
    ['a hidden paragraph leaves no line', r`a\par{\v b\par}c\par`, 'a\nc\n'],
    [
      "LibreOffice's deleted paragraph leaves no line",
      r`{\*\generator LibreOffice}a\par{\deleted b}\par c`,
      'a\nc\n',
    ],
    ['moved text appears only at its new place', r`{\mvf a}b{\mvt a}`, 'ba\n'],
    ['a drop cap stays with its word', r`\dropcapli3\dropcapt1 O\par\pard nce\par`, 'Once\n'],
    ['a section break ends a paragraph and adds none', r`a\sect b\par\sect c`, 'a\nb\nc\n'],
  ]);

  test('the hidden option shows hidden text, but not deleted text', async () => {
    expect(await textOf(rtf(r`a\v b\v0 c{\deleted d}`), { hidden: true })).toBe('abc\n');
  });

  test('headings get their level from the outline level or the name of their style', async () => {
    const content = r`{\stylesheet{Normal;}{\s4\b Heading 2;}}\s4 a\par\pard\outlinelevel0 b\par\pard\outlinelevel9 c\par`;
    const { document } = await read(rtf(content));
    expect(document.body.map((block) => block.level)).toEqual([2, 1, undefined]);
  });

  test('a picture carries its description', async () => {
    const content = r`{\*\shppict{\pict{\*\picprop{\sp{\sn wzDescription}{\sv A map}}}\pngblip 8950}}{\nonshppict{\pict 00}}`;
    const { document } = await read(rtf(content));
    expect(document.body[0].content).toContainEqual({ kind: 'picture', description: 'A map' });
  });
});

test('the information group gives the metadata', async () => {
  const info = r`{\info{\upr{\title ?}{\*\ud{\title\u1076?}}}{\author Zo\'eb}{\creatim\yr2020\mo3\dy1\hr9\min30}{\revtim\yr0\mo0\dy0}{\operator Ann}{\version7}{\nofpages3}}{\*\generator Riched20 10.0;}`;
  const { document } = await read(rtf(info));
  expect(document.metadata).toEqual({
    title: 'д',
    author: 'Zoë',
    created: '2020-03-01T09:30:00Z',
    lastAuthor: 'Ann',
    revision: '7',
    statedPageCount: 3,
    generator: 'Riched20 10.0',
  });
});

describe('damage', () => {
  test('a file that is cut short gives its text so far, and a warning', async () => {
    const { text, warnings } = await read(raw(r`{\rtf1 a\par b{\footnote c`));
    expect(text).toBe('a\nb[1]\n[1] c\n');
    expect(warnings).toMatchObject([{ code: 'partial' }]);
  });

  test('a file that ends in its header is corrupt', async () => {
    await expect(read(raw(r`{\rtf1{\fonttbl{\f0 Ari`))).rejects.toMatchObject({ code: 'corrupt' });
  });

  test.each([
    ['groups', '{'.repeat(300_000)],
    ['notes', r`{\footnote `.repeat(1000)],
    ['groups in a table of the header', r`{\stylesheet${'{'.repeat(100_000)}`],
    ['tables', r`\itap2000000000 a\par`],
  ])('%s nested beyond the limit are refused', async (_, content) => {
    await expect(read(rtf(content))).rejects.toMatchObject({ code: 'too_large' });
  });

  testTexts([
    ['a brace too many loses no text', r`a\par}b\par`, 'a\nb\n'],
    ['what follows the document is not text', raw('{\\rtf1 a}\r\n-- sent from home\0'), 'a\n'],
  ]);
});

testTexts([
  ['text after the code of a field that is left open is shown', r`{\field{\*\fldinst}\loch a}b`, 'ab\n'],
  ['an index entry is in the text unless it is hidden', r`{\xe a}{\xe{\v b}}{\v{\tc c}}{\tc d\tcl1}`, 'ad\n'],
  [
    'the HTML that Outlook keeps in a mail is not read as text',
    r`\fromhtml1{\*\htmltag64 <p>}Fish{\*\htmltag84 &amp;}\htmlrtf &\htmlrtf0 chips{\*\htmltag116 <br>}\htmlrtf\line\htmlrtf0 Peas`,
    'Fish&chips\nPeas\n',
  ],
]);

testReported(['rtf/cells-in-row-properties.rtf', 'rtf/deep-groups.rtf']);

test('two documents in one file are whole, unless the second is cut', async () => {
  const both = Buffer.from('{\\rtf1 One\\par}\n{\\rtf1 {Two}\\par}\n');
  expect(await read(both)).toMatchObject({ text: 'One\nTwo\n', warnings: [] });
  expect(await read(both.subarray(0, -6))).toMatchObject({ warnings: [{ code: 'partial' }] });
});
