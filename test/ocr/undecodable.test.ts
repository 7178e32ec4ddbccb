import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ConversionError } from '../../src/document/errors.js';
import { fixture, read } from '../support/documents.js';
import { temporaryFolder } from '../support/folders.js';
import { textmill } from '../support/processes.js';
import { scannedText, scanOf, sharpOf } from '../support/scans.js';

const scan = await scanOf();

/** A TIFF of the scan's size with one strip, which starts at offset 8. */
function tiffOf(strip, compression, moreTags = {}) {
  const { width, height } = scan;
  const tags = Object.entries({
    256: width,
    257: height,
    258: 8,
    259: compression,
    262: 1,
    273: 8,
    278: height,
    279: strip.length,
    ...moreTags,
  });
  const header = Buffer.from('II*\0....');
  header.writeUInt32LE(8 + strip.length, 4);
  const directory = Buffer.alloc(6 + 12 * tags.length);
  directory.writeUInt16LE(tags.length);
  for (const [index, [tag, value]] of tags.entries())
    directory.set(Buffer.from(Uint32Array.of(Number(tag) | (4 << 16), 1, value).buffer), 2 + 12 * index);
  return Buffer.concat([header, strip, directory]);
}

const jpeg = await sharpOf(scan).jpeg().toBuffer();
const lzw = await sharpOf(scan).tiff({ compression: 'lzw' }).toBuffer();

test('a TIFF that cannot be decoded is a gap that names the cause, with OCR off too', async () => {
  const folder = temporaryFolder({
    'lzma.tif': tiffOf(Buffer.alloc(900, 7), 34925),
    'lzw.tif': Buffer.from(lzw).fill(0xff, 8, lzw.length - 400),
    'old-jpeg.tif': tiffOf(jpeg.subarray(400), 6),
    'zstd.tif': tiffOf(Buffer.alloc(900, 7), 50000),
  });
  await textmill(['convert', folder, '--ocr', 'off']);
  const { gaps } = JSON.parse((await textmill(['status', folder, '--json'])).stdout);
  expect(Object.fromEntries(gaps.map(({ path, message }) => [path, message]))).toEqual({
    'lzma.tif': expect.stringContaining('compressed with LZMA'),
    'lzw.tif': expect.stringContaining('damaged'),
    'old-jpeg.tif': expect.stringContaining('compressed with old-style JPEG'),
    'zstd.tif': expect.stringContaining('compressed with Zstandard'),
  });
});

test('a TIFF in old-style JPEG is read where it holds a whole JPEG', async () => {
  const tiff = tiffOf(jpeg, 6, { 513: 8, 514: jpeg.length });
  expect(await read(tiff)).toMatchObject({ text: scannedText, warnings: [] });
});

test('where sharp does not load, a picture is not called damaged', async () => {
  const folder = temporaryFolder({
    'scan.jpg': jpeg,
    'no-sharp.cjs': `const Module = require('node:module');
      const load = Module._load;
      Module._load = (name, ...rest) => load(name === 'sharp' ? './missing' : name, ...rest);`,
  });
  const env = { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(join(folder, 'no-sharp.cjs'))}` };
  const { stderr } = await textmill(['cat', join(folder, 'scan.jpg')], { env });
  expect(stderr).toContain('npm install');
  expect(stderr).not.toContain('damaged');
});

test('a damaged HEIC gives a result or a failure with a code', async () => {
  const heic = fixture('faults/heic/notice.heic');
  const property = fc.asyncProperty(
    fc.integer({ min: 12, max: 600 }),
    fc.nat(255),
    fc.boolean(),
    async (offset, value, isCut) => {
      const bytes = isCut ? heic.subarray(0, offset) : Buffer.from(heic).fill(value, offset, offset + 1);
      await read(bytes, { ocr: 'off' }).catch((error) => expect(error).toBeInstanceOf(ConversionError));
    },
  );
  await fc.assert(property, { seed: 24, numRuns: 10 });
});
