import { expect, test } from 'vitest';
import { bytesOf, u16, u32, zeros } from '../support/compound-files.js';
import { textOf } from '../support/documents.js';
import { extraOffset, fontTable, plc, wordFile } from './word-files.js';

const textOfFile = (options) => textOf(wordFile({ word6: true, ...options }));
const inFont = (index, text) => ({ text, chpx: [93, u16(index)] });
const fonts = (...list) => ({ SttbfFfn: fontTable(list, true) });

test("a font's character set, or its name, decides the code page", async () => {
  const main = [inFont(0, '\xe9 '), inFont(1, '\xe9 '), inFont(2, '\xe8 '), inFont(3, 'a'), '\r'];
  const parts = fonts(['Arial'], ['Arial', 204], ['Arial CE'], ['Symbol', 2]);
  expect(await textOfFile({ main, parts })).toBe('é й č α\n');
});

test("where the font is silent, the text's language decides, and then the file's", async () => {
  const inLanguage = (lid, text) => ({ text, chpx: [97, u16(lid)] });
  const main = [inLanguage(0x40c, '\xe9 '), inLanguage(0x408, '\xe9 '), '\xe9\r'];
  expect(await textOfFile({ main, lid: 0x419 })).toBe('é ι й\n');
});

test('a Macintosh file is in Mac Roman', async () => {
  expect(await textOfFile({ main: 'caf\x8e\r', chse: 0x100 })).toBe('café\n');
});

test('double-byte text is read from bytes, and from the 16-bit characters of the East Asian editions', async () => {
  const parts = fonts(['Mincho', 128]);
  expect(await textOfFile({ main: '\x93\xfa\x96\x7b a\r', parts })).toBe('日本 a\n');
  expect(await textOfFile({ main: '\u93fa\u967b a\r', parts, wide: true })).toBe('日本 a\n');
  const mixed = { main: '\ua4a4 it\u1092s\r', parts: fonts(['Arial'], ['MingLiU', 136]), wide: true };
  expect(await textOfFile(mixed)).toBe('中 it’s\n');
});

test('a fast-saved file has pieces, hidden text and tables too', async () => {
  const rowEnd = { text: '\x07', papx: [24, 1, 187, zeros(12), 25, 1] };
  const main = [
    'a',
    { text: 'x', prm: (1 << 8) | (92 << 1) },
    { text: 'y', chpx: [99, u16(24), 65, 1] },
    '\x07b\x07',
    rowEnd,
    'c\r',
  ];
  expect(await textOfFile({ main, fastSaved: true })).toBe('a\tb\nc\n');
});

function numbered(text, level, { nfc = 0, before = '', after = '', withAbove = false, start = 1 }) {
  const anld = bytesOf(
    nfc,
    before.length,
    after.length,
    withAbove ? 4 : 0,
    zeros(6),
    u16(start),
    zeros(8),
    Buffer.from((before + after).padEnd(32, '\0')),
  );
  return { text, papx: [13, level, 12, anld.length, anld] };
}

test('a list starts anew after a plain paragraph, but not after a skipped one', async () => {
  const format = { nfc: 4, before: '(', after: ')', start: 2 };
  const item = numbered('x\r', 10, format);
  const main = [item, numbered('skip\r', 12, format), item, 'plain\r', item, numbered('y\r', 11, {})];
  expect(await textOfFile({ main })).toBe('(b) x\nskip\n(c) x\nplain\n(b) x\n• y\n');
});

test('the levels of an outline may repeat those above them', async () => {
  const first = numbered('x\r', 1, { nfc: 1 });
  const second = numbered('y\r', 2, { before: '.', withAbove: true });
  expect(await textOfFile({ main: [first, second, second, first, second] })).toBe(
    'I x\n  I.1 y\n  I.2 y\nII x\n  II.1 y\n',
  );
});

test("a section's flags tell its header from its footer and from the notes' separator", async () => {
  const parts = {
    Dop: bytesOf(0, 0x01),
    PlcfSed: plc([0, 5], [u16(0), u32(extraOffset), zeros(6)]),
    PlcfHdd: plc([0, 4, 8, 13]),
  };
  const file = { main: 'body\r', headers: '---\rtop\rfoot\r', extra: [u16(2), 153, 0x0a], parts };
  expect(await textOfFile(file)).toBe('top\nbody\nfoot\n');
});

test('text boxes are dealt out to the drawings in order', async () => {
  const parts = { PlcfdoaMom: plc([1, 4, 6], [u32(0), u16(1), u32(0), u16(1)]), PlcftxbxTxt: plc([0, 4, 8]) };
  expect(await textOfFile({ main: 'a\x08\rb\x08\r', textBoxes: 'one\rtwo\r', parts })).toBe(
    'a\none\nb\ntwo\n',
  );
});
