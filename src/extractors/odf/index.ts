import type { Extractor } from '../extractor.js';
import { odfFormatOf, type OdfFormat } from './detect.js';

function extractorOf(format: OdfFormat): Extractor {
  return {
    format,
    accepts: (input) => odfFormatOf(input) === format,
    read: async (input, reading) => (await import('./reader.js')).readOdf(input, format, reading),
  };
}

export const odtExtractor = extractorOf('odt');
export const odsExtractor = extractorOf('ods');
export const odpExtractor = extractorOf('odp');
export const odgExtractor = extractorOf('odg');
