import { startOfText } from '../../document/encodings/code-pages.js';
import type { Extractor } from '../extractor.js';
import { isStatedAs } from '../../document/stated.js';

/** Mail is looked for first, so what comes here has no sender and recipient, or is named as a web archive. */
export const mhtExtractor: Extractor = {
  format: 'mht',
  accepts({ head }, stated) {
    const [headers = ''] = startOfText(head)
      .trimStart()
      .split(/\r?\n\r?\n/, 1);
    if (isStatedAs('text', stated) && !/^mime-version:/im.test(headers)) return false;
    return /^[\w-]+:/.test(headers) && /^content-type:\s*(?:multipart\/|text\/html)/im.test(headers);
  },
  read: async (input, reading) => (await import('./reader.js')).readMht(input.bytes(), reading),
};
