import { isBinary } from '../../document/encodings/binary.js';
import { startOfText } from '../../document/encodings/code-pages.js';
import type { Extractor } from '../extractor.js';
import { isStatedAs } from '../../document/stated.js';

/** Files of other kinds that are written in characters, and whose source is not their text. */
const foreignStart = /^\s*(?:%PDF-|%!|%FDF-|<\?xml|<svg\b|<[\w.-]+(?::[\w.-]+)?\s[^>]*xmlns|\{\\)/;

export const textExtractor: Extractor = {
  format: 'text',
  accepts({ head }, stated) {
    const start = startOfText(head);
    return (isStatedAs('text', stated) || !foreignStart.test(start)) && !isBinary(start);
  },
  read: async (input, reading) => (await import('./reader.js')).readPlainText(input.bytes(), reading),
};
