// Word 6 to 2003. Section numbers in this folder are those of [MS-DOC], unless another source is named.
import type { Extractor } from '../extractor.js';

export const docExtractor: Extractor = {
  format: 'doc',
  accepts(input) {
    const names = input.peekStorage()?.names() ?? [];
    // An encrypted DOCX may carry a Word 97 document that only tells old readers so.
    return names.includes('worddocument') && !names.includes('encryptedpackage');
  },
  read: async (input, reading) => (await import('./reader.js')).readDoc(input.storage(), reading),
};
