// Word 6 to 2003. Section numbers in this folder are those of [MS-DOC], unless another source is named.
import type { Extractor } from '../extractor.js';
import { rootNamesOf } from '../common/compound-file.js';

export const docExtractor: Extractor = {
  format: 'doc',
  mediaType: 'application/msword',
  extensions: ['.doc', '.dot'],
  version: 1,
  matches(bytes) {
    const names = rootNamesOf(bytes);
    // An encrypted DOCX may carry a Word 97 document that only tells old readers so.
    return names.includes('worddocument') && !names.includes('encryptedpackage');
  },
  extract: async (bytes, options) => (await import('./reader.js')).readDoc(bytes, options),
};
