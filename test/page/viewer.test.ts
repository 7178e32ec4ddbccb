// Searching, and a hit in its document.
import { expect, test } from 'vitest';
import { filesOf, rootOf, textCell } from '../sheets/xlsx-files.js';
import {
  describeInBrowser,
  downloaded,
  expectAccessible,
  expectSoon,
  holdRequests,
  phone,
} from '../support/browser.js';
import { zipOf } from '../support/containers.js';
import { rtf, writeFiles } from '../support/folders.js';
import { line, pdfOf } from '../support/pdf.js';
import { drawn, filledPage, imageObject, pdfOfImages, sharpOf } from '../support/scans.js';
import { inkUnder, minutesOf, pageOn } from './site.js';

const manyFiles = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`note-${100 + index}.txt`, text]));

/** Where a mark lies on its page, in shares of that. */
const placeOf = (mark) =>
  mark.evaluate((marked) => {
    const [box, sheet] = [marked, marked.closest('.sheet')].map((each) => each.getBoundingClientRect());
    return {
      x: (box.x + box.width / 2 - sheet.x) / sheet.width,
      y: (box.y + box.height / 2 - sheet.y) / sheet.height,
    };
  });

describeInBrowser('searching', () => {
  test('Back gives the search before, however the next was typed, and quotes do no harm', async () => {
    const { page, see, search } = await pageOn({ 'a.rtf': rtf('Ada Quill\\par Bo Lee\\par Bo Lee') });
    const box = page.getByRole('searchbox');
    await search('"Ada Quill"');
    await see('1 hit in');
    await box.fill('Bo');
    await page.waitForURL(/q=Bo$/);
    await box.fill('Bo Lee');
    await page.waitForURL(/q=Bo\+Lee$/);
    await box.fill('');
    await see('1 document ready');
    await box.fill('Cy');
    await see('“Cy” was not found');
    await page.goBack();
    await see('2 hits in');
    await page.goBack();
    await see('1 hit in');
    expect(await box.inputValue()).toBe('"Ada Quill"');

    await search('a(b');
    await page.getByLabel('Regex').check();
    await see('unclosed group. Correct it, or turn off “Regex”.');
  });

  test('a hit has the row of its sheet and the line of its member, which can be downloaded alone', async () => {
    const rowsOf = (...texts) =>
      texts.map(([row, text]) => `<row r="${row}">${textCell(`A${row}`, text)}</row>`).join('');
    const files = filesOf(rowsOf([1, 'one'], [2, 'two']));
    files['xl/workbook.xml'] = files['xl/workbook.xml'].replace(
      '</sheets>',
      '<sheet name="B" r:id="worksheets/two.xml"/>$&',
    );
    files['xl/_rels/workbook.xml.rels'] = files['xl/_rels/workbook.xml.rels'].replace(
      /<Relationship .*?\/>/,
      (first) => first + first.replaceAll('one.xml', 'two.xml'),
    );
    files['xl/worksheets/two.xml'] = rootOf(
      'worksheet',
      `<sheetData>${rowsOf([1, 'Name'], [40, 'Ada Quill'])}</sheetData>`,
    );
    const member = 'one\ntwo\nAda Quill\n';
    const { page, press, see, textsOf } = await pageOn(
      {
        'a.xlsx': zipOf(files),
        'b.zip': zipOf({ 'first.txt': 'filler\n'.repeat(19), 'second.txt': member }),
      },
      '#q=Ada+Quill',
    );
    await see('2 hits in 2 of 2 documents');
    expect(await textsOf('.place')).toEqual(['row 40', 'line 3']);
    await expectAccessible(page, 'search');
    await press(/row 40/);
    await see('sheet “B”, row 40');
    await press('Next hit');
    await see('second.txt, line 3');
    expect(await page.locator('[aria-current]').getAttribute('data-position')).toBe('line 3');
    expect(String(await downloaded(page, () => press('Download attachment')))).toBe(member);
    await expectAccessible(page, 'text');
  });

  test('a reload keeps what was unfolded, the page that was turned to, and the form', async () => {
    const { page, press, see } = await pageOn(
      { ...manyFiles(21, 'Ada Quill\n'.repeat(7)), 'z.pdf': minutesOf(3, { 1: 'Ada Quill came.' }) },
      '#q=Ada',
    );
    const expectCounts = async (cards, hits) => {
      await expectSoon(() => page.locator('.document').count()).toBe(cards);
      await expectSoon(() => page.locator('.hit').count()).toBe(hits);
    };
    await expectCounts(20, 80);
    await page.getByText('Show 3 more in this document').first().click();
    await press(/^Show more$/);
    await expectCounts(22, 88);
    await page.reload();
    await expectCounts(22, 88);

    await press(/page 1/);
    await press('Next page');
    await page.reload();
    await see('Page 2 of 3');
    await press('Show as text');
    await page.reload();
    await page.locator('.line mark.current').waitFor();
    await press('Show the original');
    await see('Page 2 of 3');
  });
});

describeInBrowser('an original', () => {
  test("a hit in a form's field is marked there, and not at another Maria", async () => {
    const field =
      '<< /Type /Annot /Subtype /Widget /FT /Tx /T (name) /V (Maria Tolliver) /DA (/F1 12 Tf) /Rect [300 190 500 210] >>';
    const form = pdfOf([{ content: line('Witnessed by Maria Lopez', 72, 700), entries: '/Annots [3 0 R]' }], {
      objects: { 3: field },
      catalog: '/AcroForm << /Fields [3 0 R] /NeedAppearances true >>',
    });
    const { page, textsOf } = await pageOn({ 'form.pdf': form }, '#q=Maria+Tolliver&doc=form.pdf');
    const { x, y } = await placeOf(page.locator('.sheet mark.current'));
    expect([x * 612, 792 - y * 792].map(Math.round)).toEqual([400, 200]);
    expect(await textsOf('.sheet-words mark')).toEqual([]);
  });

  test('a hit is marked on a stamped scan, and on a scanned picture that is shown', async () => {
    const scan = await drawn(
      line('The keys of the north gate were', 10, 55) + line('handed over to Maria Tolliver', 10, 15),
    );
    const stamp = line('Received by Maria Lopez', 150, 72, 6);
    const { server, page, press, see, textsOf } = await pageOn(
      {
        'a.pdf': pdfOfImages([imageObject(scan)], [filledPage(0, { content: stamp })]),
        'b.png': await sharpOf(scan).png().toBuffer(),
        'c.tif': await sharpOf(scan).tiff({ compression: 'lzw' }).toBuffer(),
      },
      '#q=Maria+Tolliver&doc=a.pdf',
    );
    for (const number of [1, 2, 3]) {
      if (number > 1) await press('Next hit');
      await see(`Hit ${number} of 3`);
      const mark = page.locator('.sheet mark.current');
      const { x, y } = await placeOf(mark);
      // The name is drawn from 92 to 166 of 260 points, on the lower line.
      expect(Math.abs(x * 260 - 129)).toBeLessThan(12);
      expect(y).toBeGreaterThan(0.7);
      expect(await inkUnder(mark)).toBeGreaterThan(0.05);
      expect(await textsOf('.sheet-words mark')).toEqual([]);
    }
    await expectAccessible(page, 'scan');

    await page.goto(`${server.url}/#q=Maria+Lopez&doc=a.pdf`);
    await expectSoon(() => textsOf('.sheet-words mark.current')).toEqual(['Maria Lopez']);
  });

  test('words that cannot be marked are quoted, with no talk of a scan', async () => {
    const pages = [
      line('The keys were handed to Maria', 72, 100),
      line('Tolliver in the month of June.', 72, 700),
    ];
    const { page, see } = await pageOn({ 'a.pdf': pdfOf(pages) }, '#q=Maria+Tolliver&doc=a.pdf');
    await see('The words cannot be marked on this page. Look for: “The keys were handed to Maria Tolliver');
    expect(await page.locator('.sheet mark').count()).toBe(0);
  });

  test('pages past the hundredth hit have their marks, and fit a phone', async () => {
    const pageOf = (_, number) =>
      Array.from({ length: 30 }, (_, index) => {
        const word = 'abcde'[number].repeat(index + 1);
        return line(`${index + 1}. Ada Quill paid ${word}.`, 72, 740 - index * 22);
      }).join('');
    const { page, press, see } = await pageOn(
      { 'a.pdf': pdfOf(Array.from({ length: 5 }, pageOf)) },
      '#q=Quill&doc=a.pdf',
    );
    await see('Hit 1 of 150');
    for (let turn = 0; turn < 4; turn++) await press('Next page');
    await see('eeeee');
    await expectSoon(() => page.locator('.sheet mark').count()).toBe(30);
    await expectAccessible(page, 'original');
    await page.setViewportSize(phone);
    await expectSoon(async () => (await page.locator('.sheet').boundingBox()).width).toBeLessThan(
      phone.width,
    );
  });

  test('a download while the next document loads is of the one in the title', async () => {
    const files = { 'a.rtf': rtf('Ada first'), 'b.rtf': rtf('Ada second') };
    const { page, press, button } = await pageOn(files, '#q=Ada&doc=a.rtf');
    await button('Download original').waitFor();
    const release = await holdRequests(page, /v1\/(gaps|search)/);
    await press('Next hit');
    await page.getByRole('dialog', { name: 'b.rtf' }).getByText('Loading…').waitFor();
    expect(String(await downloaded(page, () => press('Download text')))).toBe('Ada second\n');
    expect(String(await downloaded(page, () => press('Download original')))).toBe(String(files['b.rtf']));
    release();
  });

  test('a PDF that has changed says so, and is converted from there', async () => {
    const { server, page, press, see } = await pageOn(
      { 'a.pdf': minutesOf(2, { 2: 'Ada came.' }) },
      '#q=Ada',
    );
    await see('1 hit in');
    writeFiles(server.root, { 'a.pdf': minutesOf(3, { 3: 'Ada left.' }) });
    await press(/page 2/);
    await see('This file has changed since its conversion');
    await page.locator('.line[aria-current]', { hasText: 'Ada came.' }).waitFor();
    await press('Convert now');
    await see('Page 3 of 3');
  });

  test.each(['pdf.min.mjs', 'pdf.worker.min.mjs'])('a failed load of %s is tried again', async (name) => {
    const { page, press, see } = await pageOn({ 'a.pdf': minutesOf(2, { 2: 'Ada came.' }) }, '#q=Ada');
    await page.context().route(`**/${name}*`, (route) => route.abort(), { times: 1 });
    await press(/page 2/);
    await see('The original cannot be drawn, so this is its text.');
    await press('Close');
    await press(/page 2/);
    await page.locator('.sheet mark.current').waitFor();
  });
});
