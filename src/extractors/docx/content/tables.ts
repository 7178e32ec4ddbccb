// Tables (§17.4).
import type { XmlReader } from '../../markup/xml.js';
import { BlockBuilder } from './block-builder.js';
import { skip } from './paragraphs.js';
import { integerOf, isDeletion, valueOf } from '../formatting/properties.js';
import type { Handlers, Story } from './story.js';
import { Table, type CellMerge } from '../../office/paragraphs/table.js';

/** Word's most. A wider span is believed only as far as the table's grid bears it out. */
const maxWordColumns = 63;

export class OpenTable extends Table {
  gridColumnCount = 0;
  /** Whether a cell of this row has a block, and whether one has a paragraph that left no line. */
  rowHasBlock = false;
  rowHasUnseenMark = false;

  override endRow(): void {
    super.endRow(this.rowHasUnseenMark && !this.rowHasBlock);
    this.rowHasBlock = this.rowHasUnseenMark = false;
  }
}

export const tableHandlers: Handlers = {
  'w:tbl': readTable,
  'w:tblGrid': readGrid,
  'w:tr': (story) => (story.table ? readRow(story, story.table) : story.readChildren()),
  'w:tc': (story) => (story.table ? readCell(story, story.table) : story.readChildren()),
  'w:tblPr': skip,
  'w:tblPrEx': skip,
};

function readTable(story: Story): void {
  const { table: outerTable, paragraph: outerParagraph } = story;
  const table = new OpenTable();
  story.builder.flush();
  story.table = table;
  story.paragraph = undefined;
  story.readChildren();
  table.endRow();
  story.table = outerTable;
  story.paragraph = outerParagraph;
  story.builder.flush();
  table.addTo(story.builder.blocks);
}

function readGrid({ xml, table }: Story): void {
  const { depth } = xml;
  while (table && xml.nextChild(depth)) if (xml.name === 'w:gridCol') table.gridColumnCount++;
}

function readRow(story: Story, table: OpenTable): void {
  const { xml } = story;
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    if (xml.name === 'w:trPr') {
      const { isDeleted, skippedColumns } = readRowProperties(xml);
      if (isDeleted) return;
      addEmptyCells(story, table, skippedColumns);
    } else {
      story.readElement();
    }
  }
  table.endRow();
}

function readRowProperties(xml: XmlReader): { isDeleted: boolean; skippedColumns: number } {
  const properties = { isDeleted: false, skippedColumns: 0 };
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    if (xml.name === 'w:gridBefore') properties.skippedColumns = integerOf(valueOf(xml)) ?? 0;
    else if (xml.name === 'w:del') properties.isDeleted = true;
    else if (xml.name === 'aml:annotation') properties.isDeleted ||= isDeletion(xml);
  }
  return properties;
}

interface CellProperties extends CellMerge {
  span: number;
  isDeleted?: boolean;
}

function readCell(story: Story, table: OpenTable): void {
  const { xml, builder: outerBuilder } = story;
  const { depth } = xml;
  const properties: CellProperties = { span: 1, column: table.cellCount };
  let hasChild = xml.nextChild(depth);
  if (hasChild && xml.name === 'w:tcPr') {
    readCellProperties(xml, properties);
    hasChild = xml.nextChild(depth);
  }
  if (properties.isDeleted) return;

  table.addCell(properties, () => {
    const builder = new BlockBuilder(story.counters);
    story.builder = builder;
    story.table = undefined;
    for (; hasChild; hasChild = xml.nextChild(depth)) story.readElement();
    story.builder = outerBuilder;
    story.table = table;
    const blocks = builder.finish();
    table.rowHasBlock ||= blocks.length > 0;
    table.rowHasUnseenMark ||= builder.hasUnseenMark;
    return blocks;
  });
  addEmptyCells(story, table, properties.span - 1);
}

function readCellProperties(xml: XmlReader, properties: CellProperties): void {
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    switch (xml.name) {
      case 'w:gridSpan':
        properties.span = integerOf(valueOf(xml)) ?? 1;
        break;
      case 'w:vMerge':
      case 'w:vmerge':
        properties.down = valueOf(xml) === 'restart' ? 'first' : 'continued';
        break;
      case 'w:hMerge':
      case 'w:hmerge':
        properties.joinsLeft = valueOf(xml) !== 'restart';
        break;
      case 'w:cellDel':
        properties.isDeleted = true;
        break;
    }
  }
}

function addEmptyCells(story: Story, table: OpenTable, statedCount: number): void {
  if (statedCount <= 0) return;
  const count = Math.min(statedCount, Math.max(table.gridColumnCount, maxWordColumns));
  story.document.parts.countRepeats(count);
  table.addEmptyCells(count);
}
