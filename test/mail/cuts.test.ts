import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ConversionError } from '../../src/document/errors.js';
import { filePart, gapsOf, mailOf, multipart } from '../support/containers.js';
import { share } from '../support/damage.js';
import { fixture, read, textOf } from '../support/documents.js';

const name = 'a.eml';
const word = fc.stringMatching(/^[a-z]{3,9}$/);
const leaf = fc.oneof(
  word.map((text) => `Content-Type: text/plain\r\n\r\n${text}`),
  word.map((text) => `Content-Type: text/html\r\n\r\n<p>${text}</p>`),
  word.map((text) => filePart('Content-Type: text/plain; name=a.txt', text)),
);

function multipartOf(depth) {
  const inner = depth === 0 ? [] : [multipartOf(depth - 1)];
  const forwarded = inner.map((each) =>
    each.map((text) => `Content-Type: message/rfc822\r\n\r\nSubject: Old\r\n${text}`),
  );
  const parts = fc.array(fc.oneof(leaf, ...inner, ...forwarded), { minLength: 1, maxLength: 3 });
  return fc
    .tuple(fc.constantFrom('mixed', 'alternative'), parts)
    .map(([kind, all]) => multipart(kind, all, `b${depth}`));
}

const wrappings = {
  'a.eml': (mail) => `${mail}`,
  'a.emlx': (mail) => `${mail.length}\n${mail}<?xml version="1.0"?>\n<plist></plist>\n`,
  'a.mbox': (mail) => `From ann@example.com Mon Mar  2 09:30:00 2026\n${mail}`,
};

test.each(Object.keys(wrappings))(
  '%s, cut at any byte after its first field begins, is whole or a gap',
  async (name) => {
    const isHonest = fc.asyncProperty(multipartOf(2), fc.noBias(share), async (content, kept) => {
      const bytes = Buffer.from(wrappings[name](mailOf(`Subject: Terms\r\n${content}`)));
      const start = bytes.indexOf('From:') + 'From:'.length;
      const cut = await read(bytes.subarray(0, start + Math.floor(kept * (bytes.length - start))), { name });
      if (cut.warnings.length === 0) expect(cut.text).toBe(await textOf(bytes, { name }));
      expect((await read(bytes, { name })).warnings).toEqual([]);
    });
    await fc.assert(isHonest, { seed: 23, numRuns: 200 });
  },
);

test('every cut of a message with a closed inner multipart is a gap', async () => {
  const inner = multipart('alternative', ['\r\nOne']);
  const bytes = mailOf(multipart('mixed', [inner, '\r\nTwo']));
  for (let end = 'From:'.length; end < bytes.length - '\r\n'.length; end++)
    expect(gapsOf(await read(bytes.subarray(0, end), { name })), `${end}`).toEqual([[undefined, 'partial']]);
});

test.each([
  ['base 64', 'Content-Transfer-Encoding: base64\r\n\r\nSGVsbG8gdG'],
  ['quoted-printable', 'Content-Transfer-Encoding: quoted-printable\r\n\r\ncaf=C'],
  ['a web page', 'Content-Type: text/html\r\n\r\n<html><body>Hello th'],
])('a message of one part that is cut within %s is a gap', async (_, content) => {
  expect(gapsOf(await read(mailOf(content), { name }))).toEqual([[undefined, 'partial']]);
});

test.each([
  ['no body', 'Subject: a\r\n\r\n'],
  ['no last line end', '\r\nHello'],
  [
    'a returned message without a body',
    multipart('report', ['Content-Type: message/rfc822\r\n\r\nSubject: a\r\n']),
  ],
])('a message with %s is whole', async (_, content) => {
  expect((await read(mailOf(content), { name })).warnings).toEqual([]);
});

test('a signed file that is cut, or has a flipped bit, gives its words or a gap', async () => {
  const sound = fixture('mail/lease.txt.p7m');
  const whole = await textOf(sound);
  // Without the first bytes it is no signed file, and is refused or taken for text as any other would be.
  const isHonest = fc.asyncProperty(
    fc.noBias(fc.integer({ min: 16, max: sound.length - 1 })),
    fc.nat(8),
    async (at, bit) => {
      const bytes = Buffer.from(bit === 8 ? sound.subarray(0, at) : sound);
      if (bit < 8) bytes[at] ^= 1 << bit;
      const outcome = await read(bytes).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(ConversionError);
      else if (outcome.warnings.length === 0) expect(outcome.text).toBe(whole);
    },
  );
  await fc.assert(isHonest, { seed: 25, numRuns: 400 });
});
