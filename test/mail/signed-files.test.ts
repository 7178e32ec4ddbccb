import { expect, test } from 'vitest';
import { filePart, gapsOf, mailOf, multipart, zipOf } from '../support/containers.js';
import { fixture, read } from '../support/documents.js';

const signed = fixture('mail/lease.txt.p7m');
const text = 'The barn is let to Orla Quenby.\n';
const base64 = signed.toString('base64').replace(/.{64}/g, '$&\n');

test.each([
  ['as bytes', signed],
  ['in base 64', Buffer.from(base64)],
  ['between the lines of PEM', Buffer.from(`-----BEGIN PKCS7-----\n${base64}\n-----END PKCS7-----\n`)],
  ['twice, the second time as a stream', fixture('mail/lease.txt.p7m.p7m')],
])('a file that is signed %s gives what was signed', async (_, bytes) => {
  expect(await read(bytes)).toMatchObject({ format: 'p7m', text, warnings: [] });
});

test('an attached one is a part', async () => {
  const mail = mailOf(
    multipart('mixed', [filePart('Content-Type: application/pkcs7-mime; name=a.txt.p7m', signed)]),
  );
  expect((await read(mail)).text).toContain(`[attachment] a.txt.p7m\n${text}`);
});

test('content that is not what was signed is read, and is a gap', async () => {
  const result = await read(Buffer.from(signed.toString('latin1').replace('Orla', 'Olga'), 'latin1'));
  expect(result.text).toContain('Olga');
  expect(gapsOf(result)).toEqual([[undefined, 'partial']]);
});

test('a signature that is kept apart is no gap', async () => {
  const signature = fixture('mail/lease.txt.p7s');
  expect(await read(signature)).toMatchObject({ text: '', warnings: [] });
  expect((await read(zipOf({ 'a.p7s': signature }))).warnings).toEqual([]);
});
