import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rtf, temporaryFolder, writeFiles } from '../support/folders.js';
import { textmill } from '../support/processes.js';

async function changesIn(root) {
  const { stdout } = await textmill(['convert', root, '--changes']);
  return stdout
    .split('\n')
    .slice(0, -1)
    .sort()
    .map((line) => JSON.parse(line));
}

test('--changes prints a line for each file that was converted, removed or failed', async () => {
  const root = temporaryFolder({
    'a.rtf': rtf('a'),
    'b.rtf': rtf('b'),
    'same.rtf': rtf('c'),
    'Thumbs.db': '',
  });
  expect(await changesIn(root)).toHaveLength(3);
  expect(await changesIn(root)).toEqual([]);
  rmSync(join(root, 'b.rtf'));
  writeFiles(root, { 'a.rtf': rtf('new'), 'bad.pdf': '%PDF-1.7' });
  expect(await changesIn(root)).toEqual([
    { path: 'a.rtf', status: 'converted' },
    { path: 'b.rtf', status: 'removed' },
    { path: 'bad.pdf', status: 'failed' },
  ]);
});
