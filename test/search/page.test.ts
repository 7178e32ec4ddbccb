import { readFileSync } from 'node:fs';
import JSZip from 'jszip';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { rtf, temporaryFolder } from '../support/folders.js';
import { childrenOf, eventually, startServer } from '../support/processes.js';
import { describeWith } from '../support/programs.js';

const report = readFileSync(new URL('../../examples/reports/annual-report.pdf', import.meta.url));

describeWith('chromium', 'the web page', (executablePath) => {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser?.close());

  /** `faults` collects script errors, breaches of the policy, and requests to anywhere else. */
  async function openPage(files, flags = [], viewport = { width: 1200, height: 700 }) {
    const server = await startServer(['--root', temporaryFolder(files), ...flags]);
    const page = await browser.newPage({ viewport });
    onTestFinished(() => page.close());
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()),
    );
    page.on(
      'request',
      (request) => request.url().includes(new URL(server.url).host) || faults.push(request.url()),
    );
    const response = await page.goto(server.url);
    const press = (name) => page.getByRole('button', { name }).click();
    return { server, page, faults, press, headers: response.headers() };
  }

  async function downloaded(page, start) {
    const [download] = await Promise.all([page.waitForEvent('download'), start()]);
    return readFileSync(await download.path());
  }

  test('uploads, follows the job, searches and opens a hit, and shows markup as text', async () => {
    const { page, faults, press, headers } = await openPage({});
    const name = '<img src=x onerror=alert(1)> #1?.rtf';
    const line = '<script>alert(2)</script><b>Ada Quill</b>';
    await page.getByText('Nothing to search yet').waitFor();
    await page.setInputFiles('#files', [
      { name, mimeType: 'text/rtf', buffer: Buffer.from(rtf(`${'filler\\par '.repeat(900)}${line}`)) },
      { name: 'report.pdf', mimeType: 'application/pdf', buffer: report },
      { name: '<i>broken.pdf', mimeType: 'application/pdf', buffer: Buffer.from('%PDF-1.7 and no more') },
    ]);
    await page.getByText('2 documents ready to search').waitFor();
    await page.getByText('1 could not be read').click();
    expect(await page.locator('.failures li').innerText()).toMatch(/<i>broken.pdf\s+The file is damaged/);

    await page.getByRole('searchbox').fill('ada quill');
    await page.getByText('4 hits in 2 of 2 documents').waitFor();
    expect(await page.locator('#summary').innerText()).toContain('1 document failed');
    expect(await page.locator('.place').allInnerTexts()).toEqual(['line 901', 'page 1', 'page 2', 'page 3']);
    expect(await page.locator('.hit mark').allInnerTexts()).toEqual(Array(4).fill('Ada Quill'));

    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    const current = page.locator('.line[aria-current]');
    expect(await current.innerText()).toBe(line);
    expect(await current.locator('mark').innerText()).toBe('Ada Quill');
    expect((await current.boundingBox()).y).toBeLessThan(700);
    expect(await page.locator('#viewer-title').innerText()).toContain(name);
    expect(await page.locator('body :is(script, b, i, img[onerror])').count()).toBe(0);
    expect(String(await downloaded(page, () => press('Download text')))).toBe(
      `${'filler\n'.repeat(900)}${line}\n`,
    );

    await page.keyboard.press('Escape');
    const archive = await JSZip.loadAsync(await downloaded(page, () => press('Download all text')));
    expect(Object.keys(archive.files)).toEqual([`${name}.txt`, 'report.pdf.txt']);
    expect(headers['content-security-policy']).toMatch(/default-src 'none'; script-src 'self';/);
    expect(faults).toEqual([]);
  });

  test('asks for the token, converts a chosen folder and takes a drop, on a phone', async () => {
    const files = {
      'a/b/one.rtf': rtf(`Ada\\par Quill ${'long'.repeat(60)}`),
      'other.rtf': rtf('Ada Quill'),
    };
    const { page, faults, press } = await openPage(files, ['--token', 'sésame'], { width: 360, height: 700 });
    const enterToken = async (token) => {
      await page.getByLabel('Token', { exact: true }).fill(token);
      await press('Continue');
    };
    await enterToken('wrong');
    await page.getByText('That token is wrong').waitFor();
    await enterToken('sésame');

    await press('Choose a folder on the server');
    await press(/^a$/);
    await press('Convert “a”');
    await page.getByText('1 document ready to search').waitFor();
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], 'dropped.rtf'));
      return transfer;
    }, rtf('Ada Quill'));
    await page.dispatchEvent('body', 'drop', { dataTransfer });
    await page.getByText('2 documents ready to search').waitFor();

    await page.getByLabel('Where to search').selectOption({ label: 'a' });
    await page.getByRole('searchbox').fill('Ada Quill');
    await page.getByText('1 hit in 1 of 1 document').waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
    await page.locator('.hit').click();
    await page.locator('.line[aria-current]').waitFor();
    expect(await page.locator('.line mark').allInnerTexts()).toEqual(['Ada', 'Quill']);
    expect(faults).toEqual([]);
  });

  test('folds the hits of a long document, and shows more until the next one', async () => {
    const { server, page, press } = await openPage({
      'a.rtf': rtf('fog\\par '.repeat(500)),
      'b.rtf': rtf('fog'),
    });
    await server.runJob({ folder: '.' });
    await page.getByRole('searchbox').fill('fog');
    await page.getByText('More than 200 hits').waitFor();
    await press(/^Show more$/);
    await page.getByText('501 hits in 2 of 2 documents').waitFor();
    expect(await page.locator('.hit').count()).toBe(5);
    await press('Show 496 more in this document');
    expect(await page.locator('.hit').count()).toBe(501);
  });

  test('shows progress, cancels a job, and explains a bad pattern', async () => {
    const { server, page, faults, press } = await openPage({ 'a.rtf': rtf('fog') }, ['--workers', '1']);
    // A stopped child holds the job for as long as the test needs.
    await server.request('/v1/convert', { method: 'POST', body: rtf('start the child') });
    const [child] = childrenOf(server);
    process.kill(child, 'SIGSTOP');
    onTestFinished(() => void (childrenOf(server).includes(child) && process.kill(child, 'SIGKILL')));

    await press('Convert the server’s folder');
    await page.getByText('0 of 1 document').waitFor();
    await press('Cancel');
    await page.getByText('Cancelled').waitFor();
    await eventually(async () => expect((await server.json('/v1/jobs')).jobs[0].state).toBe('cancelled'));

    await page.getByLabel('Regex').check();
    await page.getByRole('searchbox').fill('a(b');
    await page.getByText('unclosed group. Correct it, or turn off “Regex”.').waitFor();
    expect(faults).toEqual([]);
  });
});
