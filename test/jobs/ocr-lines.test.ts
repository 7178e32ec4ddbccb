import { expect, test } from 'vitest';
import { zipOf } from '../search/sources.js';
import { writeFiles } from '../support/folders.js';
import { jsonBody } from '../support/processes.js';
import { scanOf, sentences, sharpOf } from '../support/scans.js';
import { serverHere } from '../support/server.js';

test('the places of the lines that OCR has read are served by source, part and page, for a copy too', async () => {
  const scan = await sharpOf(await scanOf())
    .png()
    .toBuffer();
  const { root, json } = await serverHere({ 'a.png': scan, 'b.zip': await zipOf({ 'in/c.png': scan }) });
  await json('/v1/jobs?wait=55', jsonBody({ folder: '.' }));
  writeFiles(root, { 'copy.png': scan });
  await json('/v1/jobs?wait=55', jsonBody({ folder: '.' }));

  for (const address of ['a.png', 'copy.png?page=1', 'b.zip?part=in/c.png']) {
    const { lines } = await json(`/v1/ocr-lines/${address}`);
    expect(
      lines.map(({ text }) => text),
      address,
    ).toEqual(sentences);
    expect(lines[0].box[3]).toBeLessThan(0.5);
    expect(lines[1].box[1]).toBeGreaterThan(0.5);
  }
  for (const address of ['a.png?page=2', 'b.zip'])
    expect(await json(`/v1/ocr-lines/${address}`)).toEqual({ lines: [] });
  expect((await json('/v1/ocr-lines/none.png')).code).toBe('not_found');
});
