// RTF has no tables, only marks that end a cell or a row (RTF 1.9.1, "Table Definitions").
import { limits, tooLarge } from '../../document/limits.js';
import type { Block } from '../../document/model.js';
import { isBlank } from '../office/paragraphs/paragraph.js';
import { Table, type CellMerge } from '../office/paragraphs/table.js';

interface OpenTable {
  table: Table;
  /** Those of the open row, whose definition may follow them. */
  cells: Block[][];
  blocks: Block[];
}

/** Puts the blocks of one story into tables. A depth is 0 outside tables and 1 in an outermost one. */
export class TableBuilder {
  private readonly blocks: Block[] = [];
  private readonly open: OpenTable[] = [];
  /** The definition of the outermost row, which holds for later rows until `\trowd`. */
  private definitions: CellMerge[] = [];
  private nextDefinition: CellMerge = {};

  /** Those of the story, or of the open cell. */
  blocksAt(depth: number): Block[] {
    return this.tableAt(depth)?.blocks ?? this.blocks;
  }

  resetDefinition(): void {
    this.definitions = [];
    this.nextDefinition = {};
  }

  /** That of a nested row must not replace the outer row's. Gives the function that brings it back. */
  setDefinitionAside(): () => void {
    const { definitions } = this;
    this.resetDefinition();
    return () => (this.definitions = definitions);
  }

  /** Adds to the definition of the next cell. Its right edge, which stands for its column, comes last. */
  defineCell(part: CellMerge): void {
    Object.assign(this.nextDefinition, part);
    if (part.column === undefined) return;
    this.definitions.push(this.nextDefinition);
    this.nextDefinition = {};
  }

  endCell(depth: number): void {
    const table = this.tableAt(depth);
    if (!table) return;
    table.cells.push(table.blocks);
    table.blocks = [];
  }

  endRow(depth: number): void {
    const open = this.tableAt(depth);
    if (!open) return;
    if (open.blocks.length > 0) this.endCell(depth);
    const cells = open.cells.splice(0);
    // Where even the marks of its cells are deleted or hidden, the row is.
    if (cells.every((blocks) => blocks.length === 0)) return;
    const definitions = depth === 1 ? this.definitions : [];
    // After a nested table LibreOffice writes more cell marks than the row has cells.
    while (definitions.length > 0 && cells.length > definitions.length && isBlank(cells.at(-1)!)) cells.pop();
    addRow(open.table, cells, definitions);
  }

  finish(): Block[] {
    this.tableAt(0);
    return this.blocks;
  }

  private tableAt(depth: number): OpenTable | undefined {
    if (depth > limits.maxNesting) throw tooLarge('maxNesting');
    while (this.open.length > depth) this.closeInnermost();
    while (this.open.length < depth) this.open.push({ table: new Table(), cells: [], blocks: [] });
    return this.open.at(-1);
  }

  /** A row without its `\row` is still a row. Paragraphs that no `\cell` ends were never in the table. */
  private closeInnermost(): void {
    const { table, cells, blocks } = this.open.pop()!;
    const outer = this.open.at(-1)?.blocks ?? this.blocks;
    addRow(table, cells, []);
    table.addTo(outer);
    for (const block of blocks) outer.push(block);
  }
}

function addRow(table: Table, cells: Block[][], definitions: CellMerge[]): void {
  for (const [index, blocks] of cells.entries()) table.addCell(definitions[index] ?? {}, () => blocks);
  table.endRow();
}
