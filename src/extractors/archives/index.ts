import type { Extractor } from '../extractor.js';
import type { Compression } from './compressed.js';
import { isPlainZip, isTarHeader } from './detect.js';

export const zipExtractor: Extractor = {
  format: 'zip',
  holdsFiles: true,
  accepts: isPlainZip,
  read: async (input, reading) => (await import('./zip.js')).readZip(input.zip(), reading),
};

export const tarExtractor: Extractor = {
  format: 'tar',
  holdsFiles: true,
  accepts: ({ head }) => isTarHeader(head),
  read: async (input, reading) => (await import('./tar.js')).readTar(input, reading),
};

export const sevenZipExtractor: Extractor = {
  format: '7z',
  holdsFiles: true,
  accepts: ({ head }) => head.toString('latin1', 0, 6) === "7z\xbc\xaf'\x1c",
  read: async (input, reading) => (await import('./seven-zip/members.js')).readArchive(input, '7z', reading),
};

export const rarExtractor: Extractor = {
  format: 'rar',
  holdsFiles: true,
  accepts: ({ head }) => head.toString('latin1', 0, 6) === 'Rar!\x1a\x07',
  read: async (input, reading) =>
    (await import('./seven-zip/members.js')).readArchive(
      input,
      input.head[6] === 0 ? 'rar' : 'rar5',
      reading,
    ),
};

function compressedExtractor(format: Compression, signature: RegExp): Extractor {
  return {
    format,
    holdsFiles: true,
    accepts: ({ head }) => signature.test(head.toString('latin1', 0, 10)),
    read: async (input, reading) => (await import('./compressed.js')).readCompressed(input, format, reading),
  };
}

export const gzipExtractor = compressedExtractor('gzip', /^\x1f\x8b\x08/);
/** A block follows the signature, or else the end of an empty file. */
export const bzip2Extractor = compressedExtractor('bzip2', /^BZh[1-9](?:1AY&SY|\x17rE8P\x90)/);
export const xzExtractor = compressedExtractor('xz', /^\xfd7zXZ\0/);
/** A file that was packed in parallel begins with a frame to skip (RFC 8878, §3.1.2). */
export const zstdExtractor = compressedExtractor('zstd', /^(?:\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/);
