// The workbook part (§18.2), and what its sheets have in common.
import { posix } from 'node:path';
import { corrupt } from '../../document/errors.js';
import { documentOf } from '../../document/model.js';
import { OpcPackage } from '../containers/opc-package.js';
import type { ZipArchive } from '../containers/zip.js';
import type { Extraction, Reading } from '../extractor.js';
import type { XmlReader } from '../markup/xml.js';
import { CellFormats } from '../office/sheets/cell-formats.js';
import { packageMetadata } from '../office/metadata/package-metadata.js';
import { SheetRows } from '../office/sheets/rows.js';
import { picturesInCells } from './drawings.js';
import { mainContentType, usualMainPart, usualSheetPart } from './index.js';
import { readSheet, type SheetEntry, type Workbook } from './sheet.js';
import { SharedStrings, unescaped } from './strings.js';

export function readXlsx(archive: ZipArchive, reading: Reading): Extraction {
  const parts = new OpcPackage(archive);
  const mainPart = parts.mainPart(usualMainPart, mainContentType) ?? usualMainPart;
  const strings = new SharedStrings();
  const formats = new CellFormats();
  const workbook: Workbook = { parts, reading, strings, formats, rows: new SheetRows() };

  const listed =
    parts.readXml(mainPart, 'the list of sheets', (xml) => readSheetList(xml, mainPart, workbook)) ?? [];
  const isListWhole = listed.length > 0 && parts.warnings.length === 0;
  const entries = isListWhole ? listed : withUnlistedSheets(listed, archive.names);

  const stylesPart = parts.partByType(mainPart, 'styles');
  if (stylesPart) parts.readXml(stylesPart, 'the number formats', (xml) => readStyles(xml, formats));
  const stringsPart = parts.partByType(mainPart, 'sharedStrings');
  if (stringsPart) parts.readLargeXml(stringsPart, 'the text of the cells', (xml) => strings.read(xml));

  const body = entries.map((entry) => readSheet(entry, workbook));
  const isEmpty = body.every(
    ({ rows, blocks, comments }) => rows.length + blocks.length + comments.length === 0,
  );
  if (body.length === 0 || (isEmpty && archive.recovered)) throw corrupt('none of its sheets can be read');
  reading.attach(picturesInCells(parts, mainPart));
  const document = documentOf({ metadata: packageMetadata(parts), body });
  return { document, warnings: parts.warnings, engine: 'native' };
}

function readSheetList(xml: XmlReader, mainPart: string, { parts, formats }: Workbook): SheetEntry[] {
  const entries: SheetEntry[] = [];
  const { depth } = xml;
  while (xml.nextDescendant(depth)) {
    if (xml.name === 'x:definedNames') xml.skip();
    else if (xml.name === 'x:workbookPr')
      formats.is1904 = ['1', 'true'].includes(xml.attribute('date1904') ?? '');
    else if (xml.name === 'x:sheet') {
      const name = unescaped(xml.attribute('name') ?? '');
      const id = xml.attribute('r:id');
      const partName = parts.partById(mainPart, id);
      if (partName) entries.push({ name, partName });
      // A module of macros from Excel 95 is listed with an empty id, and has no part.
      else if (id !== '') parts.warnOfDamage('the list of sheets');
    }
  }
  return entries;
}

function withUnlistedSheets(listed: SheetEntry[], partNames: string[]): SheetEntry[] {
  const known = new Set(listed.map(({ partName }) => partName.toLowerCase()));
  const unlisted = partNames.filter((name) => usualSheetPart.test(name) && !known.has(name.toLowerCase()));
  return [...listed, ...unlisted.map((partName) => ({ name: posix.parse(partName).name, partName }))];
}

/** §18.8. Of all that a style says, only its number format changes the text. */
function readStyles(xml: XmlReader, formats: CellFormats): void {
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    const isStyles = xml.name === 'x:cellXfs';
    if (!isStyles && xml.name !== 'x:numFmts') continue;
    while (xml.nextChild(depth + 1)) {
      const formatId = Number(xml.attribute('numFmtId') ?? 0);
      if (isStyles) formats.addStyle(formatId);
      else formats.define(formatId, unescaped(xml.attribute('formatCode') ?? ''));
    }
  }
}
