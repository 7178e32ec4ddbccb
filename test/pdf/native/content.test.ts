import { describe, expect, test } from 'vitest';
import { openPdfjs } from '../../../src/extractors/pdf/pdfjs/index.js';
import { line, pdfOf, stream } from '../../support/pdf.js';
import { readPage, readPages } from './reading.js';

const form = (content, entries = '') => stream(content, `/Subtype /Form /BBox [0 0 612 792] ${entries}`);
const withObject = (object) => ({ resources: '/XObject << /X 3 0 R >>', objects: { 3: object } });
const image = stream('\0', '/Subtype /Image /Width 1 /Height 1 /BitsPerComponent 8 /ColorSpace /DeviceGray');

describe('placing text', () => {
  test('a glyph has its place from the top left, its width and its size', async () => {
    const { glyphs } = await readPage(line('Hi', 100, 700, 10));
    expect(glyphs).toEqual([
      { text: 'H', x: 100, y: 92, advance: 7.22, size: 10, direction: [1, 0], bold: false },
      { text: 'i', x: 107.22, y: 92, advance: 2.22, size: 10, direction: [1, 0], bold: false },
    ]);
  });

  const text = (operators) => `BT /F1 10 Tf 100 500 Td ${operators} ET`;
  const pageWith = (entries) => ({ content: text('(ab) Tj'), entries });
  test.each([
    ['TJ', text('[200 (a) -500 100 (b) <63> 50] TJ (d) Tj')],
    ['spacing and scale', text('2 Tc 5 Tw 50 Tz (a b) Tj [(c) 300 (d)] TJ')],
    ['leading and rise', text('14 TL (a) Tj T* (b) Tj (c) \' 3 1 (d e) " 5 -20 TD 4 Ts (f) Tj T* (g) Tj')],
    ['a skewed and turned matrix', text('0 2 -2 1 300 300 Tm (ab) Tj 5 5 Td (c) Tj')],
    ['a negative size', text('/F1 -10 Tf (ab) Tj')],
    ['saved states', `q 2 0 0 2 9 -400 cm 3 Tc q 1 0 0 1 5 5 cm Q ${text('(ab) Tj')} Q ${text('(cd) Tj')}`],
    ['paths between text', `0 0 m 9 9 l S 1 0 0 1 7 7 cm [3 1] 0 d 0 0 5 5 re f ${text('1 0 0 rg (a) Tj')}`],
    ['surplus operands', text('1 2 3 4 5 6 7 8 9 Td (a) Tj')],
    ['a crop box', pageWith('/CropBox [50 60 400 900]')],
    ...[90, 180, -90].map((angle) => [
      `a rotation by ${angle}`,
      pageWith(`/Rotate ${angle} /CropBox [5 9 400 700]`),
    ]),
    ['a form with a matrix', '1 0 0 1 10 0 cm /X Do /X Do'],
  ])('with %s, glyphs stand where pdf.js puts them', async (_, page) => {
    const bytes = pdfOf(
      [page],
      withObject(form(`2 0 0 1 0 0 cm ${text('(ab) Tj')}`, '/Matrix [1 0 0 1 0 30]')),
    );
    const [native] = await readPages(bytes);
    const [{ glyphs, width, height }] = await readPages(bytes, { open: openPdfjs });
    expect(glyphs).not.toEqual([]);
    expect(native).toMatchObject({ glyphs, width, height });
  });

  test('operators need no spaces around them, and comments are skipped', async () => {
    expect((await readPage('BT/F1 9 Tf(a)Tj%(no)Tj\n[(b)%]\n(c)]TJ<64>Tj ET')).text).toBe('abcd');
  });

  test('an operator may be in the stream after its operands', async () => {
    const objects = { 3: stream('BT /F1 9 Tf (a)'), 4: stream('Tj ET') };
    expect((await readPage({ entries: '/Contents [3 0 R 4 0 R]' }, { objects })).text).toBe('a');
  });

  test('a graphics state dictionary can set the font', async () => {
    const resources = '/ExtGState << /G << /Font [<< /Subtype /Type1 /BaseFont /Courier-Bold >> 20] >> >>';
    const { glyphs } = await readPage('/G gs BT (a) Tj ET', { resources });
    expect(glyphs).toMatchObject([{ text: 'a', size: 20, advance: 12, bold: true }]);
  });

  test("a form's own resources go before the page's, and it cannot restore the page's state", async () => {
    const font = '<< /Subtype /Type1 /BaseFont /Symbol >>';
    const options = withObject(form(`Q Q ${line('a', 0)}`, `/Resources << /Font << /F1 ${font} >> >>`));
    const { glyphs } = await readPage(`q 1 0 0 1 50 0 cm /X Do ${line('a', 0)} Q`, options);
    expect(glyphs).toMatchObject([
      { text: 'α', x: 50 },
      { text: 'a', x: 50 },
    ]);
  });

  test('an unknown operator is declined, except in a compatibility section', async () => {
    await expect(readPage('BT ETQ')).rejects.toMatchObject({ name: 'Declined' });
    expect((await readPage(`BX future EX ${line('a')}`)).text).toBe('a');
  });

  test('a font that the page does not list is declined', async () => {
    await expect(readPage(line('a', 0, 0, 9, 'F9'))).rejects.toMatchObject({ name: 'Declined' });
  });
});

describe('ActualText', () => {
  const span = (actual, content) => `/Span << /MCID 1 /ActualText ${actual} >> BDC ${content} EMC `;

  test('it takes the place and width of the glyphs in its span', async () => {
    const { glyphs } = await readPage(
      span('(et)', `/P BMC ${line('&', 100)} EMC ${line('&', 110)}`) + line('!'),
    );
    expect(glyphs).toMatchObject([{ text: 'et', x: 100, advance: 18 }, { text: '!' }]);
  });

  test('it can be among the resources, and gives characters to glyphs that have none', async () => {
    const resources = '/Properties << /P << /ActualText <FEFF0416> >> >>';
    const page = await readPage(`/Span /P BDC ${line('\x01')} EMC`, { resources });
    expect(page).toMatchObject({ text: 'Ж', unmappedGlyphs: 0 });
  });

  test('an empty one removes a hyphen, but never a word', async () => {
    expect((await readPage(span('()', line('-')) + span('()', line('word')))).text).toBe('word');
  });

  test('it can stand for a picture', async () => {
    const { glyphs } = await readPage(span('(T)', '20 0 0 30 50 700 cm /X Do'), withObject(image));
    expect(glyphs).toMatchObject([{ text: 'T', x: 50, y: 92, advance: 20, size: 30 }]);
  });
});

describe('pictures', () => {
  test('an image is one object wherever it is drawn, inside forms too', async () => {
    const options = {
      resources: '/XObject << /X 3 0 R /Y 4 0 R >>',
      objects: { 3: image, 4: form('/X Do') },
    };
    const { pictures } = await readPage('10 0 0 20 5 0 cm /X Do /Y Do /Y Do', options);
    const place = { left: 5, top: 772, right: 15, bottom: 792, matrix: [10, 0, 0, -20, 5, 792] };
    expect(pictures).toMatchObject([place, place, place]);
    expect(pictures[2].image).toBe(pictures[0].image);
  });

  test.each([
    ['raw data that looks like operators', '/W 12 /H 1 /BPC 8 /CS /G ID  EI (no) Tj \nEI'],
    ['compressed data with EI in it', '/W 9 /H 9 /F /DCT ID \xff( EI \x80\x81EI(\nEI'],
    ['ASCII85 data', '/W 9 /H 9 /F [/A85 /Fl] ID ab\nEI\n(c~>EI'],
    ['a stated length', '/W 9 /H 9 /F /Fl /L 6 ID  EI ( \nEI'],
  ])('an inline image with %s is stepped over', async (_, inline) => {
    const page = await readPage(`${line('a')} BI ${inline} ${line('b')}`);
    expect(page).toMatchObject({ text: 'ab', pictures: [{ image: undefined }], isPartial: false });
  });

  test('a picture that a pattern paints counts', async () => {
    const pattern = stream('/X Do', '/PatternType 1 /Resources << /XObject << /X 3 0 R >> >>');
    const options = { resources: '/Pattern << /P 4 0 R >>', objects: { 3: image, 4: pattern } };
    expect((await readPage('/Pattern cs /P scn 0 0 612 792 re f', options)).pictures).toMatchObject([
      { left: 0, top: 0, right: 612, bottom: 792 },
    ]);
  });
});

describe('annotations', () => {
  const appearance = stream(
    line('Seen', 0, 10, 10),
    '/BBox [0 0 50 20] /Resources << /Font << /F1 4 0 R >> >>',
  );
  const objects = { 3: appearance, 4: '<< /Subtype /Type1 /BaseFont /Helvetica >>' };
  const pageWith = (entries) =>
    readPage({ entries: `/Annots [<< /Rect [100 700 200 740] ${entries} >>]` }, { objects });

  test.each([
    ['a text field', '/FT /Tx /V (Ann)', 'Ann'],
    ['a value in the parent field', '/Parent << /FT /Tx /V (Ann) >>', 'Ann'],
    [
      'choices, as they are shown',
      '/FT /Ch /V [(de) (Other)] /Opt [[(de) (Germany)] (Other)]',
      'Germany, Other',
    ],
    ['a ticked box', '/FT /Btn /V /Yes /AS /Yes', true],
    ['an empty box', '/FT /Btn', false],
    [
      'a radio button that is not the chosen one',
      '/Parent << /FT /Btn /V /A >> /AP << /N << /B 3 0 R >> >>',
      false,
    ],
  ])('%s gives its value and place', async (_, entries, value) => {
    const { fields } = await pageWith(`/Subtype /Widget ${entries}`);
    expect(fields).toEqual([{ value, left: 100, top: 52, right: 200, bottom: 92 }]);
  });

  test.each([
    ['a password field', '/Subtype /Widget /FT /Tx /Ff 8192 /V (secret) /AP << /N 3 0 R >>'],
    ['a hidden field', '/Subtype /Widget /FT /Tx /F 2 /V (x)'],
    ['a link', '/Subtype /Link /Contents (x)'],
    ['a pop-up', '/Subtype /Popup /Contents (x)'],
  ])('%s gives nothing', async (_, entries) => {
    expect(await pageWith(entries)).toMatchObject({ text: '', fields: [], notes: [] });
  });

  test.each(['Text', 'Highlight', 'FreeText'])('%s without an appearance gives a note', async (kind) => {
    expect((await pageWith(`/Subtype /${kind} /Contents (Check this)`)).notes).toEqual(['Check this']);
  });

  test.each([
    ['free text', '/Subtype /FreeText /Contents (Seen)'],
    ['a stamp', '/Subtype /Stamp'],
    ['a push button', '/Subtype /Widget /FT /Btn /Ff 65536'],
  ])('%s is read once, from its appearance, scaled to its rectangle', async (_, entries) => {
    const page = await pageWith(`${entries} /AP << /N 3 0 R >>`);
    expect(page).toMatchObject({ text: 'Seen', notes: [], fields: [] });
    expect(page.glyphs[0]).toMatchObject({ x: 100, y: 72, size: 20 });
  });
});

test('a page with more glyphs and bytes than there is room for at first is read whole', async () => {
  const text = 'abcdefg'.repeat(3000);
  const page = await readPage(`${line(text)}${' '.repeat(40_000_000)}${line('End')}`);
  expect(page.text).toBe(`${text}End`);
});
