import type { Extractor } from '../extractor.js';
import { startOfText } from '../common/code-pages.js';

export const mhtExtractor: Extractor = {
  format: 'mht',
  mediaType: 'multipart/related',
  extensions: ['.mht', '.mhtml'],
  version: 1,
  matches(bytes) {
    const [headers = ''] = startOfText(bytes)
      .trimStart()
      .split(/\r?\n\r?\n/, 1);
    return /^[\w-]+:/.test(headers) && /^content-type:\s*(?:multipart\/|text\/html)/im.test(headers);
  },
  extract: async (bytes, options) => (await import('./reader.js')).readMht(bytes, options),
};
