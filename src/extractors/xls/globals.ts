// What all sheets of a workbook share (§2.1.7.20.3). Before Excel 5 these records stand in the one sheet.
import {
  codePageOfCharset,
  codePages,
  decodeCodePage,
  isWideUnicode,
} from '../../document/encodings/code-pages.js';
import { CellFormats } from '../office/sheets/cell-formats.js';
import { Fields, recordType, type Records } from './records.js';

export interface SheetEntry {
  name: string;
  /** Of its BOF record. */
  offset: number;
}

/** Numbers that only Excel gives to code pages. */
const ownCodePages = new Map([
  [0x8000, codePages.macRoman],
  [0x8001, codePages.western],
]);
const fontCharsetOffset = 12;
/** A sheet of this kind is a module of macros, and has no records (§2.4.28). */
const vbaModule = 6;

export class Globals {
  readonly formats = new CellFormats();
  readonly strings: string[] = [];
  readonly sheets: SheetEntry[] = [];
  /** The pieces of the drawing group container, which holds the pictures. */
  readonly drawingGroup: Buffer[] = [];
  private codePage: number = codePages.western;
  private hasFont = false;
  private formatCount = 0;

  /** `version` is that of BIFF: 2 to 5, or 8. */
  constructor(readonly version: number) {}

  /** Reads the current record, if it is one of these. */
  read(records: Records): void {
    switch (records.type) {
      case recordType.codePage:
        return this.setCodePage(records.data.readUInt16LE(0));
      case recordType.font:
        return this.readFont(records.data);
      case recordType.date1904:
        this.formats.is1904 = records.data[0] === 1;
        return;
      case recordType.format:
      case recordType.format2:
        return this.readFormat(records);
      case recordType.xf:
        return this.formats.addStyle(records.data.readUInt16LE(2));
      case recordType.xf3:
      case recordType.xf4:
        return this.formats.addStyle(records.data.readUInt8(1));
      case recordType.boundSheet:
        return this.readSheetEntry(new Fields([records.data]));
      case recordType.sst:
        return this.readStrings(new Fields(records.continued()));
      case recordType.msoDrawingGroup:
        for (const piece of records.continued()) this.drawingGroup.push(piece);
    }
  }

  /** A string after its length, which takes `lengthBytes`. */
  string(fields: Fields, lengthBytes: number): string {
    const length = fields.integer(lengthBytes);
    return this.version === 8 ? fields.unicode(length) : this.decode(fields.bytes(length));
  }

  /** For a string whose length grew from one byte to two with Excel 97. */
  shortString(fields: Fields): string {
    return this.string(fields, this.version === 8 ? 2 : 1);
  }

  decode(bytes: Buffer): string {
    return decodeCodePage(bytes, this.codePage);
  }

  private setCodePage(stated: number): void {
    if (!isWideUnicode(stated)) this.codePage = ownCodePages.get(stated) ?? stated;
  }

  /** Programs that write Excel 5 files often state no code page, or the Western one, and a font of their own script. */
  private readFont(font: Buffer): void {
    if (this.version !== 5 || this.hasFont || this.codePage !== codePages.western) return;
    this.hasFont = true;
    this.codePage = codePageOfCharset(font[fontCharsetOffset] ?? 0) ?? this.codePage;
  }

  /** Before Excel 5, formats are numbered by their order. */
  private readFormat({ type, data }: Records): void {
    const fields = new Fields([data]);
    const statedId = type === recordType.format ? fields.integer(2) : undefined;
    const id = this.version >= 5 && statedId !== undefined ? statedId : this.formatCount++;
    this.formats.define(id, this.shortString(fields));
  }

  private readSheetEntry(fields: Fields): void {
    const offset = fields.integer(4);
    const kind = fields.skip(1).integer(1);
    if (kind !== vbaModule) this.sheets.push({ offset, name: this.string(fields, 1) });
  }

  /** §2.4.265. Programs get its counts wrong, so its length decides. */
  private readStrings(fields: Fields): void {
    fields.skip(8);
    while (!fields.isAtEnd) this.strings.push(fields.unicode(fields.integer(2)));
  }
}
