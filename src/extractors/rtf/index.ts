import type { Extractor } from '../extractor.js';
import { startOfText } from '../common/code-pages.js';

export const rtfExtractor: Extractor = {
  format: 'rtf',
  mediaType: 'application/rtf',
  extensions: ['.rtf'],
  version: 1,
  // Pocket Word and Word's Unicode variant have signatures of their own.
  matches: (bytes) => /^\s*\{\s*\\(?:rtf|urtf|pwd|pwi)/i.test(startOfText(bytes)),
  extract: async (bytes, options) => (await import('./reader.js')).readRtf(bytes, options),
};
