// Finds the sheets of a workbook, and what they have in common.
import { posix } from 'node:path';
import { corrupt } from '../../document/errors.js';
import { documentOf } from '../../document/model.js';
import { OpcPackage } from '../containers/opc-package.js';
import type { ZipArchive } from '../containers/zip.js';
import type { Extraction, Reading } from '../extractor.js';
import { Mentions } from '../office/metadata/mentions.js';
import { packageMetadata } from '../office/metadata/package-metadata.js';
import { CellFormats } from '../office/sheets/cell-formats.js';
import { SheetRows } from '../office/sheets/rows.js';
import { addListedAuthors } from './authors.js';
import type { Dialect, Workbook } from './dialect.js';
import { picturesInCells } from './drawings.js';
import { isUsualSheetPart, mainContentType } from './index.js';
import { readSheet, type SheetEntry } from './sheet.js';
import { SharedStrings } from './strings.js';

export function readWorkbook(archive: ZipArchive, reading: Reading, dialect: Dialect): Extraction {
  const parts = new OpcPackage(archive);
  const usualMainPart = `xl/workbook.${dialect.extension}`;
  const mainPart = parts.mainPart(usualMainPart, mainContentType) ?? usualMainPart;
  const workbook: Workbook = {
    archive,
    parts,
    reading,
    strings: new SharedStrings(),
    formats: new CellFormats(),
    rows: new SheetRows(),
    mentions: new Mentions(),
  };
  const entries = sheetsOf(mainPart, workbook, dialect);

  const stylesPart = parts.partByType(mainPart, 'styles', `styles.${dialect.extension}`);
  if (stylesPart) dialect.readStyles({ name: stylesPart, subject: 'the number formats' }, workbook);
  const stringsPart = parts.partByType(mainPart, 'sharedStrings', `sharedStrings.${dialect.extension}`);
  if (stringsPart) dialect.readStrings({ name: stringsPart, subject: 'the text of the cells' }, workbook);

  const body = entries.map((entry) => readSheet(entry, workbook, dialect));
  const isEmpty = body.every(
    ({ rows, blocks, comments }) => rows.length + blocks.length + comments.length === 0,
  );
  if (body.length === 0 || (isEmpty && archive.recovered)) throw corrupt('none of its sheets can be read');
  reading.attach(picturesInCells(parts, mainPart));
  addListedAuthors(mainPart, workbook);
  const document = documentOf({ metadata: packageMetadata(parts), body, mentions: workbook.mentions.all });
  return { document, warnings: parts.warnings, engine: 'native' };
}

/** Where the list is damaged, the parts that it lacks are found by their names. */
function sheetsOf(mainPart: string, workbook: Workbook, dialect: Dialect): SheetEntry[] {
  const { archive, parts } = workbook;
  const subject = 'the list of sheets';
  const listed: SheetEntry[] = [];
  for (const { name, id } of dialect.readSheetList({ name: mainPart, subject }, workbook)) {
    const partName = parts.partById(mainPart, id);
    if (partName) listed.push({ name, partName });
    // A module of macros from Excel 95 is listed with an empty id, and has no part.
    else if (id !== '') parts.warnOfDamage(subject);
  }
  if (listed.length > 0 && parts.warnings.length === 0) return listed;

  const known = new Set(listed.map(({ partName }) => partName.toLowerCase()));
  const unlisted = archive.names.filter(
    (name) => isUsualSheetPart(name, dialect.extension) && !known.has(name.toLowerCase()),
  );
  return [...listed, ...unlisted.map((partName) => ({ name: posix.parse(partName).name, partName }))];
}
