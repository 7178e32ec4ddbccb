// What Tika's clients ask of documents with parts, and of the server itself.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import JSZip from 'jszip';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { extract } from '../../src/index.js';
import { fixture } from '../support/documents.js';
import { filesIn, rtf, temporaryFolder } from '../support/folders.js';
import { line, pdfOf } from '../support/pdf.js';
import { imageObject, pdfOfImages, scannedText, scanOf, sharpOf } from '../support/scans.js';
import { serverHere } from '../support/server.js';

const docxType = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document';
const docx = fixture('cases/docx/paragraphs.docx');
const note = 'Grüße aus dem Café';
const zipOf = (files) =>
  Object.entries(files)
    .reduce((zip, [name, bytes]) => zip.file(name, bytes, { createFolders: false }), new JSZip())
    .generateAsync({ type: 'nodebuffer' });
const inner = await zipOf({ 'deep.rtf': rtf('Deep') });
const bundle = await zipOf({
  'bees.docx': docx,
  'café/note.txt': note,
  'old.zip': inner,
  'locked.odt': fixture('odt/encrypted-aes.odt'),
});
const mail = [
  'From: Ada <ada@example.org>\nTo: ben@example.org\nSubject: Honey\nContent-Type: multipart/mixed; boundary=b\n',
  '--b\nContent-Type: text/plain\n\nSee the file.',
  `--b\nContent-Type: ${docxType}; name=bees.docx\nContent-Transfer-Encoding: base64\n\n${docx.toString('base64')}\n--b--\n`,
].join('\n');

async function tika() {
  const { request } = await serverHere();
  const put = (path, body, headers) => request(path, { method: 'PUT', body: Buffer.from(body), headers });
  const post = async (path, bytes, name, type) => {
    const body = new FormData();
    body.append('upload-file', new Blob([bytes], { type }), name);
    return (await request(path, { method: 'POST', body, headers: { accept: 'application/json' } })).json();
  };
  return {
    request,
    put,
    post,
    json: async (...all) => (await put(...all)).json(),
    text: async (...all) => (await put(...all)).text(),
  };
}

test('X-Tika-Skip-Embedded leaves out the attachments, and keeps the body', async () => {
  const { json, text } = await tika();
  const skip = { 'x-tika-skip-embedded': 'True' };
  expect(await json('/rmeta/text', mail, { 'x-tika-skip-embedded': 'false' })).toHaveLength(2);
  expect(await json('/rmeta/text', mail, skip)).toMatchObject([
    { 'X-TIKA:content': expect.stringContaining('See the file.') },
  ]);
  expect(await text('/tika', mail, { ...skip, accept: 'text/plain' })).toMatch(/See the file\.\n$/);
});

test('X-Tika-PDFOcrStrategy: no_ocr is for PDFs alone, at any depth', async () => {
  const { json } = await tika();
  const scan = await scanOf();
  const picture = await sharpOf(scan).png().toBuffer();
  const noOcr = { 'x-tika-pdfocrstrategy': 'no_ocr' };
  expect(await json('/tika/text', picture, noOcr)).toMatchObject({ 'X-TIKA:content': scannedText });
  const both = await zipOf({ 'a.pdf': pdfOfImages([imageObject(scan)]), 'b.png': picture });
  const contents = async (headers) =>
    (await json('/rmeta/text', both, headers)).map((record) => record['X-TIKA:content']);
  expect(await contents({})).toEqual(['', scannedText, scannedText]);
  expect(await contents(noOcr)).toEqual(['', '', scannedText]);
});

test('/rmeta has a record for each part, and /tika the text of all', async () => {
  const { json, text, post } = await tika();
  const path = 'X-TIKA:embedded_resource_path';
  expect(await json('/rmeta/text/', bundle)).toMatchObject([
    {
      'Content-Type': 'application/zip',
      'Content-Length': `${bundle.length}`,
      'X-TIKA:content': '',
      'X-TIKA:EXCEPTION:warn': expect.stringContaining('encrypted: locked.odt:'),
    },
    {
      [path]: '/bees.docx',
      'Content-Type': docxType,
      'tk:content': expect.stringContaining('The hives are quiet.'),
    },
    {
      [path]: '/café/note.txt',
      resourceName: 'note.txt',
      'Content-Type': 'text/plain; charset=UTF-8',
      'X-TIKA:content': `${note}\n`,
    },
    { [path]: '/old.zip', 'X-TIKA:embedded_depth': '1' },
    { [path]: '/old.zip/deep.rtf', 'X-TIKA:embedded_depth': '2', 'X-TIKA:content': 'Deep\n' },
    {
      [path]: '/locked.odt',
      'X-TIKA:EXCEPTION:embedded_exception': expect.stringContaining('EncryptedDocumentException'),
    },
  ]);
  expect(await text('/tika', bundle, { accept: 'text/plain' })).toMatch(/hives are quiet.*Café.*Deep/s);
  expect(await post('/rmeta/form/text', mail, 'mail.eml')).toMatchObject([
    {
      'Content-Type': 'message/rfc822',
      'dc:title': 'Honey',
      'Message-From': 'Ada <ada@example.org>',
      'Message:From-Email': 'ada@example.org',
    },
    { 'Content-Type': docxType },
  ]);
  const few = await json('/rmeta/text', bundle, { maxEmbeddedResources: '1' });
  expect(few).toMatchObject([{ 'X-TIKA:EXCEPTION:embedded_resource_limit_reached': 'true' }, {}]);
});

test('/unpack gives the bytes of the parts, under names that stay in their folder', async () => {
  const { put } = await tika();
  const bytesOf = async (answer) => Buffer.from(await (await answer).arrayBuffer());
  const zip = await JSZip.loadAsync(await bytesOf(put('/unpack', bundle)));
  expect(Object.keys(zip.files)).toEqual(['bees.docx', 'café/note.txt', 'old.zip', 'locked.odt']);
  expect(await zip.file('old.zip').async('nodebuffer')).toEqual(inner);
  expect((await put('/unpack', rtf('alone'))).status).toBe(204);

  const folder = temporaryFolder();
  const sly = mail.replace('name=bees.docx', `name="../${'é'.repeat(90)}.docx"`);
  execFileSync('tar', ['-xf', '-', '-C', folder], {
    input: await bytesOf(put('/unpack/all', sly, { accept: 'application/x-tar' })),
  });
  const names = ['__METADATA__', '__TEXT__', filesIn(folder).find((name) => name.endsWith('é.docx'))];
  const [metadata, text, attachment] = names.map((name) => readFileSync(join(folder, name)));
  expect(metadata.toString()).toContain('\r\ndc:title,Honey\r\n');
  expect(text.toString()).toContain('See the file.');
  expect(attachment).toEqual(docx);
});

test('/detect knows formats by their own names, and what is stated settles the rest', async () => {
  const { text, json } = await tika();
  const source = await JSZip.loadAsync(docx);
  const types = await source.file('[Content_Types].xml').async('string');
  source.file(
    '[Content_Types].xml',
    types.replace(`${docxType}.main`, 'application/vnd.ms-word.document.macroEnabled.main'),
  );
  for (const [bytes, type, headers] of [
    [bundle, 'application/zip'],
    [mail, 'message/rfc822'],
    [note, 'text/plain'],
    [note, 'text/markdown', { 'content-disposition': "attachment; filename=b'caf\\xc3\\xa9.md'" }],
    ['<?xml version="1.0"?><order/>', 'application/xml'],
    [Buffer.from('ID3\x03\0\0\0\0\0\0'), 'audio/mpeg'],
    [await source.generateAsync({ type: 'nodebuffer' }), 'application/vnd.ms-word.document.macroenabled.12'],
  ]) {
    expect(await text('/detect/stream', bytes, headers)).toBe(type);
  }
  const headers = { 'content-type': 'text/html', 'content-encoding': 'gzip' };
  const fragment = await json('/tika/text', gzipSync('Dear Ben,<br><b>thanks</b> &amp; bye'), headers);
  expect(fragment['X-TIKA:content']).toBe('Dear Ben,\nthanks & bye\n');
  expect((await json('/tika/text', '<?xml version="1.0"?><a><b>Twine</b></a>'))['X-TIKA:content']).toBe(
    'Twine\n',
  );
});

test('the metadata has the keys that clients read, whole or one at a time', async () => {
  const { json, text, put, post } = await tika();
  const source = await JSZip.loadAsync(docx);
  source.file(
    'docProps/core.xml',
    `<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">
    <dc:title>Bees</dc:title><dc:language>en-GB</dc:language><cp:lastModifiedBy>Ben</cp:lastModifiedBy><cp:revision>3</cp:revision></cp:coreProperties>`,
  );
  const titled = await source.generateAsync({ type: 'nodebuffer' });
  expect(await post('/meta/form', titled, 'a.docx')).toMatchObject({
    'dc:title': 'Bees',
    'dc:language': 'en-GB',
    'meta:last-author': 'Ben',
    'cp:revision': '3',
  });
  expect(await post('/tika/form', docx, 'a.docx')).toMatchObject({
    'Content-Length': `${docx.length}`,
    'X-TIKA:content': expect.stringContaining('<p>The hives are quiet.</p>'),
  });
  expect(await json('/meta', pdfOf([line('One'), '']))).toMatchObject({
    'xmpTPg:NPages': '2',
    'pdf:charsPerPage': ['3', '0'],
    'pdf:encrypted': 'false',
    'pdf:PDFVersion': expect.stringMatching(/^1\.\d$/),
  });
  expect(await json('/meta', '<html><meta name="description" content="Tides"><p>x')).toMatchObject({
    description: 'Tides',
  });
  const { default: sharp } = await import('sharp');
  const dot = await sharp({ create: { width: 8, height: 8, channels: 3, background: 'black' } })
    .png()
    .toBuffer();
  expect(await post('/meta/form', dot, 'dot.png')).toMatchObject({ 'Content-Type': 'image/png' });

  expect(await text('/meta/dc:title', titled, { accept: 'text/plain' })).toBe('Bees');
  expect(await json('/meta/dc:title', titled)).toEqual({ 'dc:title': 'Bees' });
  expect(await text('/meta', titled, { accept: 'text/csv' })).toContain('\r\ndc:title,Bees\r\n');
  for (const field of ['dc:rights', 'constructor'])
    expect((await put(`/meta/${field}`, titled)).status).toBe(404);
});

test('writeLimit cuts the content, says so, and leaves markup whole', async () => {
  const { json } = await tika();
  const flag = 'X-TIKA:EXCEPTION:write_limit_reached';
  const letter = rtf('A & B\\par C & D');
  expect(await json('/rmeta/text', letter, { writeLimit: '3' })).toMatchObject([
    { [flag]: 'true', 'X-TIKA:content': 'A &' },
  ]);
  expect((await json('/rmeta/text', letter, { writeLimit: '-1' }))[0]).not.toHaveProperty([flag]);
  const [{ 'X-TIKA:content': markup }] = await json('/rmeta/xml', letter, { writeLimit: '3' });
  expect(markup).toContain('<body><p>A &amp;</p></body>');
  new SaxesParser().write(markup).close();
});

test('the server describes itself, and says that it knows no languages', async () => {
  const { request, put } = await tika();
  const json = async (path) => (await request(path, { headers: { accept: 'application/json' } })).json();
  expect(await json('/mime-types')).toHaveProperty(['application/pdf', 'parser'], 'textmill.pdf');
  expect((await json('/parsers/details/')).children).toContainEqual(
    expect.objectContaining({ supportedTypes: ['application/pdf'] }),
  );
  expect((await json('/detectors')).name).toBe('textmill');
  for (const path of ['/language/stream', '/translate/all/x/de']) {
    expect(await (await put(path, note)).json()).toMatchObject({
      status: 501,
      detail: expect.stringContaining('neither detects'),
    });
  }
});

test("the library's extract gives the parts", async () => {
  const { text, parts } = await extract(bundle);
  expect(text).toContain('[attachment] old.zip/deep.rtf\nDeep\n');
  expect(parts.slice(3)).toMatchObject([
    { name: 'old.zip/deep.rtf', format: 'rtf', text: 'Deep\n', warnings: [] },
    { name: 'locked.odt', text: undefined, warnings: [{ code: 'encrypted' }] },
  ]);
});
