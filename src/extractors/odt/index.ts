import type { Extractor } from '../extractor.js';
import { isOpenDocumentText } from './detect.js';

export const odtExtractor: Extractor = {
  format: 'odt',
  mediaType: 'application/vnd.oasis.opendocument.text',
  extensions: ['.odt', '.ott', '.odm', '.fodt', '.sxw', '.stw'],
  version: 1,
  matches: isOpenDocumentText,
  extract: async (bytes, options) => (await import('./reader.js')).readOdt(bytes, options),
};
