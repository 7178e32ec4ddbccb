import fc from 'fast-check';
import JSZip from 'jszip';
import { afterEach, describe, expect, test } from 'vitest';
import { ConversionError } from '../../src/document/errors.js';
import { limits } from '../../src/document/limits.js';
import { cases, fixture, read } from '../support/documents.js';
import { cell, docx, filesOf, paragraph, part, row, run, runOf, set, table, zipOf } from './builder.js';

const partial = [{ code: 'partial' }];

describe('damage', () => {
  test('a missing part costs that part', async () => {
    const body = paragraph(run('a') + runOf('<w:footnoteReference w:id="1"/>'));
    expect(await read(await docx(body))).toMatchObject({ text: 'a[1]\n[1]\n', warnings: partial });
  });

  test('damaged styles cost no text, and are no gap', async () => {
    const bytes = await docx(paragraph('a'), part('styles', 'styles.xml', '<w:styles><w:sty'));
    expect(await read(bytes)).toMatchObject({ text: 'a\n', warnings: [] });
  });

  test('a cut that takes the links to its objects is a gap', async () => {
    const bytes = await zipOf(
      filesOf(paragraph('a') + paragraph('<w:r><w:pict><v:imagedata r:id="scan"/></w:pict></w:r>')),
    );
    const cut = bytes.subarray(0, bytes.indexOf('word/_rels') - 30);
    expect(await read(cut)).toMatchObject({ text: 'a\n', warnings: [{ code: 'partial' }] });
  });

  test('a file that is cut short gives the text before the cut', async () => {
    const bytes = await zipOf(filesOf(paragraph('first') + paragraph('second')), 'STORE');
    const { text, warnings } = await read(bytes.subarray(0, bytes.indexOf('second') - 8));
    expect(text).toBe('first\n');
    expect(warnings.map(({ code }) => code)).toContain('partial');
  });

  test.each([
    ['is missing', undefined],
    ['is empty', ''],
    ['is not a document', '<html><body>a</body></html>'],
    ['breaks off before any text', '<w:document><w:body><w:p><w:r'],
  ])('a file whose main part %s is corrupt', async (_, content) => {
    const bytes = await zipOf({
      ...filesOf('', part('styles', 'styles.xml', '<w:styles/>')),
      'word/document.xml': content,
    });
    await expect(read(bytes)).rejects.toMatchObject({ code: 'corrupt' });
  });

  test('a document without text is empty, not damaged', async () => {
    expect(await read(await docx(paragraph('')))).toMatchObject({ text: '', warnings: [] });
  });
});

describe('limits', () => {
  const defaults = { ...limits };
  afterEach(() => void Object.assign(limits, defaults));
  const expectTooLarge = (bytes, options) =>
    expect(read(bytes, options)).rejects.toMatchObject({ code: 'too_large' });

  test('deep nesting is refused', async () => {
    await expectTooLarge(await docx('<w:sdt>'.repeat(300) + paragraph('a') + '</w:sdt>'.repeat(300)));
  });

  test('spans are counted before their cells are made', async () => {
    limits.maxTextBytes = 10_000;
    await expectTooLarge(await docx(table(row(cell('a', set('gridSpan', 60)).repeat(50)))));
  });

  test.each(['native', 'mammoth'])('the limit on unpacking holds for %s', async (engine) => {
    limits.maxInflatedBytes = 10_000;
    await expectTooLarge(await docx(paragraph('a'.repeat(20_000))), { engine });
  });

  test('documents that include each other share the limit on nesting', async () => {
    let bytes = await docx(paragraph('a'));
    for (let depth = 0; depth < 12; depth++)
      bytes = await docx('<w:altChunk r:id="c"/>', part('aFChunk', 'c', bytes));
    expect((await read(bytes)).text).toBe('a\n');
    limits.maxNesting = 10;
    await expectTooLarge(bytes);
  });
});

describe('files with bytes changed or cut off', () => {
  const files = cases
    .filter(({ file }) => /^docx\/|really-word-2003/.test(file))
    .map(({ file }) => fixture(`cases/${file}`));
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });

  function spoiled(original, edits, keptShare = 1) {
    const bytes = Buffer.from(original);
    for (const [place, value] of edits) bytes[place % bytes.length] = value;
    return bytes.subarray(0, Math.ceil(bytes.length * keptShare));
  }

  async function expectTextOrCodedError(bytes) {
    const result = await read(bytes, { engine: 'native' }).catch((error) => error);
    if (!(result instanceof Error)) return void expect(result.text).toBeTypeOf('string');
    expect(result).toBeInstanceOf(ConversionError);
    // A cause would be a fault of the reader that was turned into a coded error afterwards.
    expect(result.cause).toBeUndefined();
  }

  test('give text or a coded error', async () => {
    const shares = fc.constantFrom(1, 1, 1, 0.99, 0.8, 0.5, 0.2);
    const property = fc.asyncProperty(fc.constantFrom(...files), changes, shares, (file, edits, share) =>
      expectTextOrCodedError(spoiled(file, edits, share)),
    );
    await fc.assert(property, { seed: 3, numRuns: 400 });
  });

  test('give text or a coded error when the change is in the XML of a sound archive', async () => {
    const archives = fc.constantFrom(...files.filter((file) => file.includes('PK\x03\x04')));
    const property = fc.asyncProperty(archives, fc.nat(), changes, async (file, choice, edits) => {
      const zip = await JSZip.loadAsync(file);
      const entries = zip.file(/^word\/.+/);
      const entry = entries[choice % entries.length];
      zip.file(entry.name, spoiled(await entry.async('nodebuffer'), edits));
      await expectTextOrCodedError(await zip.generateAsync({ type: 'nodebuffer' }));
    });
    await fc.assert(property, { seed: 3, numRuns: 200 });
  });
});
