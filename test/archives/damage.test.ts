// A file that is cut or changed gives all its words, or says that it does not. And it never passes for a file inside it.
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { ConversionError } from '../../src/document/errors.js';
import { compoundFile, streamsOf } from '../support/compound-files.js';
import { member, zipOf, zipOfMembers } from '../support/containers.js';
import { share } from '../support/damage.js';
import { fixture, read } from '../support/documents.js';
import { rar4Of, rar5Of } from './rar-files.js';

const stored = (name, data) => member(name, data, { method: 0, data, packedSize: data.length });
const inner = zipOf({ 'b.txt': 'Inner words' });
const files = { 'a.txt': 'First words', 'in.zip': inner, 'z.txt': 'Last words' };

async function repacked(zip, added, streamFiles) {
  for (const [name, content] of Object.entries(added))
    zip.file(name, content, { compression: 'STORE', date: new Date(1e12) });
  return zip.generateAsync({ type: 'nodebuffer', streamFiles, compression: 'DEFLATE' });
}

/** A chart's data is a workbook that the deck stores as it is. */
async function deckWithWorkbook(streamFiles) {
  const added = { 'ppt/embeddings/a.xlsx': fixture('sheets/features.xlsx') };
  return repacked(await JSZip.loadAsync(fixture('slides/deck.pptx')), added, streamFiles);
}

function workbookWithDeck() {
  const deck = Object.entries(streamsOf(gunzipSync(fixture('slides/deck.ppt.gz')))).map(([name, bytes]) => [
    `MBD0001/${name}`,
    bytes,
  ]);
  return compoundFile({ ...streamsOf(fixture('sheets/features.xls')), ...Object.fromEntries(deck) });
}

const archives = {
  'a ZIP in a ZIP': () => zipOfMembers([member('a.txt', 'First words'), stored('in.zip', inner)]),
  'a ZIP that was written as a stream': () => repacked(new JSZip(), files, true),
  'a ZIP in rare methods': () => fixture('archives/methods.zip'),
  'a ZIP with a password': () => fixture('archives/aes.zip'),
  '7z': () => fixture('archives/solid.7z'),
  'RAR 4': () => rar4Of(files),
  'RAR 5': () => rar5Of(files),
  gzip: () => gzipSync(inner),
  bzip2: () => fixture('archives/papers.tar.bz2'),
  xz: () => fixture('archives/papers.tar.xz'),
  Zstandard: () => fixture('archives/papers.tar.zst'),
};
const documents = {
  'a deck with a workbook': () => deckWithWorkbook(false),
  'a deck with a workbook, written as a stream': () => deckWithWorkbook(true),
  'an old workbook with a deck': workbookWithDeck,
};

const options = { passwords: ['sesame'], ocr: 'off' };
const wordsOf = ({ text }) => text.replace(/^\[attachment\].*\n/gm, '');
/** Whatever is left of a signature may pass for a few letters of plain text. */
const signatureBytes = 10;

async function expectWordsOrGap(bytes, whole) {
  const outcome = await read(bytes, options).catch((error) => error);
  if (outcome instanceof Error) {
    expect(outcome).toBeInstanceOf(ConversionError);
    expect(outcome.holdsNoText).toBe(false);
    expect(outcome.cause).not.toBeInstanceOf(TypeError);
    return;
  }
  if (outcome.warnings.length === 0) expect(wordsOf(outcome)).toBe(wordsOf(whole));
  // Without its own parts, a deck may pass for an archive of what is left.
  expect([whole.format, 'zip']).toContain(outcome.format);
  expect(outcome.text).not.toMatch(/^\[attachment\] (?:b\.txt|xl\/)/m);
}

const runs = { seed: 23, numRuns: 20 };

test.each(Object.entries({ ...archives, ...documents }))('%s, cut at any byte', async (_, make) => {
  const bytes = await make();
  const whole = await read(bytes, options);
  expect(whole.warnings).toEqual([]);
  const length = fc.oneof(
    fc.noBias(fc.integer({ min: signatureBytes, max: bytes.length - 1 })),
    fc.integer({ min: 1, max: 60 }).map((lost) => bytes.length - lost),
  );
  const property = fc.asyncProperty(length, (kept) => expectWordsOrGap(bytes.subarray(0, kept), whole));
  await fc.assert(property, runs);
});

test.each(Object.entries(archives))('%s, with any bit flipped', async (_, make) => {
  const bytes = await make();
  const whole = await read(bytes, options);
  const property = fc.asyncProperty(fc.noBias(share), fc.nat(7), (place, bit) => {
    const flipped = Buffer.from(bytes);
    flipped[signatureBytes + Math.floor(place * (bytes.length - signatureBytes))] ^= 1 << bit;
    return expectWordsOrGap(flipped, whole);
  });
  await fc.assert(property, runs);
});

test('two ZIP files that were joined are both read', async () => {
  const { text } = await read(Buffer.concat([zipOf({ 'a.txt': 'One' }), zipOf({ 'c.txt': 'Two' })]));
  expect(text).toBe('[attachment] a.txt\nOne\n[attachment] c.txt\nTwo\n');
});
