// The parts of an XLSB, which say in records what those of an XLSX say in XML. Names are those of [MS-XLSB].
import { booleanOrError, numberOfRk } from '../office/sheets/binary-values.js';
import type { CellFormat } from '../office/sheets/cell-formats.js';
import type { CellComment } from '../office/sheets/margins.js';
import { addNoteAuthor } from './authors.js';
import { Records } from './binary-records.js';
import { sharedText } from './cells.js';
import type { Dialect, ListedSheet, Part, SheetExtras, Workbook } from './dialect.js';

export const binaryDialect: Dialect = {
  extension: 'bin',
  readSheetList,
  readStyles,
  readStrings,
  readSheet,
  readComments,
};

/** §2.3.2 */
const brt = {
  rowHdr: 0,
  cellBlank: 1,
  cellRk: 2,
  cellError: 3,
  cellBool: 4,
  cellReal: 5,
  cellSt: 6,
  cellIsst: 7,
  fmlaString: 8,
  fmlaNum: 9,
  fmlaBool: 10,
  fmlaError: 11,
  /** These seven are the first seven kinds of cell again, without a column: each follows the cell before it. */
  shortBlank: 12,
  shortIsst: 18,
  sstItem: 19,
  fmt: 44,
  xf: 47,
  cellRString: 62,
  fileVersion: 128,
  endSheet: 130,
  endBook: 132,
  wbProp: 153,
  bundleSh: 156,
  endSst: 160,
  endStyleSheet: 279,
  beginHeaderFooter: 479,
  drawing: 550,
  legacyDrawing: 551,
  beginCellXfs: 617,
  endCellXfs: 618,
  endComments: 629,
  commentAuthor: 632,
  beginComment: 635,
  commentText: 637,
  oleObject: 639,
} as const;

const maxColumns = 16_384;
/** An identifier and the lengths of four strings. */
const minFileVersionBytes = 32;
const iconAspect = 4;
const f1904 = 0x1;
const fLinked = 0x1;

/** Calls `read` for each record. One that is too short costs only itself. A whole part has a record of `endType`. */
function readRecords(
  { name, subject }: Part,
  { archive, parts }: Workbook,
  endType: number,
  read: (records: Records) => void,
): void {
  const part = archive.readLarge(name);
  const records = new Records(part?.content ?? []);
  let hasEnded = false;
  while (records.next()) {
    hasEnded ||= records.type === endType;
    try {
      read(records);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      parts.warnOfDamage(subject);
    }
  }
  if (!hasEnded || part?.damaged) parts.warnOfDamage(subject);
}

function readSheetList(part: Part, workbook: Workbook): ListedSheet[] {
  const sheets: ListedSheet[] = [];
  let isFromBeta = false;
  readRecords(part, workbook, brt.endBook, (records) => {
    if (records.type === brt.fileVersion) isFromBeta = records.size < minFileVersionBytes;
    if (records.type === brt.wbProp) workbook.formats.is1904 = (records.integer(4) & f1904) !== 0;
    if (records.type !== brt.bundleSh) return;
    // Whether it is hidden, and its number. The beta of Excel 2007 has one field more.
    records.skip(isFromBeta ? 12 : 8);
    sheets.push({ id: records.string(), name: records.string() });
  });
  return sheets;
}

function readStyles(part: Part, workbook: Workbook): void {
  const { formats } = workbook;
  // The named styles are records of the same type.
  let isInCellStyles = false;
  readRecords(part, workbook, brt.endStyleSheet, (records) => {
    const { type } = records;
    if (type === brt.fmt) formats.define(records.integer(2), records.string());
    else if (type === brt.beginCellXfs || type === brt.endCellXfs) isInCellStyles = type === brt.beginCellXfs;
    else if (type === brt.xf && isInCellStyles) {
      records.skip(2);
      formats.addStyle(records.integer(2));
    }
  });
}

function readStrings(part: Part, workbook: Workbook): void {
  readRecords(part, workbook, brt.endSst, (records) => {
    if (records.type === brt.sstItem) workbook.strings.add(records.richString());
  });
}

function readSheet(part: Part, workbook: Workbook, extras: SheetExtras): void {
  let row = 0;
  let column = -1;
  readRecords(part, workbook, brt.endSheet, (records) => {
    const { type } = records;
    if (type === brt.rowHdr) {
      row = records.integer(4);
      column = -1;
    } else if (type <= brt.shortIsst || type === brt.cellRString) {
      const isShort = type >= brt.shortBlank && type <= brt.shortIsst;
      column = isShort ? column + 1 : records.integer(4);
      if (column >= maxColumns) throw new RangeError('A cell lies outside the sheet');
      const format = workbook.formats.ofStyle(records.integer(3));
      records.skip(1);
      const kind = isShort ? type - brt.shortBlank + brt.cellBlank : type;
      workbook.rows.set(row, column, readValue(records, kind, format, workbook));
    } else {
      readExtra(records, extras);
    }
  });
}

/** A formula's record begins with its result. */
function readValue(records: Records, kind: number, format: CellFormat, workbook: Workbook): string {
  switch (kind) {
    case brt.cellIsst:
      return sharedText(records.integer(4), format, workbook);
    case brt.cellRk:
      return format.number(numberOfRk(records.integer(4)));
    case brt.cellReal:
    case brt.fmlaNum:
      return format.number(records.double());
    case brt.cellSt:
    case brt.fmlaString:
      return textIn(format, records.string());
    case brt.cellRString:
      return textIn(format, records.richString());
    case brt.cellBool:
    case brt.fmlaBool:
      return booleanOrError(records.integer(1), false);
    case brt.cellError:
    case brt.fmlaError:
      return booleanOrError(records.integer(1), true);
    default:
      return '';
  }
}

function textIn(format: CellFormat, text: string): string {
  return text && format.text(text);
}

function readExtra(records: Records, { drawings, headers, footers }: SheetExtras): void {
  switch (records.type) {
    case brt.beginHeaderFooter:
      records.skip(2);
      // Of odd, even and first pages.
      for (const list of [headers, footers, headers, footers, headers, footers]) list.push(records.string());
      break;
    case brt.drawing:
    case brt.legacyDrawing:
      drawings.expect(records.string());
      break;
    case brt.oleObject: {
      const isIcon = records.integer(4) === iconAspect;
      records.skip(4);
      const shapeId = String(records.integer(4));
      if (records.integer(2) & fLinked) break;
      // The name of its program comes before its relationship.
      records.string();
      drawings.addObject(records.string(), shapeId, isIcon);
    }
  }
}

function readComments(part: Part, workbook: Workbook): CellComment[] {
  const comments: CellComment[] = [];
  let place = { row: 0, column: 0 };
  readRecords(part, workbook, brt.endComments, (records) => {
    if (records.type === brt.commentAuthor) addNoteAuthor(records.string(), workbook.mentions);
    else if (records.type === brt.commentText) comments.push({ ...place, text: records.richString() });
    else if (records.type === brt.beginComment) {
      // Its author, then its first and last row, then its first column.
      records.skip(4);
      const row = records.integer(4);
      records.skip(4);
      place = { row, column: records.integer(4) };
    }
  });
  return comments;
}
