import { describe, expect, test } from 'vitest';
import { filePart, gapsOf, mailOf, multipart, svgOf } from '../support/containers.js';
import { fixture, read, textOf } from '../support/documents.js';

const html = (markup) => `Content-Type: text/html\r\n\r\n${markup}`;
const plain = (text) => `Content-Type: text/plain\r\n\r\n${text}`;
const bodyOf = async (content) => (await textOf(mailOf(content))).replace(/^From: .*\n\n?/, '');

test('the fields come decoded and in a fixed order, in the text and in the metadata', async () => {
  const header = [
    'Subject: =?utf-8?B?R3LD?=\r\n =?utf-8?B?vMOfZQ==?= aus =?iso-8859-2?Q?=A3=F3d=BC_city?=',
    'Date: Mon, 2 Mar 2026 10:30:00 +0100 (CET)',
    'Bcc: d@x\r\nCc: c@x\r\nTo: a@x\r\nto: b@x\r\nMessage-ID: <1@x>',
    'From: J\xfcrgen <j@x>',
  ];
  const { text, document } = await read(Buffer.from(`${header.join('\r\n')}\r\n\r\nHello\r\n`, 'latin1'));
  expect(text).toBe(
    'From: Jürgen <j@x>\nTo: a@x, b@x\nCc: c@x\nBcc: d@x\nDate: Mon, 2 Mar 2026 10:30:00 +0100 (CET)\n' +
      'Subject: Grüße aus Łódź city\n\nHello\n',
  );
  expect(document.metadata).toMatchObject({
    title: 'Grüße aus Łódź city',
    from: 'Jürgen <j@x>',
    to: 'a@x, b@x',
    created: '2026-03-02T09:30:00Z',
    messageId: '<1@x>',
  });
});

test.each([
  ['Reply-To: Ada Quill <ann@example.com>', 'Reply-To: Ada Quill <ann@example.com>\n'],
  ['Reply-To: <ANN@example.com>\r\nSender: ann@example.com', ''],
  ['To: b@x\r\nSender: list@x', 'Sender: list@x\nTo: b@x\n'],
  ['Resent-From: c@x\r\nResent-To: d@x\r\nResent-To: e@x', 'Resent-From: c@x\nResent-To: d@x, e@x\n'],
])('a further field is shown where it names someone else than From: %j', async (fields, lines) => {
  expect(await textOf(mailOf(`${fields}\r\n\r\n`))).toBe(`From: ann@example.com\n${lines}`);
});

test('the first piece of a split message is read, and is a gap', async () => {
  const result = await read(
    mailOf('Content-Type: message/partial; number=1; total=2\r\n\r\nSubject: Minutes\r\n\r\nHello\r\n'),
  );
  expect(result.text).toContain('Subject: Minutes\n\nHello\n');
  expect(gapsOf(result)).toEqual([[undefined, 'partial']]);
});

test('lines may end in a carriage return alone', async () => {
  const result = await read(Buffer.from('From: a@x\rSubject: b\r\rHello\r'), { name: 'a.eml' });
  expect(result).toMatchObject({ text: 'From: a@x\nSubject: b\n\nHello\n', warnings: [] });
});

describe('the body', () => {
  test.each([
    ['is the HTML of two alternatives', multipart('alternative', [plain('a'), html('Rich')]), 'Rich\n'],
    [
      'is the text if the HTML has no words',
      multipart('alternative', [plain('a'), html('<p>&nbsp;')]),
      'a\n',
    ],
    ['may be in several pieces', multipart('mixed', [plain('One'), html('Two')]), 'One\nTwo\n'],
    ['is HTML whatever it begins with', html('From: x\nDate: y\nTo: <b>z</b>'), 'From: x Date: y To: z\n'],
    [
      'may follow the header without an empty line',
      'Content-Type: text/plain\r\nHello there',
      'Hello there\n',
    ],
    [
      'has its quoted-printable lines joined',
      'Content-Type: text/plain; charset=koi8-r\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n=C4=\r\n=C1',
      'да\n',
    ],
    [
      'has its flowed lines joined',
      'Content-Type: text/plain; format=flowed\r\n\r\nJohn \r\nSmith\r\n> a \r\n> b \r\nc',
      'John Smith\n> a b \nc\n',
    ],
    [
      'loses the space that flowing added',
      'Content-Type: text/plain; format=flowed; delsp=yes\n\nSm \nith',
      'Smith\n',
    ],
    ['may be in UTF-7', 'Content-Type: text/plain; charset=utf-7\r\n\r\ncaf+AOk- 1+-1', 'café 1+1\n'],
    [
      'may be in ISO 2022',
      'Content-Type: text/plain; charset=iso-2022-jp\r\n\r\n\x1b$BF|K\\\x1b(B',
      '日本\n',
    ],
    ['may be padded on each line', 'Content-Transfer-Encoding: base64\r\n\r\nYQ==\r\nYg==', 'ab\n'],
    [
      'keeps a footer after base 64 without padding',
      'Content-Transfer-Encoding: base64\r\n\r\nYWJj\r\n\r\nSent by the list\r\n',
      'abc\nSent by the list\n',
    ],
    ['is not one line for being in a table', html('<table><tr><td><td><p>a<p>b</table>'), 'a\nb\n'],
    [
      'may hold a uuencoded file',
      plain('Hi\nbegin 644 c.txt\n#0V%T\n`\nend\n'),
      'Hi\n[attachment] c.txt\nCat\n',
    ],
  ])('%s', async (_, content, text) => {
    expect(await bodyOf(content)).toBe(text);
  });

  test('shows its pictures in their places, and the others are parts', async () => {
    const picture = (id) =>
      filePart(`Content-Type: image/svg+xml; name=${id}.svg\r\nContent-ID: <${id}@x>`, svgOf(id));
    const content = multipart('related', [
      html('<p>a<p><img src="cid:shown%40x"><p>b'),
      picture('shown'),
      picture('other'),
    ]);
    expect(await bodyOf(content)).toBe('a\nshown\nb\n[attachment] other.svg\nother\n');
  });
});

describe('parts', () => {
  test.each([
    ['filename="a; b=c.txt"', 'a; b=c.txt'],
    ['filename=two words.txt', 'two words.txt'],
    ['filename="=?utf-8?Q?caf=C3=A9.txt?="', 'café.txt'],
    [`filename=x; filename*1*=%A9.txt; filename*0*=utf-8''caf%C3`, 'café.txt'],
    ['filename="../a.txt"', '.._a.txt'],
    ['size=1', 'attachment-1.txt'],
  ])('%s names a part', async (parameters, name) => {
    const content = multipart('mixed', [filePart(`Content-Disposition: attachment; ${parameters}`, 'a')]);
    expect(await bodyOf(content)).toBe(`[attachment] ${name}\na\n`);
  });

  test('a forwarded message is a part, with parts of its own', async () => {
    const inner = multipart(
      'mixed',
      [plain('Inner'), filePart('Content-Type: text/plain; name=a.txt', 'a')],
      'mixed2',
    );
    const content = multipart('mixed', [
      plain('Outer'),
      `Content-Type: message/rfc822\r\n\r\nSubject: Old\r\n${inner}`,
    ]);
    expect(await bodyOf(content)).toBe(
      'Outer\n[attachment] message-1.eml\nSubject: Old\n\nInner\n[attachment] message-1.eml/a.txt\na\n',
    );
  });

  test('a message that is cut short says so', async () => {
    const result = await read(
      mailOf(multipart('mixed', [plain('Kept'), plain('Lost')]).replace(/Lost.*/s, '')),
    );
    expect(result.text).toContain('Kept');
    expect(gapsOf(result)).toEqual([[undefined, 'partial']]);
  });
});

describe('signed and encrypted mail', () => {
  test.each(['clear-signed', 'opaque'])(
    '%s.eml gives its words, and no part for the signature',
    async (name) => {
      expect(await read(fixture(`mail/${name}.eml`))).toMatchObject({
        text: 'From: ann@example.com\nTo: bob@example.com\nSubject: Terms\n\nThe signed words.\n',
        warnings: [],
      });
    },
  );

  test('encrypted mail gives its fields, and a gap', async () => {
    const result = await read(fixture('mail/encrypted.eml'));
    expect(result.text).toContain('Subject: Terms');
    expect(gapsOf(result)).toEqual([['smime.p7m', 'encrypted']]);
  });

  test.each([
    plain('-----BEGIN PGP MESSAGE-----\nhQEM'),
    multipart('encrypted', [
      'Content-Type: application/pgp-encrypted\r\n\r\nVersion: 1',
      'Content-Type: application/octet-stream\r\n\r\nhQEM',
    ]),
  ])('PGP is a gap', async (content) => {
    expect((await read(mailOf(content))).warnings).toMatchObject([{ code: 'encrypted' }]);
  });
});

test('each message of a mailbox is a part', async () => {
  const separator = 'From ann@example.com Mon Mar  2 09:30:00 2026\n';
  const bytes = Buffer.from(
    `${separator}Subject: A\n\n>From here\nFrom there\nNote: a\n\n${separator}Subject: B\n\nb\n`,
  );
  expect(await textOf(bytes)).toBe(
    '[attachment] message-1.eml\nSubject: A\n\nFrom here\nFrom there\nNote: a\n[attachment] message-2.eml\nSubject: B\n\nb\n',
  );
});

test('a message of Apple Mail is read with its attachments', async () => {
  const message = mailOf(multipart('mixed', [filePart('Content-Type: text/plain; name=a.txt', 'Dear Ivo')]));
  const file = Buffer.from(`${message.length}    \n${message}<?xml version="1.0"?><plist/>`);
  const { format, text } = await read(file, { name: '1.emlx' });
  expect(format).toBe('eml');
  expect(text).toMatch(/Dear Ivo\n$/);
});
