import { isBinary } from '../../document/encodings/binary.js';
import { startOfText } from '../../document/encodings/code-pages.js';
import type { Extractor } from '../extractor.js';
import { isStatedAs } from '../../document/stated.js';

const xmlStart = /^\s*(?:<\?xml|<svg\b|<[\w.-]+(?::[\w.-]+)?\s[^>]*xmlns)/;
/** An office document in one file holds pictures and objects in base64, so it needs a reader that knows it. */
const officeNamespace = /urn:oasis:names:tc:opendocument:xmlns:office:|\/2006\/xmlPackage/;

/** XML of any vocabulary that no other extractor knows. */
export const xmlExtractor: Extractor = {
  format: 'xml',
  accepts({ head }, stated) {
    const start = startOfText(head);
    const isStated = isStatedAs('xml', stated) || /^[^;]*[/+]xml/i.test(stated.mediaType ?? '');
    if (!isStated && isStatedAs('text', stated)) return false;
    return (isStated ? /^\s*</ : xmlStart).test(start) && !officeNamespace.test(start) && !isBinary(start);
  },
  read: async (input, reading) => (await import('./reader.js')).readXml(input.bytes(), reading),
};
