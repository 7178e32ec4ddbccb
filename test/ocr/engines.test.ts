import { copyFileSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { chooseRecognizer } from '../../src/ocr/engines/engine.js';
import { parseHocr } from '../../src/ocr/engines/hocr.js';
import { findLanguageFile } from '../../src/ocr/engines/languages.js';
import { languageAdvice } from '../../src/ocr/other-language.js';
import { bestOf } from '../../src/ocr/engines/shipped-engine.js';
import { maxPagesInFolder, StoredPage } from '../../src/ocr/store.js';
import { fixture, read } from '../support/documents.js';
import { temporaryFolder } from '../support/folders.js';
import { describeWith } from '../support/programs.js';
import { imageObject, pdfOfImages, scannedText, scanOf, sentences, sharpOf } from '../support/scans.js';

const scan = await scanOf();
const png = await sharpOf(scan).png().toBuffer();

afterEach(() => vi.unstubAllEnvs());

describe('with no tesseract on the PATH', () => {
  const mail = Buffer.from(
    'From: a@example.org\nSubject: Scan\nMIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=b\n\n--b\n' +
      'Content-Type: image/png\nContent-Disposition: attachment; filename=scan.png\n' +
      `Content-Transfer-Encoding: base64\n\n${png.toString('base64')}\n--b--\n`,
  );

  test.each([
    ['a scanned PDF', pdfOfImages([imageObject(scan)]), sentences[0]],
    ['a fax', fixture('ocr/fax.tif'), 'Odile Marchetti'],
    ['a Word file', fixture('reported/docx/scanned-letter.docx'), 'the loan of the ladder'],
    ["a mail's attachment", mail, sentences[1]],
  ])('the shipped engine reads %s', async (_, bytes, words) => {
    vi.stubEnv('PATH', '');
    expect(await read(bytes)).toMatchObject({ text: expect.stringContaining(words), warnings: [] });
  });

  test('another language is one file in a folder, and a damaged one costs only its pages', async () => {
    const folder = temporaryFolder({ 'bad.traineddata': 'no model' });
    writeFileSync(join(folder, 'own.traineddata'), gunzipSync(readFileSync(findLanguageFile('eng'))));
    vi.stubEnv('TEXTMILL_TESSDATA', folder);
    expect((await read(png, { ocrLanguage: 'bad' })).warnings).toMatchObject([{ code: 'needs_ocr' }]);
    expect(await read(png, { ocrLanguage: 'own' })).toMatchObject({ text: scannedText, warnings: [] });
  });
});

describeWith('tesseract', 'the choice of an engine', () => {
  test("the system's goes first", async () => {
    expect((await chooseRecognizer('eng')).engine.name).toBe('system');
  });

  test('one that does not run is passed over', async () => {
    const folder = temporaryFolder({});
    writeFileSync(join(folder, 'tesseract'), '#!/bin/sh\nexit 1\n', { mode: 0o755 });
    vi.stubEnv('PATH', folder);
    expect((await chooseRecognizer('eng')).engine.name).toBe('shipped');
  });
});

test('where one of two languages is missing, the other reads, with a warning', async () => {
  const message = expect.stringContaining('lacks the language "klingon"');
  expect(await read(png, { ocrLanguage: 'eng+klingon' })).toMatchObject({
    text: scannedText,
    warnings: [{ code: 'doubtful_text', message }],
  });
});

test.each(['klingon', '--version', '../eng'])(
  'with only the language %s, a scan needs OCR',
  async (ocrLanguage) => {
    const message = expect.stringContaining(`lacks the language "${ocrLanguage}"`);
    expect((await read(png, { ocrLanguage })).warnings).toMatchObject([{ code: 'needs_ocr', message }]);
  },
);

/** A line of letters 30 pixels high on a baseline at 124. A word is `[text, left, right, confidence, top, bottom]`. */
function lineOf(...words) {
  const spans = words.map(
    ([text, left, right, confidence = 90, top = 100, bottom = 124]) =>
      `<span class='ocrx_word' id='w' title='bbox ${left} ${top} ${right} ${bottom}; x_wconf ${confidence}'>${text}</span>`,
  );
  return parseHocr(
    `<span class='ocr_line' id='l' title="bbox 0 100 900 130; baseline 0 -6; x_size 30">${spans.join('')}</span>`,
  );
}

const textOf = ([line]) => line.words.map((word) => word.text).join(' ');

test('a bar as tall as a capital is the word I, and the rule of a table is nothing', () => {
  expect(textOf(lineOf(['|', 0, 3], ['said', 15, 70], ['|&#39;m', 82, 120], ['A&amp;E', 132, 190]))).toBe(
    "I said I'm A&E",
  );
  expect(textOf(lineOf(['Flour', 0, 70], ['|', 85, 88, 90, 90, 138], ['Rye', 100, 150]))).toBe('Flour Rye');
});

test('of two languages, the surer reading of each word is kept', () => {
  const english = lineOf(['with', 0, 60, 96], ['Miiller', 72, 160, 55]);
  const german = lineOf(['wıth', 0, 60, 70], ['Müller', 72, 161, 95]);
  expect(textOf(bestOf(english, german))).toBe('with Müller');
});

test.each([
  [
    'Der Mieter Jirgen Miller muss den Garten in Ordnung halten und darf vor Abend kein Feuer anziinden',
    'deu+eng',
  ],
  [
    'Le locataire doit tenir le jardin propre et ne pas allumer des feux dans la cour avant le soir',
    'fra+eng',
  ],
  [
    'ApeHyatop CofepxKaTb Cay B MOpADKe U He Pa3BONUTb KOCTPbI CoIHIIa COOCTBeEHHUK DbIMOXO BOQOCTOUHEIe',
    'Cyrillic',
  ],
  [
    'Ludwig von der Heide met McDonald at the NASA office in Las Vegas, with two PDFs and an iPhone',
    undefined,
  ],
])('the advice on "%s" names %s', (text, named) => {
  const lines = [{ words: text.split(' ').map((word) => ({ text: word })) }];
  expect(languageAdvice(lines, ['eng'])).toEqual(named && expect.stringContaining(named));
});

describe('the store of finished pages', () => {
  const filesIn = (folder) =>
    readdirSync(folder, { recursive: true })
      .map((name) => join(folder, name))
      .filter((path) => statSync(path).isFile());
  const recognizer = { engine: { name: 'system' }, languages: ['eng'] };
  const recognition = { width: 1, height: 1, confidence: 90, lines: [] };

  test('a page that was read is not read again, in whatever file it comes', async () => {
    const ocrFolder = temporaryFolder({});
    const { engine } = await chooseRecognizer('eng');
    await read(png, { ocrFolder });
    const [entry] = filesIn(ocrFolder);
    const written = readFileSync(entry);
    expect((await read(pdfOfImages([imageObject(scan)]), { ocrFolder })).text).toBe(scannedText);
    // Each writing has another nonce.
    expect(filesIn(ocrFolder).map((path) => readFileSync(path))).toEqual([written]);
    expect(new StoredPage(ocrFolder, scan, { engine, languages: ['eng'] }).read().lines).toHaveLength(2);
  });

  test('a page in the first format is taken over, unless it left a line out', async () => {
    const recognizer = await chooseRecognizer('eng');
    const lineAt = (text, y) => ({
      size: 33,
      confidence: 95,
      directionX: 1,
      directionY: 0,
      words: [{ text, x: 28, y, length: 600 }],
    });
    const textAfter = async (lines) => {
      const ocrFolder = temporaryFolder({});
      const { width, height } = scan;
      new StoredPage(ocrFolder, scan, recognizer, 1).write({ width, height, confidence: 95, lines });
      return (await read(png, { ocrFolder })).text;
    };
    expect(await textAfter([lineAt('Stored.', 70), lineAt('Whole.', 180)])).toBe('Stored.\nWhole.\n');
    expect(await textAfter([lineAt('Stored.', 70)])).toBe(scannedText);
  });

  test('an entry opens only with its own picture, engine and language, and not when it is cut short', () => {
    const folder = temporaryFolder({});
    const page = new StoredPage(folder, scan, recognizer);
    page.write(recognition);
    const [entry] = filesIn(folder);
    expect(page.read()).toEqual(recognition);
    expect(new StoredPage(folder, scan, { ...recognizer, languages: ['deu'] }).read()).toBeUndefined();
    expect(
      new StoredPage(folder, scan, { ...recognizer, engine: { name: 'shipped' } }).read(),
    ).toBeUndefined();

    const other = new StoredPage(folder, { ...scan, pixels: scan.pixels.with(0, 7) }, recognizer);
    other.write(recognition);
    copyFileSync(
      entry,
      filesIn(folder).find((path) => path !== entry),
    );
    expect(other.read()).toBeUndefined();
    writeFileSync(entry, readFileSync(entry).subarray(0, -1));
    expect(page.read()).toBeUndefined();
  });

  test('the pages that were used longest ago make way', () => {
    const folder = temporaryFolder({});
    const page = new StoredPage(folder, scan, recognizer);
    page.write(recognition);
    const shelf = dirname(filesIn(folder)[0]);
    for (let age = 1; age <= maxPagesInFolder; age++) {
      writeFileSync(join(shelf, `${age}`), '');
      utimesSync(join(shelf, `${age}`), 1e6 - age, 1e6 - age);
    }
    page.write(recognition);
    expect(readdirSync(shelf)).toHaveLength(maxPagesInFolder);
    expect(readdirSync(shelf)).not.toContain(`${maxPagesInFolder}`);
    expect(page.read()).toEqual(recognition);
  });
});
