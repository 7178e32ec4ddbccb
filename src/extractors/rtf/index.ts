import type { Extractor } from '../extractor.js';
import { startOfText } from '../../document/encodings/code-pages.js';

export const rtfExtractor: Extractor = {
  format: 'rtf',
  // Pocket Word and Word's Unicode variant have signatures of their own.
  accepts: ({ head }) => /^\s*\{\s*\\(?:rtf|urtf|pwd|pwi)/i.test(startOfText(head)),
  read: async (input, reading) => (await import('./reader.js')).readRtf(input.bytes(), reading),
};
