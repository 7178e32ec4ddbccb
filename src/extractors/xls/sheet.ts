// The records of a sheet or a chart, from its BOF to its EOF (§2.1.7.20).
import { limits, tooLarge } from '../../document/limits.js';
import type { Block, Sheet } from '../../document/model.js';
import { commentBlocks, headerBlocks, lineBlocks } from '../office/sheets/margins.js';
import type { SheetRows } from '../office/sheets/rows.js';
import { cellHeadBytes, CellReader } from './cells.js';
import { SheetObjects, type ObjectSources } from './objects.js';
import { Fields, recordType, type Records } from './records.js';

export interface Workbook extends ObjectSources {
  records: Records;
  rows: SheetRows;
}

/** What a BOF record begins (§2.4.21). */
export const substreamKind = { globals: 0x0005, chart: 0x0020, excel4Workbook: 0x0100 };

export function substreamKindOf(bof: Records): number {
  return bof.data.readUInt16LE(2);
}

/** Calls `read` for each record up to the EOF. A record that is too short costs only itself. False if any was lost. */
export function readSubstream(records: Records, read: () => void): boolean {
  let isWhole = true;
  while (records.next()) {
    if (records.type === recordType.eof) return isWhole;
    try {
      read();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      isWhole = false;
    }
  }
  return false;
}

/** The lengths of the even and first pages' headers and footers, which their strings follow (§2.4.137). */
const otherHeadersOffset = 30;

export class SheetReader {
  isWhole = true;
  private readonly objects: SheetObjects;
  private readonly chartLines = new Set<string>();
  private readonly headers: string[] = [];
  private readonly footers: string[] = [];

  /** `depth` counts the substreams around this one. */
  constructor(
    private readonly workbook: Workbook,
    private readonly depth = 0,
  ) {
    if (depth > limits.maxNesting) throw tooLarge('maxNesting');
    this.objects = new SheetObjects(workbook);
  }

  /** The records stand on the sheet's BOF. */
  readSheet(name: string): Sheet {
    const blocks = this.readBlocks().concat(headerBlocks([...this.headers, ...this.footers]));
    const comments = commentBlocks(this.objects.comments);
    return { kind: 'sheet', name, ...this.workbook.rows.takeNumbered(), blocks, comments };
  }

  private readBlocks(): Block[] {
    const { records, globals, rows } = this.workbook;
    const cells = new CellReader(records, globals, rows);
    const isChart = substreamKindOf(records) === substreamKind.chart;
    const isWhole = readSubstream(records, () => {
      if (isChart) this.readChartRecord(records);
      else if (!cells.read()) this.readRecord(records);
    });
    this.isWhole &&= isWhole;
    return [...this.chartLines].flatMap(lineBlocks).concat(this.objects.blocks());
  }

  /** A chart's cells are a copy of what it plots: the names among them are its labels. */
  private readChartRecord(records: Records): void {
    const { globals } = this.workbook;
    if (records.type === recordType.seriesText) {
      this.chartLines.add(globals.string(new Fields([records.data]).skip(2), 1));
    } else if (records.type === recordType.label) {
      this.chartLines.add(globals.string(new Fields([records.data]).skip(cellHeadBytes), 2));
    } else this.readRecord(records);
  }

  private readRecord(records: Records): void {
    const { globals } = this.workbook;
    if (records.isBof) this.readChart();
    else if (records.type === recordType.header) this.readHeader(records, this.headers);
    else if (records.type === recordType.footer) this.readHeader(records, this.footers);
    else if (records.type === recordType.headerFooter) this.readOtherHeaders(records);
    else {
      this.objects.read(records);
      if (globals.sheets.length === 0) globals.read(records);
    }
  }

  private readChart(): void {
    const chart = new SheetReader(this.workbook, this.depth + 1);
    this.objects.addChart(chart.readBlocks());
    this.isWhole &&= chart.isWhole;
  }

  private readHeader({ data }: Records, list: string[]): void {
    if (data.length > 1) list.push(this.workbook.globals.shortString(new Fields([data])));
  }

  private readOtherHeaders({ data }: Records): void {
    const fields = new Fields([data]).skip(otherHeadersOffset);
    const lists = [this.headers, this.footers, this.headers, this.footers];
    const presentLists = lists.filter(() => fields.integer(2) > 0);
    for (const list of presentLists) list.push(this.workbook.globals.string(fields, 2));
  }
}
