// The sheets of a spreadsheet (ODF 1.2 part 1, chapter 9).
import { corrupt } from '../../../document/errors.js';
import type { Block, Sheet } from '../../../document/model.js';
import { SheetRows } from '../../office/sheets/rows.js';
import { contextWith, wholeNumber, type Context } from '../context.js';
import type { MasterPages } from '../master-pages.js';
import { readBlock } from '../text-content/blocks.js';
import { CellReader } from './cells.js';
import { marginsOf } from './margins.js';
import { readChange } from '../text-content/changes.js';

/** LibreOffice keeps what formulas took from other files in hidden sheets with names like `'file:///a.ods'#Sheet1`. */
const cacheName = /^'.*'#/;
/** LibreOffice and Excel have 16,384. */
const maxColumns = 2 ** 20;

export class SheetReader {
  private readonly rows = new SheetRows();
  private rowIndex = 0;

  constructor(
    private readonly context: Context,
    private readonly masterPages: MasterPages,
  ) {}

  /** Reads the element that holds the sheets. */
  readAll(): Sheet[] {
    const { xml } = this.context;
    const sheets: Sheet[] = [];
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      if (xml.name === 'table:tracked-changes') this.readChanges();
      if (xml.name !== 'table:table') continue;
      const name = xml.attribute('table:name') ?? `Sheet${sheets.length + 1}`;
      if (!cacheName.test(name)) sheets.push(this.readSheet(name));
    }
    return sheets;
  }

  private readChanges(): void {
    const { xml, file } = this.context;
    const { depth } = xml;
    while (xml.nextChild(depth)) readChange(xml, file.mentions);
  }

  private readSheet(name: string): Sheet {
    const comments: Block[][] = [];
    const context = contextWith(this.context, comments);
    const { masterPageName } = context.styles.get('table', context.xml.keyword('table:style-name'));
    const cells = new CellReader(context);
    this.rowIndex = 0;
    this.readChildren(context, cells);
    const shapes = cells.shapes.filter((block) => !('content' in block) || block.content.length > 0);
    const blocks = shapes.concat(marginsOf(this.masterPages.use(masterPageName)));
    return { kind: 'sheet', name, ...this.rows.takeNumbered(), blocks, comments };
  }

  private readChildren(context: Context, cells: CellReader): void {
    const { xml } = context;
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      if (xml.name === 'table:table-row') this.readRow(cells);
      else if (xml.name === 'table:table-column')
        cells.addColumns(this.countOf('table:number-columns-repeated'));
      else if (/^table:table-(?:header-)?(?:row|column)(?:s|-group)$/.test(xml.name))
        this.readChildren(context, cells);
      else readBlock(context, cells.shapes);
    }
  }

  private readRow(cells: CellReader): void {
    const { rows, rowIndex } = this;
    const { xml } = this.context;
    const rowCount = this.countOf('table:number-rows-repeated');
    let column = 0;
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      if (xml.name !== 'table:table-cell' && xml.name !== 'table:covered-table-cell') continue;
      const end = column + this.countOf('table:number-columns-repeated');
      const text = cells.read(column);
      if (text !== '') {
        if (end > maxColumns) throw corrupt('a row has more cells than any spreadsheet');
        for (; column < end; column++) rows.set(rowIndex, column, text);
      }
      column = end;
    }
    if (rowCount > 1) rows.repeat(rowIndex, rowCount);
    this.rowIndex += rowCount;
  }

  private countOf(attribute: string): number {
    return wholeNumber(this.context.xml.attribute(attribute)) || 1;
  }
}
