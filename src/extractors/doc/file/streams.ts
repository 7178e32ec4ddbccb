// Finds the streams of a document and decrypts them (§2.2.6).
import type { Storage } from '../../containers/compound-file.js';
import { readFibBase, WordFile } from './fib.js';

/** The start of the WordDocument stream stays in the clear. */
const clearBytes = { word6: 52, word97: 68 };
const noBytes = Buffer.alloc(0);

/** The streams are as they are stored, so an encrypted file must go through `decrypted`. */
export function openWordFile(root: Storage): WordFile {
  const main = root.stream('WordDocument') ?? noBytes;
  const fib = readFibBase(main);
  if (fib.isWord6) return new WordFile(fib, { main, table: main, data: main });
  return new WordFile(fib, {
    main,
    table: root.stream(fib.tableName) ?? noBytes,
    data: root.stream('Data') ?? noBytes,
  });
}

export async function decrypted({ fib, streams }: WordFile, passwords: readonly string[]): Promise<WordFile> {
  const { openRc4, openXor } = await import('../../containers/office-crypto-binary.js');
  const decrypt = fib.fObfuscated ? openXor(fib.lKey, passwords) : openRc4(streams.table, passwords);
  const main = decrypt(streams.main);
  streams.main.copy(main, 0, 0, fib.isWord6 ? clearBytes.word6 : clearBytes.word97);
  if (fib.isWord6) return new WordFile(fib, { main, table: main, data: main });
  return new WordFile(fib, { main, table: decrypt(streams.table), data: decrypt(streams.data) });
}
