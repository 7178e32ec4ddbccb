// What version 1 of each format stores, written out here so that no later change can move it.
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rtf, temporaryFolder, textsIn, writeFiles } from '../support/folders.js';
import { startServer } from '../support/processes.js';

const [finishedId, pendingId] = ['1', '2'].map((digit) => `01900000-0000-7000-8000-00000000000${digit}`);

function lines(...values) {
  return values.map((value) => `${JSON.stringify(value)}\n`).join('');
}

test('a mirror, a finished job and a queued job of version 1 open whole', async () => {
  const root = temporaryFolder({
    'old.rtf': rtf('Old'),
    'new.rtf': rtf('New'),
    'txt/old.rtf.txt': 'Old\r\n',
  });
  const stampOf = (path) => {
    const { size, mtimeMs } = statSync(join(root, path));
    return { size, modifiedMs: mtimeMs };
  };
  const fingerprint = createHash('sha256').update('Old\r\n').digest('hex').slice(0, 16);
  const text = { ...stampOf('txt/old.rtf.txt'), fingerprint };
  const entry = { path: 'old.rtf', at: 2, ...stampOf('old.rtf'), recipe: 'rtf1 crlf', format: 'rtf', text };
  const request = { id: pendingId, kind: 'folder', folder: '', createdAt: new Date().toISOString() };
  const job = {
    ...request,
    id: finishedId,
    state: 'done',
    counts: { total: 1, converted: 1, unchanged: 0, failed: 0, removed: 0, ignored: 0 },
    warnings: { needs_ocr: 0, partial: 0, unmapped_characters: 0, wrong_extension: 0 },
    failures: [],
  };
  const result = { path: 'old.rtf', status: 'converted', format: 'rtf' };
  writeFiles(join(root, 'txt', '.textmill'), {
    'record/1-a.jsonl': lines({ version: 1 }, { folder: '', options: { crlf: true }, at: 1 }, entry),
    [`data/jobs/finished/${finishedId}.json`]: JSON.stringify({ version: 1, job }),
    [`data/jobs/results/${finishedId}.jsonl`]: lines({ version: 1 }, result),
    [`data/jobs/pending/${pendingId}.json`]: JSON.stringify({
      version: 1,
      request: { ...request, options: {} },
    }),
  });

  // The files are dated long ago, and must not expire.
  const server = await startServer(['--root', root], { env: { TEXTMILL_JOB_RETENTION_SECONDS: '1e9' } });
  expect(await server.json(`/v1/jobs/${finishedId}`)).toEqual(job);
  expect((await server.json(`/v1/jobs/${finishedId}/files`)).files).toEqual([result]);
  expect((await server.finished(request)).counts).toMatchObject({ total: 2, failed: 0 });
  expect(textsIn(join(root, 'txt'))).toEqual({ 'old.rtf.txt': 'Old\r\n', 'new.rtf.txt': 'New\r\n' });
  expect((await server.json('/v1/search?q=Old')).hits).toMatchObject([{ path: 'old.rtf', text: 'Old' }]);
});
