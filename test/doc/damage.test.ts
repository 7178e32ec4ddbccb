import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { ConversionError } from '../../src/document/errors.js';
import { limits } from '../../src/document/limits.js';
import { bytesOf, compoundFile, streamsOf, u32 } from '../support/compound-files.js';
import { fixture, read } from '../support/documents.js';
import { plc, sprm, wordFile, wordStreams } from './word-files.js';

const defaults = { ...limits };
afterEach(() => void Object.assign(limits, defaults));

async function expectPartial(bytes, text) {
  const result = await read(bytes);
  expect(result.text).toBe(text);
  expect(new Set(result.warnings.map(({ code }) => code))).toEqual(new Set(['partial']));
}

test('without its table stream, a fully saved file still gives its text', async () => {
  await expectPartial(
    compoundFile({ WordDocument: wordStreams({ main: 'Still here\r' }).WordDocument }),
    'Still here\n',
  );
});

test('without its table stream, a fast-saved file is corrupt, and gives no stale text', async () => {
  const { WordDocument } = wordStreams({ main: ['a', 'b\r'], fastSaved: true });
  await expect(read(compoundFile({ WordDocument }))).rejects.toMatchObject({ code: 'corrupt' });
});

test('a stream that ends within the text gives what is left', async () => {
  const streams = wordStreams({ main: 'one\rtwo\r' });
  await expectPartial(
    compoundFile({ ...streams, WordDocument: streams.WordDocument.subarray(0, 1028) }),
    'one\n',
  );
});

test('a stream that ends before the text is corrupt', async () => {
  const streams = wordStreams({ main: 'one\r' });
  const bytes = compoundFile({ ...streams, WordDocument: streams.WordDocument.subarray(0, 1024) });
  await expect(read(bytes)).rejects.toMatchObject({ code: 'corrupt' });
});

test('a count that leaves out text of the piece table is reported', async () => {
  const streams = wordStreams({ main: 'one\rtwo and three\r' });
  streams.WordDocument.writeUInt32LE(4, 76);
  await expectPartial(compoundFile(streams), 'one\n');
});

test('footnotes, comments, headers and text boxes outlive their tables', async () => {
  const stories = {
    main: 'a\x02\r',
    footnotes: '\x02note\r\r',
    comments: 'said\r\r',
    headers: 'top\r',
    textBoxes: 'box\r\r',
  };
  await expectPartial(wordFile(stories), 'top\na\nbox\n[1]\n[1] note\n[comment] said\n');
});

test('damaged list tables cost the labels alone', async () => {
  const main = { text: 'item\r', papx: sprm(0x460b, 1, 0) };
  await expectPartial(wordFile({ main, parts: { PlfLfo: u32(0x7fffffff) } }), 'item\n');
});

test('pieces that repeat the same bytes are held to the limit on text', async () => {
  limits.maxTextBytes = 5000;
  const positions = Array.from({ length: 11 }, (_, index) => index * 1000);
  const table = plc(positions, Array(10).fill([0, 0, u32(0x40000800), 0, 0]));
  const streams = wordStreams({
    main: 'x'.repeat(1000),
    parts: { Clx: bytesOf(2, u32(table.length), table) },
  });
  streams.WordDocument.writeUInt32LE(10_000, 76);
  await expect(read(compoundFile(streams))).rejects.toMatchObject({ code: 'too_large' });
});

test('a table depth past the limit is refused', async () => {
  const main = { text: 'a\r', papx: sprm(0x6649, u32(1_000_000)) };
  await expect(read(wordFile({ main }))).rejects.toMatchObject({ code: 'too_large' });
});

const samples = ['lists', 'nested-table', 'notes', 'text-box', 'fields', 'header-footer'].map((name) =>
  fixture(`cases/doc/${name}.doc`),
);
const changes = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff)), {
  minLength: 1,
  maxLength: 30,
});

/** A fault that reaches the catch-all as anything but a read past a buffer is a mistake in the reader. */
async function expectTextOrCodedError(bytes) {
  const outcome = await read(bytes).catch((error) => error);
  if (outcome instanceof Error) {
    expect(outcome).toBeInstanceOf(ConversionError);
    expect(outcome.cause).not.toBeInstanceOf(TypeError);
  } else {
    expect(outcome.text).toBeTypeOf('string');
  }
}

function changed(bytes, edits) {
  const copy = Buffer.from(bytes);
  for (const [place, value] of edits) copy[place % copy.length] = value;
  return copy;
}

test('a file with changed bytes gives text or a coded error', async () => {
  const property = fc.asyncProperty(fc.constantFrom(...samples), changes, (bytes, edits) =>
    expectTextOrCodedError(changed(bytes, edits)),
  );
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

test('a file with changed tables gives text or a coded error', async () => {
  const property = fc.asyncProperty(fc.constantFrom(...samples.map(streamsOf)), changes, (streams, edits) =>
    expectTextOrCodedError(compoundFile({ ...streams, '1Table': changed(streams['1Table'], edits) })),
  );
  await fc.assert(property, { seed: 2, numRuns: 200 });
});

test('a file that is cut short is corrupt, warns, or has lost nothing', async () => {
  const property = fc.asyncProperty(fc.constantFrom(...samples), fc.nat(), async (bytes, place) => {
    const outcome = await read(bytes.subarray(0, 8 + (place % (bytes.length - 8)))).catch((error) => error);
    if (outcome instanceof Error) expect(outcome.code).toBe('corrupt');
    else if (outcome.warnings.length === 0) expect(outcome.text).toBe((await read(bytes)).text);
  });
  await fc.assert(property, { seed: 3, numRuns: 200 });
});

test('text that is overwritten with zeros is a gap', async () => {
  const bytes = wordFile({ main: `Terms${'\0'.repeat(512)}\r` });
  expect(await read(bytes)).toMatchObject({ text: 'Terms\n', warnings: [{ code: 'partial' }] });
});

test('a piece whose place is overwritten with zeros is a gap, and not the bytes of the header', async () => {
  const streams = wordStreams({ main: ['Terms\r', 'Rent\r'] });
  streams['1Table'].fill(0, streams['1Table'].length - 8);
  expect(await read(compoundFile(streams))).toMatchObject({
    text: 'Terms\n',
    warnings: [{ code: 'partial' }],
  });
});
