import { limits, tooLarge } from '../../document/limits.js';
import type { Block, Cell } from '../../document/model.js';

/** HTML Standard, §4.9.11. */
const maxColumnSpan = 1000;
/** What a place in a row costs in memory, although it is only a tab in the text. */
const bytesPerPlace = 8;

const covered: Cell = { blocks: [] };

/** Counts the places that the merged cells of one document cover, since a few bytes can ask for millions. */
export class PlaceBudget {
  private bytes = 0;

  spend(places: number): void {
    this.bytes += places * bytesPerPlace;
    if (this.bytes > limits.maxTextBytes) throw tooLarge('maxTextBytes');
  }
}

/** The rows of a table, in which HTML leaves out the places that merged cells cover. */
export class Grid {
  readonly rows: Cell[][] = [];
  private row: Cell[] = [];
  /** For each column, the first row that no cell from above covers. */
  private freeFrom: number[] = [];
  private readonly budget: PlaceBudget;

  constructor(budget: PlaceBudget) {
    this.budget = budget;
  }

  /** A `rowSpan` of 0 reaches to the end of the row group. */
  addCell(blocks: Block[], columnSpan: number, rowSpan: number): void {
    while (this.isCovered(this.row.length)) this.cover();
    const freeFrom = rowSpan === 0 ? Infinity : this.rows.length + rowSpan;
    const end = this.row.length + Math.min(Math.max(columnSpan, 1), maxColumnSpan);
    for (let column = this.row.length; column < end; column++) this.freeFrom[column] = freeFrom;
    this.row.push({ blocks });
    while (this.row.length < end) this.cover();
  }

  endRow(): void {
    if (this.row.length === 0) return;
    while (this.freeFrom.length > this.row.length && !this.isCovered(this.freeFrom.length - 1)) {
      this.freeFrom.pop();
    }
    while (this.row.length < this.freeFrom.length) this.cover();
    this.rows.push(this.row);
    this.row = [];
  }

  endRowGroup(): void {
    this.endRow();
    this.freeFrom = [];
  }

  private isCovered(column: number): boolean {
    return (this.freeFrom[column] ?? 0) > this.rows.length;
  }

  private cover(): void {
    this.budget.spend(1);
    this.row.push(covered);
  }
}
