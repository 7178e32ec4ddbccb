import { crc32, gunzipSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { bytesOf, u16, u32 } from '../support/compound-files.js';
import { gapsOf, member, zipOf, zipOfMembers } from '../support/containers.js';
import { fixture, read, testReported, textOf } from '../support/documents.js';

const secret = '[attachment] secret.txt\nThe key is under the mat.\n';

describe('ZIP', () => {
  testReported(['docx/stray-bytes.docx']);

  test('members follow in their order, under their paths from the source', async () => {
    const bytes = zipOf({ 'b.txt': 'Two', 'old.zip': zipOf({ 'ppt/a.rtf': '{\\rtf1 One}' }) });
    expect(await textOf(bytes)).toBe(
      '[attachment] b.txt\nTwo\n[attachment] old.zip\n[attachment] old.zip/ppt/a.rtf\nOne\n',
    );
  });

  test('folders and litter are no parts, and films and empty files no gaps', async () => {
    const film = Buffer.from('\0\0\0\x18ftypisom\0\0');
    const bytes = zipOf({
      'a/': '',
      '__MACOSX/._a': '\0\x01',
      'a/Thumbs.db': '\0\x01',
      'a.mp4': film,
      e: '',
    });
    expect(await read(bytes)).toMatchObject({ text: '[attachment] a.mp4\n[attachment] e\n', warnings: [] });
  });

  test.each([
    ['cp437', 'Übersicht März.txt'],
    ['cp850', 'Øresund ação.txt'],
    ['cp866', 'Договор аренды.txt'],
    ['shift_jis', '会議の議事録と資料について.txt'],
    ['gbk', '关于公司年度会议的通知.txt'],
    ['utf8', 'Łódź 日本.txt'],
  ])('a name in %s is read', async (encoding, name) => {
    const bytes = zipOfMembers([member(iconv.encode(name, encoding), 'a')]);
    expect(await textOf(bytes)).toBe(`[attachment] ${name}\na\n`);
  });

  test('the Unicode path counts, unless the member was renamed since', async () => {
    const path = Buffer.from('Łódź.txt');
    const extra = bytesOf(u16(0x7075, path.length + 5), 1, u32(crc32('L_d_.txt')), path);
    const bytes = zipOfMembers([member('L_d_.txt', '', { extra }), member('new.txt', '', { extra })]);
    expect(await textOf(bytes)).toBe('[attachment] Łódź.txt\n[attachment] new.txt\n');
  });

  test('two members whose names differ only in case are both read', async () => {
    expect(await textOf(zipOf({ a: 'One', A: 'Two' }))).toBe('[attachment] a\nOne\n[attachment] A\nTwo\n');
  });

  test('ZIP64 is read', async () => {
    expect(await textOf(fixture('archives/zip64.zip'))).toBe(secret);
  });

  test.each(['old-cipher', 'aes'])('%s.zip opens with its password, and is gaps without', async (name) => {
    const bytes = fixture(`archives/${name}.zip`);
    const opened = await read(bytes, { passwords: ['wrong', 'sesame'] });
    expect(opened.warnings).toEqual([]);
    expect(opened.text).toContain(secret);
    expect(opened.text).toContain('Line 6 of the long letter.');
    expect(gapsOf(await read(bytes, { passwords: ['wrong'] })).sort()).toEqual([
      ['letter.txt', 'encrypted'],
      ['secret.txt', 'encrypted'],
    ]);
  });

  test('a member fails alone', async () => {
    const result = await read(
      zipOfMembers([
        member('method.txt', 'a', { method: 77 }),
        member('checksum.txt', 'Kept', { crc: 1 }),
        member('liar.txt', 'a'.repeat(1000), { size: 10 }),
        member('good.txt', 'Read'),
      ]),
    );
    expect(gapsOf(result)).toEqual([
      ['method.txt', 'unread_format'],
      ['checksum.txt', 'partial'],
      ['liar.txt', 'corrupt'],
    ]);
    expect(result.warnings[0].message).toContain('rare method');
    expect(result.text).toMatch(/Kept\n.*\n.*good.txt\nRead\n$/);
  });

  test('an archive that is cut short gives what is left, and a warning', async () => {
    const bytes = zipOf({ 'a.txt': 'One', 'b.txt': 'Two' });
    const result = await read(bytes.subarray(0, bytes.lastIndexOf('PK\x03\x04')));
    expect(result).toMatchObject({ text: '[attachment] a.txt\nOne\n', warnings: [{ code: 'partial' }] });
  });

  test.each([
    ['corrupt', { '[Content_Types].xml': '<Types/>', 'docProps/app.xml': '<a>b</a>' }],
    ['unsupported_format', { 'Index/Document.iwa': 'a', 'preview.txt': 'b' }],
    ['unsupported_format', { '[Content_Types].xml': '<Types/>', 'visio/document.xml': '<a>b</a>' }],
    ['unsupported_format', { '_rels/.rels': '<a/>', 'FixedDocSeq.fdseq': '<a>b</a>' }],
  ])('a package that nothing reads is %s, and no archive', async (code, files) => {
    await expect(read(zipOf(files))).rejects.toMatchObject({ code });
  });
});

describe('tar and gzip', () => {
  const deepName = `${'long-folder-name/'.repeat(7)}café.txt`;
  const members = `[attachment] ${deepName}\nDeep words\n[attachment] top.txt\nTop\n`;

  test.each(['ustar', 'pax', 'gnu'])('%s is read, packed or not, without links and litter', async (kind) => {
    const bytes = fixture(`archives/${kind}.tar.gz`);
    expect(await read(bytes)).toMatchObject({ format: 'gzip', text: members, warnings: [] });
    expect(await read(gunzipSync(bytes))).toMatchObject({ format: 'tar', text: members, warnings: [] });
  });

  test('a tar that is cut short keeps its first members, and is a gap', async () => {
    const bytes = gunzipSync(fixture('archives/gnu.tar.gz'));
    const result = await read(bytes.subarray(0, bytes.lastIndexOf('./top.txt') + 50));
    expect(result.text).toContain('Deep words');
    expect(gapsOf(result)).toEqual([[undefined, 'corrupt']]);
  });

  test('two tar files that were joined are both read, and namesakes are numbered', async () => {
    const bytes = gunzipSync(fixture('archives/ustar.tar.gz'));
    expect(await textOf(Buffer.concat([bytes, bytes]))).toBe(
      members + members.replaceAll('.txt', ' (2).txt'),
    );
  });

  test('gzip holds one file, which is named after it', async () => {
    const bytes = Buffer.concat([gzipSync('One\n'), gzipSync('Two\n'), Buffer.alloc(50_000)]);
    expect(await read(bytes, { name: 'logs/a.log.gz' })).toMatchObject({
      text: '[attachment] a.log\nOne\nTwo\n',
      warnings: [],
    });
  });

  test('a gzip file that is cut short gives what is left, and a warning', async () => {
    const lines = Array.from({ length: 20_000 }, (_, index) => `Line ${index}\n`).join('');
    const result = await read(gzipSync(lines).subarray(0, 30_000));
    expect(result.text).toContain('Line 9000\n');
    expect(gapsOf(result)).toEqual([['content', 'partial']]);
  });
});
