// The rows of a sheet as the model holds them: a line each, with a tab between cells.
import { limits, tooLarge } from '../../../document/limits.js';
import type { Sheet } from '../../../document/model.js';

const breakOrTab = /[\t-\r\x85\u2028\u2029]/;
const breaksAndTabs = /[\t-\r\x85\u2028\u2029 ]+/g;

/** Empty rows, and empty cells at the end of a row, cost nothing. One serves all sheets of a workbook. */
export class SheetRows {
  /** By row number, so it has holes. */
  private lines: string[] = [];
  /** Those that had no row above them when they were filled. */
  private firstRows: number[] = [];
  private openRow = -1;
  private cells: string[] = [];
  private textLength = 0;

  /** Rows and columns count from 0. Cells may come in any order, but are quickest row by row. */
  set(row: number, column: number, text: string): void {
    const cell = (breakOrTab.test(text) ? text.replace(breaksAndTabs, ' ') : text).trim();
    if (cell === '') return;
    if (row !== this.openRow) this.open(row);
    const { cells } = this;
    this.count(cell.length + Math.max(column + 1 - cells.length, 0));
    while (cells.length < column) cells.push('');
    // Where a file gives one place two values, neither is lost.
    const earlier = cells[column];
    cells[column] = earlier && earlier !== cell ? `${earlier} ${cell}` : cell;
  }

  /** Copies a row into those below it, so that it stands `times` times in all. */
  repeat(row: number, times: number): void {
    this.close();
    const line = this.lines[row];
    if (line === undefined) return;
    this.count((line.length + 1) * (times - 1));
    for (let copy = 1; copy < times; copy++) this.lines[row + copy] = line;
  }

  /** Gives the rows of the sheet, and starts the next sheet. */
  take(): string[] {
    this.close();
    const rows = Object.values(this.lines);
    this.lines = [];
    this.firstRows = [];
    return rows;
  }

  /** The same, with the numbers that the rows have in the sheet. */
  takeNumbered(): Pick<Sheet, 'rows' | 'rowRanges'> {
    this.close();
    const rowRanges = rangesOf(this.firstRows, this.lines);
    return { rows: this.take(), rowRanges };
  }

  private open(row: number): void {
    this.close();
    this.openRow = row;
    if (this.lines[row - 1] === undefined) this.firstRows.push(row);
    this.cells = this.lines[row]?.split('\t') ?? [];
  }

  private close(): void {
    if (this.openRow >= 0) this.lines[this.openRow] = this.cells.join('\t');
    this.openRow = -1;
  }

  private count(length: number): void {
    this.textLength += length;
    if (this.textLength > limits.maxTextBytes) throw tooLarge('maxTextBytes');
  }
}

/** The runs of rows that are filled, counted from 1. */
function rangesOf(firstRows: number[], lines: string[]): [number, number][] {
  const starts = [...new Set(firstRows)].filter((row) => lines[row - 1] === undefined);
  return starts
    .sort((a, b) => a - b)
    .map((start) => {
      let end = start + 1;
      // Beyond this, adding one changes nothing.
      while (lines[end] !== undefined && end < Number.MAX_SAFE_INTEGER) end++;
      return [start + 1, end];
    });
}
