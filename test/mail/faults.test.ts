import { expect, test } from 'vitest';
import { expectCase, fixture, read } from '../support/documents.js';

const faults = fixture('faults/mail-sheets.jsonl').toString().trim().split('\n');

for (const expected of faults.map((line) => JSON.parse(line))) {
  test(`${expected.file}: ${expected.about}`, async () => {
    const { text, warnings } = await read(fixture(`faults/${expected.file}`), { name: expected.file });
    expectCase(expected, text);
    expect(warnings.length > 0).toBe(expected.gap ?? false);
  });
}
