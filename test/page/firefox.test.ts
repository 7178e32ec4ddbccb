// The main path in a second engine. Playwright drives only its own build of Firefox, so this uses Puppeteer.
import { launch } from 'puppeteer-core';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../support/folders.js';
import { describeWith } from '../support/programs.js';
import { serverHere } from '../support/server.js';
import { minutesOf } from './site.js';

describeWith('firefox-esr', 'in Firefox', (executablePath) => {
  test('a clerk uploads a PDF, checks a list, opens a marked hit, reloads and goes back', async () => {
    const server = await serverHere({}, { originals: true });
    const own = temporaryFolder({ 'board.pdf': minutesOf(3, { 2: 'The keys went to Smith, John.' }) });
    const browser = await launch({ browser: 'firefox', executablePath, timeout: 90_000 });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    const see = (text) => page.locator(`::-p-text(${text})`).wait();
    const press = (text) => page.locator(`button::-p-text(${text})`).click();

    await page.setViewport({ width: 1200, height: 760 });
    await page.goto(server.url);
    await (await page.waitForSelector('#files')).uploadFile(`${own}/board.pdf`);
    await see('1 document ready to search');
    await page.type('#list', 'John Smith\nTobias Wren');
    await press('Find these names');
    await see('Found 1 of 2 names');
    await page.locator('.names button.row').click();
    await page.locator('.hit').click();
    await see('Page 2 of 3');
    await page.reload();
    const mark = await page.waitForSelector('.sheet mark.current');
    expect(await mark.evaluate(({ textContent }) => textContent)).toBe('Smith, John');
    if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/firefox.png` });
    await page.keyboard.press('Escape');
    await page.waitForSelector('dialog', { hidden: true });
    await press('Back to all names');
    await see('Found 1 of 2 names');
    expect(faults).toEqual([]);
  });
});
