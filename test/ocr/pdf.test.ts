import { describe, expect, test } from 'vitest';
import { isGarbled } from '../../src/extractors/pdf/scans/wording.js';
import { fixture, read, testCases, testReported } from '../support/documents.js';
import { line, pdfOf } from '../support/pdf.js';
import {
  bitmapOf,
  filledPage,
  imageObject,
  pdfOfImages,
  photograph,
  scannedText,
  scanOf,
  sentences,
  sharpOf,
} from '../support/scans.js';

const scan = await scanOf();
const smallPage = '/MediaBox [0 0 260 80]';

testReported(
  ['stamped-scan', 'scan-with-margins', 'outlined-page', 'scanned-pronoun'].map((name) => `pdf/${name}.pdf`),
);
testCases((file) => file === 'pdf/scan-clean.pdf');

describe.each(['native', 'pdfjs'])('with OCR off, under the %s engine', (engine) => {
  const warningsOf = async (bytes) => (await read(bytes, { engine, ocr: 'off' })).warnings;

  test('a picture that fills a page needs OCR; one among prose, and a scan with its text, do not', async () => {
    const blank = { ...scan, pixels: scan.pixels.map(() => 250) };
    const prose = Array.from({ length: 12 }, (_, row) => line(sentences[1], 72, 700 - 14 * row)).join('');
    const layer = line(sentences[0], 10, 55) + line(sentences[1], 10, 15);
    const bytes = pdfOfImages(
      [scan, photograph(), blank].map((bitmap) => imageObject(bitmap)),
      [
        filledPage(0),
        filledPage(1),
        filledPage(2),
        `${prose} q 390 0 0 120 72 300 cm /I0 Do Q`,
        `${prose} q 390 0 0 260 72 200 cm /I1 Do Q`,
        filledPage(0, { content: `3 Tr ${layer}` }),
        filledPage(0, { content: layer }),
      ],
    );
    expect(await warningsOf(bytes)).toMatchObject([
      { code: 'needs_ocr', pages: [1, 2, 3], message: expect.stringContaining('--ocr auto') },
    ]);
  });

  test('letters drawn as outlines need OCR', async () => {
    expect(await warningsOf(fixture('reported/pdf/outlined-page.pdf'))).toMatchObject([
      { code: 'needs_ocr' },
    ]);
  });
});

test('a scan that lies upside down is turned, and its stamp stays once', async () => {
  const page = filledPage(0, { content: line('Copy', 225, 35), entries: '/Rotate 180' });
  const { text, warnings, document } = await read(pdfOfImages([imageObject(scan)], [page]));
  for (const piece of [...sentences, 'Copy']) expect(text.split(piece), piece).toHaveLength(2);
  expect(warnings).toEqual([]);
  expect(document.body[0].blocks.every((block) => block.isFromOcr)).toBe(true);
});

test('a JPEG that is stored mirrored, and a Group 4 fax, are read as the page shows them', async () => {
  const jpeg = await sharpOf(scan).flip().jpeg().toBuffer();
  const tiff = sharpOf(scan).threshold().toColourspace('b-w');
  const fax = await tiff
    .tiff({ compression: 'ccittfax4', bitdepth: 1, tileHeight: 1024, miniswhite: true })
    .toBuffer();
  // The one strip lies between the header and the directory.
  const strip = fax.subarray(8, fax.readUInt32LE(4));
  const images = [
    imageObject(scan, jpeg, '/BitsPerComponent 8 /Filter /DCTDecode'),
    imageObject(
      scan,
      strip,
      `/BitsPerComponent 1 /Filter /CCITTFaxDecode /DecodeParms << /K -1 /Columns ${scan.width} >>`,
    ),
  ];
  const { text } = await read(
    pdfOfImages(images, [filledPage(0, { matrix: '260 0 0 -80 0 80' }), filledPage(1)]),
  );
  expect(text).toBe(`${scannedText}\f${scannedText}`);
});

test('a scan that is cut into strips, through its lines, is read whole', async () => {
  const height = 18;
  const count = Math.floor(scan.height / height);
  const stripAt = (index) =>
    sharpOf(scan).extract({ left: 0, top: index * height, width: scan.width, height });
  const strips = await Promise.all(Array.from({ length: count }, (_, index) => bitmapOf(stripAt(index))));
  const step = (80 * height) / scan.height;
  const content = strips.map(
    (_, index) => `q 260 0 0 ${step} 0 ${80 - (index + 1) * step} cm /I${index} Do Q`,
  );
  const images = strips.map((strip) => imageObject(strip));
  expect((await read(pdfOfImages(images, [{ content: content.join('\n'), entries: smallPage }]))).text).toBe(
    scannedText,
  );
});

test('a large title over a drawn scan stays once', async () => {
  // An inline picture beside the scan makes textmill draw the page.
  const inline = 'q 300 0 0 200 60 560 cm BI /W 1 /H 1 /CS /G /BPC 8 /F /AHx ID ff> EI Q';
  const content = 'q 260 0 0 80 72 600 cm /I0 Do Q';
  const page = `${inline} ${content} ${line('Timetable', 72, 700, 40)}`;
  const { text } = await read(pdfOfImages([imageObject(scan)], [page]));
  for (const piece of ['Timetable', 'the harbour at seven', 'a warm coat'])
    expect(text.split(piece), piece).toHaveLength(2);
});

test('a picture that claims 100,000 pixels a side is not decoded', async () => {
  const { warnings } = await read(pdfOfImages([imageObject({ ...scan, width: 100_000, height: 100_000 })]));
  expect(warnings).toMatchObject([
    { code: 'needs_ocr', message: expect.stringContaining('MAX_PICTURE_PIXELS') },
  ]);
});

test('only force reads a page that has text, and each page is announced', async () => {
  const printed = pdfOf([
    { content: line(sentences[0], 10, 55) + line(sentences[1], 10, 15), entries: smallPage },
  ]);
  const shares = [];
  const onOcrPage = (share) => shares.push(share);
  await read(printed, { onOcrPage });
  expect(shares).toEqual([]);
  expect((await read(printed, { onOcrPage, ocr: 'force' })).text).toBe(scannedText);
  expect(shares).toEqual([1]);
});

describe('with force', () => {
  test('real text stays where OCR would misspell it, and what only a picture shows is added', async () => {
    const content = `q 260 0 0 80 0 0 cm /I0 Do Q ${line('Sj\\370gren, \\305sa: Il1-O0 \\247 12', 10, 100)}`;
    const bytes = pdfOfImages([imageObject(scan)], [{ content, entries: '/MediaBox [0 0 260 120]' }]);
    const { text: own } = await read(bytes, { ocr: 'off' });
    expect(await read(bytes, { ocr: 'force' })).toMatchObject({ text: own + scannedText, warnings: [] });
  });

  test('real text that OCR cannot read stays, and is no gap', async () => {
    const content = `BT /F2 12 Tf 10 55 Td (${sentences[0]}) Tj 0 -30 Td (${sentences[1]}) Tj ET`;
    const fonts = { F2: '<< /Type /Font /Subtype /Type1 /BaseFont /Symbol >>' };
    const bytes = pdfOf([{ content, entries: smallPage }], { fonts });
    expect(await read(bytes, { ocr: 'force' })).toMatchObject({
      text: (await read(bytes)).text,
      warnings: [],
    });
  });
});

test.each(['copier-layer', 'layer-letter-by-letter'])(
  'with OCR off, the hidden text of %s is doubtful',
  async (name) => {
    expect((await read(fixture(`faults/pdf/${name}.pdf`), { ocr: 'off' })).warnings).toMatchObject([
      { code: 'doubtful_text', message: expect.stringContaining('--ocr auto') },
    ]);
  },
);

describe('text that is no words', () => {
  // No table of the font can put this right, as with a subset that has lost its names.
  const misnamed = (text, y) => {
    const spans = [...text].map((letter) => {
      const wrong = letter.replace(/[a-z]/, (each) => String.fromCharCode(each.charCodeAt(0) - 29));
      return `/Span << /ActualText <${Buffer.from(wrong).toString('hex')}> >> BDC (${letter}) Tj EMC`;
    });
    return `BT /F1 12 Tf 10 ${y} Td ${spans.join(' ')} ET `;
  };
  const content = misnamed(sentences[0], 55) + misnamed(sentences[1], 15);
  const wronglyMapped = pdfOf([{ content, entries: smallPage }]);

  test('a page whose font has a wrong map is read from its picture', async () => {
    expect(await read(wronglyMapped)).toMatchObject({ text: scannedText, warnings: [] });
  });

  test('with OCR off it is doubtful', async () => {
    expect((await read(wronglyMapped, { ocr: 'off' })).warnings).toMatchObject([
      { code: 'doubtful_text', pages: [1] },
    ]);
  });

  const codesOf = (text) => [...text.replaceAll(' ', '')].map((character) => character.codePointAt(0));
  const english =
    'The tenant shall keep the garden free of weeds and shall not light bonfires before sunset.';
  const inOrderOfUse = (codes) => codes.map((code) => 0x21 + [...new Set(codes)].indexOf(code));
  const russian =
    'Арендатор обязан содержать сад в порядке и не разводить костры до захода солнца в течение года';

  test.each([
    ['shifted letters', codesOf(english).map((code) => code - 29)],
    ['glyphs numbered in the order of their use', inOrderOfUse(codesOf(english))],
    ['Cyrillic under a Latin map', codesOf(russian).map((code) => code - 0x350)],
    ['private characters', codesOf(english).map((code) => code + 0xe000)],
  ])('%s are garbled', (_, codes) => expect(isGarbled(codes)).toBe(true));

  test.each([
    english,
    russian,
    'Wszystkie skrzynki z przesyłkami trzeba sprawdzić przed zmrokiem, gdyż w czwartek przyjdzie kontrwywiad.',
    'Ve čtvrtek přijde správce zkontrolovat střechu, protože při včerejší bouřce spadl na dvůr kus plechu.',
    'Selbstverständlich schwimmt der Schriftsteller nachts durchs Schilf und pflückt Herbstfrüchte.',
    'Mae llyfrgell y dref ynghau ddydd Llun, ond bydd ffwrn y pentref yn gweithio drwy gydol yr wythnos.',
    'Người thuê nhà phải giữ vườn sạch cỏ và không được đốt lửa trước khi mặt trời lặn trong những tháng hè.',
    '12.50 (3.10) 45% $1,200 (17.25) 88% $9,410 +3.6 (0.75) 12% $4,872 =19.03 (6.40) 71% $5,009',
    'XK7-QWD ZP4-MVB RT9-JHG LC2-NFS BW8-KDX VQ5-TZM HJ3-PRC GN6-SLF DM1-YWK FZ0-CBT',
    'if (rows[i] !== null) { total += rows[i].price * (1 + tax); } else { skipped.push(`row ${i}`); }',
  ])('%s is no doubt', (text) => expect(isGarbled(codesOf(text))).toBe(false));
});

test('a few symbols without characters are no gap, and lost letters are', async () => {
  const system = '/CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>';
  const descendant = `<< /Type /Font /Subtype /CIDFontType2 /BaseFont /Odd ${system} >>`;
  const font = `<< /Type /Font /Subtype /Type0 /BaseFont /Odd /Encoding /Identity-H /DescendantFonts [${descendant}] >>`;
  const prose = line(sentences[0]) + line(sentences[1], 72, 700);
  const warningsWith = async (codes) => {
    const bytes = pdfOf([`${prose} BT /F2 12 Tf 72 600 Td <${codes}> Tj ET`], { fonts: { F2: font } });
    return (await read(bytes, { ocr: 'off' })).warnings;
  };
  expect(await warningsWith('002b')).toMatchObject([{ code: 'unmapped_characters', isMinor: true }]);
  const [lost] = await warningsWith('002b0048004f004f0052005a');
  expect(lost.code).toBe('unmapped_characters');
  expect(lost.isMinor).toBeUndefined();
});
