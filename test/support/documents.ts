import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { defaultReadOptions } from '../../src/document/options.js';
import { write } from '../../src/document/writers/index.js';
import { readSource } from '../../src/extractors/loop/read.js';

export function fixturePath(name) {
  return fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));
}

export function fixture(name) {
  return readFileSync(fixturePath(name));
}

/** Runs the extractors in this process. */
export async function read(bytes, options = {}) {
  const source = await readSource(bytes, { ...defaultReadOptions, ...options });
  const { output, landmarks } = await written(options.to ?? 'text', source, options);
  return { ...source, landmarks, text: output.toString() };
}

export async function written(writer, source, options = {}) {
  const pieces = [];
  const landmarks = await write(writer, { parts: [], ...source }, options, (piece) => pieces.push(piece));
  return { output: Buffer.concat(pieces), landmarks };
}

/** Declares a test for each of the named files of test/fixtures/reported. */
export function testReported(files, options = {}) {
  const lines = ['office', 'pdf'].flatMap((set) =>
    fixture(`reported/${set}.jsonl`).toString().trim().split('\n'),
  );
  const reported = new Map(lines.map((line) => JSON.parse(line)).map((each) => [each.file, each]));
  for (const file of files) {
    test(`${file}: ${reported.get(file).about}`, async () => {
      expectCase(reported.get(file), await textOf(fixture(`reported/${file}`), options));
    });
  }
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
