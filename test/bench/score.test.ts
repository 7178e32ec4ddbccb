import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

test('the scorer counts missing, extra and broken words, and wrong cases', () => {
  const folder = mkdtempSync(join(tmpdir(), 'textmill-score-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const expectations = [
    {
      file: 'pdf/a.pdf',
      words: ['ferry', 'leaves', 'north', 'harbour'],
      allowed: { the: 2, ferry: 1, leaves: 1, north: 1, quay: 1 },
      phrases: ['the ferry leaves the north', 'ferry leaves the north quay'],
    },
    { file: 'pdf/b.pdf', once: ['Hens'], never: ['Geese'] },
    { file: 'pdf/missing.pdf', text: 'Bicycles\n' },
  ];
  writeFileSync(join(folder, 'expected.jsonl'), expectations.map((each) => JSON.stringify(each)).join('\n'));
  mkdirSync(join(folder, 'pdf'));
  writeFileSync(join(folder, 'pdf/a.pdf.txt'), 'The ferry leaves the north\nquay quay rubbish\n');
  writeFileSync(join(folder, 'pdf/b.pdf.txt'), 'Hens\n');

  const table = execFileSync(process.execPath, ['bench/score.js', folder, folder, '--json']);
  expect(JSON.parse(table.toString())).toEqual({
    pdf: {
      files: 3,
      read: 100,
      found: 75,
      whole: 0,
      clean: 75,
      order: 100,
      greppable: 50,
      right: 50,
      tidy: 100,
    },
  });
});
