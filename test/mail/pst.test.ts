import { createHash } from 'node:crypto';
import { openPst } from '@hiraokahypertools/pst-extractor';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { ConversionError } from '../../src/document/errors.js';
import { Input } from '../../src/extractors/containers/input.js';
import { bytesOf, u16, u32, utf16, zeros } from '../support/compound-files.js';
import { gapsOf, zipOf } from '../support/containers.js';
import { share } from '../support/damage.js';
import { fixture, read, textOf } from '../support/documents.js';
import { temporaryFolder } from '../support/folders.js';
import { textmill } from '../support/processes.js';
import { pstOf } from '../support/pst.js';

const [subject, body] = ['0037001F', '1000001F'];
const file = (name, content) => ({ '3707001F': name, 37010102: Buffer.from(content) });
const note = (title, text = 'Words') => ({ [subject]: title, [body]: text });

const lease = {
  ...note('\x01\x05RE: Lease of the barn', 'Here it is.'),
  '0C1A001F': 'Ann',
  '5D01001F': 'ann@example.com',
  recipients: [
    { '3001001F': 'Bob', '3003001F': 'bob@example.com', '0C150003': 1 },
    { '3001001F': 'Cy', '0C150003': 2 },
  ],
  attachments: [
    file('terms.txt', 'Rent is due in May.'),
    { '3001001F': 'Old', 37050003: 5, '3701000D': { ...note('Old'), attachments: [file('a.txt', 'Deep')] } },
  ],
};
const folders = { 'Inbox/Projects': [lease], 'Deleted Items': [note('Gone')] };
const leasePath = 'Inbox/Projects/RE: Lease of the barn';
const text = `[attachment] Deleted Items/Gone
Subject: Gone

Words
[attachment] ${leasePath}
From: Ann <ann@example.com>
To: Bob <bob@example.com>
Cc: Cy
Subject: RE: Lease of the barn

Here it is.
[attachment] ${leasePath}/terms.txt
Rent is due in May.
[attachment] ${leasePath}/Old.msg
Subject: Old

Words
[attachment] ${leasePath}/Old.msg/a.txt
Deep
`;

for (const form of ['ansi', 'unicode', 'ost']) {
  test.each([0, 1, 2])(`each item is a part, in the ${form} form with cipher %i`, async (cipher) => {
    expect(await read(pstOf(folders, { form, cipher }))).toMatchObject({ format: 'pst', text, warnings: [] });
  });

  test(`many items and a long attachment are read whole, in the ${form} form`, async () => {
    const long = Array.from({ length: 30_000 }, (_, index) => `${index}\n`).join('');
    const attachments = Array.from({ length: 20 }, (_, index) =>
      file(`${index}.txt`, index === 19 ? long : 'a'),
    );
    const notes = Array.from({ length: 300 }, (_, index) => note(`Note ${index}`));
    const result = await read(pstOf({ Inbox: [...notes, { attachments }] }, { form, cipher: 0 }));
    expect(result.text.match(/^Subject: Note/gm)).toHaveLength(300);
    expect(result.text.endsWith(`[attachment] Inbox/(no subject)/19.txt\n${long}`)).toBe(true);
    expect(result.warnings).toEqual([]);
  });
}

test.each(['ansi', 'unicode'])('another reader finds the same in the %s form', async (form) => {
  const bytes = pstOf({ '': [lease] }, { form });
  const readFile = async (target, offset, length, position) =>
    bytes.copy(Buffer.from(target), offset, position, position + length);
  const root = await (await openPst({ readFile, close: async () => {} })).getRootFolder();
  const message = await (await root.getSubFolder(0)).getEmail(0);
  expect([message.subject, message.body]).toEqual(['RE: Lease of the barn', 'Here it is.']);
  expect((await message.getRecipients()).map(({ displayName }) => displayName)).toEqual(['Bob', 'Cy']);
});

test('the 8-bit strings of an old mailbox are in the code page that its items state', async () => {
  const cyrillic = (words) => iconv.encode(words, 'cp1251');
  const item = { '0037001E': cyrillic('да'), '3FFD0003': 1251 };
  const bytes = pstOf({ [cyrillic('Входящие').toString('latin1')]: [item] }, { form: 'ansi' });
  expect(await textOf(bytes)).toBe('[attachment] Входящие/да\nSubject: да\n');
});

test('no two items have the same name, and a subject makes no folder', async () => {
  const items = ['a', 'a', 'a (2)', 'a', '../b\r\nc'].map((title) => note(title));
  expect((await textOf(pstOf({ In: items }))).match(/(?<=^\[attachment\] ).*/gm)).toEqual([
    'In/a',
    'In/a (2)',
    'In/a (2) (2)',
    'In/a (3)',
    'In/.._b c',
  ]);
});

test('contacts, lists and appointments give their fields', async () => {
  const member = bytesOf(zeros(22), u16(0x8000), utf16('Ivo Lund\0SMTP\0ivo@example.com\0'));
  const items = [
    { '001A001F': 'IPM.Contact', '3001001F': 'Ann', '8000001F': 'ann@example.com' },
    { '001A001F': 'IPM.DistList', '3001001F': 'Choir', 80011102: bytesOf(u32(1, 8), member) },
    { '001A001F': 'IPM.Appointment', [subject]: 'Tea', '8002001F': 'Hall' },
  ];
  const names = [
    [0x62004, 0x8083],
    [0x62004, 0x8054],
    [0x62002, 0x8208],
  ];
  expect(await textOf(pstOf({ '': items }, { names }))).toBe(
    '[attachment] Ann\nName: Ann\nMail: ann@example.com\n' +
      '[attachment] Choir\nName: Choir\nMembers: Ivo Lund <ivo@example.com>\n' +
      '[attachment] Tea\nSubject: Tea\nLocation: Hall\n',
  );
});

test('a mailbox in a ZIP file is read', async () => {
  const bytes = zipOf({ 'ann.pst': pstOf({ Inbox: [note('Hello')] }) });
  expect(await textOf(bytes)).toContain('[attachment] ann.pst/Inbox/Hello\nSubject: Hello\n\nWords\n');
});

test('names finds a person on page 2 of a PDF in a message in a mailbox in a 7z archive', async () => {
  const root = temporaryFolder({ 'leaver.7z': fixture('mail/leaver.7z') });
  const { code, stdout } = await textmill(['names', '-', root, '--hits'], { input: 'Maud Okafor\n' });
  expect(code).toBe(0);
  expect(stdout).toContain('leaver.7z, part ann.pst/Inbox/Projects/Lease of the barn/lease.pdf, page 2,');
});

test('a mailbox is read in small pieces, and tells of its progress', async () => {
  const noise = createHash('shake256', { outputLength: 100_000 }).update('seed').digest('hex');
  const items = ['a', 'b', 'c'].map((title) => ({ ...note(title), attachments: [file('a.txt', noise)] }));
  const bytes = pstOf({ Inbox: items });
  const lengths = [];
  const readRange = (offset, length) => (lengths.push(length), bytes.subarray(offset, offset + length));
  let steps = 0;
  const { warnings } = await read(new Input({ size: bytes.length, read: readRange }), {
    onProgress: () => steps++,
  });
  expect(warnings).toEqual([]);
  expect(Math.max(...lengths)).toBeLessThanOrEqual(64 * 1024);
  expect(steps).toBeGreaterThanOrEqual(6);
});

test('a damaged message or attachment is a gap, and the others are read', async () => {
  const items = [
    note('First'),
    note('Spoilt'),
    { ...note('Last'), attachments: [file('a.txt', 'x'.repeat(999))] },
  ];
  const bytes = pstOf({ Inbox: items }, { cipher: 0 });
  for (const piece of [utf16('Spoilt'), 'xxxx']) bytes[bytes.indexOf(piece)] ^= 1;
  const result = await read(bytes);
  expect(result.text.match(/^Subject: .*/gm)).toEqual(['Subject: First', 'Subject: Last']);
  expect(gapsOf(result)).toEqual([
    [expect.stringMatching(/^Inbox\/item-\d+$/), 'corrupt'],
    ['Inbox/Last/a.txt', 'corrupt'],
  ]);
});

test.each(['ansi', 'unicode', 'ost'])(
  'a cut or a flipped bit gives the same text or a gap: %s',
  async (form) => {
    const sound = pstOf({ ...folders, Notes: Array.from({ length: 20 }, () => note('n')) }, { form });
    const whole = await textOf(sound);
    // Most of what lies before the first block is empty.
    const place = fc.oneof(
      { weight: 1, arbitrary: fc.nat(520) },
      { weight: 5, arbitrary: share.map((each) => 0x4400 + Math.floor(each * (sound.length - 0x4400))) },
    );
    const isHonest = fc.asyncProperty(fc.noBias(place), fc.nat(8), async (at, bit) => {
      const bytes = Buffer.from(bit === 8 ? sound.subarray(0, at) : sound);
      if (bit < 8) bytes[at] ^= 1 << bit;
      const outcome = await read(bytes, { name: 'a.pst' }).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(ConversionError);
      else if (outcome.warnings.length === 0 && at > 10) expect(outcome.text).toBe(whole);
    });
    await fc.assert(isHonest, { seed: 25, numRuns: 150 });
  },
);
