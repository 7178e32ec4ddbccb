import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { defaultReadOptions } from '../../src/document/options.js';
import { readSource } from '../../src/extractors/loop/read.js';
import { rtf } from '../support/folders.js';

const letter = rtf(`${'Dear Ada. '.repeat(500)}{\\v Secret}`);

async function documentIn(name, options = {}) {
  const zip = await new JSZip().file(name, letter).generateAsync({ type: 'nodebuffer' });
  const source = await readSource(zip, { ...defaultReadOptions, ...options });
  for await (const { read } of source.parts) {
    expect([...source.formatsUsed]).toContain('rtf');
    return read.document;
  }
}

test('a copy of a part is not read again, unless the options differ or there are passwords', async () => {
  const first = await documentIn('a.rtf');
  expect(await documentIn('copy.rtf')).toBe(first);
  expect(JSON.stringify(await documentIn('a.rtf', { hidden: true }))).toContain('Secret');

  const withPassword = { passwords: ['sesame'], ocr: 'off' };
  const opened = await documentIn('a.rtf', withPassword);
  expect(await documentIn('a.rtf', { ocr: 'off' })).not.toBe(opened);
});
