// The two common ways to put a password on a member: PKWARE's old cipher (APPNOTE 6.3.10, §6.1) and WinZip's AES.
import { createCipheriv, createHmac, pbkdf2Sync } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { corrupt, unsupportedEncryption } from '../../document/errors.js';
import { chunksOf, sliceOf, type ByteSource } from '../containers/byte-source.js';
import { descriptorFlag, extraFieldOf, type ZipEntry } from '../containers/zip-directory.js';

/** A member's data under a password that seems to be right. */
export interface Decryption {
  method: number;
  /** The data from its start, in pieces of about this size. */
  steps(stepBytes: number): Iterable<Buffer>;
  /** Whether the data that has been run through bears its signature. The old cipher has none. */
  isIntact?: () => boolean;
}

const strongEncryptionFlag = 0x40;
const oldHeaderBytes = 12;

const aesExtraId = 0x9901;
const aesExtraBytes = 7;
const aesIterations = 1000;
const aesVerifierBytes = 2;
const aesSignatureBytes = 10;
const aesBlockBytes = 16;

export function decryptionsOf(entry: ZipEntry, data: ByteSource, passwords: string[]): Decryption[] {
  if (entry.flags & strongEncryptionFlag) throw unsupportedEncryption("PKWARE's strong encryption");
  const aesExtra = extraFieldOf(entry, aesExtraId);
  return passwords.flatMap(
    (password) =>
      (aesExtra ? aesDecryption(data, aesExtra, password) : oldDecryption(entry, data, password)) ?? [],
  );
}

function oldDecryption(entry: ZipEntry, data: ByteSource, password: string): Decryption | undefined {
  const header = data.read(0, oldHeaderBytes);
  const checkByte = entry.flags & descriptorFlag ? entry.time >>> 8 : entry.crc >>> 24;
  if (new OldCipher(Buffer.from(password)).decrypt(header).at(-1) !== checkByte) return undefined;
  return {
    method: entry.method,
    *steps(stepBytes) {
      const cipher = new OldCipher(Buffer.from(password));
      cipher.decrypt(header);
      for (const step of chunksOf(sliceOf(data, oldHeaderBytes, Infinity), stepBytes))
        yield cipher.decrypt(step);
    },
  };
}

const crcTable = Int32Array.from({ length: 256 }, (_, byte) => ~crc32(Buffer.of(byte), 0xffffffff));

function crcStep(crc: number, byte: number): number {
  return crcTable[(crc ^ byte) & 0xff]! ^ (crc >>> 8);
}

/** §6.1.5 to §6.1.7. */
class OldCipher {
  private key0 = 0x12345678;
  private key1 = 0x23456789;
  private key2 = 0x34567890;

  constructor(password: Buffer) {
    for (const byte of password) this.update(byte);
  }

  decrypt(data: Buffer): Buffer {
    const plain = Buffer.allocUnsafe(data.length);
    for (let at = 0; at < data.length; at++) {
      const seed = (this.key2 | 2) & 0xffff;
      plain[at] = data[at]! ^ (Math.imul(seed, seed ^ 1) >>> 8);
      this.update(plain[at]!);
    }
    return plain;
  }

  private update(byte: number): void {
    this.key0 = crcStep(this.key0, byte);
    this.key1 = (Math.imul(this.key1 + (this.key0 & 0xff), 134775813) + 1) | 0;
    this.key2 = crcStep(this.key2, this.key1 >>> 24);
  }
}

/** The data is a salt, a verifier of the password, the cipher text and its signature. */
function aesDecryption(data: ByteSource, extra: Buffer, password: string): Decryption | undefined {
  const strength = extra[4] ?? 0;
  if (extra.length < aesExtraBytes || strength < 1 || strength > 3) throw corrupt('its AES header is wrong');
  const keyBytes = 8 + 8 * strength;
  const salt = data.read(0, keyBytes / 2);
  const keys = pbkdf2Sync(password, salt, aesIterations, 2 * keyBytes + aesVerifierBytes, 'sha1');
  const start = salt.length + aesVerifierBytes;
  if (!keys.subarray(2 * keyBytes).equals(data.read(salt.length, aesVerifierBytes))) return undefined;

  const cipherText = sliceOf(data, start, data.size - start - aesSignatureBytes);
  const stated = data.read(start + cipherText.size, aesSignatureBytes);
  let isIntact = false;
  return {
    method: extra.readUInt16LE(5),
    isIntact: () => isIntact,
    *steps(stepBytes) {
      const signature = createHmac('sha1', keys.subarray(keyBytes, 2 * keyBytes));
      let offset = 0;
      for (const step of chunksOf(cipherText, stepBytes - (stepBytes % aesBlockBytes))) {
        signature.update(step);
        yield decryptCounterMode(step, keys.subarray(0, keyBytes), offset);
        offset += step.length;
      }
      isIntact = signature.digest().subarray(0, aesSignatureBytes).equals(stated);
    },
  };
}

/** WinZip counts little-endian and from 1, which the usual counter mode cannot do. */
function decryptCounterMode(cipherText: Buffer, key: Buffer, offset: number): Buffer {
  const counters = Buffer.alloc(Math.ceil(cipherText.length / aesBlockBytes) * aesBlockBytes);
  for (let at = 0; at < counters.length; at += aesBlockBytes)
    counters.writeUIntLE((offset + at) / aesBlockBytes + 1, at, 6);
  const plain = createCipheriv(`aes-${key.length * 8}-ecb`, key, null).update(counters);
  for (let at = 0; at < cipherText.length; at++) plain[at]! ^= cipherText[at]!;
  return plain.subarray(0, cipherText.length);
}
