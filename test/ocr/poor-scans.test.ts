import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { cutOut, frameOfAll } from '../../src/ocr/frame.js';
import { readBySecondReader } from '../../src/ocr/rereading/second-reader.js';
import { merged } from '../../src/ocr/rereading/merging.js';
import { expectCase, fixture, read } from '../support/documents.js';
import { line } from '../support/pdf.js';
import {
  bitmapOf,
  drawn,
  filledPage,
  imageObject,
  pdfOfImages,
  scanOf,
  sentences,
  sharpOf,
} from '../support/scans.js';

const faults = fixture('faults/scans.jsonl')
  .toString()
  .trim()
  .split('\n')
  .map((each) => JSON.parse(each));
const scan = await scanOf();
const pngOf = (bitmap) => sharpOf(bitmap).png().toBuffer();
const prose = [
  ...sentences,
  'The last boat comes back at half past nine.',
  'Dogs must stay on the lower deck.',
];
const page = { width: 260, height: 130 };
const printed = (lines) => lines.map((text, row) => line(text, 10, 110 - 22 * row)).join('');

test.each(faults)('$file: $about', async (expected) => {
  const { text, warnings } = await read(fixture(`faults/${expected.file}`));
  expectCase(expected, text);
  expect(text).not.toContain('|');
  expect(warnings).toEqual([]);
});

test('light print on a dark bar is read with the dark print around it', async () => {
  const bar = `0.3 g 5 15 250 20 re f 1 g ${line('Purser: Odile Marchetti', 10, 21)}`;
  const { text } = await read(await pngOf(await drawn(printed(prose) + bar, page)));
  expect(text).toContain('Purser: Odile Marchetti');
  expect(text).toContain(prose[3]);
});

test('a line up the margin is read', async () => {
  const margin = 'BT /F1 12 Tf 0 1 -1 0 285 10 Tm (Received by Marchetti) Tj ET';
  const { text } = await read(await pngOf(await drawn(printed(prose) + margin, { width: 300, height: 140 })));
  expect(text).toContain('Received by Marchetti');
});

test('a screenshot of a name, 300 by 80 pixels, is read', async () => {
  const name = await drawn(line('Edith Carmody', 8, 10), { width: 108, height: 29 });
  expect(await read(await pngOf(name))).toMatchObject({ text: 'Edith Carmody\n', warnings: [] });
});

describe('the place of a line', () => {
  const near = (shares) => shares.map((share) => expect.closeTo(share, 1));

  test('is where it lies on a tilted picture', async () => {
    const tilted = cutOut(scan, frameOfAll(scan, 0.2));
    const [first, second] = (await read(await pngOf(tilted))).document.ocrLines;
    expect(first).toEqual({ page: 1, text: sentences[0], box: near([0.05, 0.19, 0.79, 0.58]) });
    expect(second).toEqual({ page: 1, text: sentences[1], box: near([0.08, 0.46, 0.88, 0.88]) });
  });

  test("is on a PDF's page, of which the scan is a part", async () => {
    const pages = [filledPage(0, { matrix: '130 0 0 40 130 0' })];
    const [first] = (await read(pdfOfImages([imageObject(scan)], pages))).document.ocrLines;
    expect(first).toEqual({ page: 1, text: sentences[0], box: near([0.52, 0.6, 0.9, 0.67]) });
  });
});

describe('writing that stays unread is a gap, and the advice fits the cause:', () => {
  async function withSmudgedLine() {
    const whole = await drawn(printed(prose), page);
    const second = { left: 0, top: 85, width: whole.width, height: 50 };
    const input = await sharpOf(whole).extract(second).blur(6).png().toBuffer();
    return bitmapOf(
      sharp(await pngOf(whole))
        .composite([{ input, left: 0, top: second.top }])
        .removeAlpha(),
    );
  }

  test.each([
    ['a smudged line among good ones', withSmudgedLine, 'The rest has been read'],
    ['a blurred page', () => bitmapOf(sharpOf(scan).blur(4.5)), 'blurred'],
    [
      'a coarse picture',
      () =>
        bitmapOf(sharpOf(scan).flop().resize(190).extend({ right: 200, bottom: 40, background: 'white' })),
      '300 dots',
    ],
    ['sharp print in unknown letters', () => bitmapOf(sharpOf(scan).flop()), '--ocr-language'],
  ])('%s', async (_, make, advice) => {
    const { warnings } = await read(
      await sharp(await pngOf(await make()))
        .tiff({ compression: 'lzw' })
        .toBuffer(),
    );
    expect(warnings).toMatchObject([
      { code: 'doubtful_text', pages: [1], message: expect.stringContaining(advice) },
    ]);
  });
});

test('the second reader gives the words of a row, with their places', async () => {
  const row = { marks: [], centre: { x: 310, y: 60 }, length: 570, height: 31, angle: 0 };
  const [{ words }] = await readBySecondReader({ ruled: scan, boldness: 1 }, [row], 0);
  expect(words.map((word) => word.text).join(' ')).toBe(sentences[0]);
  expect(words[0]).toMatchObject({ left: expect.closeTo(28, -1.5), right: expect.closeTo(85, -1.5) });
});

describe('two readings of a line', () => {
  const lineOf = (...specs) => {
    const words = specs.map(([text, left, right, confidence]) => ({
      text,
      left,
      right,
      top: 0,
      bottom: 20,
      confidence,
    }));
    return {
      left: words[0].left,
      right: words.at(-1).right,
      top: 0,
      bottom: 20,
      size: 20,
      baseline: 16,
      slope: 0,
      words,
    };
  };
  const terms = { least: 50, stays: (word) => word.confidence >= 92 };
  const joined = (first, second) =>
    merged([first], [second], terms).map(({ words }) => words.map((word) => word.text).join(' '));

  test('give the surer of each word once, also where one has split it', () => {
    const first = lineOf(['Whol', 0, 40, 60], ['emeal', 45, 90, 70], ['bread', 100, 150, 90]);
    const second = lineOf(['Wholemeal', 0, 90, 98], ['broad', 100, 150, 80], ['rolls', 160, 200, 90]);
    expect(joined(first, second)).toEqual(['Wholemeal bread rolls']);
  });

  test('never lose a sure word, nor a whole word to a piece of it', () => {
    const first = lineOf(['Meyer', 0, 50, 95], ['Carmody', 60, 130, 70]);
    expect(joined(first, lineOf(['Mayer', 0, 50, 99], ['Ca', 60, 80, 99]))).toEqual(['Meyer Carmody']);
  });
});
