// All text comes first, and the pictures after it.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convertFolder } from '../../src/library/folders.js';
import { status } from '../../src/library/status.js';
import { mailWith, zipOf } from '../search/sources.js';
import { describeBackends } from '../support/backends.js';
import { convert } from '../support/convert.js';
import { rtf, temporaryFolder, textsIn } from '../support/folders.js';
import { holdPictures } from '../support/holding.js';
import { line, pdfOf } from '../support/pdf.js';
import { eventually, startTextmill, textmill } from '../support/processes.js';
import {
  filledPage,
  imageObject,
  pdfOfImages,
  photograph,
  scanOf,
  sentences,
  sharpOf,
} from '../support/scans.js';

const scan = await scanOf();
const scannedPdf = pdfOfImages([
  imageObject(scan, await sharpOf(scan).jpeg().toBuffer(), '/BitsPerComponent 8 /Filter /DCTDecode'),
]);
const pngOf = (bitmap) => sharpOf(bitmap).png().toBuffer();
const showing = (text, png) => `{\\rtf1 ${text}\\par{\\pict\\pngblip ${png.toString('hex')}}\\par}`;
const photo = await pngOf(photograph());
const textsOf = (root) => textsIn(join(root, 'txt'));
const reasonsOf = ({ gaps }) => Object.fromEntries(gaps.map(({ path, reason }) => [path, reason]));

describeBackends((deploy) => {
  test('while 100 scans wait for OCR, a search finds a word in the last ODT, and names the scans', async () => {
    const { bytes: odt } = await textmill(['cat', '-', '--to', 'odt'], { input: rtf('Lighthouse') });
    const scans = Array.from({ length: 100 }, (_, number) => [
      `${number}.pdf`,
      Buffer.concat([scannedPdf, Buffer.from(`%${number}`)]),
    ]);
    const hold = holdPictures();
    const { server } = await deploy({ ...Object.fromEntries(scans), 'z/last.odt': odt });
    const { id } = await server.submit({ folder: '.' });
    await hold.nextChild();
    await eventually(async () =>
      expect(await server.json(`/v1/jobs/${id}`)).toMatchObject({
        state: 'running',
        counts: { total: 101, converted: 1 },
        secondPass: { total: 100, done: 0 },
      }),
    );
    const answer = await server.json('/v1/search?q=Lighthouse');
    expect(answer).toMatchObject({ hits: [{ path: 'z/last.odt' }], complete: false, gapCount: 100 });
    expect(new Set(answer.gaps.map(({ reason }) => reason))).toEqual(new Set(['needs_ocr']));
  });

  test('a job ends when both passes have, and counts each source once', async () => {
    const { server, root } = await deploy({
      'scan.pdf': scannedPdf,
      'photo.rtf': showing('Harbour', photo),
      'papers.zip': await zipOf({ 'a.txt': 'one', 'b.txt': 'two' }),
    });
    const job = await server.runJob({ folder: '.' });
    expect(job).toMatchObject({
      state: 'done',
      counts: { total: 3, converted: 3 },
      warnings: { needs_ocr: 0 },
      secondPass: { total: 2, done: 2 },
      ocrPages: 1,
      partsRead: 2,
    });
    expect((await server.json(`/v1/jobs/${job.id}/files`)).total).toBe(3);
    expect(textsOf(root)['scan.pdf.txt']).toContain(sentences[0]);
    expect(await server.json('/v1/search?q=ferry')).toMatchObject({ complete: true, picturesNotRead: 1 });
  });
});

test('a run that is killed between the passes leaves gaps, and the next goes on with the second', async () => {
  const root = temporaryFolder({ 'a.rtf': showing('Dear all', await pngOf(scan)), 'b.rtf': rtf('plain') });
  const hold = holdPictures();
  const run = startTextmill(['convert', root]);
  await hold.nextChild();
  await run.stop('SIGKILL');
  hold.release();
  expect(textsOf(root)).toEqual({ 'a.rtf.txt': 'Dear all\n', 'b.rtf.txt': 'plain\n' });
  expect(reasonsOf(await status(root))).toEqual({ 'a.rtf': 'needs_ocr' });

  expect(await convert(root)).toMatchObject({
    counts: { converted: 1, unchanged: 1 },
    secondPass: { done: 1 },
  });
  expect(textsOf(root)['a.rtf.txt']).toContain(sentences[1]);
  expect((await status(root)).complete).toBe(true);
});

test('a text keeps the words of OCR while it is converted again', async () => {
  const root = temporaryFolder({ 'scan.pdf': scannedPdf });
  await convertFolder(root);
  const hold = holdPictures();
  startTextmill(['convert', root, '--hidden']);
  await hold.nextChild();
  expect(textsOf(root)['scan.pdf.txt']).toContain(sentences[0]);
});

test('with OCR off, no picture in a document is decoded: a page is a gap, and the others are counted', async () => {
  const prose = Array.from({ length: 12 }, (_, row) => line(sentences[1], 72, 700 - 14 * row)).join('');
  const strips = 'q 612 0 0 396 0 0 cm /I0 Do Q q 612 0 0 396 0 396 cm /I0 Do Q ';
  const root = temporaryFolder({
    'scan.pdf': pdfOfImages([imageObject(scan)], [filledPage(0, { content: line('1', 250, 2) })]),
    'strips.pdf': pdfOfImages([imageObject(scan)], [strips + line('Exhibit 4', 20, 20)]),
    'figure.pdf': pdfOfImages([imageObject(scan)], [`${prose} q 390 0 0 120 72 300 cm /I0 Do Q`]),
    'page.rtf': showing('Enclosed', await pngOf(photograph(620, 877))),
    'slip.rtf': showing('', await pngOf(scan)),
    'photo.rtf': showing('Harbour', photo),
  });
  // The run would never end if a child loaded a decoder.
  holdPictures();
  expect(await convert(root, '--ocr', 'off')).not.toHaveProperty('secondPass');
  const coverage = await status(root);
  expect(Object.keys(reasonsOf(coverage))).toEqual(['page.rtf', 'scan.pdf', 'slip.rtf', 'strips.pdf']);
  expect(coverage.picturesNotRead).toBe(2);
});

test('with OCR off, picture files and attached pictures are looked at', async () => {
  const root = temporaryFolder({
    'scan.png': await pngOf(scan),
    'photo.png': photo,
    'scan.eml': mailWith('a.png', await pngOf(scan)),
    // The second is a known part, and counts too.
    'photos.zip': await zipOf({ 'a.png': photo, 'b.png': photo }),
  });
  await convertFolder(root, { ocr: 'off' });
  const coverage = await status(root);
  expect(reasonsOf(coverage)).toEqual({ 'scan.eml': 'needs_ocr', 'scan.png': 'needs_ocr' });
  expect(coverage.picturesNotRead).toBe(3);
});

test('options that are given with --glob hold for those files alone, until the folder is given others', async () => {
  const page = pdfOf([{ content: line(sentences[0], 10, 55), entries: '/MediaBox [0 0 260 80]' }]);
  const root = temporaryFolder({ 'a.pdf': page, 'b.pdf': pdfOf([line('other', 72, 700)]) });
  expect(await convert(root)).not.toHaveProperty('secondPass');
  expect(await convert(root, '--ocr', 'force', '--glob', 'a.*')).toMatchObject({
    counts: { total: 1, converted: 1 },
    ocrPages: 1,
  });
  expect((await convert(root)).counts).toMatchObject({ unchanged: 2 });
  expect((await convert(root, '--ocr', 'auto')).counts).toMatchObject({ converted: 1, unchanged: 1 });

  await textmill(['grep', 'ferry', root, '--ocr', 'force', '--glob', 'a.*']);
  expect((await convert(root, '--ocr', 'auto')).counts).toMatchObject({ converted: 1, unchanged: 1 });
});
