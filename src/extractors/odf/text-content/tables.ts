// Tables (ODF 1.2 part 1, chapter 9).
import { paragraphOf, type Block, type Cell } from '../../../document/model.js';
import { hasText, readBlock, readBlocks } from './blocks.js';
import { wholeNumber, type Context } from '../context.js';

/** A cell or a row that stands `count` times. */
interface Run<Item> {
  item: Item;
  count: number;
  /** What one of them takes from the text budget. */
  cost: number;
}

/** An empty cell or row is one character of text, but takes the memory of a pointer. */
const placeCost = 8;
const emptyCell: Cell = { blocks: [] };
const valueAttributes = [
  'office:string-value',
  'office:value',
  'office:date-value',
  'office:time-value',
  'office:boolean-value',
];

export function readTable(context: Context, blocks: Block[]): void {
  const { xml, styles, file, masterPages } = context;
  const style = styles.get('table', xml.keyword('table:style-name'));
  if (style.masterPageName) masterPages.add(style.masterPageName);
  if (style.hidden && !file.showsHidden) return;
  const table = new TableReader(context);
  table.readChildren();
  const rows = table.finish();
  if (rows.length > 0) blocks.push({ kind: 'table', rows });
  for (const block of table.shapes) blocks.push(block);
}

class TableReader {
  /** What lies on the table rather than in a cell. */
  readonly shapes: Block[] = [];
  private readonly context: Context;
  private readonly rows: Run<Cell[]>[] = [];
  private columnCount = 0;
  private rowCount = 0;
  /** By the first column of each merged cell: the column and the row after it. */
  private readonly merges = new Map<number, { endColumn: number; endRow: number }>();

  constructor(context: Context) {
    this.context = context;
  }

  readChildren(): void {
    const { xml } = this.context;
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      const name = tableName(xml.name);
      if (name === 'table:table-row') this.readRow();
      else if (name === 'table:table-column')
        this.columnCount += this.countOf('table:number-columns-repeated');
      else if (/^table:table-(?:header-)?(?:row|column)(?:s|-group)$/.test(name)) this.readChildren();
      else readBlock(this.context, this.shapes);
    }
  }

  finish(): Cell[][] {
    return this.expand(this.rows);
  }

  private countOf(attribute: string): number {
    return wholeNumber(this.context.xml.attribute(attribute)) || 1;
  }

  private readRow(): void {
    const { xml, styles, file, changes } = this.context;
    const count = this.countOf('table:number-rows-repeated');
    const isHidden = !file.showsHidden && (xml.attribute('table:visibility') ?? 'visible') !== 'visible';
    const styleName = xml.keyword('table:style-name');
    const spentBefore = file.budget.spent;
    const { deletionCount, isDeleting } = changes;

    const cells = isHidden ? [] : this.readCells();
    this.rowCount += count;
    const holdsDeletion =
      changes.deletionCount > deletionCount && styles.get('table-row', styleName).isTrackedRow;
    const isDeleted = (isDeleting || holdsDeletion) && cells.every(isEmpty);
    if (isHidden || isDeleted) return;
    this.rows.push({ item: cells, count, cost: file.budget.spent - spentBefore });
  }

  private readCells(): Cell[] {
    const { xml, file } = this.context;
    const runs: Run<Cell>[] = [];
    let column = 0;
    /** The column after the merged cell that covers the current one. */
    let coveredUntil = 0;
    const noteMerge = (): void => {
      const merge = this.merges.get(column);
      if (merge && merge.endRow > this.rowCount) coveredUntil = Math.max(coveredUntil, merge.endColumn);
    };
    // Some producers leave out the covered cells that the standard asks for.
    const addMissingCells = (): void => {
      for (noteMerge(); column < coveredUntil; noteMerge()) {
        runs.push({ item: emptyCell, count: coveredUntil - column, cost: 0 });
        column = coveredUntil;
      }
    };

    const { depth } = xml;
    while (xml.nextChild(depth)) {
      const name = tableName(xml.name);
      const isCovered = name === 'table:covered-table-cell';
      if (!isCovered && name !== 'table:table-cell') {
        readBlock(this.context, this.shapes);
        continue;
      }
      if (isCovered) noteMerge();
      else addMissingCells();
      const count = this.countOf('table:number-columns-repeated');
      if (!isCovered) coveredUntil = this.addMerge(column);
      const spentBefore = file.budget.spent;
      const item = isCovered && !file.showsHidden ? emptyCell : this.readCell();
      runs.push({ item, count, cost: file.budget.spent - spentBefore });
      column += count;
    }
    addMissingCells();
    return this.expand(runs);
  }

  /** Notes what the cell that the reader stands on covers, and gives the column after that. */
  private addMerge(column: number): number {
    const spanEnd = column + this.countOf('table:number-columns-spanned');
    const endColumn = this.columnCount > 0 ? Math.min(spanEnd, this.columnCount) : spanEnd;
    const rowSpan = this.countOf('table:number-rows-spanned');
    if (rowSpan > 1) this.merges.set(column, { endColumn, endRow: this.rowCount + rowSpan });
    return endColumn;
  }

  /** A cell without paragraphs shows its value. */
  private readCell(): Cell {
    const { xml, file } = this.context;
    let value: string | undefined;
    if (xml.keyword('office:value-type') !== undefined)
      for (const name of valueAttributes) value ??= xml.attribute(name);
    const blocks = readBlocks(this.context);
    if (blocks.length > 0 || !value) return { blocks };
    file.budget.spend(value.length);
    return { blocks: [paragraphOf(value)] };
  }

  private expand<Item>(runs: Run<Item>[]): Item[] {
    const { file } = this.context;
    for (const { count, cost } of runs) file.budget.spend(count * placeCost + (count - 1) * cost);
    const items: Item[] = [];
    for (const { item, count } of runs) for (let made = 0; made < count; made++) items.push(item);
    return items;
  }
}

/** LibreOffice writes a table inside a shape in its own namespace. */
function tableName(name: string): string {
  if (name === 'table:table-cell' || name === 'table:table-row') return name;
  return name.startsWith('loext:') ? name.replace('loext:', 'table:') : name;
}

function isEmpty(cell: Cell): boolean {
  return !hasText(cell.blocks);
}
