import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { zipOf } from '../support/containers.js';
import { fixture } from '../support/documents.js';
import { rtf, temporaryFolder } from '../support/folders.js';
import { formBody, jsonBody } from '../support/processes.js';
import { serverHere } from '../support/server.js';

const letter = rtf('Ada Quill');

async function converted(files, options = { originals: true }) {
  const server = await serverHere(files, options);
  await server.request('/v1/jobs?wait=55', jsonBody({ folder: '.' }));
  return server;
}

test('an original comes whole or in a range, and never as something that a browser would run', async () => {
  const markup = '<html><body><script>alert(1)</script>Ada</body></html>';
  const { request } = await converted({ 'a.rtf': letter, "é's.html": markup });
  const page = await request("/v1/source/é's.html");
  expect(await page.text()).toBe(markup);
  expect(Object.fromEntries(page.headers)).toMatchObject({
    'content-type': 'application/octet-stream',
    'content-disposition': "attachment; filename*=UTF-8''%C3%A9%27s.html",
    'content-security-policy': expect.stringMatching(/default-src 'none';.* sandbox$/),
    'x-content-type-options': 'nosniff',
  });
  const head = await request('/v1/source/a.rtf', { method: 'HEAD' });
  expect(head.headers.get('content-length')).toBe(String(letter.length));

  for (const [range, status, body, contentRange] of [
    ['bytes=1-5', 206, '\\rtf1', 'bytes 1-5/26'],
    ['bytes=21-', 206, '\\par}', 'bytes 21-25/26'],
    ['bytes=25-99', 206, '}', 'bytes 25-25/26'],
    ['bytes=-2', 206, 'r}', 'bytes 24-25/26'],
    ['bytes=26-', 416, '', 'bytes */26'],
    ['bytes=5-1', 200, letter, null],
    ['bytes=0-1,4-5', 200, letter, null],
  ]) {
    const answer = await request('/v1/source/a.rtf', { headers: { range } });
    const got = [answer.status, await answer.text(), answer.headers.get('content-range')];
    expect(got, range).toEqual([status, body, contentRange]);
  }
});

test('only a file that has a text is served, and not through a link that leaves the documents', async () => {
  const files = { 'a.rtf': letter, 'b.rtf': letter, 'c.rtf': letter, 'bad.pdf': '%PDF-1.7 and no more' };
  const { root, out, json } = await converted(files);
  for (const name of ['a.rtf', 'b.rtf', 'c.rtf']) rmSync(join(root, name));
  symlinkSync(join(temporaryFolder({ secret: 'secret' }), 'secret'), join(root, 'a.rtf'));
  symlinkSync(join(out, 'b.rtf.txt'), join(root, 'b.rtf'));

  const codes = {
    'a.rtf': 'outside_root',
    'b.rtf': 'outside_root',
    '..%2Fsecret': 'outside_root',
    'c.rtf': 'not_found',
    'bad.pdf': 'not_found',
    'txt/a.rtf.txt': 'not_found',
  };
  for (const [path, code] of Object.entries(codes))
    expect((await json(`/v1/source/${path}`)).code, path).toBe(code);
});

test('originals need the flag, and the token', async () => {
  const plain = await converted({ 'a.rtf': letter }, {});
  expect((await plain.json('/v1/source/a.rtf')).detail).toContain('--originals');
  const guarded = await serverHere({}, { originals: true, token: 'secret' });
  expect((await guarded.request('/v1/source/a.rtf')).status).toBe(401);
});

test("an upload's original is kept until the upload is removed, and then nothing of it is left", async () => {
  const { request, json, storedFiles } = await serverHere({}, { originals: true });
  const { id, folder } = await json('/v1/jobs?wait=55', formBody([['a.rtf', letter]]));
  expect(await (await request(`/v1/source/${folder}/a.rtf`)).text()).toBe(letter);
  expect((await json('/v1/uploads')).jobs).toMatchObject([{ id }]);

  expect((await request(`/v1/uploads/${id}`, { method: 'DELETE' })).status).toBe(200);
  expect((await json('/v1/uploads')).jobs).toEqual([]);
  expect(await json('/v1/search?q=Ada')).toMatchObject({ hits: [], complete: true });
  expect(storedFiles().filter((path) => path.includes('_uploads'))).toEqual([]);

  const folderJob = await json('/v1/jobs?wait=55', jsonBody({ folder: '.' }));
  expect((await json(`/v1/uploads/${folderJob.id}`, { method: 'DELETE' })).code).toBe('bad_request');
});

test('a part comes alone, with its password, and leaves no file behind', async () => {
  const server = await converted({
    'a.zip': zipOf({ 'sub/b.pdf': '%PDF-1.4', 'c.zip': fixture('archives/aes.zip') }),
  });
  const pdf = await server.request('/v1/source/a.zip?part=sub/b.pdf');
  expect(await pdf.text()).toBe('%PDF-1.4');
  expect(Object.fromEntries(pdf.headers)).toMatchObject({
    'content-type': 'application/pdf',
    'content-disposition': "attachment; filename*=UTF-8''b.pdf",
  });
  const secret = '/v1/source/a.zip?part=c.zip/secret.txt';
  expect((await server.json(secret)).code).toBe('encrypted');
  expect(await (await server.request(secret, { headers: { password: 'sesame' } })).text()).toContain(
    'the mat',
  );
  expect((await server.request('/v1/source/a.zip?part=none')).status).toBe(404);
  expect(server.storedFiles().filter((path) => path.includes('incoming'))).toEqual([]);
});
