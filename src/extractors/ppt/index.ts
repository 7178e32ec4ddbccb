import type { Extractor } from '../extractor.js';

export const pptExtractor: Extractor = {
  format: 'ppt',
  accepts: (input) => input.peekStorage()?.has('PowerPoint Document') ?? false,
  read: async (input, reading) => (await import('./reader.js')).readPpt(input.storage(), reading),
};
