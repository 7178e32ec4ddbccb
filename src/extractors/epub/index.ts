import type { Extractor } from '../extractor.js';

export const epubExtractor: Extractor = {
  format: 'epub',
  // By the rules the first entry says so, but many books have been unpacked and packed again.
  accepts: (input) =>
    input.head.toString('latin1', 30, 58) === 'mimetypeapplication/epub+zip' ||
    input.peekZip()?.has('META-INF/container.xml') === true,
  read: async (input, reading) => (await import('./reader.js')).readEpub(input.zip(), reading),
};
