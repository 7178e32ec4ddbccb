import type { Extractor } from '../extractor.js';

export const pptxExtractor: Extractor = {
  format: 'pptx',
  accepts: (input) =>
    input.peekZip()?.names.some((name) => /^ppt\/(?:slides\/)?[^/]+\.xml$/i.test(name)) ?? false,
  read: async (input, reading) => (await import('./reader.js')).readPptx(input.zip(), reading),
};
