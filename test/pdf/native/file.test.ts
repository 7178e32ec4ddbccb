import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Parser } from '../../../src/extractors/pdf/native/file/parser.js';
import { Scanner } from '../../../src/extractors/pdf/native/file/scanner.js';
import { fixture } from '../../support/documents.js';
import { line, objectsOf, pdfOf, pdfOfObjects, stream, withUpdate } from '../../support/pdf.js';
import { infoOf, pageTexts, readPages } from './reading.js';

const bothPages = ['The first page', 'The second page'];
const latin1 = (text) => Buffer.from(text, 'latin1');
const edited = (bytes, from, to) => latin1(bytes.toString('latin1').replace(from, to));

describe('objects', () => {
  test.each([
    [
      'numbers',
      '[1 -2 +3 .5 -.25 4. 12345678901 0.1234567890123]',
      [1, -2, 3, 0.5, -0.25, 4, 12345678901, 0.123456789],
    ],
    ['malformed numbers', '[--5 1.5-3 - 1.2.3]', [-5, 1.5, 0, 1.2]],
    ['names with escapes', '[/A#20B/C/]', ['A B', 'C', '']],
    ['keywords and comments', '[true % false\rfalse null]', [true, false, null]],
    ['nested parentheses', '(a(b)\\))', latin1('a(b))')],
    ['escapes', '(\\n\\101\\53\\0601\\q\\\r\nz)', latin1('\nA+01qz')],
    ['hexadecimal strings', '<4 8\n6>', latin1('H`')],
    ['references', '[1 2 0 R 3]', [1, { number: 2 }, 3]],
  ])('%s are parsed', (_, source, value) => {
    expect(new Parser(new Scanner(latin1(source)), undefined).readObject()).toEqual(value);
  });
});

describe('the index', () => {
  const plain = pdfOf(bothPages.map((text) => line(text)));

  test('an update replaces an object', async () => {
    expect(await pageTexts(withUpdate(plain, { 101: stream(line('New')) }))).toEqual(['New', bothPages[1]]);
  });

  test('an object that an update deletes is gone', () => {
    const titled = pdfOf([''], { objects: { 3: '<< /Title (Old) >>' }, trailer: '/Info 3 0 R' });
    expect(infoOf(titled).title).toBe('Old');
    expect(infoOf(withUpdate(titled, { 3: null })).title).toBeUndefined();
  });

  test('cross-reference streams and object streams are read', async () => {
    expect(await pageTexts(fixture('pdf-native/object-streams.pdf'))).toEqual(bothPages);
  });

  test('a hybrid file finds in its stream what its table marks as deleted', () => {
    const objects = {
      3: null,
      4: stream('3 0 << /Title (Packed) >>', '/Type /ObjStm /N 1 /First 4'),
      5: stream('\x02\x04\x00', '/Type /XRef /W [1 1 1] /Index [3 1]'),
    };
    const offset = pdfOf([''], { objects }).indexOf('5 0 obj');
    expect(infoOf(pdfOf([''], { objects, trailer: `/Info 3 0 R /XRefStm ${offset}` })).title).toBe('Packed');
  });

  test.each([
    ['bytes before the header', Buffer.concat([latin1('HTTP/1.1 200 OK\r\n\r\n'), plain])],
    ['shifted objects', edited(plain, '101 0 obj', '% a comment\n101 0 obj')],
    ['a wrong startxref', edited(plain, /startxref\n\d+/, 'startxref\n99999')],
    ['no index or trailer', plain.subarray(0, plain.indexOf('xref'))],
    [
      'an index that names itself as the earlier one',
      edited(plain, '/Size', `/Prev ${plain.indexOf('xref')} /Size`),
    ],
    ['a wrong stream length', edited(plain, /Length \d\d/, 'Length 10')],
    ['one wrong offset', edited(plain, /103 1\n\d{10}/, '103 1\n0000000009')],
    ['object streams but no index', edited(fixture('pdf-native/object-streams.pdf'), 'startxref', '')],
  ])('a file with %s gives all its text', async (_, bytes) => {
    expect(await readPages(bytes)).toMatchObject(bothPages.map((text) => ({ text, isPartial: false })));
  });

  test('repair takes the newest version of an object', async () => {
    const updated = withUpdate(plain, { 101: stream(line('New')) });
    expect(await pageTexts(edited(updated, /startxref/g, ''))).toEqual(['New', bothPages[1]]);
  });

  test('repair ignores the objects of an attached PDF', async () => {
    const attached = pdfOfObjects({ ...objectsOf([line('Outer')]), 200: stream(plain) });
    expect(await pageTexts(attached.subarray(0, attached.lastIndexOf('startxref')))).toEqual(['Outer']);
  });
});

describe('filters', () => {
  const content = line('Filtered');
  const textWith = async (data, entries) => {
    const [page] = await readPages(pdfOf([''], { objects: { 101: stream(data, entries) } }));
    expect(page.isPartial).toBe(false);
    return page.text;
  };
  const deflated = deflateSync(content);

  test.each([
    ['Flate', deflated, '/Filter /FlateDecode'],
    ['Flate without its checksum', deflated.subarray(0, -4), '/Filter /FlateDecode'],
    ['a chain', `${deflated.toString('hex')}>`, '/Filter [/ASCIIHexDecode /FlateDecode]'],
    [
      'RunLength',
      `\xfe ${String.fromCharCode(content.length - 1)}${content}\x80`,
      '/Filter /RunLengthDecode',
    ],
  ])('%s is decoded', async (_, data, entries) => {
    expect(await textWith(data, entries)).toBe('Filtered');
  });

  test('ASCII85 is decoded, with four zeros and a short last group', async () => {
    expect(await textWith("z6<#'\\7PQ#G+B2qq-q7oeFCfK(A18X#C&~>", '/Filter /ASCII85Decode')).toBe('Filtered');
  });

  test.each([0, 1])('LZW is decoded through every code length, with EarlyChange %i', async (earlyChange) => {
    const text = Array.from({ length: 3000 }, (_, index) => index ** 2).join(' ') + 'a'.repeat(50);
    const entries = `/Filter /LZWDecode /DecodeParms << /EarlyChange ${earlyChange} >>`;
    expect(await textWith(encodeLzw(line(text), earlyChange), entries)).toBe(text);
  });

  const paeth = (left, above, corner) => {
    const distance = (value) => Math.abs(left + above - corner - value);
    return [left, above, corner].toSorted((first, second) => distance(first) - distance(second))[0];
  };
  const pngPredictions = [
    () => 0,
    (left) => left,
    (_, above) => above,
    (left, above) => (left + above) >> 1,
    paeth,
  ];

  test('every PNG predictor is undone', async () => {
    const bytes = latin1(content);
    const encoded = [...bytes].flatMap((byte, index) => {
      const type = Math.floor(index / 4) % pngPredictions.length;
      const before = (distance) => (index % 4 > 0 ? (bytes[index - distance] ?? 0) : 0);
      const difference = byte - pngPredictions[type](before(1), bytes[index - 4] ?? 0, before(5));
      return index % 4 === 0 ? [type, difference] : [difference];
    });
    const entries = '/Filter /FlateDecode /DecodeParms << /Predictor 15 /Columns 4 >>';
    expect(await textWith(deflateSync(Buffer.from(encoded)), entries)).toBe('Filtered');
  });

  test('the TIFF predictor is undone', async () => {
    const encoded = latin1(content).map(
      (byte, index, bytes) => byte - (index % 5 > 0 ? bytes[index - 1] : 0),
    );
    const entries = '/Filter /FlateDecode /DecodeParms << /Predictor 2 /Columns 5 >>';
    expect(await textWith(deflateSync(encoded), entries)).toBe('Filtered');
  });

  test('an unknown filter is declined', async () => {
    await expect(textWith('', '/Filter /BrotliDecode')).rejects.toMatchObject({ name: 'Declined' });
  });
});

function encodeLzw(text, earlyChange) {
  const table = new Map();
  let bits = '';
  const emit = (code) => {
    const width = Math.min((257 + table.size + earlyChange).toString(2).length, 12);
    bits += code.toString(2).padStart(width, '0');
  };
  let word = '';
  emit(256);
  for (const character of text) {
    if (word !== '' && !table.has(word + character)) {
      emit(table.get(word) ?? word.charCodeAt(0));
      table.set(word + character, 258 + table.size);
      word = '';
      if (table.size === 3830) {
        emit(256);
        table.clear();
      }
    }
    word += character;
  }
  emit(table.get(word) ?? word.charCodeAt(0));
  return Buffer.from(bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, '0'), 2)));
}

// The fixtures were encrypted by MuPDF and pdf-lib, with the user password "sésame" and the owner password "owner".
describe('encryption', () => {
  describe.each(['rc4-40', 'rc4-128', 'aes-128', 'aes-256'])('%s', (scheme) => {
    const bytes = fixture(`pdf-native/${scheme}.pdf`);

    test.each(['sésame', 'owner'])('the password "%s" opens streams and strings', async (password) => {
      const passwords = ['wrong', password];
      expect(await pageTexts(bytes, { passwords })).toEqual(bothPages);
      expect(infoOf(bytes, passwords).title).toBe('Minutes');
    });

    test('a missing password and a wrong one are told apart', () => {
      expect(() => infoOf(bytes)).toThrow(/Give it with --password/);
      expect(() => infoOf(bytes, ['wrong'])).toThrow(/password given is wrong/);
    });
  });

  test('a file with only an owner password opens without one', async () => {
    const pages = await readPages(fixture('pdf-native/empty-password.pdf'));
    expect(pages).toMatchObject([{ text: bothPages[0], notes: ['A note'] }, { text: bothPages[1] }]);
  });

  test('what is in an object stream is decrypted once, with the stream', async () => {
    const bytes = fixture('pdf-native/encrypted-object-streams.pdf');
    expect(await pageTexts(bytes)).toEqual(bothPages);
    expect(infoOf(bytes).title).toBe('Minutes');
  });

  test('a file that is encrypted for a certificate says so', () => {
    const bytes = pdfOf([''], { trailer: '/Encrypt << /Filter /Adobe.PubSec /V 4 >>' });
    expect(() => infoOf(bytes)).toThrow(/encrypted with the security handler Adobe.PubSec/);
  });
});

describe('metadata', () => {
  test.each([
    ['PDFDocEncoding', '(Caf\\351 \\204 \\240)', 'Café — €'],
    ['UTF-16 with a language mark', '<FEFF001B656E001B0416D83DDE00>', 'Ж😀'],
    ['UTF-16 with the low byte first', '<FFFE1604>', 'Ж'],
    ['UTF-8', '<EFBBBFD096>', 'Ж'],
    ['UTF-8 without its mark', '<D096>', 'Ж'],
  ])('a title in %s is decoded', (_, string, title) => {
    expect(infoOf(pdfOf([''], { trailer: `/Info << /Title ${string} >>` })).title).toBe(title);
  });

  test('the XMP packet is given on demand', () => {
    const bytes = pdfOf([''], { catalog: '/Metadata 3 0 R', objects: { 3: stream('<x:xmpmeta/>') } });
    expect(infoOf(bytes).readXmp()).toBe('<x:xmpmeta/>');
  });
});
