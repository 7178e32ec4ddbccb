import { createCipheriv, createHash } from 'node:crypto';
import { deflateRawSync } from 'node:zlib';
import { argon2id } from 'hash-wasm';
import { describe, expect, test } from 'vitest';
import { fixture, read } from '../support/documents.js';
import { p, packagedOdt, part, textMediaType, zipOf } from './build.js';

const password = 'sésame';
const text = 'The key is under the flowerpot.\n';

/** Lays out a file as LibreOffice 24.8 does. `edit` changes its manifest. */
async function wholePackage(edit = (manifest) => manifest) {
  const salt = Buffer.alloc(16, 1);
  const vector = Buffer.alloc(12, 2);
  const startKey = createHash('sha256').update(password).digest();
  const costs = { iterations: 3, memorySize: 64, parallelism: 4 };
  const key = await argon2id({ password: startKey, salt, ...costs, hashLength: 32, outputType: 'binary' });
  const cipher = createCipheriv('aes-256-gcm', key, vector);
  const data = cipher.update(deflateRawSync(await packagedOdt(p(text))));
  const entry = `<manifest:file-entry manifest:full-path="encrypted-package"><manifest:encryption-data>
    <manifest:algorithm manifest:algorithm-name="http://www.w3.org/2009/xmlenc11#aes256-gcm"
      manifest:initialisation-vector="${vector.toString('base64')}"/>
    <manifest:start-key-generation manifest:start-key-generation-name="http://www.w3.org/2001/04/xmlenc#sha256"/>
    <manifest:key-derivation manifest:salt="${salt.toString('base64')}" manifest:key-size="32"
      manifest:key-derivation-name="urn:org:documentfoundation:names:experimental:office:manifest:argon2id"
      loext:argon2-iterations="3" loext:argon2-memory="64" loext:argon2-lanes="4"/>
  </manifest:encryption-data></manifest:file-entry>`;
  return zipOf({
    mimetype: textMediaType,
    'encrypted-package': Buffer.concat([vector, data, cipher.final(), cipher.getAuthTag()]),
    'META-INF/manifest.xml': part('manifest:manifest', edit(entry)),
  });
}

// LibreOffice 7.4 saved the two fixtures, as ODF 1.3 and as ODF 1.1.
describe.each([
  ['AES-CBC', fixture('odt/encrypted-aes.odt'), `Confidential\n${text}`],
  ['Blowfish', fixture('odt/encrypted-blowfish.odt'), `Confidential\n${text}`],
  ['AES-GCM with Argon2id', await wholePackage(), text],
])('%s', (_, bytes, expected) => {
  test('opens with the right password among wrong ones', async () => {
    expect(await read(bytes, { passwords: ['', 'wrong', password] })).toMatchObject({
      text: expected,
      warnings: [],
    });
  });

  test('tells a missing password from a wrong one', async () => {
    const encrypted = (words) => ({ code: 'encrypted', message: expect.stringContaining(words) });
    await expect(read(bytes)).rejects.toMatchObject(encrypted('--password'));
    await expect(read(bytes, { passwords: ['sesame'] })).rejects.toMatchObject(encrypted('wrong'));
  });
});

test.each([
  ['an unknown cipher', (xml) => xml.replace('aes256-gcm', 'camellia'), 'encrypted', 'camellia'],
  ['an OpenPGP key', (xml) => `<loext:keyinfo/>${xml}`, 'encrypted', 'OpenPGP'],
  [
    'an endless key derivation',
    (xml) => xml.replace('memory="64"', 'memory="999999999"'),
    'corrupt',
    'argon2-memory',
  ],
])('%s is refused by name', async (_, edit, code, words) => {
  await expect(read(await wholePackage(edit), { passwords: [password] })).rejects.toMatchObject({
    code,
    message: expect.stringContaining(words),
  });
});

test('damage is not blamed on the password', async () => {
  const bytes = await wholePackage();
  bytes[bytes.indexOf('encrypted-package') + 60] ^= 1;
  await expect(read(bytes, { passwords: [password] })).rejects.toMatchObject({ code: 'corrupt' });
});
