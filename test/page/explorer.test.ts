import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser, openPage } from '../support/browser.js';
import { fixturePath } from '../support/documents.js';
import { describeWith } from '../support/programs.js';
import { serverHere } from '../support/server.js';

describeWith('chromium', '/docs', (executablePath) => {
  test('converts a protected document, with the token and its password', async () => {
    const browser = await launchBrowser(executablePath);
    onTestFinished(() => browser.close());
    const server = await serverHere({}, { token: 'secret' });
    const { page, press, see } = await openPage(browser, `${server.url}/docs`);
    await see('Convert one document');
    await page.screenshot({path:'/tmp/page/d1.png'});
    await page.getByText('Authentication').first().click();
    await page.waitForTimeout(500)
    console.log(await page.locator('body').ariaSnapshot());
    await page.getByText('Convert one document').first().click();
    await page.waitForTimeout(1000)
    console.log(await page.locator('body').ariaSnapshot());
    await page.screenshot({path:'/tmp/page/d2.png'});
  });
});
