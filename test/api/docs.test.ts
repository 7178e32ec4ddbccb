import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { docsPage } from '../../src/api/docs-page.js';
import { temporaryFolder } from '../support/folders.js';
import { startServer } from '../support/processes.js';
import { describeWith } from '../support/programs.js';

const startWithToken = () => startServer(['--root', temporaryFolder(), '--token', 'secret']);

test("/docs/json is OpenAPI from the routes' schemas, and needs no token", async () => {
  const { openapi, paths } = await (await startWithToken()).json('/docs/json');
  expect(openapi).toBe('3.1.0');
  expect(Object.keys(paths)).toEqual(
    expect.arrayContaining(['/health', '/v1/jobs/{id}', '/rmeta/{handler}']),
  );

  const convert = paths['/v1/convert'].post;
  expect(convert.parameters.find(({ name }) => name === 'to').schema.enum).toEqual([
    'text',
    'markdown',
    'json',
    'odt',
  ]);
  expect(convert.parameters.filter(({ required }) => required)).toEqual([]);
  expect(paths['/v1/jobs'].post.requestBody.content).toHaveProperty(['application/zip']);
  expect(Object.keys(convert.requestBody.content)).toEqual([
    'application/octet-stream',
    'multipart/form-data',
  ]);
  expect(paths['/v1/jobs'].post.requestBody.content['application/json'].schema.required).toEqual(['folder']);
});

test('the page escapes all text', () => {
  const text = '<i>"`<i>`';
  const content = {
    [text]: { schema: { properties: { [text]: { enum: [text], default: text, description: text } } } },
  };
  const operation = {
    summary: text,
    description: text,
    tags: [text],
    responses: { 200: { description: text, content } },
  };
  const page = docsPage({ info: { title: text }, paths: { [text]: { get: operation } } });
  expect(page).not.toContain('<i>');
  expect(page).toContain('&lt;i&gt;&quot;<code>&lt;i&gt;</code>');
});

describeWith('chromium', 'in a browser', (executablePath) => {
  test('the page shows every route, styled, with nothing from elsewhere and nothing blocked', async () => {
    const server = await startWithToken();
    const browser = await chromium.launch({ executablePath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const addresses = [];
    const complaints = [];
    page.on('request', (request) => addresses.push(request.url()));
    page.on(
      'console',
      (message) => /Content.Security.Policy/i.test(message.text()) && complaints.push(message.text()),
    );

    const answer = await page.goto(`${server.url}/docs`);
    expect(answer.headers()['content-security-policy']).toMatch(/^default-src 'none'; style-src 'self';/);
    expect(addresses).toEqual([`${server.url}/docs`, `${server.url}/docs/style.css`]);
    expect(complaints).toEqual([]);

    const { paths } = await server.json('/docs/json');
    expect(await page.locator('details').count()).toBe(Object.values(paths).flatMap(Object.keys).length);
    const route = page.locator('details', { hasText: 'Start a job' });
    await route.locator('summary').click();
    expect(await route.innerText()).toContain('failures[].path');
  });
});
