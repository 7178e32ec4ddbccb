import { rmSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { rtf, temporaryFolder } from '../support/folders.js';
import { childrenOf, eventually, formBody, jsonBody, startServer } from '../support/processes.js';
import { serverHere } from '../support/server.js';
import { mirrorOf } from './mirrors.js';

const placesIn = ({ hits }) => hits.map(({ path, line }) => `${path}:${line}`);

test('the search route takes the options of grep, a scope and paging', async () => {
  const root = temporaryFolder({
    'a.rtf': rtf("Zo\\'eb Quill\\par zoe quills\\par (end"),
    'sub/b.rtf': rtf('Zoe Quill'),
    'sub/broken.pdf': '%PDF-1.7 and no more',
  });
  const server = await startServer(['--root', root]);
  await server.runJob({ folder: '.' });
  const ask = (parameters) => server.json(`/v1/search?${parameters}`);

  expect(await ask('q=Zoe+Quill&limit=1&after=1')).toEqual({
    hits: [
      {
        path: 'a.rtf',
        part: null,
        page: null,
        sheet: null,
        row: null,
        line: 1,
        lineInPart: 1,
        isFromOcr: false,
        text: 'Zoë Quill',
        matches: [{ start: 0, end: 9 }],
        after: [{ page: null, line: 2, text: 'zoe quills' }],
      },
    ],
    truncated: true,
    nextOffset: 1,
    documents: { searched: 2, failed: 1, needsOcr: 0, partial: 0 },
    complete: false,
    checkedAt: expect.any(String),
    accepted: [],
    picturesNotRead: 0,
    gapCount: 1,
    gaps: [{ path: 'sub/broken.pdf', part: null, reason: 'corrupt', message: expect.any(String) }],
  });
  const expected = {
    'q=Zoe+Quill&offset=1': ['sub/b.rtf:1'],
    'q=Zoe&exact': ['sub/b.rtf:1'],
    'q=quill&ignoreCase=true&wholeWords=1': ['a.rtf:1', 'sub/b.rtf:1'],
    'q=(end&q=zoe&fixedStrings': ['a.rtf:2', 'a.rtf:3'],
    'q=Quill&folder=sub': ['sub/b.rtf:1'],
    'q=Quill&glob=*.rtf&glob=!sub': ['a.rtf:1'],
    'q=--help': [],
  };
  for (const [parameters, places] of Object.entries(expected)) {
    expect(placesIn(await ask(parameters)), parameters).toEqual(places);
  }
  expect((await ask('q=uill&files=count&limit=1')).files).toEqual([{ path: 'a.rtf', count: 2 }]);
  expect(placesIn(await server.json('/v1/search', jsonBody({ q: ['end', 'nobody'] })))).toEqual(['a.rtf:3']);

  const upload = await server.finished(await server.json('/v1/jobs', formBody([['c.rtf', rtf('Quill')]])));
  expect(placesIn(await ask(`q=Quill&job=${upload.id}`))).toEqual([`_uploads/${upload.id}/c.rtf:1`]);
});

test('a bad search is refused with the reason', async () => {
  const server = await startServer(['--root', temporaryFolder()]);
  const expected = {
    'q=a(b': [400, 'bad_pattern', 'unclosed group'],
    'q=': [400, 'bad_request', 'q'],
    'q=a&ignorecase=true': [400, 'bad_request', 'ignorecase'],
    'q=a&folder=..': [403, 'outside_root', 'outside the root'],
    'q=a&folder=missing': [404, 'not_found', 'no folder'],
    'q=a&job=missing': [404, 'not_found', 'job'],
  };
  for (const [parameters, [status, code, reason]] of Object.entries(expected)) {
    const problem = { status, code, detail: expect.stringContaining(reason) };
    expect(await server.json(`/v1/search?${parameters}`), parameters).toMatchObject(problem);
  }
});

test('ripgrep stops when the client goes away', async () => {
  const { root } = mirrorOf({ 'a.odt': `${'é word '.repeat(2_000_000)}\n` });
  const server = await startServer(['--root', root]);
  const idle = childrenOf(server);
  const controller = new AbortController();
  const slow = encodeURIComponent('\\b(\\w+ ){200}\\d\\d');
  const answer = server
    .request(`/v1/search?q=${slow}`, { signal: controller.signal })
    .catch(({ name }) => name);
  await eventually(() => expect(childrenOf(server)).toHaveLength(idle.length + 1));
  controller.abort();
  expect(await answer).toBe('AbortError');
  await eventually(() => expect(childrenOf(server)).toEqual(idle), 5000);
  expect(server.stdout).not.toContain('request failed');
});

test('a file that has been deleted gives no hits, and a hit in a part says its line there', async () => {
  const zip = new JSZip().file('a.txt', 'x\ny\n').file('b.txt', 'x\ny\nAda Quill\n');
  const server = await serverHere({
    'gone.txt': 'Ada Quill',
    'in.zip': await zip.generateAsync({ type: 'nodebuffer' }),
  });
  await server.json('/v1/jobs?wait=50', jsonBody({ folder: '.' }));
  rmSync(join(server.root, 'gone.txt'));
  const hits = [{ path: 'in.zip', part: 'b.txt', line: 7, lineInPart: 3 }];
  expect(await server.json('/v1/search?q=Ada')).toMatchObject({ hits, complete: true });
  expect(await server.json('/v1/search?q=Bo&files=without')).toMatchObject({ files: [{ path: 'in.zip' }] });
});
