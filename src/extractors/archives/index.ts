import type { Extractor } from '../extractor.js';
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

export const gzipExtractor: Extractor = {
  format: 'gzip',
  holdsFiles: true,
  accepts: ({ head }) => head.toString('latin1', 0, 3) === '\x1f\x8b\x08',
  read: async (input, reading) => (await import('./gzip.js')).readGzip(input, reading),
};
