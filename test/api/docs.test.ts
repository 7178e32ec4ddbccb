import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import openapiTS, { astToString } from 'openapi-typescript';
import { Errors } from 'typebox/schema';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { outputForms } from '../../src/document/formats.js';
import { run } from '../fixtures/openapi/client.mjs';
import { zipOf } from '../support/containers.js';
import { fixture } from '../support/documents.js';
import { rtf, temporaryFolder } from '../support/folders.js';
import { serverHere } from '../support/server.js';

test("/docs/json is OpenAPI from the routes' schemas, and needs no token", async () => {
  const { openapi, paths, components } = await (await serverHere({}, { token: 'secret' })).json('/docs/json');
  expect(openapi).toBe('3.1.0');
  expect(Object.keys(paths)).toEqual(
    expect.arrayContaining(['/health', '/v1/jobs/{id}', '/rmeta/{handler}']),
  );

  const convert = paths['/v1/convert'].post;
  expect(convert.parameters.find(({ name }) => name === 'to').schema.enum).toEqual(outputForms);
  expect(convert.parameters.filter(({ required }) => required)).toEqual([]);
  expect(paths['/v1/jobs'].post.requestBody.content).toHaveProperty(['application/zip']);
  expect(Object.keys(convert.requestBody.content)).toEqual([
    'application/octet-stream',
    'multipart/form-data',
  ]);
  expect(components.schemas.FolderJob.required).toEqual(['folder']);
});

test("each operation has an id of its own, and Tika's alone have the tag tika", async () => {
  const { paths } = await (await serverHere()).json('/docs/json');
  const ids = [];
  for (const [path, operations] of Object.entries(paths)) {
    for (const { operationId, tags } of Object.values(operations)) {
      ids.push(operationId);
      expect(tags.includes('tika'), path).toBe(!/^\/(v1\/|health|ready|metrics)/.test(path));
    }
  }
  expect(ids).toEqual([...new Set(ids)].filter((id) => /^[a-z]\w+$/.test(id)));
  expect(Object.keys(paths['/v1/text/{path}'].get.responses[200].content)).toEqual(
    expect.arrayContaining(['text/plain', 'text/markdown', 'application/json']),
  );
});

test('the schema Document describes what /v1/convert gives as JSON', async () => {
  const { json } = await serverHere();
  const { components } = await json('/docs/json');
  const body = zipOf({
    'a.docx': fixture('cases/docx/notes.docx'),
    'b.pdf': fixture('cases/pdf/table.pdf'),
    'c.pdf': '%PDF-1.7 and no more',
  });
  const document = await json('/v1/convert?to=json', { method: 'POST', body });
  expect(document.parts).toHaveLength(3);
  expect(Errors({ components, $ref: '#/components/schemas/Document' }, document)).toEqual([true, []]);
});

test('a client that openapi-typescript makes converts, waits for a job and searches', async () => {
  const server = await serverHere({ 'sea birds/census.rtf': rtf('Nine puffins') }, { token: 'secret' });
  const folder = temporaryFolder({
    'api.d.ts': astToString(await openapiTS(await server.json('/docs/json'))),
    'client.mts': fixture('openapi/client.mts'),
  });
  symlinkSync(fileURLToPath(new URL('../../node_modules', import.meta.url)), join(folder, 'node_modules'));
  const options = { strict: true, skipLibCheck: true, types: [], module: ts.ModuleKind.NodeNext };
  const program = ts.createProgram([join(folder, 'client.mts')], options);
  const faults = ts.getPreEmitDiagnostics(program);
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);

  expect(await run(server.url, 'secret', rtf('Fog'))).toEqual({
    text: 'Fog\n',
    paragraphs: ['Fog'],
    state: 'done',
    path: 'sea birds/census.rtf',
    complete: true,
    mirrored: 'Nine puffins\n',
    code: 'not_found',
  });
});
