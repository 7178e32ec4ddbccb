import type { Extractor } from '../extractor.js';
import { isEncryptedPackage, isWordPackage } from './detect.js';

export const docxExtractor: Extractor = {
  format: 'docx',
  mediaType: 'application/vnd.openxmlformats-officedocument.wordprocessingml.document',
  extensions: ['.docx', '.docm', '.dotx', '.dotm'],
  version: 1,
  matches: (bytes) => isWordPackage(bytes) || isEncryptedPackage(bytes),
  extract: async (bytes, options) => (await import('./engines.js')).extractDocx(bytes, options),
};
