import { expect, test } from 'vitest';
import { outputForms } from '../../src/document/formats.js';
import { temporaryFolder } from '../support/folders.js';
import { startServer } from '../support/processes.js';

const startWithToken = () => startServer(['--root', temporaryFolder(), '--token', 'secret']);

test("/docs/json is OpenAPI from the routes' schemas, and needs no token", async () => {
  const { openapi, paths, components } = await (await startWithToken()).json('/docs/json');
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
