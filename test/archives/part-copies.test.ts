import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { copyParts } from '../../src/workers/part-copies.js';
import { Pool } from '../../src/workers/pool.js';
import { compoundFile, streamsOf } from '../support/compound-files.js';
import { member, msgOf, zipOf, zipOfMembers } from '../support/containers.js';
import { fixture, textOf } from '../support/documents.js';
import { temporaryFolder } from '../support/folders.js';

async function copiesOf(bytes, parts, options = {}) {
  const folder = temporaryFolder({ source: bytes });
  const pool = new Pool(1);
  onTestFinished(() => pool.close());
  const copies = parts.map((part, index) => ({ part, outputPath: join(folder, `${index}`) }));
  const results = await copyParts(pool, { path: join(folder, 'source'), name: 'source', options, copies });
  return results.map((copy, index) =>
    copy.failure ? copy : { ...copy, bytes: readFileSync(copies[index].outputPath) },
  );
}

test('parts at any depth come as their own bytes, and each fails alone', async () => {
  const solid = fixture('archives/solid.7z');
  const bytes = zipOfMembers([
    member('a.txt', 'First'),
    member('a.txt', 'Second'),
    member('old/b.7z', solid),
    member('locked.7z', fixture('archives/locked-names.7z')),
  ]);
  const parts = ['old/b.7z/Łódź/last.txt', 'a (2).txt', 'old/b.7z', 'locked.7z/secret.txt', 'old'];
  expect(await copiesOf(bytes, parts)).toMatchObject([
    { fileName: 'last.txt', bytes: Buffer.from('Last words\n') },
    { bytes: Buffer.from('Second') },
    { bytes: solid },
    { failure: { code: 'encrypted' } },
    { failure: { isMissing: true } },
  ]);
});

test('an attached message comes as a mail, and an embedded object as a file of its own', async () => {
  const deck = gunzipSync(fixture('slides/deck.ppt.gz'));
  const embedded = Object.entries(streamsOf(deck)).map(([name, bytes]) => [`MBD0001/${name}`, bytes]);
  const inner = { '0037001F': 'Lease', '1000001F': 'The barn' };
  const bytes = zipOf({
    'a.msg': msgOf({
      '0037001F': 'Fwd',
      attachments: [{ 37050003: 5, '3001001F': 'Lease', '3701000D': inner }],
    }),
    'a.xls': compoundFile({ ...streamsOf(fixture('sheets/features.xls')), ...Object.fromEntries(embedded) }),
  });
  const [message, object] = await copiesOf(bytes, ['a.msg/Lease.msg', 'a.xls/MBD0001']);
  expect(message).toMatchObject({ fileName: 'Lease.eml', mediaType: 'message/rfc822' });
  expect(await textOf(message.bytes, { name: 'a.eml' })).toMatch(/Subject: Lease\n+The barn/);
  expect(await textOf(object.bytes, { ocr: 'off' })).toBe(await textOf(deck, { ocr: 'off' }));
});
