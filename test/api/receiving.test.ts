import { once } from 'node:events';
import { expect, test } from 'vitest';
import { zipOf } from '../support/containers.js';
import { rtf } from '../support/folders.js';
import { eventually, formBody } from '../support/processes.js';
import { serverHere, setLimits } from '../support/server.js';

test('a form with too many fields is told so', async () => {
  const server = await serverHere();
  const fields = Object.fromEntries(Array.from({ length: 101 }, (_, index) => [`field${index}`, 'x']));
  const answer = await server.json('/v1/jobs', formBody([['a.rtf', rtf('one')]], fields));
  expect(answer).toMatchObject({ status: 400, detail: expect.stringContaining('more than 100 fields') });
});

test('a stalled upload loses its socket and its file, and a client that waits for its answer does not', async () => {
  setLimits({ uploadIdleSeconds: 0.05 });
  const server = await serverHere();
  const stalled = server.open('/v1/convert', { method: 'POST', headers: { 'content-length': 1000 } });
  stalled.write('{\\rtf1 ');
  await once(stalled, 'error');
  await eventually(() => expect(server.storedFiles()).toEqual([]));

  // Starting a child takes longer than the limit.
  const whole = server.open('/v1/convert', { method: 'POST' }).end(rtf('one'));
  expect((await once(whole, 'response'))[0].statusCode).toBe(200);
});

test('an upload whose client leaves while it is unpacked is not kept', async () => {
  const server = await serverHere();
  const members = Object.fromEntries(Array.from({ length: 2000 }, (_, index) => [`${index}.txt`, 'Ada']));
  const upload = server.open('/v1/jobs', { method: 'POST', headers: { 'content-type': 'application/zip' } });
  upload.end(zipOf(members));
  await eventually(() => expect(server.storedFiles().length).toBeGreaterThan(10));
  upload.destroy();
  await eventually(() => expect(server.storedFiles()).toEqual([]));
  expect(await server.json('/v1/jobs')).toMatchObject({ total: 0 });
});

test('/v1/convert gives chunks of the size that is asked for', async () => {
  const { request } = await serverHere();
  const body = rtf('The fog came in. '.repeat(20));
  const answer = await request('/v1/convert?to=chunks&maxChars=100', { method: 'POST', body });
  const texts = (await answer.text())
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).text);
  expect(texts.join(' ')).toBe('The fog came in. '.repeat(20).trim());
  expect(texts.filter((text) => text.length > 100)).toEqual([]);
});
