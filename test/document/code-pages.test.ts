import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { codePageOfLabel } from '../../src/document/encodings/charsets.js';
import {
  codePageOfCharset,
  decodeCodePage,
  decodeText,
  isKnownCodePage,
} from '../../src/document/encodings/code-pages.js';

test.each([
  [1252, 'cp1252', '“Œuvre” – 5 €'],
  [1250, 'cp1250', 'Příliš žluťoučký'],
  [1251, 'cp1251', 'Привет'],
  [874, 'cp874', 'สวัสดี'],
  [932, 'cp932', '表示①'],
  [936, 'cp936', '简体中文'],
  [949, 'cp949', '똠방각하'],
  [950, 'cp950', '繁體中文'],
  [850, 'cp850', 'Größe'],
  [10000, 'macintosh', 'café “x”'],
  [10001, 'cp932', '日本語'],
  [10029, 'maccenteuro', 'Łódź'],
  [1201, 'utf-16be', 'plain'],
  [12000, 'utf-32le', 'a😀'],
])('code page %i is decoded', (codePage, name, text) => {
  expect(decodeCodePage(iconv.encode(text, name), codePage)).toBe(text);
});

test('an unknown code page is read as Western', () => {
  expect(isKnownCodePage(4242)).toBe(false);
  expect(decodeCodePage(Uint8Array.of(0x41, 0x80), 4242)).toBe('A€');
});

test('the default and symbol character sets name no code page', () => {
  expect([1, 2, 204].map(codePageOfCharset)).toEqual([undefined, undefined, 1251]);
});

test.each([
  ['UTF-8', 65001],
  ['iso-8859-1', 1252],
  [' Latin2 ', 28592],
  ['x-sjis', 932],
  ['gb2312', 936],
  ['ks_c_5601-1987', 949],
  ['cp850', 850],
  ['unicode', 1200],
  ['no-such-thing', undefined],
])('the label "%s" is code page %s', (label, codePage) => {
  expect(codePageOfLabel(label)).toBe(codePage);
});

for (const name of ['utf-8', 'utf-16le', 'utf-16be']) {
  test.each([true, false])(`${name} is recognised whatever is declared (mark: %s)`, (addBOM) => {
    const text = 'Re: Привет, мир и все\n';
    expect(decodeText(iconv.encode(text, name, { addBOM }), 1250)).toBe(text);
  });
}

test('bytes that are not Unicode follow the statement, unless they cannot be what it says', () => {
  const french = 'Le café est très chaud, et la crème est fraîche.';
  expect(decodeText(Buffer.of(0xe8, 0x61), 1250)).toBe('ča');
  for (const stated of [undefined, 1200, 65001, 4242])
    expect(decodeText(Buffer.from(french, 'latin1'), stated)).toBe(french);
});

test('UTF-16 without a mark is read where it is stated', () => {
  expect(decodeText(Buffer.from('Привет, мир', 'utf16le'), 1200)).toBe('Привет, мир');
});

test.each([1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258])(
  'code page %i reads a byte alone as it does in a long text',
  (codePage) => {
    const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
    const singly = Array.from(bytes, (byte) => decodeCodePage(Buffer.of(byte), codePage));
    expect(singly.join('')).toBe(decodeCodePage(bytes, codePage));
  },
);
