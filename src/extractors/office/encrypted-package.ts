// An Office Open XML package under a password. Documents, workbooks and decks look the same until it is off.
import type { Extraction, Input, Reading } from '../extractor.js';

export function isEncryptedPackage(input: Input): boolean {
  return input.peekStorage()?.has('EncryptedPackage') ?? false;
}

export async function unwrapEncryptedPackage(input: Input, reading: Reading): Promise<Extraction> {
  const { decryptPackage } = await import('../containers/office-crypto.js');
  return reading.unwrap(decryptPackage(input.bytes(), reading.passwords));
}
