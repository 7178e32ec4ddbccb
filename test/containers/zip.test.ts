import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import JSZip from 'jszip';
import { afterEach, expect, test } from 'vitest';
import { limits } from '../../src/document/limits.js';
import { Input } from '../../src/extractors/containers/input.js';
import { ZipArchive } from '../../src/extractors/containers/zip.js';
import { zipOf } from '../odt/build.js';

const usualLimits = { ...limits };
afterEach(() => Object.assign(limits, usualLimits));

const deflated = { compression: 'DEFLATE' };
const directoryOffset = (bytes) => bytes.indexOf('PK\x01\x02');
const longText = Array.from({ length: 5000 }, (_, line) =>
  createHash('md5').update(`${line}`).digest('hex'),
).join('\n');

const archives = fc.tuple(
  fc.dictionary(fc.stringMatching(/^[a-zé]{1,6}(\/[a-z]{1,6})?\.xml$/), fc.uint8Array({ maxLength: 300 }), {
    minKeys: 1,
  }),
  fc.record({
    compression: fc.constantFrom('STORE', 'DEFLATE'),
    streamFiles: fc.boolean(),
    comment: fc.string(),
  }),
);

test('reads what JSZip reads, with the central directory and without', async () => {
  const check = async ([parts, options]) => {
    const bytes = await zipOf(parts, options);
    const reference = await JSZip.loadAsync(bytes);
    for (const recovered of [false, true]) {
      const zip = new ZipArchive(recovered ? bytes.subarray(0, directoryOffset(bytes)) : bytes);
      expect(zip).toMatchObject({ recovered, names: Object.keys(reference.files) });
      for (const name of zip.names) {
        expect(zip.read(name)).toEqual({
          bytes: await reference.file(name).async('nodebuffer'),
          damaged: false,
        });
      }
    }
  };
  await fc.assert(fc.asyncProperty(archives, check), { seed: 7, numRuns: 80 });
});

test('names match in any letter case and with either slash', async () => {
  const zip = new ZipArchive(await zipOf({ 'Word\\Document.XML': 'a' }));
  expect(zip.names).toEqual(['Word/Document.XML']);
  expect(zip.read('/word/document.xml').bytes.toString()).toBe('a');
  expect(zip.read('other.xml')).toBeUndefined();
});

test('of two archives in one file, the last counts', async () => {
  const zip = new ZipArchive(Buffer.concat([await zipOf({ a: 'old' }), await zipOf({ a: 'new' })]));
  expect(zip.read('a').bytes.toString()).toBe('new');
});

test('sizes and offsets are taken from ZIP64 records', () => {
  /** Each field is its width in bytes and its value. */
  const record = (...fields) =>
    Buffer.concat(
      fields.map(([width, value]) => {
        const field = Buffer.alloc(Math.max(width, 8));
        field.writeBigUInt64LE(BigInt(value));
        return field.subarray(0, width);
      }),
    );
  const [name, data] = [Buffer.from('a'), Buffer.from('text')];
  const wide = [4, 0xffffffff];
  const local = Buffer.concat([record([4, 0x04034b50], [22, 0], [2, 1], [2, 0]), name, data]);
  const central = Buffer.concat([
    record([4, 0x02014b50], [12, 0], [4, crc32(data)], wide, wide, [2, 1], [2, 28], [10, 0], wide),
    name,
    record([2, 1], [2, 24], [8, data.length], [8, data.length], [8, 0]),
  ]);
  const end = Buffer.concat([
    record([4, 0x06064b50], [8, 44], [12, 0], [8, 1], [8, 1], [8, central.length], [8, local.length]),
    record([4, 0x07064b50], [4, 0], [8, local.length + central.length], [4, 1]),
    record([4, 0x06054b50], [4, 0], wide, wide, wide, [2, 0]),
  ]);
  const zip = new ZipArchive(Buffer.concat([local, central, end]));
  expect(zip.recovered).toBe(false);
  expect(zip.read('a')).toEqual({ bytes: data, damaged: false });
});

test('an entry that is cut off gives its start', async () => {
  const bytes = await zipOf({ a: longText }, deflated);
  const part = new ZipArchive(bytes.subarray(0, bytes.length / 2)).read('a');
  expect(part.damaged).toBe(true);
  expect(part.bytes.length).toBeGreaterThan(longText.length / 3);
  expect(longText.startsWith(part.bytes.toString())).toBe(true);
});

test('an entry that is overwritten midway gives its start, and spares the next', async () => {
  const bytes = await zipOf({ a: longText, b: 'whole' }, deflated);
  const zip = new ZipArchive(bytes.fill(0xff, bytes.length >> 1, bytes.length - 1000));
  expect(zip.read('a').damaged).toBe(true);
  expect(zip.read('a').bytes.toString('latin1', 0, 50_000)).toBe(longText.slice(0, 50_000));
  expect(zip.read('b')).toEqual({ bytes: Buffer.from('whole'), damaged: false });
});

test('a wrong checksum is damage', async () => {
  const bytes = await zipOf({ a: 'text' });
  bytes.write('next', bytes.indexOf('text'));
  expect(new ZipArchive(bytes).read('a').damaged).toBe(true);
});

test('the limit counts the bytes that come out, whatever the headers say', async () => {
  const bytes = await zipOf({ a: 'x'.repeat(6000), b: 'x'.repeat(6000) }, deflated);
  bytes.writeUInt32LE(1, bytes.lastIndexOf('PK\x01\x02') + 24);
  limits.maxInflatedBytes = 10_000;
  const zip = new ZipArchive(bytes);
  expect(zip.read('a').bytes).toHaveLength(6000);
  expect(() => zip.read('b')).toThrow('TEXTMILL_MAX_INFLATED_BYTES');
});

test('too many entries are refused', async () => {
  const bytes = await zipOf({ a: '', b: '', c: '' });
  limits.maxZipEntries = 2;
  expect(() => new ZipArchive(bytes)).toThrow('TEXTMILL_MAX_ZIP_ENTRIES');
  expect(new Input(bytes).peekZip()).toBeUndefined();
});

test('an entry under a ZIP password is reported as encrypted', async () => {
  const bytes = await zipOf({ a: 'text' });
  bytes[directoryOffset(bytes) + 8] |= 1;
  expect(() => new ZipArchive(bytes).read('a')).toThrow('encrypted');
});
