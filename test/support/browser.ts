// Real Chromium, with axe to judge what it shows.
import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { describeWith } from './programs.js';

/** With these, Chromium makes no connection of its own. */
const args = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const screen = { width: 1200, height: 760 };
export const phone = { width: 360, height: 700 };

let browser;

/** Declares tests that share one browser. */
export function describeInBrowser(name, declareTests) {
  describeWith('chromium', name, (executablePath) => {
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath, args });
    });
    afterAll(() => browser?.close());
    declareTests();
  });
}

/** The test fails on a script error, a breach of the page's policy, or a request to anywhere else. */
export async function openPage(url, viewport = screen) {
  const page = await browser.newPage({ viewport });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'console',
    (message) => /Content.Security|Trusted/.test(message.text()) && faults.push(message.text()),
  );
  page.on('request', (request) => request.url().includes(new URL(url).host) || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  const response = await page.goto(url);
  const button = (name) => page.getByRole('button', { name });
  const shown = (text) => page.getByText(text).filter({ visible: true }).first();
  return {
    page,
    button,
    headers: response.headers(),
    press: (name) => button(name).click(),
    see: (text) => shown(text).waitFor(),
    seeNo: (text) => shown(text).waitFor({ state: 'hidden' }),
    textsOf: (selector) => page.locator(selector).allTextContents(),
    async search(words) {
      await page.getByRole('searchbox').fill(words);
      await page.keyboard.press('Enter');
    },
    upload: (files) =>
      page.setInputFiles(
        '#files',
        Object.entries(files).map(([name, bytes]) => ({ name, mimeType: '', buffer: Buffer.from(bytes) })),
      ),
  };
}

export function expectSoon(read, message) {
  return expect.poll(read, { timeout: 30_000, message });
}

export async function downloaded(page, start) {
  const [download] = await Promise.all([page.waitForEvent('download'), start()]);
  return readFileSync(await download.path());
}

export async function dropFile(page, selector, name, content) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.content], file.name));
      return transfer;
    },
    { name, content },
  );
  await page.dispatchEvent(selector, 'drop', { dataTransfer });
}

/** Holds the page's requests to `url` back until `release` is called. */
export async function holdRequests(page, url) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route(url, (route) => released.then(() => route.continue()).catch(() => {}));
  return release;
}

/**
 * Wide and narrow, light and dark: nothing is cut off at the side, and axe finds nothing. With SCREENSHOTS set to
 * a folder, it also saves how the page looks.
 */
export async function expectAccessible(page, name) {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  const before = page.viewportSize();
  for (const [size, viewport] of Object.entries({ wide: screen, narrow: phone })) {
    await page.setViewportSize(viewport);
    await expectSoon(() => page.evaluate(cutOff), `${name}, ${size}`).toEqual([]);
    // Colours do not change with the width, and axe is slow.
    const schemes = process.env.SCREENSHOTS ? ['dark', 'light'] : [size === 'wide' ? 'dark' : 'light'];
    for (const colorScheme of schemes) {
      const view = `${name}-${size}-${colorScheme}`;
      await page.emulateMedia({ colorScheme });
      if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/${view}.png` });
      const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
      const findings = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
      expect(findings, view).toEqual([]);
    }
  }
  await page.setViewportSize(before);
}

/** Runs in the page. What is still loading counts too, since it cannot be judged. */
function cutOff() {
  const boxes = [...document.querySelectorAll('html, .card, dialog, .viewer-content')];
  const isCutOff = (box) => box.scrollWidth > box.clientWidth || box.textContent === 'Loading…';
  return boxes.filter(isCutOff).map((box) => box.className || box.tagName);
}
