import { appendFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { fixture } from '../support/documents.js';
import { rtf, temporaryFolder, textsIn, writeFiles } from '../support/folders.js';
import { eventually, startTextmill } from '../support/processes.js';

async function watching(flag) {
  const root = temporaryFolder({ 'a.rtf': rtf('first') });
  const running = startTextmill(['convert', root, flag]);
  await eventually(() => expect(running.stderr).toContain('Watching'));
  const becomes = (texts) => eventually(() => expect(textsIn(join(root, 'txt'))).toEqual(texts));
  return { root, running, becomes };
}

for (const flag of ['--watch', '--poll']) {
  test(`${flag} follows new, changed, renamed and removed files, and ends on Ctrl-C`, async () => {
    const { root, running, becomes } = await watching(flag);
    writeFiles(root, { 'deep/er/b.rtf': rtf('new') });
    await becomes({ 'a.rtf.txt': 'first\n', 'deep/er/b.rtf.txt': 'new\n' });
    writeFileSync(join(root, 'deep/er/b.rtf'), rtf('changed'));
    await becomes({ 'a.rtf.txt': 'first\n', 'deep/er/b.rtf.txt': 'changed\n' });
    renameSync(join(root, 'deep'), join(root, 'moved'));
    await becomes({ 'a.rtf.txt': 'first\n', 'moved/er/b.rtf.txt': 'changed\n' });
    rmSync(join(root, 'moved/er/b.rtf'));
    await becomes({ 'a.rtf.txt': 'first\n' });
    expect(await running.stop('SIGINT')).toBe(0);
  });
}

test('a watch waits for a file that is still being copied', async () => {
  const { root, running } = await watching('--watch');
  const whole = fixture('cases/odt/table.odt');
  for (let start = 0; start < whole.length; start += 100) {
    appendFileSync(join(root, 'b.odt'), whole.subarray(start, start + 100));
    await sleep(100);
  }
  await eventually(() => expect(textsIn(join(root, 'txt'))['b.odt.txt']).toContain('Counted on Monday.'));
  expect(running.stderr).not.toMatch(/failed|partial/);
});
