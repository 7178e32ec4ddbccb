// Presentations under a password (§2.3.7).
import { rc4KeysOf } from '../containers/office-crypto-binary.js';
import { rc4 } from '../containers/rc4.js';
import { artHeaderBytes, recordAt } from '../office/drawings/office-art.js';
import type { Decryption } from './persist.js';

/** PowerPoint encrypts with this where a password is needed only to change the file. */
const defaultPassword = '/01Hannes Ruescher/01';

const uidBytes = 16;
const metafileHeaderBytes = 34;
const lastMetafileType = 0xf01c;

export function openEncryption(description: Buffer, passwords: readonly string[]): Decryption {
  const keyOf = keysOf(description, passwords);
  return {
    object: (bytes, persistId) => rc4(keyOf(persistId), bytes),
    pictures: (stream) => decryptPictures(stream, keyOf(0)),
  };
}

function keysOf(description: Buffer, passwords: readonly string[]): ReturnType<typeof rc4KeysOf> {
  try {
    return rc4KeysOf(description, [defaultPassword]);
  } catch {
    // Apart, so that the message speaks only of the passwords that the user gave.
    return rc4KeysOf(description, passwords);
  }
}

/** The cipher starts anew at each field of each picture. */
function decryptPictures(stream: Buffer, key: Buffer): Buffer {
  const plain = Buffer.from(stream);
  let offset = 0;
  const decryptField = (bytes: number): void => {
    offset += rc4(key, stream.subarray(offset, offset + Math.max(bytes, 0))).copy(plain, offset);
  };
  while (offset + artHeaderBytes <= stream.length) {
    decryptField(artHeaderBytes);
    const { type, instance, body } = recordAt(plain, offset - artHeaderBytes);
    const end = offset + body.length;
    decryptField(uidBytes);
    if (instance & 1) decryptField(uidBytes);
    decryptField(type <= lastMetafileType ? metafileHeaderBytes : 1);
    decryptField(end - offset);
  }
  return plain;
}
