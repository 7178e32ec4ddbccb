// Excel 2 to 2003. Section numbers in this folder are those of [MS-XLS], which describes Excel 97 and later.
import type { Extractor } from '../extractor.js';

/** A file that was saved for both Excel 97 and Excel 95 has both. */
export const workbookStreams = ['workbook', 'book'];

/** Excel 4 and earlier, and many other programs, write the records without a compound file: a BOF comes first. */
const bareRecords = /^\x09[\0\x02\x04\x08][\x04\x06\x08\x10]\0..[\x05\x10\x20\x40\0][\0\x01]/s;

export const xlsExtractor: Extractor = {
  format: 'xls',
  accepts: (input) =>
    bareRecords.test(input.head.toString('latin1', 0, 8)) ||
    workbookStreams.some((name) => input.peekStorage()?.has(name)),
  read: async (input, reading) => (await import('./reader.js')).readXls(input, reading),
};
