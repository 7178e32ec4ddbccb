// What release 0.1.0 really stored: a mirror, finished jobs, and a queued job for each back end.
import { readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Mirror } from '../../src/mirror/mirror.js';
import { textsIn } from '../support/folders.js';
import { jsonBody } from '../support/processes.js';
import { describeWith } from '../support/programs.js';
import { serverHere } from '../support/server.js';
import { serverOnReleasedRedis, unpackedRelease } from './releases.js';

const release = 'release-0.1.0';
const ids = {
  folder: '01a2a42c-83e6-74f4-a7e9-9d0b334d955e',
  upload: '01a2a42c-88a7-7f58-be64-39beebe6c90a',
  queued: '01a2a42c-88bd-710c-af62-e86eb38ad492',
  queuedOnRedis: '01a2a42c-91cd-7efe-a708-2a0cafb4727f',
};

test('its mirror and jobs open whole, its queued job runs, and it stays at documents until told', async () => {
  const root = unpackedRelease(release);
  const before = textsIn(join(root, 'txt'));
  const server = await serverHere({}, { root });
  for (const id of [ids.folder, ids.upload]) {
    const { job } = JSON.parse(
      readFileSync(join(root, `txt/.textmill/data/jobs/finished/${id}.json`), 'utf8'),
    );
    expect(await server.json(`/v1/jobs/${id}`)).toEqual(job);
  }
  expect((await server.json(`/v1/jobs/${ids.folder}/files`)).total).toBe(6);
  expect(await server.json(`/v1/jobs/${ids.queued}?wait=55`)).toMatchObject({
    state: 'done',
    counts: { converted: 1 },
  });
  expect(textsIn(join(root, 'txt'))).toEqual({ ...before, 'waiting/memo.odt.txt': expect.any(String) });
  expect(await server.json(`/v1/search?q=.&job=${ids.upload}`)).toMatchObject({
    hits: [{ line: 1 }],
    complete: true,
  });

  const ask = () => server.json('/v1/search?q=Brandvold&q=Casimir&folder=done');
  const expected = {
    hits: [{ path: 'done/letter.odt' }],
    gaps: [
      { path: 'done/broken.pdf', reason: 'corrupt' },
      { path: 'done/staff.csv', reason: 'unread_format', message: expect.stringContaining('--formats') },
    ],
  };
  expect(await ask()).toMatchObject(expected);
  await server.json('/v1/jobs?wait=55', jsonBody({ folder: 'done' }));
  expect(await ask()).toMatchObject(expected);
  expect(textsIn(join(root, 'txt'))['done/letter.odt.txt']).toBe('Dear Ottilie Brandvold\r\n');

  await server.json('/v1/jobs?wait=55', jsonBody({ folder: 'done', formats: 'all' }));
  expect(await ask()).toMatchObject({ hits: [{}, { path: 'done/staff.csv' }], gapCount: 1 });
});

test('it stays at documents when the files of its record are merged', () => {
  const root = unpackedRelease(release);
  const mirror = new Mirror({ root });
  for (let at = 1; at <= 40; at++) {
    mirror.append({ removed: 'gone', at });
    mirror.close();
  }
  // The release left its file open, and such a file counts as finished only by its age.
  utimesSync(join(root, 'txt/.textmill/record/1798050710512-26014ffe5bc2.jsonl'), 1, 1);
  mirror.tidy();
  expect(readdirSync(join(root, 'txt/.textmill/record'))).toHaveLength(1);
  expect(new Mirror({ root }).record.refresh().optionsOf('done')).toEqual({
    formats: 'documents',
    crlf: true,
  });
});

describeWith('redis-server', 'BullMQ', () => {
  test('its queued job runs', async () => {
    const server = await serverOnReleasedRedis(release, unpackedRelease(release));
    expect(await server.json(`/v1/jobs/${ids.queuedOnRedis}?wait=55`)).toMatchObject({
      state: 'done',
      counts: { converted: 1 },
    });
    expect(await server.json('/v1/search?q=.&folder=shared')).toMatchObject({
      hits: [{ path: 'shared/plan.odt' }],
      complete: true,
    });
  });
});
