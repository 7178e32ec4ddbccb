// Adding documents, following their conversion, and closing gaps.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { expect, test } from 'vitest';
import {
  describeInBrowser,
  downloaded,
  dropFile,
  expectAccessible,
  expectSoon,
  holdRequests,
  openPage,
  phone,
} from '../support/browser.js';
import { zipOf } from '../support/containers.js';
import { fixture } from '../support/documents.js';
import { rtf, temporaryFolder, writeFiles } from '../support/folders.js';
import { holdReading } from '../support/holding.js';
import { eventually, formBody, freePort, startServer } from '../support/processes.js';
import { imageObject, pdfOfImages, scanOf } from '../support/scans.js';
import { serverHere, setLimits } from '../support/server.js';
import { minutesOf, pageOn } from './site.js';

const damaged = '%PDF-1.7 and no more';

describeInBrowser('what is true now', () => {
  test('Enter asks again: a new file is a gap, and a deleted one gives no hits', async () => {
    const { server, page, press, see, search, button } = await pageOn({ 'a.rtf': rtf('Ada Quill') });
    await search('Ada Quill');
    await see('Nothing is missing');
    writeFiles(server.root, { 'b.rtf': rtf('Ada Quill\\par Ada Quill') });
    await page.keyboard.press('Enter');
    await press(/1 file or attachment is not fully searched/);
    await button('Convert now').dblclick({ delay: 50 });
    await page.locator('dialog .complete').waitFor();
    expect((await server.json('/v1/jobs')).total).toBe(2);
    await press('Close');
    await see('3 hits in 2 of 2 documents');

    rmSync(join(server.root, 'a.rtf'));
    await search('Ada Quill');
    await see('2 hits in 1 of');
  });

  test('the page outlives a restart of the server, in the middle of a conversion', async () => {
    const hold = holdReading();
    const root = temporaryFolder({ 'held.rtf': rtf('Ada Quill') });
    const flags = ['--root', root, '--workers', '1', '--port', `${await freePort()}`];
    const first = await startServer(flags);
    const { press, see, seeNo, search } = await openPage(first.url);
    await press('Convert the server’s folder');
    await see('0 of 1 document');
    await hold.nextChild();
    const stopped = first.stop('SIGKILL');
    await search('Ada Quill');
    await see('The server does not answer');
    hold.release();
    await stopped;

    await startServer(flags);
    await see('1 hit in 1 of 1 document');
    await see('Done');
    await seeNo('The server does not answer');
  });

  test('text is searched while scans wait, and a cancelled job leaves them to be read later', async () => {
    const hold = holdReading();
    const files = {
      'scan.pdf': pdfOfImages([imageObject(await scanOf())]),
      'a.rtf': rtf('Ada Quill came'),
      'held.rtf': rtf('x'),
    };
    const { page, press, see, search } = await openPage((await serverHere(files)).url);
    await press('Convert the server’s folder');
    await hold.nextChild();
    await search('Ada Quill came');
    await see('1 hit in');
    await see('Scans are waiting.');
    await expectAccessible(page, 'converting');
    await press('Cancel');
    await see('Cancelled');
    hold.release();
    await press(/not fully searched/);
    await press('Read them now');
    await page.locator('dialog .complete').waitFor();
  });
});

describeInBrowser('uploads', () => {
  test('are searched, opened and removed, and markup in them stays text', async () => {
    const { page, press, see, search, upload, textsOf, button } = await openPage((await serverHere()).url);
    const name = '<img src=x onerror=alert(1)> [#1]?.rtf';
    const markup = '<script>alert(2)</script><b>Ada Quill</b>';
    await see('Nothing to search yet');
    await upload({
      [name]: rtf(`${'filler\\par '.repeat(900)}${markup}`),
      'report.pdf': minutesOf(2, { 2: 'Ada Quill came.' }),
      '<i>broken.pdf': damaged,
    });
    await see('2 documents ready to search');
    await page.getByText('1 could not be read').click();
    expect(await page.locator('.failures li').innerText()).toMatch(/<i>broken.pdf\s+The file is damaged/);

    await search('filler');
    await press('Show 100 more in this document');
    await page.locator('.hit').nth(103).waitFor();
    await search('ada quill');
    await see('2 hits in 2 of 2 documents');
    expect(await textsOf('.place')).toEqual(['line 901', 'page 2']);
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    const current = page.locator('.line[aria-current]');
    expect(await current.innerText()).toBe(markup);
    expect((await current.boundingBox()).y).toBeLessThan(700);
    expect(await page.locator('dialog h2').innerText()).toContain(name);
    expect(await page.locator('body :is(script, b, i, img[onerror])').count()).toBe(0);
    await press('Show earlier text');
    await expectSoon(() => page.locator('.line').count()).toBe(601);
    await expectSoon(async () => (await page.locator('.line').nth(400).boundingBox()).y).toBeLessThan(700);
    // Without --originals, a PDF is text too.
    await page.keyboard.press('n');
    await page.locator('.page-start', { hasText: 'page 2' }).waitFor();
    expect(await button('Download original').count()).toBe(0);

    await page.keyboard.press('Escape');
    const archive = await JSZip.loadAsync(await downloaded(page, () => press('Download all text')));
    expect(Object.keys(archive.files)).toEqual([`${name}.txt`, 'report.pdf.txt']);
    page.once('dialog', (question) => question.accept());
    await press(/^Remove$/);
    await see('Nothing to search yet');
  });

  test('name their files, say why one is not read, and can be removed past the hundredth', async () => {
    const server = await serverHere();
    for (let number = 0; number < 100; number++)
      await server.request('/v1/jobs?wait=60', formBody([[`old-${number}.txt`, `Note ${number}`]]));
    const { page, press, see, seeNo, upload, textsOf } = await openPage(server.url);
    await upload({ 'a.rtf': rtf('One'), 'b.rtf': rtf('Two') });
    await upload({ 'c.rtf': rtf('Three') });
    await upload({ 'orders.mdb': '\0\x01\0\0Standard Jet DB\0'.padEnd(4096, '\0') });
    await page.locator('.job li', { hasText: /orders\.mdb.*Access/ }).waitFor();
    expect((await textsOf('.job h3')).slice(0, 3)).toEqual(['orders.mdb', 'c.rtf', 'a.rtf and 1 more']);

    await press('Show older uploads');
    page.once('dialog', (question) => question.accept());
    await page.locator('.job', { hasText: 'old-0.txt' }).getByText('Remove').click();
    await seeNo('old-0.txt');
    await see('102 documents ready to search');
  });

  test('one that is cancelled after its last byte leaves nothing', async () => {
    const server = await serverHere();
    const { page, press, see, seeNo, upload } = await openPage(server.url);
    // The server takes the upload, and its answer is late.
    await page.evaluate(() => {
      const { set } = Object.getOwnPropertyDescriptor(XMLHttpRequestEventTarget.prototype, 'onload');
      Object.defineProperty(XMLHttpRequest.prototype, 'onload', {
        set(onload) {
          set.call(this, () => (window.deliverAnswer = onload));
        },
      });
    });
    await upload({ 'papers.zip': zipOf({ 'a.rtf': rtf('Ada Quill') }) });
    await page.waitForFunction(() => window.deliverAnswer);
    await press('Cancel');
    await see('Cancelling papers.zip');
    await page.evaluate(() => window.deliverAnswer());
    await seeNo('papers.zip');
    expect(await server.json('/v1/uploads')).toMatchObject({ total: 0 });
    await eventually(() =>
      expect(server.storedFiles().filter((path) => /papers|a\.rtf/.test(path))).toEqual([]),
    );
  });

  test('the error of one that is refused stays while the next goes on', async () => {
    setLimits({ maxUploadBytes: 5000 });
    const { page, press, see, seeNo, upload } = await openPage((await serverHere()).url);
    const release = await holdRequests(page, /v1\/jobs$/);
    await upload({ 'large.txt': 'x'.repeat(9000) });
    await upload({ 'small.txt': 'Ada Quill' });
    await see('Uploading small.txt');
    release();
    await see('1 document ready to search');
    await see('large.txt was not added');
    expect(await page.getByRole('alert').innerText()).toMatch(/^The upload is larger than the limit[^_]*$/);
    await press('Dismiss');
    await seeNo('large.txt');
  });
});

describeInBrowser('gaps', () => {
  test('are closed each by its remedy, on a phone and with a token, and added formats stay', async () => {
    const files = {
      'a/one.rtf': rtf(`Ada\\par Quill ${'long'.repeat(60)}`),
      'a/locked.pdf': fixture('pdf-native/aes-128.pdf'),
      'a/staff.csv': 'Ada Quill,keeper\n',
    };
    const server = await serverHere(files, { token: 'sésame', defaults: { formats: 'documents' } });
    const { page, press, see, seeNo, search, textsOf } = await openPage(server.url, phone);
    const enterToken = async (token) => {
      await page.getByLabel('Token', { exact: true }).fill(token);
      await press('Continue');
    };
    await enterToken('wrong');
    await see('That token is wrong');
    await expectAccessible(page, 'token');
    await enterToken('sésame');

    await press('Choose a folder on the server');
    await press(/^a$/);
    await see('No folders in here');
    await expectAccessible(page, 'folders');
    await press('Convert “a”');
    await see('1 document ready to search');
    await dropFile(page, 'aside', 'dropped.csv', 'Ada Quill,guest\n');
    await see('2 documents ready to search');

    await page.getByLabel('Where to search').selectOption({ label: 'a' });
    await press(/2 files or attachments are not fully searched/);
    await see('In formats that are left out');
    expect(await page.locator('dialog').innerText()).not.toMatch(/--\w/);
    await press('Add all formats');
    await seeNo('In formats that are left out');
    await page.getByLabel('Password', { exact: true }).fill('sésame');
    await press('Try this password');
    await page.locator('dialog .complete').waitFor();
    await press('Close');

    await search('Ada Quill');
    await see('2 hits in 2 of 3 documents');
    await page.locator('.hit').first().click();
    await page.locator('.line[aria-current]').waitFor();
    expect(await textsOf('.line mark')).toEqual(['Ada', 'Quill']);
  });

  test('a member that one password opened stays searchable after a reload and another password', async () => {
    const { page, press, see, search } = await pageOn(
      {
        'both.zip': zipOf({
          'a.pdf': fixture('pdf-native/aes-128.pdf'),
          'b.zip': fixture('archives/aes.zip'),
        }),
      },
      '#gaps=1',
    );
    const tryPassword = async (password) => {
      await page.getByLabel('Password', { exact: true }).fill(password);
      await press('Try this password');
    };
    await tryPassword('sésame');
    await page.locator('dialog li', { hasText: 'a.pdf' }).waitFor({ state: 'detached' });
    await page.reload();
    await tryPassword('sesame');
    await page.locator('dialog .complete').waitFor();
    await press('Close');
    await search('The first page');
    await see('1 hit in');

    // The page has forgotten the first password, and gives pdf.js what is typed.
    await page.getByText('Password for protected files').click();
    await page.getByLabel('Password for protected files').fill('sésame');
    await press(/page 1/);
    await page.locator('.sheet mark.current').waitFor();
  });

  test('a member of a protected ZIP is downloaded with the passwords that were given', async () => {
    const { page, press } = await pageOn(
      { 'a.zip': fixture('archives/aes.zip') },
      '#q=%5E%5B%5E%5C%5B%5D&regex=1&gaps=1',
    );
    for (const password of ['wrong, & all', 'sesame']) {
      await page.getByLabel('Password', { exact: true }).fill(password);
      await press('Try this password');
      await page.waitForFunction(() => !document.querySelector('dialog input')?.value);
    }
    await page.locator('dialog .complete').waitFor();
    await press('Close');
    await page.locator('.hit').first().click();
    const words = await page.locator('[aria-current]').innerText();
    expect(String(await downloaded(page, () => press('Download attachment')))).toContain(words);
  });

  test('one is accepted with a note, and reopened', async () => {
    const { page, press, see } = await pageOn(
      { 'a.rtf': rtf('Ada'), 'old.zip': zipOf({ 'b.pdf': damaged }) },
      '#q=Ada',
    );
    await press(/1 file or attachment is not fully searched/);
    await press('Check it myself');
    expect(String(await downloaded(page, () => press('Download attachment')))).toBe(damaged);
    await page.getByLabel('Note').fill('An empty form. <b>E. H.</b>');
    await expectAccessible(page, 'gaps');
    await press('Accept this gap');
    await see('“An empty form. <b>E. H.</b>”');
    await press('Close');
    await see('Nothing else is missing from the search.');
    await press('1 accepted gap');
    await press('Reopen');
    await see('Check it myself');
  });
});
