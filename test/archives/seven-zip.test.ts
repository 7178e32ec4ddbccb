import { describe, expect, test } from 'vitest';
import { bytesOf } from '../support/compound-files.js';
import { gapsOf, zipOf } from '../support/containers.js';
import { fixture, read, textOf } from '../support/documents.js';
import { rar4Of, rar5Of } from './rar-files.js';

const letter = Array.from({ length: 200 }, (_, index) => `Line ${index + 1} of the long letter.\n`).join('');
const files = {
  'letter.txt': letter,
  'secret.txt': 'The key is under the mat.\n',
  'Łódź/last.txt': 'Last words\n',
};
const textOfFiles = (all) =>
  Object.entries(all)
    .map(([name, content]) => `[attachment] ${name}\n${content}`)
    .join('');
const papers = textOfFiles(files);
const archive = (name) => fixture(`archives/${name}`);

test.each([
  ['7z', archive('solid.7z')],
  ['bzip2', archive('papers.tar.bz2')],
  ['xz', archive('papers.tar.xz')],
  ['zstd', archive('papers.tar.zst')],
  ['rar', rar5Of(files)],
])('%s is read', async (format, bytes) => {
  expect(await read(bytes)).toMatchObject({ format, text: papers, warnings: [] });
});

test('the older form of RAR is read, without litter', async () => {
  expect(await textOf(rar4Of({ 'a\\b.txt': 'One', 'Thumbs.db': '\0' }))).toBe('[attachment] a/b.txt\nOne\n');
});

test('a member of an older RAR file whose header is damaged is missed', async () => {
  const bytes = rar4Of({ 'a.txt': 'One', 'z.txt': 'Two' });
  bytes[bytes.indexOf('z.txt') - 30] ^= 1;
  expect(gapsOf(await read(bytes))).toEqual([[undefined, 'partial']]);
});

test('a compressed file that is no tar archive is named after its holder', async () => {
  const frame = bytesOf(Buffer.from('28b52ffd2003190000', 'hex'), Buffer.from('Ada'));
  expect(await textOf(frame, { name: 'a.log.zst' })).toBe('[attachment] a.log\nAda\n');
});

test('archives within archives are read side by side', async () => {
  const bytes = rar5Of({
    'a.7z': archive('solid.7z'),
    'b.zip': zipOf({ 'c.txz': archive('papers.tar.xz') }),
    z: 'End',
  });
  const { text, warnings } = await read(bytes);
  expect(text.match(/Last words|End/g)).toEqual(['Last words', 'Last words', 'End']);
  expect(warnings).toEqual([]);
});

test("a name cannot pass for one of 7-Zip's messages", async () => {
  const result = await read(rar5Of({ 'a\nERROR: Wrong password? : b\n- c': 'One', 'password.txt': 'Two' }));
  expect(result.text).toMatch(/^\[attachment\] a.*\nOne\n\[attachment\] password.txt\nTwo\n$/);
  expect(result.warnings).toEqual([]);
});

describe('passwords', () => {
  test('each member opens with its own, and is a gap without', async () => {
    const opened = await read(archive('locked.7z'), { passwords: ['wrong', 'sesame', 'öffne'] });
    expect(opened).toMatchObject({ text: papers, warnings: [] });
    const half = await read(archive('locked.7z'), { passwords: ['sesame'] });
    expect(half.text).toContain('under the mat');
    expect(gapsOf(half)).toEqual([['Łódź/last.txt', 'encrypted']]);
  });

  test('an archive whose names are locked too fails as a whole', async () => {
    const bytes = archive('locked-names.7z');
    expect(await textOf(bytes, { passwords: ['wrong', 'sesame'] })).toBe(papers);
    for (const passwords of [[], ['wrong']])
      await expect(read(bytes, { passwords })).rejects.toMatchObject({ code: 'encrypted' });
  });
});

test.each([
  ['methods.zip', ['BZip2', 'Deflate64', 'LZMA', 'PPMd', 'XZ']],
  ['methods-locked.zip', ['BZip2', 'LZMA']],
])('the members of %s are unpacked', async (name, methods) => {
  expect(await read(archive(name), { passwords: ['wrong', 'sesame'] })).toMatchObject({
    text: textOfFiles(Object.fromEntries(methods.map((method) => [`${method}.txt`, letter]))),
    warnings: [],
  });
});

test('a volume is a gap that says so, and what lies whole in it is read', async () => {
  const saysSo = { message: expect.stringContaining('one volume of a split archive') };
  const first = await read(rar4Of({ 'a.txt': 'One' }, { isVolume: true }), { name: 'a.rar' });
  expect(first).toMatchObject({ text: '[attachment] a.txt\nOne\n', warnings: [saysSo] });
  const bytes = archive('solid.7z');
  await expect(read(bytes.subarray(0, 200), { name: 'a.7z.001' })).rejects.toMatchObject(saysSo);
  await expect(read(bytes.subarray(200), { name: 'a.7z.002' })).rejects.toMatchObject(saysSo);
  const zip = zipOf(files);
  expect((await read(zip.subarray(0, 200), { name: 'a.zip.001' })).warnings).toContainEqual(
    expect.objectContaining(saysSo),
  );
  zip[zip.length - 18] = 1;
  await expect(read(zip.subarray(-150), { name: 'a.zip' })).rejects.toMatchObject(saysSo);
});
