import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { rc4 } from '../../src/extractors/containers/rc4.js';
import { cryptoApiRc4 } from '../doc/encrypted-files.js';
import { bytesOf, compoundFile, u16, u32, utf16, zeros } from '../support/compound-files.js';
import { read, textOf } from '../support/documents.js';
import { embeddedLetter, pictureOfText } from './pictures.js';

function record(type, instance, ...content) {
  const body = bytesOf(...content);
  return bytesOf(u16(instance << 4, type), u32(body.length), body);
}

const text = (type, characters) => [record(0x0f9f, 0, u32(type)), record(0x0fa0, 0, utf16(characters))];
const shape = (top, ...content) =>
  record(0xf004, 0, record(0xf010, 0, u16(top, 0, 800, top + 100)), ...content);
const textBox = (top, characters) => shape(top, record(0xf00d, 0, ...text(4, characters)));
const slide = (...shapes) =>
  record(0x03ee, 0, record(0x040c, 0, record(0xf002, 0, record(0xf003, 0, shape(0), ...shapes))));
const listed = (persistId) => record(0x03f3, 0, u32(persistId, 0, 0, 255 + persistId, 0));
const document = (list, ...rest) => record(0x03e8, 0, record(0x0ff0, 0, ...list), ...rest);

/** Each edit maps persist ids to records. The document's id is 1. */
function ppt(edits, { cryptId = 0, streams = {} } = {}) {
  let stream = zeros(8);
  let editOffset = 0;
  for (const objects of edits) {
    const entries = Object.entries(objects).map(([id, bytes]) => {
      stream = bytesOf(stream, bytes);
      return u32(Number(id) + 2 ** 20, stream.length - bytes.length);
    });
    const directory = record(0x1772, 0, ...entries);
    const edit = record(0x0ff5, 0, u32(0, 0, editOffset, stream.length, 1, 0, 0, cryptId));
    editOffset = stream.length + directory.length;
    stream = bytesOf(stream, directory, edit);
  }
  return compoundFile({
    'PowerPoint Document': stream,
    'Current User': record(0x0ff6, 0, u32(20, 0, editOffset)),
    ...streams,
  });
}

test('after a quick save only the latest version of each slide counts, in the order of the list', async () => {
  const first = {
    1: document([listed(2), listed(3)]),
    2: slide(textBox(0, 'old')),
    3: slide(textBox(0, 'kept')),
  };
  const second = { 1: document([listed(3), listed(2)]), 2: slide(textBox(0, 'new')) };
  expect(await textOf(ppt([first, second]))).toBe('kept\n\fnew\n');
});

test('placeholders find their text in the outline, and the title comes first', async () => {
  const reference = (top, index) => shape(top, record(0xf00d, 0, record(0x0f9e, 0, u32(index))));
  const list = [listed(2), ...text(0, 'Title'), ...text(1, 'a\vb\rc')];
  expect(await textOf(ppt([{ 1: document(list), 2: slide(reference(0, 1), reference(900, 0)) }]))).toBe(
    'Title\na\nb\nc\n',
  );
});

test('a missing slide keeps its place, and is reported', async () => {
  const bytes = ppt([{ 1: document([listed(2), listed(3)]), 3: slide(textBox(0, 'b')) }]);
  expect(await read(bytes)).toMatchObject({ text: '\fb\n', warnings: [{ code: 'partial' }] });
});

test.each([
  [1, 'Dear Ivo\nb\n'],
  [4, 'b\n[attachment] Object 9\nDear Ivo\n'],
])('an object of aspect %i is read', async (aspect, expected) => {
  const objects = record(0x0409, 0, record(0x0fcc, 0, record(0x0fc3, 0, u32(aspect, 0, 9, 0, 3, 0))));
  const frame = shape(0, record(0xf011, 0, record(0x0bc1, 0, u32(9))));
  const storage = record(0x1011, 1, u32(embeddedLetter.length), deflateSync(embeddedLetter));
  expect(
    await textOf(
      ppt([{ 1: document([listed(2)], objects), 2: slide(frame, textBox(900, 'b')), 3: storage }]),
    ),
  ).toBe(expected);
});

function encryptedDeck(password) {
  const sha1 = (...parts) =>
    createHash('sha1')
      .update(bytesOf(...parts))
      .digest();
  const base = sha1(Buffer.from('sixteen salt bit'), utf16(password));
  const encrypt = (block, bytes) => rc4(sha1(base, u32(block)).subarray(0, 16), bytes);

  const pictureFields = [zeros(16), bytesOf(zeros(32), [0xfe, 0xfe]), pictureOfText('Stamp')];
  const pictureHeader = record(0xf01b, 0x216, ...pictureFields).subarray(0, 8);
  const store = record(0x040b, 0, record(0xf000, 0, record(0xf001, 1, record(0xf007, 3, zeros(36)))));
  const picture = shape(900, record(0xf00b, 1, u16(0x4104), u32(1)));
  const objects = {
    1: encrypt(1, document([listed(2)], store)),
    2: encrypt(2, slide(textBox(0, 'Wages '.repeat(100)), picture)),
    3: record(0x2f14, 0, cryptoApiRc4(password, 128).header),
  };
  const Pictures = bytesOf([pictureHeader, ...pictureFields].map((field) => encrypt(0, bytesOf(field))));
  return ppt([objects], { cryptId: 3, streams: { Pictures } });
}

test('a password opens the text and the pictures', async () => {
  const bytes = encryptedDeck('Tøn');
  expect(await textOf(bytes, { passwords: ['other', 'Tøn'] })).toBe(`${'Wages '.repeat(100)}\nStamp\n`);
  await expect(read(bytes)).rejects.toMatchObject({
    code: 'encrypted',
    message: expect.stringContaining('Give it'),
  });
  await expect(read(bytes, { passwords: ['other'] })).rejects.toThrow('wrong');
});

test('a deck that is only protected against changes needs no password', async () => {
  expect(await textOf(encryptedDeck('/01Hannes Ruescher/01'))).toContain('Wages');
});

test('a raised exponent stays one', async () => {
  const runs = record(0x0fa1, 0, u32(4), u16(0), u32(0), u32(2, 0), u32(2, 0x8_0000), u16(30));
  const box = shape(0, record(0xf00d, 0, ...text(4, '106'), runs));
  expect(await textOf(ppt([{ 1: document([listed(2)]), 2: slide(box) }]))).toBe('10^6\n');
});

test('a deck whose last save is overwritten with zeros is a gap', async () => {
  const bytes = ppt([
    { 1: document([listed(2)]), 2: slide(textBox(0, 'old')) },
    { 2: slide(textBox(0, 'new')) },
  ]);
  const lastEdit = bytes.lastIndexOf(u16(0x0ff5)) - 2;
  expect(await read(bytes.fill(0, lastEdit, lastEdit + 40))).toMatchObject({
    text: 'old\n',
    warnings: [{ code: 'partial' }],
  });
});
