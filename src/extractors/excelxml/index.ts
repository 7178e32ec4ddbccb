// The XML Spreadsheet of Excel 2002 and 2003, which many programs still export under the name .xls.
import { startOfText } from '../../document/encodings/code-pages.js';
import type { Extractor } from '../extractor.js';

/** It follows a declaration, an instruction or two, and perhaps a comment. */
const rootElement =
  /^\s*(?:<[?!][^>]*>\s*)*<(?:[\w.-]+:)?Workbook\s[^>]*urn:schemas-microsoft-com:office:spreadsheet/;

export const excelxmlExtractor: Extractor = {
  format: 'excelxml',
  accepts: ({ head }) => rootElement.test(startOfText(head).replace(/<!--.*?-->/gs, '')),
  read: async (input) => (await import('./reader.js')).readExcelXml(input.bytes()),
};
