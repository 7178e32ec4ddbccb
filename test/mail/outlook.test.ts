import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { CompoundFile } from '../../src/extractors/containers/compound-file.js';
import { readMsg } from '../../src/extractors/mail/outlook/msg.js';
import { bytesOf, compoundFile, streamsOf, u32, utf16, zeros } from '../support/compound-files.js';
import { filePart, gapsOf, mailOf, msgOf, multipart, tnefOf, zipOf } from '../support/containers.js';
import { fixture, read, textOf } from '../support/documents.js';
import { temporaryFolder } from '../support/folders.js';
import { line, pdfOf } from '../support/pdf.js';
import { nameStreamsOf } from '../support/pst.js';
import { textmill } from '../support/processes.js';

const [subject, body, html, rtf] = ['0037001F', '1000001F', '10130102', '10090102'];
const stored = (text) =>
  bytesOf(u32(text.length + 12, text.length), Buffer.from('MELA'), zeros(4), Buffer.from(text));
const file = (name, content) => ({ '3707001F': name, 37010102: Buffer.from(content) });

test('the sender and the recipients come with their addresses, but never with those within Exchange', async () => {
  const bytes = msgOf({
    [subject]: 'Terms',
    '0C1A001F': 'Ann',
    '0C1F001F': '/O=FIRM/CN=ANN@X',
    '5D01001F': 'ann@example.com',
    [body]: 'Hello\r\n',
    recipients: [
      { '3001001F': 'Bob', '3003001F': 'bob@example.com', '0C150003': 1 },
      { '3001001F': 'Cy', '3003001F': '/O=FIRM/CN=CY', '0C150003': 2 },
    ],
  });
  expect(await textOf(bytes)).toBe(
    'From: Ann <ann@example.com>\nTo: Bob <bob@example.com>\nCc: Cy\nSubject: Terms\n\nHello\n',
  );
});

test.each([
  [
    'HTML before text',
    { [body]: 'a', [html]: iconv.encode('<p>Łódź', 'latin2'), '3FDE0003': 28592 },
    'Łódź\n',
  ],
  ['8-bit text in its code page', { '1000001E': iconv.encode('да', 'cp1251'), '3FFD0003': 1251 }, 'да\n'],
  [
    'RTF that was written as such',
    { [html]: Buffer.from('old'), [rtf]: stored('{\\rtf1 new}'), '0E1F000B': 1 },
    'new\n',
  ],
  [
    'compressed RTF, as in [MS-OXRTFCP] §3.1.1',
    {
      [rtf]: Buffer.from(
        '2d0000002b0000004c5a4675f1c5c7a703000a007263706731323542320af32068656c090020627705b06c647d0a800fa0',
        'hex',
      ),
    },
    'hello world\n',
  ],
  [
    'HTML inside RTF',
    {
      [rtf]: stored(String.raw`{\rtf1\ansi\ansicpg1252\fromhtml1{\fonttbl{\f1\fcharset204 Arial;}}
{\*\htmltag64 <p>}\htmlrtf {\b RTF only\htmlrtf0 Caf\'e9 <b \u8364?5 {\f1\'e4\'e0}\htmlrtf }\htmlrtf0
{\*\mhtmltag84 rewritten}{\*\htmltag64 <p>}End}`),
    },
    'Café <b €5 да\nEnd\n',
  ],
  ['text, if the RTF is damaged', { [body]: 'a', [rtf]: Buffer.from('rubbish') }, 'a\n'],
])('the body is %s', async (_, item, text) => {
  expect(await read(msgOf(item))).toMatchObject({ text, warnings: [] });
});

test('a body that cannot be read is a gap', async () => {
  expect(gapsOf(await read(msgOf({ [subject]: 'a', [rtf]: Buffer.from('rubbish') })))).toEqual([
    [undefined, 'corrupt'],
  ]);
});

test('an attached message is a part, and a link to a file a gap', async () => {
  const inner = { [subject]: 'Old', attachments: [file('a.txt', 'Deep')] };
  const attachments = [
    { '3001001F': 'Old', 37050003: 5, '3701000D': inner },
    { '3707001F': 'cloud.docx', 37050003: 7 },
  ];
  const result = await read(msgOf({ attachments }));
  expect(result.text).toBe(
    '[attachment] Old.msg\nSubject: Old\n[attachment] Old.msg/a.txt\nDeep\n[attachment] cloud.docx\n',
  );
  expect(gapsOf(result)).toEqual([['cloud.docx', 'unreadable']]);
});

const attachedItem = (item) => ({ '3001001F': 'Old', 37050003: 5, '3701000D': item });

test('an attached contact or appointment keeps the fields whose names stand at the top of the file', async () => {
  const noon = Buffer.alloc(8);
  noon.writeBigUInt64LE((BigInt(Date.UTC(2026, 2, 2, 12)) + 11_644_473_600_000n) * 10_000n);
  const attachments = [
    attachedItem({ '001A001F': 'IPM.Contact', '8000001F': 'ivo@example.com' }),
    attachedItem({ '001A001F': 'IPM.Appointment', 80010040: noon }),
  ];
  const [sets, entries] = nameStreamsOf([
    [0x62004, 0x8083],
    [0x62002, 0x820d],
  ]);
  const bytes = compoundFile({
    ...streamsOf(msgOf({ attachments })),
    '__nameid_version1.0/__substg1.0_00020102': sets,
    '__nameid_version1.0/__substg1.0_00030102': entries,
  });
  expect(await textOf(bytes)).toBe(
    '[attachment] Old.msg\nMail: ivo@example.com\n[attachment] Old (2).msg\nStart: Mon, 02 Mar 2026 12:00:00 GMT\n',
  );
});

test('an attached message can be given as an Internet message, with its attachments', async () => {
  const title = 'Grüße aus Łódź an alle, die am Sonntag beim Aufbau des großen Zeltes geholfen haben';
  const item = {
    [subject]: title,
    '0C1A001F': 'Zoë Lund',
    '5D01001F': 'zoe@example.com',
    [body]: 'plain',
    [html]: Buffer.from('<p>Rich'),
    recipients: [{ '3001001F': 'Lee, Ann', '3003001F': 'ann@example.com' }],
    attachments: [
      file('März.txt', 'Rent'),
      attachedItem({ [body]: 'Deep' }),
      { '3707001F': 'a.doc', 37050003: 7 },
    ],
  };
  let parts;
  const reading = { attach: (files) => (parts = files), budget: { spend() {} } };
  await readMsg(new CompoundFile(msgOf({ attachments: [attachedItem(item)] })).root, reading);
  const eml = await parts[0].open().asFile();
  expect(eml.toString('latin1')).toMatch(/^(?:[ -~]{0,200}\r\n)+$/);
  expect(await read(eml)).toMatchObject({
    text:
      `From: Zoë Lund <zoe@example.com>\nTo: "Lee, Ann" <ann@example.com>\nSubject: ${title}\n\nRich\n` +
      'The attachment a.doc is not in this copy. The message holds only a link to this file. Put the file into the folder.\n' +
      '[attachment] März.txt\nRent\n[attachment] Old.eml\nDeep\n',
    warnings: [],
  });
});

test('a signed message has its body in its attachment', async () => {
  const attachments = [file('smime.p7m', fixture('mail/clear-signed.eml'))];
  const bytes = msgOf({ '001A001F': 'IPM.Note.SMIME.MultipartSigned', attachments });
  expect(await textOf(bytes)).toBe('The signed words.\n');
});

test('a contact gives its fields', async () => {
  const bytes = msgOf({ '001A001F': 'IPM.Contact', '3001001F': 'Ann', '3A16001F': 'Fence Co' });
  expect(await textOf(bytes)).toBe('Name: Ann\nCompany: Fence Co\n');
});

test('winmail.dat gives its body, and its files under their long names', async () => {
  const sized = (tag, value) => [u32(tag, 1, value.length), value, zeros(-value.length & 3)];
  const named = [u32(0x80000003), zeros(16), u32(1, 2), utf16('a'), zeros(2), u32(7)];
  const winmail = tnefOf([
    [1, 0x00069003, bytesOf(u32(2), named, sized(0x10090102, stored('{\\rtf1 Rich}')))],
    [2, 0x00069002, zeros(14)],
    [2, 0x00018010, Buffer.from('LONGNA~1.TXT\0')],
    [2, 0x0006800f, Buffer.from('Inside')],
    [2, 0x00069005, bytesOf(u32(1), sized(0x3707001f, utf16('long name.txt\0')))],
  ]);
  const bytes = mailOf(
    multipart('mixed', [filePart('Content-Type: application/ms-tnef; name=winmail.dat', winmail)]),
  );
  expect(await read(bytes)).toMatchObject({
    text: 'From: ann@example.com\n[attachment] winmail.dat\nRich\n[attachment] winmail.dat/long name.txt\nInside\n',
    warnings: [],
  });
  expect(gapsOf(await read(winmail.subarray(0, -9)))).toEqual([[undefined, 'partial']]);
});

test('grep finds a name in a PDF in a ZIP in a message, and names the locked PDF beside it', async () => {
  const archive = zipOf({
    'locked.pdf': fixture('pdf-native/aes-128.pdf'),
    'contract.pdf': pdfOf([line('One'), line('Two'), line('Signed by Maud Okafor')]),
  });
  const root = temporaryFolder({
    'june.msg': msgOf({ [subject]: 'Papers', attachments: [file('old.zip', archive)] }),
  });
  const { code, stdout } = await textmill(['grep', 'Maud Okafor', root]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/june\.msg.*part old\.zip\/contract\.pdf.*page 3.*Signed by Maud Okafor/);
  const { gaps } = JSON.parse((await textmill(['status', root, '--json'])).stdout);
  expect(gaps).toMatchObject([{ path: 'june.msg', part: 'old.zip/locked.pdf', reason: 'encrypted' }]);
});
