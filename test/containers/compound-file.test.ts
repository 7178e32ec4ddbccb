import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CompoundFile } from '../../src/extractors/containers/compound-file.js';
import { Input } from '../../src/extractors/containers/input.js';
import { compoundFile, streamsOf } from '../support/compound-files.js';
import { cases, fixture } from '../support/documents.js';

function expectStreams(bytes, streams) {
  const file = new CompoundFile(bytes);
  for (const [path, expected] of Object.entries(streams)) {
    const names = path.split('/');
    const storage = names.slice(0, -1).reduce((parent, name) => parent.storage(name), file.root);
    expect(storage.stream(names.at(-1)).equals(expected), path).toBe(true);
  }
  expect(file.damaged).toBe(false);
}

const filled = (length) => Buffer.alloc(length, `a stream of ${length} bytes, `);

test("LibreOffice's files have the streams that the cfb package finds", () => {
  const files = cases.filter(({ file }) => /^doc\/(?!really)/.test(file));
  expect(files.length).toBeGreaterThan(5);
  for (const bytes of files.map(({ file }) => fixture(`cases/${file}`)))
    expectStreams(bytes, streamsOf(bytes));
});

test('what the cfb package writes is read back, at any size and depth', () => {
  const length = fc.oneof(fc.constantFrom(0, 64, 512, 4095, 4096, 4097), fc.nat(70_000));
  const property = fc.property(fc.array(length, { maxLength: 12 }), (lengths) => {
    const entries = lengths.map((size, index) => [
      `${'Folder/'.repeat(index % 3)}Stream${index}`,
      filled(size),
    ]);
    expectStreams(compoundFile(Object.fromEntries(entries)), Object.fromEntries(entries));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a file whose FAT outgrows the header is read', () => {
  const streams = { Large: filled(7_500_000) };
  expectStreams(compoundFile(streams), streams);
});

test('names match in any letter case', () => {
  expect(new CompoundFile(compoundFile({ WORDDOCUMENT: filled(9) })).root.stream('WordDocument')).toEqual(
    filled(9),
  );
});

test('a chain that loops ends before it repeats', () => {
  const bytes = compoundFile({ Stream: filled(5000) });
  const first = bytes.indexOf('a stream of') / 512 - 1;
  const fat = (bytes.readUInt32LE(76) + 1) * 512;
  bytes.writeUInt32LE(first, fat + (first + 1) * 4);
  const file = new CompoundFile(bytes);
  expect(file.root.stream('Stream')).toEqual(filled(5000).subarray(0, 1024));
  expect(file.damaged).toBe(true);
});

const rootNamesOf = (bytes) => new Input(bytes).peekStorage()?.names() ?? [];

test('a directory that loops lists each name once', () => {
  const bytes = compoundFile({ Stream: filled(9) });
  const entry = bytes.indexOf('Stream', 0, 'utf16le');
  const directory = (bytes.readUInt32LE(48) + 1) * 512;
  bytes.writeUInt32LE((entry - directory) / 128, entry + 68);
  expect(rootNamesOf(bytes).filter((name) => name === 'stream')).toHaveLength(1);
});

test('other files, and files without a directory, have no names', () => {
  expect(rootNamesOf(Buffer.from('plain text'))).toEqual([]);
  expect(rootNamesOf(compoundFile({ Stream: filled(9) }).subarray(0, 600))).toEqual([]);
});
