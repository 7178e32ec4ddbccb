import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { Input } from '../../src/extractors/containers/input.js';
import { foreignKindOf } from '../../src/extractors/loop/foreign.js';
import { bytesOf, compoundFile, zeros } from '../support/compound-files.js';
import { fixture, read } from '../support/documents.js';

const starting = (hex) => bytesOf(Buffer.from(hex, 'hex'), zeros(300), 1, 2, 3);
const withStream = (name) => compoundFile({ [name]: zeros(16) });

function zipOf(entries) {
  const zip = new JSZip();
  for (const [name, content] of Object.entries(entries)) zip.file(name, content);
  return zip.generateAsync({ type: 'nodebuffer' });
}

test.each([
  ['a Word 2 document', starting('dba52d00')],
  ['a document of Word for DOS', starting('31be000000ab')],
  ['a WordPerfect document', starting('ff575043')],
  ['an Outlook archive', starting('2142444e')],
  ["Word's lock file", bytesOf(3, Buffer.from('Ann'), zeros(158))],
  ['of an unknown kind', starting('0102030405')],
  ['a Publisher document', withStream('Quill')],
  ['an OLE file of another program', withStream('Something')],
  ['an Apple Pages', zipOf({ 'Index/Document.iwa': 'x' })],
])('a file is refused as %s', async (kind, bytes) => {
  await expect(read(await bytes)).rejects.toMatchObject({
    code: 'unsupported_format',
    message: expect.stringContaining(kind),
  });
});

test.each([
  ['a compound file that ends before its directory', fixture('cases/doc/table.doc').subarray(0, 2000)],
  ['a compound file with only a table stream', withStream('1Table')],
  ['a ZIP file that ends within its first header', fixture('cases/docx/table.docx').subarray(0, 20)],
  ['a package without its main part', zipOf({ '[Content_Types].xml': '<Types/>' })],
  ['a file of zeros', zeros(4096)],
])('%s is corrupt', async (_, bytes) => {
  await expect(read(await bytes)).rejects.toMatchObject({ code: 'corrupt' });
});

test.each([
  ['film', starting('000000186674797069736f6d'), 'video/mp4', true],
  ['song.mp3', starting('fffb9000'), 'audio/mpeg', true],
  ['archive.mp3', Buffer.from('MSCF\0'), 'application/vnd.ms-cab-compressed', undefined],
  ['zeros', zeros(4096), 'application/octet-stream', undefined],
])('%s is told by its bytes, and else by its name', (name, bytes, mediaType, holdsNoText) => {
  const kind = foreignKindOf(new Input(bytes), name);
  expect([kind.mediaType, kind.holdsNoText]).toEqual([mediaType, holdsNoText]);
});
