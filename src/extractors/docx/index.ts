// Word 2007 and later. Section numbers in this folder are those of ECMA-376 5th edition, part 1.
import type { Extractor } from '../extractor.js';
import { isEncryptedPackage } from '../office/encrypted-package.js';
import { isWordPackage } from './detect.js';

export const docxExtractor: Extractor = {
  format: 'docx',
  accepts: (input) => isWordPackage(input) || isEncryptedPackage(input),
  read: async (input, reading) => (await import('./engine-choice.js')).extractDocx(input, reading),
};
