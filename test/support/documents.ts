import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { defaultReadOptions } from '../../src/document/options.js';
import { writeText } from '../../src/document/writers/text.js';
import { extract } from '../../src/extractors/extract.js';

export function fixturePath(name) {
  return fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));
}

export function fixture(name) {
  return readFileSync(fixturePath(name));
}

/** Runs the extractors in this process. */
export async function read(bytes, options = {}) {
  const result = await extract(bytes, { ...defaultReadOptions, ...options });
  return { ...result, text: writeText(result.document) };
}

export async function textOf(bytes, options = {}) {
  return (await read(bytes, options)).text;
}

/** The documents of test/fixtures/cases, each with what its text must be. */
export const cases = fixture('cases/expected.jsonl')
  .toString()
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

export function expectCase(expected, text) {
  if ('text' in expected) expect(text).toBe(expected.text);
  for (const piece of expected.once ?? []) expect(text.split(piece), piece).toHaveLength(2);
  for (const piece of expected.never ?? []) expect(text).not.toContain(piece);
  const places = (expected.in_order ?? []).map((piece) => text.indexOf(piece));
  expect(places).not.toContain(-1);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
}

/** Declares a test for each case whose file name passes `select`. */
export function testCases(select, options = {}) {
  for (const expected of cases.filter(({ file }) => select(file))) {
    test(`${expected.file}: ${expected.about}`, async () => {
      expectCase(expected, await textOf(fixture(`cases/${expected.file}`), options));
    });
  }
}
