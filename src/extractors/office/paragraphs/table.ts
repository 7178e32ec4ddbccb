// Makes the tables of DOC, DOCX and RTF. Word stores the cells that a merge covers, and shows nothing of them.
import type { Block, Cell } from '../../../document/model.js';

export interface CellMerge {
  /** Any number that the cells of one column have in common. */
  column?: number;
  down?: 'first' | 'continued';
  joinsLeft?: boolean;
}

const emptyCell: Cell = { blocks: [] };

export class Table {
  private readonly rows: Cell[][] = [];
  private cells: Cell[] = [];
  /** The columns in which a merge reaches this row, and those in which one reaches the next. */
  private mergedAbove = new Set<CellMerge['column']>();
  private mergedHere = new Set<CellMerge['column']>();

  /** Of the row that is open. */
  get cellCount(): number {
    return this.cells.length;
  }

  /** A covered cell is not read, so its paragraphs take no numbers. */
  addCell({ column, down, joinsLeft }: CellMerge, read: () => Block[]): void {
    if (down) this.mergedHere.add(column);
    // A cell that claims to continue a merge which never began is shown as it is.
    const isCovered =
      (down === 'continued' && this.mergedAbove.has(column)) || (joinsLeft && this.cells.length > 0);
    this.cells.push(isCovered ? emptyCell : { blocks: read() });
  }

  addEmptyCells(count: number): void {
    for (let index = 0; index < count; index++) this.cells.push(emptyCell);
  }

  /** `isGone` is for a row of which all is hidden or moved away. */
  endRow(isGone = false): void {
    if (this.cells.length > 0 && !isGone) this.rows.push(this.cells);
    this.cells = [];
    if (this.mergedAbove.size + this.mergedHere.size > 0)
      [this.mergedAbove, this.mergedHere] = [this.mergedHere, new Set()];
  }

  /** A table without rows is no block. */
  addTo(blocks: Block[]): void {
    if (this.rows.length > 0) blocks.push({ kind: 'table', rows: this.rows });
  }
}
