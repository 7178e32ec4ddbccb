import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { read } from '../support/documents.js';

// Saved by LibreOffice. A scan fills a shape of each text, and is the background of each deck's master.
const folder = new URL('../fixtures/fills/', import.meta.url);

test.each(readdirSync(folder))('the scan that is a fill in %s is read', async (name) => {
  const { text } = await read(gunzipSync(readFileSync(new URL(name, folder))));
  expect(text).toContain('Margaret Holloway');
});
