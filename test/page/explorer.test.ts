import { expect, test } from 'vitest';
import { describeInBrowser, openPage } from '../support/browser.js';
import { fixturePath } from '../support/documents.js';
import { serverHere } from '../support/server.js';

describeInBrowser('/docs', () => {
  test('converts a protected document, with the token and its password', async () => {
    const server = await serverHere({}, { token: 'secret' });
    const { page, press } = await openPage(`${server.url}/docs`);
    const tried = async () =>
      (await Promise.all([page.waitForResponse(/v1\/convert/), press(/^try$/i)]))[0].status();

    await page.locator('#link-auth').click();
    await page.getByRole('textbox', { name: 'api-token' }).fill('secret');
    await press('SET');
    await page.locator('#link-convert').click();
    await page.locator('input[type=file]').setInputFiles(fixturePath('pdf-native/aes-128.pdf'));
    expect(await tried()).toBe(422);
    await page.locator('input[data-pname=password]').fill('sésame');
    expect(await tried()).toBe(200);
  });
});
