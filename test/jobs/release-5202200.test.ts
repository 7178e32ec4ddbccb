// What commit 5202200 really stored: two mirrors with parts and a scan, finished jobs, and a queued job for each back end.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Mirror } from '../../src/mirror/mirror.js';
import { textsIn } from '../support/folders.js';
import { jsonBody } from '../support/processes.js';
import { describeWith } from '../support/programs.js';
import { serverHere } from '../support/server.js';
import { serverOnReleasedRedis, unpackedRelease } from './releases.js';

const release = 'release-5202200';
const ids = {
  folder: '01a2ad2d-17f9-7d71-9fc3-f0985ca459bc',
  upload: '01a2ad2d-1c2c-71a6-98d0-d46a9bd5a4ad',
  markdown: '01a2ad2d-1c48-7cdb-b088-850af765c5f3',
  queued: '01a2ad2d-1e6a-7e0f-9ac7-2a3815ce7808',
  queuedOnRedis: '01a2ad2d-266a-7805-868f-8f193cbf2ff2',
};

const question = '/v1/search?q=Ashgrove&q=surveyor&folder=done';
const answer = {
  hits: [
    { path: 'done/post.eml', part: 'old.zip/deed.pdf', page: 2 },
    { path: 'done/scan.pdf', part: null, page: 1 },
  ],
  gaps: [
    { path: 'done/broken.pdf', part: null, reason: 'corrupt' },
    { path: 'done/post.eml', part: 'old.zip/torn.pdf', reason: 'corrupt' },
  ],
};

test('its jobs, parts and gaps open whole, and its queued job runs', async () => {
  const root = unpackedRelease(release);
  const before = textsIn(join(root, 'txt'));
  const server = await serverHere({}, { root });
  for (const id of [ids.folder, ids.upload, ids.markdown]) {
    const stored = readFileSync(join(root, `txt/.textmill/data/jobs/finished/${id}.json`), 'utf8');
    expect(await server.json(`/v1/jobs/${id}`)).toEqual(JSON.parse(stored).job);
  }
  expect((await server.json(`/v1/jobs/${ids.folder}/files`)).total).toBe(8);
  expect(await server.json(`/v1/jobs/${ids.queued}?wait=55`)).toMatchObject({
    state: 'done',
    counts: { converted: 1 },
  });
  expect(textsIn(join(root, 'txt'))).toEqual({ ...before, 'waiting/memo.odt.txt': expect.any(String) });
  expect(await server.json(question)).toMatchObject(answer);
  expect(await server.json(`/v1/search?q=.&job=${ids.upload}`)).toMatchObject({
    hits: [{ line: 1 }],
    complete: true,
  });
});

test('its details still tell which lines OCR has read', () => {
  const { record, details } = new Mirror({ root: unpackedRelease(release) });
  const { landmarks } = details.read(record.refresh().entries.get('done/scan.pdf'));
  expect(landmarks).toMatchObject([{ ocrLines: [[1, 3]] }]);
});

test('both mirrors are brought up to date in their own form, with the options that they remember', async () => {
  const root = unpackedRelease(release);
  const before = { text: textsIn(join(root, 'txt/done')), markdown: textsIn(join(root, 'md')) };
  const server = await serverHere({}, { root });
  for (const to of ['text', 'markdown']) {
    const job = await server.json('/v1/jobs?wait=55', jsonBody({ folder: 'done', to }));
    expect(job).toMatchObject({ state: 'done', counts: { total: 8, failed: 1, removed: 0 } });
  }
  expect(await server.json(question)).toMatchObject(answer);
  expect(textsIn(join(root, 'txt/done'))).toEqual(before.text);
  // A PDF's largest heading is now the first level.
  const table = before.markdown['done/table.pdf.md'].replace('###', '#');
  expect(textsIn(join(root, 'md'))).toEqual({ ...before.markdown, 'done/table.pdf.md': table });
});

describeWith('redis-server', 'BullMQ', () => {
  test('its queued job runs, on the root whose identity it stored', async () => {
    const root = unpackedRelease(release);
    const identity = () => readFileSync(join(root, 'txt/.textmill/identity.json'), 'utf8');
    const before = identity();
    const server = await serverOnReleasedRedis(release, root);
    expect(await server.json(`/v1/jobs/${ids.queuedOnRedis}?wait=55`)).toMatchObject({
      state: 'done',
      counts: { converted: 1 },
    });
    expect(await server.json('/v1/search?q=.&folder=shared')).toMatchObject({
      hits: [{ path: 'shared/plan.odt' }],
      complete: true,
    });
    expect(identity()).toBe(before);
  });
});
