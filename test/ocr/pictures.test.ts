import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { ConversionError } from '../../src/document/errors.js';
import { lookAt, verdictOn } from '../../src/ocr/look.js';
import { fixture, read } from '../support/documents.js';
import { line } from '../support/pdf.js';
import { bitmapOf, drawn, photograph, scannedText, scanOf, sentences, sharpOf } from '../support/scans.js';

const scan = await scanOf();
const codesOf = async (bytes, options) => (await read(bytes, options)).warnings.map(({ code }) => code);

/** 24 bits for each pixel, from the bottom row up. */
function bmpOf({ width, height, pixels }) {
  const rowBytes = 4 * Math.ceil((3 * width) / 4);
  const file = Buffer.alloc(54 + rowBytes * height);
  file.write('BM');
  const fields = { 2: file.length, 10: 54, 14: 40, 18: width, 22: height, 26: 0x180001 };
  for (const [offset, value] of Object.entries(fields)) file.writeUInt32LE(value, Number(offset));
  for (const [index, shade] of pixels.entries()) {
    const offset = 54 + (height - 1 - Math.floor(index / width)) * rowBytes + 3 * (index % width);
    file.fill(shade, offset, offset + 3);
  }
  return file;
}

const files = {
  png: await sharpOf(scan).png().toBuffer(),
  jpeg: await sharpOf(scan).jpeg().toBuffer(),
  gif: await sharpOf(scan).gif({ effort: 1 }).toBuffer(),
  webp: await sharpOf(scan).webp().toBuffer(),
  tiff: await sharpOf(scan).tiff({ compression: 'lzw' }).toBuffer(),
  bmp: bmpOf(scan),
};

test.each(Object.keys(files))('with OCR off, a scan in %s needs OCR', async (format) => {
  expect(await read(files[format], { ocr: 'off' })).toMatchObject({
    format,
    warnings: [{ code: 'needs_ocr' }],
  });
});

test('lossless WebP, BigTIFF, 16 bits, CMYK and ink on a transparent ground are seen too', async () => {
  const alpha = sharpOf({ ...scan, pixels: scan.pixels.map((shade) => 255 - shade) });
  const black = sharp({
    create: { width: scan.width, height: scan.height, channels: 3, background: 'black' },
  });
  for (const picture of [
    sharpOf(scan).webp({ lossless: true }),
    sharpOf(scan).tiff({ bigtiff: true }),
    sharpOf(scan).toColourspace('grey16').png(),
    sharpOf(scan).toColourspace('cmyk').jpeg(),
    sharpOf(scan).ensureAlpha().png(),
    black.joinChannel(await alpha.png().toBuffer()).png(),
  ])
    expect(await codesOf(await picture.toBuffer(), { ocr: 'off' })).toEqual(['needs_ocr']);
});

test('a fax at standard resolution is read page by page, and a blank page keeps its place', async () => {
  const { text, warnings, document } = await read(fixture('ocr/fax.tif'));
  expect(text).toBe(`${scannedText}\f\fSigned for the harbour by Odile Marchetti.\n`);
  expect(warnings).toEqual([]);
  expect(document.metadata.pageCount).toBe(3);
});

test('a TIFF that is cut short gives the pages that it still has', async () => {
  const fax = fixture('ocr/fax.tif');
  expect(await codesOf(fax.subarray(0, fax.length - 400), { ocr: 'off' })).toEqual(['needs_ocr', 'partial']);
});

test.each(['jpeg', 'png'])('a %s that is cut short says so', async (format) => {
  const bytes = files[format].subarray(0, files[format].length - 100);
  expect(await codesOf(bytes, { ocr: 'off' })).toContain('partial');
});

test('a JPEG is read as its EXIF data turns and mirrors it', async () => {
  const stored = await bitmapOf(sharpOf(await bitmapOf(sharpOf(scan).rotate(90))).flop());
  const jpeg = await sharpOf(stored).withMetadata({ orientation: 5 }).jpeg().toBuffer();
  expect((await read(jpeg)).text).toBe(scannedText);
});

test('light print that lies on its side is read', async () => {
  expect((await read(await sharpOf(scan).rotate(90).negate().png().toBuffer())).text).toBe(scannedText);
});

test('a photograph gives nothing, without OCR until it is forced', async () => {
  const jpeg = await sharpOf(photograph(450, 300)).jpeg().toBuffer();
  let pages = 0;
  const onOcrPage = () => pages++;
  expect(await read(jpeg, { onOcrPage })).toMatchObject({ text: '', warnings: [] });
  expect(pages).toBe(0);
  expect(await read(jpeg, { onOcrPage, ocr: 'force' })).toMatchObject({ text: '', warnings: [] });
  expect(pages).toBe(1);
});

test('with OCR off, a logo is no gap', async () => {
  const logo = await drawn(line('Acme Boats', 60, 30, 24));
  expect(await codesOf(await sharpOf(logo).png().toBuffer(), { ocr: 'off' })).toEqual([]);
});

test('a picture that claims 100,000 pixels a side is refused', async () => {
  const huge = Buffer.from(files.png);
  for (const offset of [16, 20]) huge.writeUInt32BE(100_000, offset);
  await expect(read(huge)).rejects.toMatchObject({ code: 'too_large' });
});

test('a damaged picture gives a result or a failure with a code', async () => {
  const damage = fc.array(fc.tuple(fc.nat(200), fc.nat(255)), { maxLength: 3 });
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.keys(files)),
    damage,
    fc.nat(9),
    async (format, changes, cut) => {
      const bytes = Buffer.from(files[format]);
      // A TIFF has its directory at the end.
      for (const [offset, value] of changes)
        bytes[format === 'tiff' ? bytes.length - 1 - offset : offset] = value;
      const kept = cut < 3 ? bytes.subarray(0, 20 + 200 * cut) : bytes;
      await read(kept, { ocr: 'off' }).catch((error) => expect(error).toBeInstanceOf(ConversionError));
    },
  );
  await fc.assert(property, { seed: 14, numRuns: 40 });
});

describe('the look at a picture', () => {
  const verdictOf = async (bitmap) => verdictOn(await lookAt({ ...bitmap, content: bitmap }), 'inDocument');
  const withShades = (shadeOf) => ({ ...scan, pixels: scan.pixels.map(shadeOf) });
  const rows = (count, rowOf) => Array.from({ length: count }, (_, row) => rowOf(row)).join('\n');
  const page = { width: 260, height: 200 };

  test.each([
    ['faint', () => withShades((shade) => 170 + shade / 4)],
    ['unevenly lit', () => withShades((shade, index) => shade * (1 - (index % scan.width) / 1200))],
    ['askew', () => bitmapOf(sharpOf(scan).rotate(6, { background: 'white' }))],
    ['coarse', () => bitmapOf(sharpOf(scan).resize(330))],
    [
      'on ruled lines',
      () =>
        drawn(
          rows(4, (row) => `${line(sentences[1], 10, 170 - 30 * row)} 0 ${169.5 - 30 * row} 260 1 re f`),
          page,
        ),
    ],
    [
      'a table of numbers',
      () =>
        drawn(
          rows(36, (cell) =>
            line(`${(cell * 7919) % 9973}.50`, 10 + 60 * (cell % 4), 180 - 20 * (cell >> 2), 10),
          ),
          page,
        ),
    ],
  ])('sees writing that is %s', async (_, make) => expect(await verdictOf(await make())).not.toBe('nothing'));

  test.each([
    [
      'windows',
      () =>
        drawn(
          rows(200, (index) => `${5 + 12 * (index % 20)} ${5 + 18 * Math.floor(index / 20)} 7 10 re f`),
          page,
        ),
    ],
    [
      'a chart',
      () =>
        drawn(
          `30 30 220 160 re 30 30 m 90 150 l 160 70 l 250 180 l S ${rows(5, (tick) => line(`${2020 + tick}`, 25 + 48 * tick, 15, 8))}`,
          page,
        ),
    ],
  ])('sees none in %s', async (_, make) => expect(await verdictOf(await make())).toBe('nothing'));
});
