// XLSX and XLSB are the same package. They differ only in how some of its parts are written.
import type { OpcPackage } from '../containers/opc-package.js';
import type { ZipArchive } from '../containers/zip.js';
import type { Reading } from '../extractor.js';
import type { Mentions } from '../office/metadata/mentions.js';
import type { CellFormats } from '../office/sheets/cell-formats.js';
import type { CellComment } from '../office/sheets/margins.js';
import type { SheetRows } from '../office/sheets/rows.js';
import type { SheetDrawings } from './drawings.js';
import type { SharedStrings } from './strings.js';

export interface Workbook {
  archive: ZipArchive;
  parts: OpcPackage;
  reading: Reading;
  strings: SharedStrings;
  formats: CellFormats;
  rows: SheetRows;
  mentions: Mentions;
}

export interface ListedSheet {
  name: string;
  /** Of its relationship. */
  id: string | undefined;
}

/** What a sheet has beside its cells. */
export interface SheetExtras {
  drawings: SheetDrawings;
  headers: string[];
  footers: string[];
}

/** A part, and what a warning calls it. */
export interface Part {
  name: string;
  subject: string;
}

export interface Dialect {
  /** That of the parts which differ. */
  extension: 'xml' | 'bin';
  readSheetList(part: Part, workbook: Workbook): ListedSheet[];
  readStyles(part: Part, workbook: Workbook): void;
  readStrings(part: Part, workbook: Workbook): void;
  readSheet(part: Part, workbook: Workbook, extras: SheetExtras): void;
  readComments(part: Part, workbook: Workbook): CellComment[];
}
