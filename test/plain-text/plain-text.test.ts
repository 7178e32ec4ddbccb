import { createHash } from 'node:crypto';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { read, testCases, textOf } from '../support/documents.js';

testCases((file) => /^doc\/really-(?:utf|windows)/.test(file));

test('each line is a paragraph, with its tabs and spaces', async () => {
  const { document, text } = await read(Buffer.from('  a\t b  \r\n\r\nc\rd\fe\n\x1a'));
  expect(text).toBe('  a\t b  \n\nc\nd\ne\n');
  expect(document.body[0]).toEqual({ kind: 'paragraph', content: [{ kind: 'text', text: '  a\t b  ' }] });
});

for (const encoding of ['utf-8', 'utf-16le', 'utf-16be']) {
  test.each([true, false])(`${encoding} is read (mark: %s)`, async (addBOM) => {
    const text = 'Małgorzata und Дарья\n日本語\n';
    expect(await textOf(iconv.encode(text, encoding, { addBOM }))).toBe(text);
  });
}

test.each([
  [1252, 'Café crème for Zoë'],
  [1252, 'Name,City\nFrançois Lefèvre,Paris\nSøren Müller,Köln'],
  [1252, 'Não há ações. ¿El niño comió?'],
  [1252, 'Þetta er íslenska, það er gott'],
  [1252, '“Blåbærsyltetøy” – £3, ½ kg • très bon'],
  [1250, 'Příliš žluťoučký kůň úpěl ďábelské ódy. Dnes je hezký den a půjdeme na procházku.'],
  [1250, 'Pociąg odjeżdża o siódmej, więc prosimy się nie spóźnić na dworzec.'],
  [1250, 'Az ülés hétfőn lesz, kérjük a műszaki vezetőket.'],
  [1251, 'Поезд уходит в семь часов.'],
  [1253, 'Καλό ταξίδι σε όλους τους φίλους'],
  [1254, 'Tren saat yedide kalkıyor, lütfen geç kalmayın. Teşekkürler'],
  [1255, 'הרכבת יוצאת בשעה שבע בבוקר'],
  [1256, 'يغادر القطار في الساعة السابعة'],
  [932, '予定表を確認します。ソフトの本は十冊です。'],
  [936, '火车七点出发，请不要迟到。'],
  [950, '火車七點出發，請不要遲到。'],
  [949, '기차는 일곱 시에 출발합니다.'],
])('code page %i is recognised in "%s"', async (codePage, text) => {
  expect(await textOf(iconv.encode(text, `cp${codePage}`))).toBe(`${text}\n`);
});

test('the code page is found however much ASCII comes first', async () => {
  const text = `${'1,2,3\n'.repeat(20_000)}${'Поезд уходит в семь часов.\n'.repeat(9)}`;
  expect(await textOf(iconv.encode(text, 'cp1251'))).toBe(text);
});

test.each([
  ['is too short to tell', Buffer.from('Größe: 5 m², 20 °C', 'latin1')],
  ['mixes encodings', Buffer.concat([Buffer.from('crème – '), Buffer.from('Zoë', 'latin1')])],
])('a text that %s says that its letters may be wrong', async (_, bytes) => {
  expect((await read(bytes)).warnings).toMatchObject([{ code: 'doubtful_text' }]);
});

test('a stray zero and colour codes are left out', async () => {
  const line = 'The pump ran all night and the cellar is dry again by now.';
  expect(await textOf(Buffer.from(`\x1b[32m${line}\x1b[0m\0\n`))).toBe(`${line}\n`);
});

const noise = (length) => createHash('shake256', { outputLength: length }).update('seed').digest();

test.each([
  ['random bytes', noise(300)],
  ['random bytes after a byte-order mark', Buffer.concat([Buffer.of(0xff, 0xfe), noise(3000)])],
  ['erased flash memory', Buffer.alloc(1000, 0xff)],
  ['a table of 16-bit numbers', Buffer.from(Uint16Array.from({ length: 200 }, (_, index) => index).buffer)],
  ['binary data after a page of text', Buffer.concat([Buffer.from('words '.repeat(1000)), noise(9000)])],
  ['PostScript', Buffer.from('%!PS-Adobe-3.0\n(a) show\n')],
])('%s: not text', async (_, bytes) => {
  await expect(read(bytes)).rejects.toMatchObject({ code: 'unsupported_format' });
});

test('the lines of a calendar are unfolded, even within a character', async () => {
  const event = 'BEGIN:VCALENDAR\r\nSUMMARY:Meet J\xc3\r\n \xbcrgen Hol\r\n\tloway\\, at six\\nRoom 2\r\n';
  expect(await textOf(Buffer.from(event, 'latin1'))).toBe(
    'BEGIN:VCALENDAR\nSUMMARY:Meet Jürgen Holloway, at six\nRoom 2\n',
  );
});

test('the quoted-printable fields of an address card are decoded', async () => {
  const head = 'FN;CHARSET=ISO-8859-2;ENCODING=QUOTED-PRINTABLE';
  const card = `BEGIN:VCARD\r\n${head}:Ma=B3go=\r\nrzata\r\nURL:a=41\r\n`;
  expect(await textOf(Buffer.from(card))).toBe(`BEGIN:VCARD\n${head}:Małgorzata\nURL:a=41\n`);
});

test('the escaped letters of JSON are letters, and only there', async () => {
  const json = String.raw`["J\u00fcrgen \ud842\udfb7", "\u0022", "c:\\u00fc"]`;
  expect(await textOf(Buffer.from(json), { name: 'a.json' })).toBe(
    `${String.raw`["Jürgen 𠮷", "\u0022", "c:\\u00fc"]`}\n`,
  );
  expect(await textOf(Buffer.from(json), { name: 'a.txt' })).toBe(`${json}\n`);
});

test('a file in a calendar is a part', async () => {
  const head = 'BEGIN:VCALENDAR\nATTACH;ENCODING=BASE64;X-FILENAME=a.rtf:';
  const event = `${head}${Buffer.from('{\\rtf1 Agenda}').toString('base64')}\n`;
  expect(await textOf(Buffer.from(event))).toBe(`${head}\n[attachment] a.rtf\nAgenda\n`);
});
