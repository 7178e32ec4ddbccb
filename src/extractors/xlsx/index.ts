// Excel 2007 and later. Section numbers in this folder are those of ECMA-376 5th edition, part 1.
import { isStatedAs } from '../../document/stated.js';
import type { Extractor, Input } from '../extractor.js';
import { isEncryptedPackage, unwrapEncryptedPackage } from '../office/encrypted-package.js';
import type { Dialect } from './dialect.js';

/** Of workbooks, templates and add-ins, with macros or without. */
export const mainContentType = /(?:spreadsheetml\.\w+|ms-excel\.[\w.]+)\.main\+xml/i;

export const xlsxExtractor = extractorOf(
  'xlsx',
  'xml',
  async () => (await import('./xml-dialect.js')).xmlDialect,
);
export const xlsbExtractor = extractorOf(
  'xlsb',
  'bin',
  async () => (await import('./binary-dialect.js')).binaryDialect,
);

function extractorOf(
  format: 'xlsx' | 'xlsb',
  extension: Dialect['extension'],
  load: () => Promise<Dialect>,
): Extractor {
  return {
    format,
    accepts: (input, stated) =>
      isWorkbookPackage(input, extension) || (isEncryptedPackage(input) && isStatedAs(format, stated)),
    async read(input, reading) {
      if (isEncryptedPackage(input)) return unwrapEncryptedPackage(input, reading);
      return (await import('./workbook.js')).readWorkbook(input.zip(), reading, await load());
    },
  };
}

/** An XLSB keeps an index beside each sheet. */
export function isUsualSheetPart(name: string, extension: Dialect['extension']): boolean {
  return /^xl\/worksheets\/(?!binaryIndex)[^/]+\.(\w+)$/i.exec(name)?.[1]?.toLowerCase() === extension;
}

function isWorkbookPackage(input: Input, extension: Dialect['extension']): boolean {
  const archive = input.peekZip();
  // In a damaged document or deck, a search for entries also finds those of a workbook inside it.
  if (!archive || archive.has('word/document.xml') || archive.has('ppt/presentation.xml')) return false;
  if (
    archive.has(`xl/workbook.${extension}`) ||
    archive.names.some((name) => isUsualSheetPart(name, extension))
  )
    return true;
  try {
    return (
      extension === 'xml' &&
      mainContentType.test(archive.read('[Content_Types].xml')?.bytes.toString('latin1') ?? '')
    );
  } catch {
    return false;
  }
}
