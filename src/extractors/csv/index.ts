import { isBinary } from '../../document/encodings/binary.js';
import { startOfText } from '../../document/encodings/code-pages.js';
import type { Extractor } from '../extractor.js';

/** Many programs export their "Excel" files as separated text, since Excel opens it under any name. */
const tableName = /\.(?:csv|tsv|tab|xlsx?)$/i;
const tableMediaType = /^\w+\/(?:x-)?(?:csv|tab-separated-values|vnd\.ms-excel)\b/i;

/** No bytes tell a table from other text, so its name or its stated type must. */
export const csvExtractor: Extractor = {
  format: 'csv',
  accepts: ({ head }, { name = '', mediaType = '' }) =>
    (tableName.test(name) || tableMediaType.test(mediaType)) && !isBinary(startOfText(head)),
  read: async (input, reading) => (await import('./reader.js')).readCsv(input.bytes(), reading),
};
