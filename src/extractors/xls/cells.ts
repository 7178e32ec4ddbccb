// The records that give a cell its value. Each begins with the cell's row, column and style (§2.5.19).
import type { CellFormat } from '../office/sheets/cell-formats.js';
import type { SheetRows } from '../office/sheets/rows.js';
import type { Globals } from './globals.js';
import { Fields, recordType, type Records } from './records.js';
import { booleanOrError, numberOfRk } from '../office/sheets/binary-values.js';

/** What a formula gave, where it is neither a number nor a string (§2.5.133). */
const resultKind = { boolean: 1, error: 2 };
const noNumberMark = 0xffff;

export const cellHeadBytes = 6;
/** Excel 2 has three bytes of attributes in place of the style, and the number format among them. */
const cellHeadBytes2 = 7;
const formatIdMask2 = 0x3f;
const rkCellBytes = 6;

export class CellReader {
  private row = 0;
  private column = 0;
  private format: CellFormat;

  constructor(
    private readonly records: Records,
    private readonly globals: Globals,
    private readonly rows: SheetRows,
  ) {
    this.format = globals.formats.ofId(0);
  }

  /** Reads the current record, and says whether it was one of these. */
  read(): boolean {
    const { records, globals } = this;
    const { stream, start, type } = records;
    const isOld = type <= recordType.string2 && (type !== recordType.formula || globals.version === 2);
    const valueStart = start + (isOld ? cellHeadBytes2 : cellHeadBytes);
    switch (type) {
      case recordType.labelSst:
        return this.put(this.enter(isOld).text(this.sharedString(stream.readUInt32LE(valueStart))));
      case recordType.rk:
        return this.put(this.enter(isOld).number(numberOfRk(stream.readInt32LE(valueStart))));
      case recordType.mulRk:
        return this.readRkCells();
      case recordType.number:
      case recordType.number2:
        return this.put(this.enter(isOld).number(stream.readDoubleLE(valueStart)));
      case recordType.integer2:
        return this.put(this.enter(isOld).number(stream.readUInt16LE(valueStart)));
      case recordType.label:
      case recordType.label2:
      case recordType.rString:
        return this.put(this.enter(isOld).text(this.stringAt(valueStart - start, isOld)));
      case recordType.boolErr:
      case recordType.boolErr2:
        this.enter(isOld);
        return this.put(booleanOrError(stream.readUInt8(valueStart), stream[valueStart + 1] !== 0));
      case recordType.formula:
      case recordType.formula3:
      case recordType.formula4:
        return this.put(this.formulaResult(this.enter(isOld), valueStart));
      // The text that the formula before it gave.
      case recordType.string:
      case recordType.string2:
        return this.put(this.format.text(this.stringAt(0, isOld)));
      default:
        return false;
    }
  }

  /** Moves to the cell of the current record, and gives its format. */
  private enter(isOld: boolean): CellFormat {
    const { stream, start } = this.records;
    const { formats } = this.globals;
    this.row = stream.readUInt16LE(start);
    this.column = stream.readUInt16LE(start + 2);
    this.format = isOld
      ? formats.ofId(stream.readUInt8(start + 5) & formatIdMask2)
      : formats.ofStyle(stream.readUInt16LE(start + 4));
    return this.format;
  }

  private put(text: string): true {
    this.rows.set(this.row, this.column, text);
    return true;
  }

  private sharedString(index: number): string {
    const text = this.globals.strings[index];
    if (text === undefined) throw new RangeError('A cell refers to a string that is not there');
    return text;
  }

  private stringAt(offset: number, isOld: boolean): string {
    const fields = new Fields(this.records.continued()).skip(offset);
    return isOld ? this.globals.decode(fields.bytes(fields.integer(1))) : this.globals.string(fields, 2);
  }

  /** §2.4.175 */
  private readRkCells(): true {
    const { stream, start, end } = this.records;
    this.enter(false);
    for (let at = start + 4; at + rkCellBytes <= end; at += rkCellBytes, this.column++) {
      this.put(
        this.globals.formats.ofStyle(stream.readUInt16LE(at)).number(numberOfRk(stream.readInt32LE(at + 2))),
      );
    }
    return true;
  }

  private formulaResult(format: CellFormat, start: number): string {
    const { stream } = this.records;
    if (stream.readUInt16LE(start + 6) !== noNumberMark) return format.number(stream.readDoubleLE(start));
    const kind = stream[start];
    if (kind !== resultKind.boolean && kind !== resultKind.error) return '';
    return booleanOrError(stream.readUInt8(start + 2), kind === resultKind.error);
  }
}
