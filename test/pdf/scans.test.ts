import { afterEach, describe, expect, test, vi } from 'vitest';
import { PageDrawer } from '../../src/extractors/pdf/pdfjs/draw.js';
import { fixture, read, testCases } from '../support/documents.js';
import { deflatedStream, line, pdfOf } from '../support/pdf.js';
import { describeWith } from '../support/programs.js';

const scan = fixture('cases/pdf/scan-clean.pdf');
const smallPage = '/MediaBox [0 0 240 80]';
const sentences = ['The ferry leaves at seven.', 'Please bring your ticket with you.'];
const printed = pdfOf([
  { content: line(sentences[0], 10, 55) + line(sentences[1], 10, 15), entries: smallPage },
]);

function image(pixels, width, height) {
  return deflatedStream(
    pixels,
    `/Subtype /Image /Width ${width} /Height ${height} /ColorSpace /DeviceGray /BitsPerComponent 8`,
  );
}

/** The small printed page as a picture, with more operators and page entries. */
async function scanOfPrinted(content, entries) {
  const drawer = new PageDrawer(printed, []);
  const { file } = await drawer.draw(1, 0);
  await drawer.close();
  const [header, width, height] = /^P5 (\d+) (\d+) 255\n/.exec(file.toString('latin1', 0, 30));
  const objects = { 3: image(file.toString('latin1', header.length), width, height) };
  const page = { content: `q 240 0 0 80 0 0 cm /Im Do Q ${content}`, entries: `${smallPage} ${entries}` };
  return pdfOf([page], { objects, resources: '/XObject << /Im 3 0 R >>' });
}

afterEach(() => vi.unstubAllEnvs());

describe.each(['native', 'pdfjs'])('without OCR, under the %s engine', (engine) => {
  test('pictures without text need OCR, stamped or not; empty and illustrated pages do not', async () => {
    const [full, small] = ['q 612 0 0 792 0 0 cm /Im Do Q\n', 'q 200 0 0 200 0 0 cm /Im Do Q\n'];
    const pages = [full, '', full + line('Page 3'), small + line('A caption'), small];
    const bytes = pdfOf(pages, {
      objects: { 3: image('\0\xff\xff\0', 2, 2) },
      resources: '/XObject << /Im 3 0 R >>',
    });
    const { warnings } = await read(bytes, { engine, ocr: 'off' });
    expect(warnings).toMatchObject([
      { code: 'needs_ocr', pages: [1, 3, 5], message: expect.stringContaining('--ocr auto') },
    ]);
  });
});

test('without tesseract, the warning says what to install', async () => {
  vi.stubEnv('PATH', '');
  expect(await read(scan)).toMatchObject({
    text: '',
    warnings: [{ code: 'needs_ocr', pages: [1], message: expect.stringContaining('tesseract-ocr') }],
  });
});

describeWith('tesseract', 'OCR', () => {
  testCases((file) => file === 'pdf/scan-clean.pdf');

  test('a scan that lies upside down is turned', async () => {
    const { text, warnings } = await read(await scanOfPrinted('', '/Rotate 180'));
    expect(text).toBe(`${sentences.join('\n')}\n`);
    expect(warnings).toEqual([]);
  });

  test('a scan with a stamp of real text is read', async () => {
    expect((await read(await scanOfPrinted(line('Copy', 200, 55), ''))).text).toContain(sentences[1]);
  });

  test('only force reads a page that has text, and each page is announced', async () => {
    const onOcrPage = vi.fn();
    await read(printed, { onOcrPage });
    expect(onOcrPage).not.toHaveBeenCalled();
    expect((await read(printed, { onOcrPage, ocr: 'force' })).text).toBe(`${sentences.join('\n')}\n`);
    expect(onOcrPage).toHaveBeenCalledOnce();
  });

  test.each(['klingon', 'eng+klingon', '--version'])(
    'the language %s is reported as missing',
    async (ocrLanguage) => {
      const message = expect.stringContaining(`lacks the language "${ocrLanguage.split('+').at(-1)}"`);
      expect((await read(scan, { ocrLanguage })).warnings).toMatchObject([{ code: 'needs_ocr', message }]);
    },
  );
});
