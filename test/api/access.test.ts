import { once } from 'node:events';
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rtf, temporaryFolder } from '../support/folders.js';
import { jsonBody } from '../support/processes.js';
import { serverHere } from '../support/server.js';

async function statusOf(server, path, headers) {
  const [answer] = await once(server.open(path, { headers }).end(), 'response');
  answer.resume();
  return answer.statusCode;
}

test('with a token, only the probes answer without it', async () => {
  const server = await serverHere({}, { token: 'secret' });
  for (const path of [
    '/v1/jobs',
    '/v1/text/a.pdf',
    '/v1/search?q=a',
    '/v1/folders',
    '/metrics',
    '/%761/jobs',
  ]) {
    expect(await statusOf(server, path), path).toBe(401);
    expect(await statusOf(server, path, { authorization: 'Bearer secre' }), path).toBe(401);
  }
  expect(
    await statusOf(server, '/v1/jobs', { authorization: 'bearer secret', host: 'textmill.example' }),
  ).toBe(200);
  expect([await statusOf(server, '/health'), await statusOf(server, '/ready')]).toEqual([200, 200]);
});

test('without a token, foreign origins and hosts are refused', async () => {
  const server = await serverHere();
  for (const origin of ['https://elsewhere.example', 'null', 'http://127.0.0.1:1']) {
    expect(await statusOf(server, '/v1/jobs', { origin }), origin).toBe(403);
  }
  for (const host of ['elsewhere.example', '127.0.0.1.example', 'localhost.example:80']) {
    expect(await statusOf(server, '/v1/jobs', { host }), host).toBe(403);
  }
  for (const headers of [{ origin: server.url }, { host: 'localhost:9998' }, { host: '[::1]:9998' }]) {
    expect(await statusOf(server, '/v1/jobs', headers)).toBe(200);
  }
});

test('--no-auth beyond loopback takes any host, but still no foreign origin', async () => {
  const server = await serverHere({}, { host: '0.0.0.0', noAuth: true });
  expect(await statusOf(server, '/v1/jobs', { host: 'textmill:9998' })).toBe(200);
  expect(await statusOf(server, '/v1/jobs', { origin: 'https://elsewhere.example' })).toBe(403);
});

test('paths stay inside the root, after links are resolved', async () => {
  const outside = temporaryFolder({ 'secret.rtf': rtf('secret') });
  const server = await serverHere({ 'a.rtf': rtf('one') });
  symlinkSync(outside, join(server.root, 'link'));
  for (const folder of ['..', 'a/../..', '..\\..', outside, 'link']) {
    expect(await server.json('/v1/jobs', jsonBody({ folder })), folder).toMatchObject({
      status: 403,
      code: 'outside_root',
    });
  }
  expect(await statusOf(server, '/v1/folders?path=link')).toBe(403);

  await server.request('/v1/jobs?wait=30', jsonBody({ folder: '.' }));
  expect(await statusOf(server, '/v1/text/a.rtf')).toBe(200);
  expect(await statusOf(server, '/v1/text/..%2F..%2Fsecret.rtf')).toBe(403);
  expect(await statusOf(server, '/v1/text/.textmill/record')).toBe(404);
  rmSync(join(server.out, 'a.rtf.txt'));
  symlinkSync(join(outside, 'secret.rtf'), join(server.out, 'a.rtf.txt'));
  expect(await statusOf(server, '/v1/text/a.rtf')).toBe(404);
});
