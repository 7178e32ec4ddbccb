// What the command and the server say of files that once passed for searched, and of very large members.
import { readdirSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bytesOf, compoundFile, streamsOf, u16, u32, zeros } from '../support/compound-files.js';
import { filePart, mailOf, member, multipart, zipOf, zipOfMembers } from '../support/containers.js';
import { fixture } from '../support/documents.js';
import { filesIn, rtf, temporaryFolder, textsIn } from '../support/folders.js';
import { eventually, formBody, startServer, textmill } from '../support/processes.js';

const stored = (name, data, overrides) =>
  member(name, data, { method: 0, data, packedSize: data.length, ...overrides });

/** A Windows program of one section, and what is appended to it. */
function programWith(appended) {
  const headers = bytesOf(
    Buffer.from('MZ'),
    zeros(58),
    u32(64),
    Buffer.from('PE\0\0'),
    u16(0x14c, 1),
    zeros(16),
  );
  return bytesOf(headers, zeros(16), u32(2048, 128), zeros(16 + 2048), appended);
}

async function converted(files, env = {}) {
  const root = temporaryFolder(files);
  await textmill(['convert', root, '--ocr', 'off'], { env });
  const { gaps } = JSON.parse((await textmill(['status', root, '--json'])).stdout);
  const messagesOf = (path) =>
    gaps
      .filter((gap) => gap.path === path)
      .map(({ message }) => message)
      .join(' ');
  return { texts: textsIn(`${root}/txt`), gaps, messagesOf };
}

test('a cut file is a gap, and does not pass for a file inside it', async () => {
  const all = zipOfMembers([member('a.txt', 'Outer'), stored('in.zip', zipOf({ 'b.txt': 'Inner' }))]);
  const slides = zipOfMembers([
    stored('ppt/presentation.xml', Buffer.from('<a/>')),
    stored('ppt/embeddings/a.xlsx', fixture('sheets/features.xlsx')),
  ]);
  const deck = Object.entries(streamsOf(gunzipSync(fixture('slides/deck.ppt.gz'))));
  const embedded = Object.fromEntries(deck.map(([name, bytes]) => [`MBD0001/${name}`, bytes]));
  const workbook = compoundFile({ ...streamsOf(fixture('sheets/features.xls')), ...embedded });
  const { texts, gaps } = await converted({
    'all.zip': all.subarray(0, -30),
    'deck.pptx': slides.subarray(0, -30),
    'old.xls': workbook.subarray(0, workbook.length / 2),
  });
  expect(texts['all.zip.txt']).toBe(
    '[attachment] a.txt\nOuter\n[attachment] in.zip\n[attachment] in.zip/b.txt\nInner\n',
  );
  expect(texts['deck.pptx.txt'] ?? '').not.toContain('[sheet]');
  expect([...new Set(gaps.map(({ path }) => path))].sort()).toEqual(['all.zip', 'deck.pptx', 'old.xls']);
});

test('a file that only stands for a document is a gap that says how to get it', async () => {
  const pointer = '{"doc_id":"1a2b","email":"ann@example.com"}';
  const { texts, gaps, messagesOf } = await converted({
    'Plan.gdoc': pointer,
    'Costs.gsheet': pointer,
    '.Lease.docx.icloud': 'bplist00\xd3\x01\x02\x03\0\0\0',
    'papers.exe': programWith(zipOf({ 'a.txt': 'Words' })),
    'more.exe': programWith(fixture('archives/solid.7z')),
    'tool.exe': programWith(zeros(100)),
    'launcher.exe': programWith(zipOf({ 'Main.class': 'a' })),
  });
  expect(texts).toEqual({});
  expect(gaps).toHaveLength(5);
  for (const path of ['Plan.gdoc', 'Costs.gsheet']) expect(messagesOf(path)).toContain('from Google Drive');
  expect(messagesOf('.Lease.docx.icloud')).toContain('Download Now');
  for (const path of ['papers.exe', 'more.exe']) expect(messagesOf(path)).toContain('self-extracting');
});

test('advice fits the place of a part', async () => {
  const broken = '%PDF-1.4 endobj';
  const object = { 'MBD00262FE3/VisioDocument': Buffer.from('a') };
  const { messagesOf } = await converted({
    'a.eml': mailOf(multipart('mixed', [filePart('Content-Type: application/pdf; name=a.pdf', broken)])),
    'a.zip': zipOf({ 'a.pdf': broken }),
    'a.xls': compoundFile({ ...streamsOf(fixture('sheets/features.xls')), ...object }),
  });
  expect(messagesOf('a.eml')).toMatch(/ask its sender for another copy\.$/);
  expect(messagesOf('a.zip')).toMatch(/another copy of the archive\.$/);
  expect(messagesOf('a.xls')).toMatch(/Open the document that holds it, and look at it there\.$/);
});

test('an archive within an archive may be larger than a document, and a large film is no gap', async () => {
  const film = bytesOf(Buffer.from('\0\0\0\x18ftypisom'), zeros(34 * 2 ** 20));
  const inner = zipOfMembers([stored('a.mp4', film), member('last.txt', 'Words')]);
  const temporary = temporaryFolder();
  const env = {
    TEXTMILL_MAX_DOCUMENT_BYTES: '1000000',
    TEXTMILL_MAX_UNPACK_RATIO: '9000',
    TMPDIR: temporary,
  };
  const { texts, gaps } = await converted(
    { 'a.zip': zipOf({ 'in.zip': inner }), 'in.zip.gz': gzipSync(inner) },
    env,
  );
  const text = '[attachment] in.zip\n[attachment] in.zip/a.mp4\n[attachment] in.zip/last.txt\nWords\n';
  expect(texts).toEqual({ 'a.zip.txt': text, 'in.zip.gz.txt': text });
  expect(gaps).toEqual([]);
  expect(readdirSync(temporary)).toEqual([]);
});

test('an uploaded ZIP opens with its password, and a locked or damaged one costs only itself', async () => {
  const root = temporaryFolder();
  const server = await startServer(['--root', root, '--workers', '1']);
  const files = [
    ['aes.zip', fixture('archives/aes.zip')],
    ['names.zip', zipOfMembers([member(Buffer.from('\x9dresund.txt', 'latin1'), 'Named')])],
    ['cut.zip', zipOf({ 'b.txt': 'Left' }).subarray(0, -30)],
    ['none.zip', Buffer.alloc(100, 1)],
    ['a.rtf', rtf('Loose')],
  ];
  const upload = async (fields) => {
    const { id, folder } = await server.json('/v1/jobs?wait=55', formBody(files, fields));
    const { gaps } = await server.json(`/v1/gaps?job=${id}`);
    const paths = gaps.map(({ path }) => path.slice(folder.length + 1));
    return { texts: textsIn(`${root}/txt/${folder}`), paths: [...new Set(paths)].sort() };
  };
  const opened = await upload({ password: 'sesame' });
  expect(opened.texts).toMatchObject({
    'secret.txt.txt': 'The key is under the mat.\n',
    'Øresund.txt.txt': 'Named\n',
    'cut.zip.txt': '[attachment] b.txt\nLeft\n',
    'a.rtf.txt': 'Loose\n',
  });
  expect(opened.paths).toEqual(['cut.zip', 'none.zip']);
  expect((await upload({})).paths).toEqual(['aes.zip', 'cut.zip', 'none.zip']);
});

test('an upload that is cancelled while it is unpacked keeps nothing', async () => {
  const root = temporaryFolder();
  const server = await startServer(['--root', root, '--workers', '1']);
  const zip = zipOfMembers(
    Array.from({ length: 20_000 }, (_, index) => stored(`${index}.txt`, Buffer.from('a'))),
  );
  const cancel = new AbortController();
  const sending = server.request('/v1/jobs', { ...formBody([['a.zip', zip]]), signal: cancel.signal });
  await eventually(() => expect(filesIn(root).length).toBeGreaterThan(5));
  cancel.abort();
  await expect(sending).rejects.toThrow();
  await eventually(() => expect(filesIn(root)).toEqual([]));
  expect((await server.json('/v1/jobs')).total).toBe(0);
});
