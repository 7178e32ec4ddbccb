// What the engines give OCR and the layout besides glyphs.
import { describe, expect, test } from 'vitest';
import { openNative } from '../../../src/extractors/pdf/native/index.js';
import { openPdfjs } from '../../../src/extractors/pdf/pdfjs/index.js';
import { deflatedStream, line, pdfOf, stream } from '../../support/pdf.js';
import { readPage, readPages } from './reading.js';

describe.each([
  ['native', openNative],
  ['pdfjs', openPdfjs],
])('with the %s engine', (_, open) => {
  const factsOf = async (page, options) => (await readPages(pdfOf([page], options), { open }))[0];

  test('level lines and filled rectangles are shapes; clips, slants and white fills are none', async () => {
    const content = '10 700 m 90 700 l 99 600 l S 0 0 50 50 re W n 20 20 30 10 re f 1 g 0 0 9 9 re f';
    expect((await factsOf(content)).shapes).toEqual([
      { left: 10, top: 92, right: 90, bottom: 92 },
      { left: 20, top: 762, right: 50, bottom: 772 },
    ]);
  });

  test('a small filled curve is a contour; a large or a stroked one is none', async () => {
    const bow = '0 0 m 1 5 3 8 4 8 c 5 8 7 5 8 0 c h';
    const { contours } = await factsOf(`${bow} f ${bow} S 20 0 0 20 0 0 cm ${bow} f`);
    expect(contours).toEqual([{ left: 0, top: 784, right: 8, bottom: 792 }]);
  });

  test('invisible glyphs are counted', async () => {
    expect((await factsOf(`q 3 Tr ${line('abc')} Q ${line('de')}`)).invisibleGlyphs).toBe(3);
  });

  test('a link that wraps has a box for each line', async () => {
    const entries = `/Annots [<< /Subtype /Link /Rect [0 680 90 710] /A << /S /URI /URI (https://example.org/a) >>
      /QuadPoints [50 710 90 710 50 700 90 700 0 690 30 690 0 680 30 680] >>]`;
    expect((await factsOf({ entries })).links).toEqual([
      { target: 'https://example.org/a', left: 50, top: 82, right: 90, bottom: 92 },
      { target: 'https://example.org/a', left: 0, top: 102, right: 30, bottom: 112 },
    ]);
  });

  test('the outline has levels, pages and places, and a loop in it ends', async () => {
    const objects = {
      3: '<< /Title (Part) /Dest [100 0 R /Fit] /First 4 0 R >>',
      4: '<< /Title (Chapter) /A << /S /GoTo /D (two) >> /Next 3 0 R >>',
    };
    const catalog =
      '/Outlines << /First 3 0 R >> /Names << /Dests << /Names [(two) [102 0 R /XYZ 0 700 0]] >> >>';
    const source = await open(pdfOf(['', ''], { objects, catalog }), []);
    expect(await source.readOutline()).toEqual([
      { title: 'Part', level: 1, page: 1 },
      { title: 'Chapter', level: 2, page: 2, top: 92 },
    ]);
    await source.close?.();
  });
});

test('a form that holds only rules gives them on every page', async () => {
  const objects = { 3: stream('0 9 m 99 9 l S', '/Subtype /Form') };
  const pages = await readPages(pdfOf(['/X Do', '/X Do'], { objects, resources: '/XObject << /X 3 0 R >>' }));
  expect(pages.map(({ shapes }) => shapes.length)).toEqual([1, 1]);
});

test('tags give headings by the map of roles, and cells with room for those that span', async () => {
  const marked = (id, text, x, y) => `/P <</MCID ${id}>> BDC ${line(text, x, y)} EMC `;
  const content = [
    `/Chapter <</MCID 0>> BDC ${line('Title')} EMC `,
    marked(1, 'Prose', 72, 700),
    marked(2, 'a', 72, 680),
    marked(3, 'b', 172, 680),
    marked(4, 'c', 172, 660),
  ].join('');
  const objects = {
    3: `<< /RoleMap << /Chapter /H2 >> /ParentTree << /Nums [0 [4 0 R 5 0 R 9 0 R 10 0 R 12 0 R]] >> >>`,
    4: '<< /S /Chapter /P 3 0 R >>',
    5: '<< /S /P /P 3 0 R >>',
    6: '<< /S /Table /P 3 0 R /K [7 0 R 8 0 R] >>',
    7: '<< /S /TR /P 6 0 R /K [9 0 R 10 0 R] >>',
    8: '<< /S /TR /P 6 0 R /K 11 0 R >>',
    9: '<< /S /TH /P 7 0 R /A << /O /Table /RowSpan 2 >> >>',
    10: '<< /S /TD /P 7 0 R >>',
    11: '<< /S /TD /P 8 0 R /K [12 0 R] >>',
    12: '<< /S /P /P 11 0 R >>',
  };
  const page = await readPage(
    { content, entries: '/StructParents 0' },
    { objects, catalog: '/StructTreeRoot 3 0 R' },
  );
  const described = page.tags.map(({ start, end, heading, cell }) => [
    page.text.slice(start, end),
    heading?.level ?? [cell.row, cell.column],
  ]);
  expect(described).toEqual([
    ['Title', 2],
    ['a', [0, 0]],
    ['b', [0, 1]],
    ['c', [1, 1]],
  ]);
});

describe('the data of an image', () => {
  async function contentOf(entries, data, encode = deflatedStream) {
    const objects = { 3: encode(data, `/Subtype /Image /Width 2 /Height 1 ${entries}`) };
    const { pictures } = await readPage('/X Do', { objects, resources: '/XObject << /X 3 0 R >>' });
    return pictures[0].image.read();
  }

  test.each([
    ['a stencil', '/ImageMask true', '\x40', [0, 255]],
    ['inverted grey', '/ColorSpace /DeviceGray /BitsPerComponent 4 /Decode [1 0]', '\x0f', [255, 0]],
    ['RGB', '/ColorSpace /DeviceRGB /BitsPerComponent 8', '\xff\xff\xff\xff\0\0', [255, 76]],
    ['CMYK', '/ColorSpace /DeviceCMYK /BitsPerComponent 8', '\0\0\0\0\0\0\0\xff', [255, 0]],
    [
      'a palette',
      '/ColorSpace [/Indexed /DeviceRGB 1 <ffffff000000>] /BitsPerComponent 8',
      '\x01\0',
      [0, 255],
    ],
  ])('comes as grey from %s', async (_, entries, data, grey) => {
    expect(await contentOf(entries, data)).toEqual({ encoding: 'grey', bytes: Buffer.from(grey) });
  });

  test('is withheld where it is shorter than its size', async () => {
    expect(await contentOf('/ColorSpace /DeviceRGB /BitsPerComponent 8', '\0')).toBeUndefined();
  });

  test('stays encoded for a fax, once the other filters are undone', async () => {
    const entries = `/ColorSpace /DeviceGray /Filter [/ASCIIHexDecode /CCITTFaxDecode]
      /DecodeParms [null << /K -1 /Columns 2 /BlackIs1 true >>]`;
    expect(await contentOf(entries, '4142>', stream)).toEqual({
      encoding: 'ccitt',
      bytes: Buffer.from('AB'),
      isInverted: true,
      k: -1,
      columns: 2,
      isByteAligned: false,
    });
  });
});
