import { readFileSync } from 'node:fs';
import JSZip from 'jszip';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { marksOnPage } from '../../src/api/page/pdf-marks.js';
import { downloaded, dropFile, expectAccessible, launchBrowser, openPage } from '../support/browser.js';
import { rtf, temporaryFolder, writeFiles } from '../support/folders.js';
import { line, pdfOf } from '../support/pdf.js';
import { childrenOf, eventually, startServer } from '../support/processes.js';
import { describeWith } from '../support/programs.js';

const fileAt = (path) => readFileSync(new URL(`../../${path}`, import.meta.url));
const phone = { width: 360, height: 700 };

test('a match is marked where its surroundings agree, across pieces, hyphens and ligatures', () => {
  const hit = { text: 'Thanks to Sofia Núñez.', matches: [{ start: 10, end: 21 }] };
  const marks = marksOnPage(['Sofia Núñez came.', 'Thanks to Soﬁa Nú-', 'ñez.'], [hit], hit);
  expect(Object.fromEntries(marks)).toMatchObject({ 1: [{ start: 10, end: 17 }], 2: [{ start: 0, end: 3 }] });
  expect(marks.has(0)).toBe(false);
});

describeWith('chromium', 'the web page', (executablePath) => {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser(executablePath);
  });
  afterAll(() => browser?.close());

  const serve = (files, ...flags) =>
    startServer(['--root', temporaryFolder(files), '--workers', '1', ...flags]);

  test('a clerk drops a list, reads the table, opens page 40 of a PDF, goes back and saves the report', async () => {
    const list = 'First name;Surname\nAda;Quill\nJohn;Smith\nTobias;Wren\n';
    const pages = Array.from({ length: 45 }, (_, index) =>
      line(`The minutes go on with item ${index}.`, 72, 600 - index * 9),
    );
    pages[39] += line('The keys were handed to Smith, John A. in June.', 72, 500);
    const server = await serve(
      {
        'minutes/board.pdf': pdfOf(pages),
        'notes.zip': await new JSZip()
          .file('old/memo.rtf', rtf('J. Smith met Ada Quill.'))
          .generateAsync({ type: 'nodebuffer' }),
        'leavers.csv': list,
      },
      '--originals',
    );
    await server.runJob({ folder: '.' });
    const { page, press, see } = await openPage(browser, server.url);
    const requested = [];
    page.on('request', (request) => requested.push(request.url()));
    await see('3 documents ready to search');
    await expectAccessible(page, 'start');

    await dropFile(page, '#list', 'leavers.csv', list);
    await see('Found 2 of 3 names');
    await see('leavers.csv is the list itself');
    const rows = () =>
      page
        .locator('tbody tr')
        .evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));
    const table = [
      ['Ada Quill', '1', '–', 'notes.zip'],
      ['John Smith', '2', '1', 'board.pdf and 1 more'],
      ['Tobias Wren', '0', '–', 'Not found'],
    ];
    expect(await rows()).toEqual(table);
    await expectAccessible(page, 'table');

    await press('John Smith');
    await see('In old/memo.rtf');
    await expectAccessible(page, 'name');
    await press(/page 40/);
    await see('Page 40 of 45');
    await page.reload();
    await see('Page 40 of 45');
    const mark = page.locator('.sheet mark.current');
    expect(await mark.textContent()).toBe('Smith, John A');
    const inkUnderMark = await mark.evaluate((marked) => {
      const canvas = document.querySelector('canvas');
      const [box, sheet] = [marked.getBoundingClientRect(), canvas.getBoundingClientRect()];
      const { data } = canvas
        .getContext('2d')
        .getImageData(box.x - sheet.x, box.y - sheet.y, box.width, box.height);
      return data.filter((value) => value < 128).length / data.length;
    });
    expect(inkUnderMark).toBeGreaterThan(0.05);
    await expectAccessible(page, 'original');
    expect(await downloaded(page, () => press('Download original'))).toEqual(pdfOf(pages));

    await page.keyboard.press('ArrowRight');
    await page.locator('.line mark.current', { hasText: 'J. Smith' }).waitFor();
    await see('Hit 2 of 2');
    await page.keyboard.press('p');
    await see('Page 40 of 45');
    await page.goBack();
    await see('2 hits in 2 documents');
    await page.goBack();
    await see('Found 2 of 3 names');
    expect(await rows()).toEqual(table);

    const report = String(await downloaded(page, () => press('Download the report')));
    expect(report).toMatch(/John Smith,variant,minutes\/board.pdf,,40,/);
    expect(report).toMatch(/Tobias Wren,none/);
    expect(requested.filter((url) => /Smith|Quill/.test(url.split('#')[0]))).toEqual([]);

    await page.setViewportSize(phone);
    await expectAccessible(page, 'table-narrow');
    await dropFile(
      page,
      'body',
      'pairs.csv',
      'No,Keeper,Deputy\n1,Tobias Wren,Ada Quill\n2,Bo Lee,Cy Young\n',
    );
    await page.getByLabel('Deputy').check();
    await press('Use the ticked columns');
    await see('Found 1 of 2 names');
  });

  test('uploads, searches, opens a hit and removes the upload, and shows markup as text', async () => {
    const { page, press, see, headers } = await openPage(browser, (await serve({})).url);
    const name = '<img src=x onerror=alert(1)> [#1]?.rtf';
    const markup = '<script>alert(2)</script><b>Ada Quill</b>';
    await see('Nothing to search yet');
    await page.setInputFiles('#files', [
      { name, mimeType: 'text/rtf', buffer: Buffer.from(rtf(`${'filler\\par '.repeat(900)}${markup}`)) },
      {
        name: 'report.pdf',
        mimeType: 'application/pdf',
        buffer: fileAt('examples/reports/annual-report.pdf'),
      },
      { name: '<i>broken.pdf', mimeType: 'application/pdf', buffer: Buffer.from('%PDF-1.7 and no more') },
    ]);
    await see('2 documents ready to search');
    await page.getByText('1 could not be read').click();
    expect(await page.locator('.failures li').innerText()).toMatch(/<i>broken.pdf\s+The file is damaged/);

    await page.getByRole('searchbox').fill('filler');
    await see('900 hits in 1 of 2 documents');
    await press('Show 100 more in this document');
    await page.locator('.hit').nth(103).waitFor();

    await page.getByRole('searchbox').fill('ada quill');
    await see('4 hits in 2 of 2 documents');
    await see('1 file or attachment is not fully searched');
    expect(await page.locator('.place').allInnerTexts()).toEqual(['line 901', 'page 1', 'page 2', 'page 3']);
    expect(await page.locator('.document header .muted').allInnerTexts()).toEqual(['1 hit', '3 hits']);
    await expectAccessible(page, 'search');

    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    const current = page.locator('.line[aria-current]');
    expect(await current.innerText()).toBe(markup);
    expect(await current.locator('mark').innerText()).toBe('Ada Quill');
    expect((await current.boundingBox()).y).toBeLessThan(700);
    expect(await page.locator('#viewer-title').innerText()).toContain(name);
    expect(await page.locator('body :is(script, b, i, img[onerror])').count()).toBe(0);
    expect(String(await downloaded(page, () => press('Download text')))).toBe(
      `${'filler\n'.repeat(900)}${markup}\n`,
    );
    // Without --originals, a PDF is text too.
    await page.keyboard.press('n');
    await page.locator('.page-start', { hasText: 'page 2' }).waitFor();
    expect(await page.locator('#download-original').isVisible()).toBe(false);
    await expectAccessible(page, 'text');

    await page.keyboard.press('Escape');
    const archive = await JSZip.loadAsync(await downloaded(page, () => press('Download all text')));
    expect(Object.keys(archive.files)).toEqual([`${name}.txt`, 'report.pdf.txt']);
    page.once('dialog', (question) => question.accept());
    await press(/^Remove$/);
    await see('Nothing to search yet');
    expect(headers['content-security-policy']).toMatch(/default-src 'none'; script-src 'self';/);
  });

  test('asks for the token, converts a chosen folder, and closes each gap by its remedy, on a phone', async () => {
    const root = temporaryFolder({
      'a/one.rtf': rtf(`Ada\\par Quill ${'long'.repeat(60)}`),
      'a/locked.pdf': fileAt('test/fixtures/pdf-native/aes-128.pdf'),
      'a/report.pdf': fileAt('examples/reports/annual-report.pdf'),
      'a/staff.csv': 'Ada Quill,keeper\n',
    });
    const server = await startServer([
      '--root',
      root,
      '--token',
      'sésame',
      '--formats',
      'documents',
      '--originals',
    ]);
    const { page, press, see } = await openPage(browser, server.url, phone);
    const enterToken = async (token) => {
      await page.getByLabel('Token', { exact: true }).fill(token);
      await press('Continue');
    };
    await enterToken('wrong');
    await see('That token is wrong');
    await enterToken('sésame');

    await press('Choose a folder on the server');
    await press(/^a$/);
    await press('Convert “a”');
    await see('2 documents ready to search');
    await dropFile(page, 'body', 'dropped.rtf', rtf('Ada Quill'));
    await see('3 documents ready to search');
    writeFiles(root, { 'a/new.rtf': rtf('Bo Lee') });

    await page.getByLabel('Where to search').selectOption({ label: 'a' });
    await press(/3 files or attachments are not fully searched/);
    await see('Not converted yet');
    await expectAccessible(page, 'gaps-narrow');
    const waitUntilGone = (title) =>
      page.getByRole('heading', { name: title }).waitFor({ state: 'detached' });
    await press('Convert now');
    await waitUntilGone('Not converted yet');
    await page.getByLabel('Password', { exact: true }).fill('sésame');
    await press('Try this password');
    await waitUntilGone('Protected by a password');
    await press('Add all formats');
    await page.locator('#gap-list .complete').waitFor();
    await press('Close');

    await page.getByRole('searchbox').fill('Ada Quill');
    await see('5 hits in 3 of 5 documents');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(phone.width);
    await page.locator('.hit').first().click();
    await page.locator('.line[aria-current]').waitFor();
    expect(await page.locator('.line mark').allInnerTexts()).toEqual(['Ada', 'Quill']);
    await press('Next hit');
    await see('Page 1 of 3');
    await expectAccessible(page, 'original-narrow');
  });

  test('shows progress, cancels a job, and explains a bad pattern', async () => {
    const server = await serve({ 'a.rtf': rtf('fog') });
    const { page, press, see } = await openPage(browser, server.url);
    // A stopped child holds the job for as long as the test needs.
    await server.request('/v1/convert', { method: 'POST', body: rtf('start the child') });
    const [child] = childrenOf(server);
    process.kill(child, 'SIGSTOP');
    onTestFinished(() => void (childrenOf(server).includes(child) && process.kill(child, 'SIGKILL')));

    await press('Convert the server’s folder');
    await see('0 of 1 document');
    await press('Cancel');
    await see('Cancelled');
    await eventually(async () => expect((await server.json('/v1/jobs')).jobs[0].state).toBe('cancelled'));

    await page.getByRole('searchbox').fill('a(b');
    await page.getByLabel('Regex').check();
    await see('unclosed group. Correct it, or turn off “Regex”.');
  });
});
