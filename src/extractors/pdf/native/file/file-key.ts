// From a password to the key of a file. The algorithms are numbered as in ISO 32000-2:2020, §7.6.4.3 and §7.6.4.4.
import { createRequire } from 'node:module';
import { corrupt } from '../../../../document/errors.js';
import { rc4 } from '../../../containers/rc4.js';
import { Declined } from '../../source.js';
import type { Dictionary } from './objects.js';
import { encodePdfDoc } from './text-string.js';

export const aesBlockBytes = 16;

const padding = Buffer.from('28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a', 'hex');
const md5Rounds = 50;
const rc4Rounds = 20;
const md5Bytes = 16;
const minKeyBytes = 5;
const maxPasswordBytes = 127;
/** From revision 5, `U` and `O` are a hash, a salt to check the password, and a salt for the key. */
const hashEnd = 32;
const checkSaltEnd = 40;
const keySaltEnd = 48;

/** Few files are encrypted, and loading the module takes as long as reading a small file. */
const crypto = (): typeof import('node:crypto') => createRequire(import.meta.url)('node:crypto');

export function digest(algorithm: string, ...parts: Buffer[]): Buffer {
  return crypto().createHash(algorithm).update(Buffer.concat(parts)).digest();
}

export function decryptAes(key: Buffer, vector: Buffer, blocks: Buffer): Buffer {
  const decipher = crypto().createDecipheriv(`aes-${key.length * 8}-cbc`, key, vector);
  return decipher.setAutoPadding(false).update(blocks);
}

export function findFileKey(encryption: Dictionary, fileId: Buffer, passwords: string[]): Buffer | undefined {
  const revision = encryption.number('R') ?? 0;
  if (revision < 2 || revision > 6) throw new Declined(`it has encryption of revision ${revision}`);
  for (const password of passwords) {
    // Producers differ in how they encode a password that is not ASCII.
    const spellings = [
      Buffer.from(password.normalize('NFKC')),
      Buffer.from(password),
      encodePdfDoc(password),
    ];
    for (const bytes of spellings) {
      const key =
        revision >= 5
          ? aesFileKey(encryption, bytes.subarray(0, maxPasswordBytes), revision)
          : (keyOfUser(encryption, fileId, bytes, revision) ??
            keyOfUser(encryption, fileId, userPasswordOf(encryption, bytes, revision), revision));
      if (key) return key;
    }
  }
  return undefined;
}

function entry(encryption: Dictionary, key: string, length: number): Buffer {
  const bytes = encryption.string(key);
  if (!bytes || bytes.length < length) throw corrupt('its encryption dictionary is incomplete');
  return bytes.subarray(0, length);
}

function padded(password: Buffer): Buffer {
  return Buffer.concat([password, padding], padding.length);
}

function keyBytesOf(encryption: Dictionary): number {
  const version = encryption.number('V');
  if (version === 1) return minKeyBytes;
  if (version === 4) return md5Bytes;
  const length = encryption.number('Length') ?? 0;
  // It should count bits, but some producers count bytes.
  return Math.min(Math.max(length > md5Bytes ? length >> 3 : length, minKeyBytes), md5Bytes);
}

/** RC4 undoes itself, so this serves in both directions. */
function applyRc4Rounds(key: Buffer, bytes: Buffer, revision: number): Buffer {
  let result = bytes;
  for (let round = 0; round < (revision === 2 ? 1 : rc4Rounds); round++) {
    result = rc4(Buffer.from(key.map((byte) => byte ^ round)), result);
  }
  return result;
}

/** Algorithms 2 and 6. */
function keyOfUser(
  encryption: Dictionary,
  fileId: Buffer,
  password: Buffer,
  revision: number,
): Buffer | undefined {
  const keyBytes = keyBytesOf(encryption);
  const permissions = Buffer.alloc(4);
  permissions.writeInt32LE((encryption.number('P') ?? 0) | 0);
  const hasClearMetadata = revision >= 4 && encryption.get('EncryptMetadata') === false;
  const mark = Buffer.alloc(hasClearMetadata ? 4 : 0, 0xff);
  const owner = entry(encryption, 'O', padding.length);
  let key = digest('md5', padded(password), owner, permissions, fileId, mark).subarray(0, keyBytes);
  for (let round = 0; revision > 2 && round < md5Rounds; round++)
    key = digest('md5', key).subarray(0, keyBytes);
  const check = applyRc4Rounds(key, revision === 2 ? padding : digest('md5', padding, fileId), revision);
  return check.equals(entry(encryption, 'U', check.length)) ? key : undefined;
}

/** Algorithm 7: the owner's password unlocks the user's. */
function userPasswordOf(encryption: Dictionary, ownerPassword: Buffer, revision: number): Buffer {
  let hash = digest('md5', padded(ownerPassword));
  for (let round = 0; revision > 2 && round < md5Rounds; round++) hash = digest('md5', hash);
  const key = hash.subarray(0, keyBytesOf(encryption));
  return applyRc4Rounds(key, entry(encryption, 'O', padding.length), revision);
}

/** Algorithm 2.A. */
function aesFileKey(encryption: Dictionary, password: Buffer, revision: number): Buffer | undefined {
  for (const role of ['U', 'O']) {
    const stored = entry(encryption, role, keySaltEnd);
    const extra = role === 'O' ? entry(encryption, 'U', keySaltEnd) : Buffer.alloc(0);
    const hashWith = (salt: Buffer): Buffer => {
      const first = digest('sha256', password, salt, extra);
      return revision === 5 ? first : hardenedHash(first, password, extra);
    };
    if (!hashWith(stored.subarray(hashEnd, checkSaltEnd)).equals(stored.subarray(0, hashEnd))) continue;
    const key = hashWith(stored.subarray(checkSaltEnd));
    return decryptAes(key, Buffer.alloc(aesBlockBytes), entry(encryption, `${role}E`, hashEnd));
  }
  return undefined;
}

const hardening = { minRounds: 64, repeats: 64, extraRounds: 32, hashes: ['sha256', 'sha384', 'sha512'] };

/** Algorithm 2.B. */
function hardenedHash(first: Buffer, password: Buffer, extra: Buffer): Buffer {
  let hash = first;
  let lastByte = 0;
  for (let round = 0; round < hardening.minRounds || lastByte > round - hardening.extraRounds; round++) {
    const piece = Buffer.concat([password, hash, extra]);
    const vector = hash.subarray(aesBlockBytes, 2 * aesBlockBytes);
    const cipher = crypto().createCipheriv('aes-128-cbc', hash.subarray(0, aesBlockBytes), vector);
    const encrypted = cipher.update(Buffer.alloc(piece.length * hardening.repeats, piece));
    // As 256 leaves 1 when divided by 3, the sum of the bytes leaves what their number would.
    const sum = encrypted.subarray(0, aesBlockBytes).reduce((total, byte) => total + byte, 0);
    hash = digest(hardening.hashes[sum % 3]!, encrypted);
    lastByte = encrypted.at(-1)!;
  }
  return hash.subarray(0, hashEnd);
}
