// Long lists and many hits, on a real server. bench/speed/loads.js has the times.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { mirrorOf } from '../search/mirrors.js';
import { temporaryFolder, writeFiles } from '../support/folders.js';
import { eventually, jsonBody, startServer, textmill } from '../support/processes.js';

const maxMegabytes = 300;

function alikeNames(count) {
  const lettersOf = (number) => [...String(number)].map((digit) => 'abcdefghik'[digit]).join('');
  return Array.from({ length: count }, (_, number) => `Anna Ander${lettersOf(number)}`);
}

async function serverOn(text) {
  const { root } = mirrorOf({ 'a.odt': text });
  writeFiles(root, { 'a.odt': '' });
  // A busy machine may take any time.
  return startServer(['--root', root, '--workers', '1'], { env: { TEXTMILL_SEARCH_TIMEOUT_SECONDS: '600' } });
}

const processFileOf = ({ child }, name) => readFileSync(`/proc/${child.pid}/${name}`, 'utf8');
const peakMegabytesOf = (server) => Number(/VmHWM:\s+(\d+)/.exec(processFileOf(server, 'status'))[1]) / 1024;

/** The answer, and how often `/health` was answered in turn before it came. A blocked server manages once or twice. */
async function askWhileProbing(server, route, body) {
  let answer;
  const asking = server.json(route, jsonBody(body)).then((value) => (answer = value));
  let probes = 0;
  for (; !answer && probes < 20; probes += 1) await (await server.request('/health')).text();
  await asking;
  expect(peakMegabytesOf(server)).toBeLessThan(maxMegabytes);
  return { ...answer, probes };
}

test('20,000 names that begin alike, and 10,000 patterns, leave the server answering', async () => {
  const server = await serverOn('To Anna Anderbc.\n');
  const { names, probes } = await askWhileProbing(server, '/v1/names', { names: alikeNames(20_000) });
  expect([names.filter(({ count }) => count > 0).map(({ name }) => name), probes]).toEqual([
    ['Anna Anderbc'],
    20,
  ]);
  expect(await askWhileProbing(server, '/v1/search', { q: alikeNames(10_000) })).toMatchObject({
    hits: [{ matches: [{ start: 3, end: 15 }] }],
    probes: 20,
  });
});

test('a list beyond the limit, and a pattern that repeats its repetitions, are refused', async () => {
  const server = await serverOn('a\n');
  const refusalOf = async (route, body) => (await server.json(route, jsonBody(body))).detail;
  expect(await refusalOf('/v1/names', { names: alikeNames(100_001) })).toContain('limit of 100,000 names');
  const { stderr } = await textmill(['grep', '-f', '-', temporaryFolder()], {
    input: alikeNames(100_001).join('\n'),
  });
  expect(stderr).toContain('limit of 100,000 patterns');
  expect(await refusalOf('/v1/search', { q: ['((a{1000}){1000}){1000}'] })).toContain('too large');
});

test('a million hits on adjacent lines are not held in memory', async () => {
  const server = await serverOn('Ada Quill\n'.repeat(1_000_000));
  expect(await askWhileProbing(server, '/v1/search', { q: ['Ada Quill'], limit: 1 })).toMatchObject({
    hits: [{ line: 1 }],
    truncated: true,
  });
  expect(await askWhileProbing(server, '/v1/names', { names: ['Ada Quill'], limit: 1 })).toMatchObject({
    names: [{ count: 1_000_000, hits: [{ line: 1 }] }],
    probes: 20,
  });
});

test('one line with 200,000 hits is searched', async () => {
  const server = await serverOn('Ada Quill, '.repeat(200_000));
  const response = await server.request('/v1/names', jsonBody({ names: ['Ada Quill'], limit: 10_000 }));
  expect((await response.json()).names).toMatchObject([{ count: 200_000, hits: { length: 10_000 } }]);
  expect(await askWhileProbing(server, '/v1/search', { q: ['Ada Quill'] })).toMatchObject({
    hits: [{ line: 1 }],
  });
});

test('the work on a list stops when its client leaves', async () => {
  // Each line is a possible hit for every name, which would take hours.
  const server = await serverOn('Dear Ms Lee\n'.repeat(100_000));
  const names = alikeNames(20_000).map((name) => `${name.replace(' ', '')} Lee`);
  const ticks = () =>
    processFileOf(server, 'stat')
      .split(' ')
      .slice(13, 15)
      .reduce((a, b) => Number(a) + Number(b));
  const idleTicks = ticks();
  const controller = new AbortController();
  const asking = server.request('/v1/names', { ...jsonBody({ names, limit: 0 }), signal: controller.signal });
  await eventually(() => expect(ticks()).toBeGreaterThan(idleTicks + 150));
  controller.abort();
  await expect(asking).rejects.toThrow();
  // A process that computes is never asleep.
  await eventually(() => {
    for (let look = 0; look < 20; look += 1) expect(processFileOf(server, 'stat')).toMatch(/\) S /);
  });
});
