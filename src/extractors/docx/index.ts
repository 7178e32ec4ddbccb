import type { Extractor } from '../extractor.js';
import { isEncryptedPackage } from '../office/encrypted-package.js';
import { isWordPackage } from './detect.js';

export const docxExtractor: Extractor = {
  format: 'docx',
  accepts: (input) => isWordPackage(input) || isEncryptedPackage(input),
  read: async (input, reading) => (await import('./engine-choice.js')).extractDocx(input, reading),
};
