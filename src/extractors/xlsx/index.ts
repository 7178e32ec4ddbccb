// Excel 2007 and later. Section numbers in this folder are those of ECMA-376 5th edition, part 1.
import { formats } from '../../document/formats.js';
import type { Extractor, Input, Stated } from '../extractor.js';
import { isEncryptedPackage, unwrapEncryptedPackage } from '../office/encrypted-package.js';

export const usualMainPart = 'xl/workbook.xml';
export const usualSheetPart = /^xl\/worksheets\/[^/]+\.xml$/i;
/** Of workbooks, templates and add-ins, with macros or without. */
export const mainContentType = /(?:spreadsheetml\.\w+|ms-excel\.[\w.]+)\.main\+xml/i;

export const xlsxExtractor: Extractor = {
  format: 'xlsx',
  accepts: (input, stated) =>
    isWorkbookPackage(input) || (isNamedWorkbook(stated) && isEncryptedPackage(input)),
  async read(input, reading) {
    if (isEncryptedPackage(input)) return unwrapEncryptedPackage(input, reading);
    return (await import('./workbook.js')).readXlsx(input.zip(), reading);
  },
};

function isNamedWorkbook({ name = '' }: Stated): boolean {
  return formats.xlsx.extensions.some((extension) => name.toLowerCase().endsWith(extension));
}

function isWorkbookPackage(input: Input): boolean {
  const archive = input.peekZip();
  // In a damaged document or deck, a search for entries also finds those of a workbook inside it.
  if (!archive || archive.has('word/document.xml') || archive.has('ppt/presentation.xml')) return false;
  if (archive.has(usualMainPart) || archive.names.some((name) => usualSheetPart.test(name))) return true;
  try {
    return mainContentType.test(archive.read('[Content_Types].xml')?.bytes.toString('latin1') ?? '');
  } catch {
    return false;
  }
}
