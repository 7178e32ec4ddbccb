// An Office Open XML package under a password. Documents, workbooks and decks look the same until it is off.
import type { Extraction, Input, Reading } from '../extractor.js';
import { passwordNeeded } from '../../document/errors.js';
import { isStatedAs } from '../../document/stated.js';

export function isEncryptedPackage(input: Input): boolean {
  return input.peekStorage()?.has('EncryptedPackage') ?? false;
}

export async function unwrapEncryptedPackage(input: Input, reading: Reading): Promise<Extraction> {
  // Only Excel has a password of its own, and to try one takes as long as to read fifty documents.
  const isNoWorkbook = isStatedAs('docx', reading) || isStatedAs('pptx', reading);
  if (isNoWorkbook && reading.passwords.length === 0 && input.storage().has('EncryptionInfo'))
    throw passwordNeeded([]);
  const { decryptPackage } = await import('../containers/office-crypto.js');
  return reading.unwrap(decryptPackage(input.bytes(), reading.passwords));
}
