import { corrupt, partial } from '../../document/errors.js';
import { documentOf, type Sheet } from '../../document/model.js';
import type { Extraction } from '../extractor.js';
import { namespaces } from '../markup/ooxml-namespaces.js';
import { XmlReader } from '../markup/xml.js';
import {
  CellFormats,
  serialOfIsoDate,
  shortDate,
  shortDateAndTime,
  writtenNumber,
  type CellFormat,
} from '../office/sheets/cell-formats.js';
import { readMetadata } from '../office/metadata/package-metadata.js';
import { commentBlocks, headerBlocks, type CellComment } from '../office/sheets/margins.js';
import { SheetRows } from '../office/sheets/rows.js';
import { Mentions } from '../office/metadata/mentions.js';

/** A style may give one of these names in place of a format. */
const namedFormats = new Map([
  ['General Number', 'General'],
  ['General Date', shortDateAndTime],
  ['Short Date', shortDate],
  ['Medium Date', 'dd-mmm-yy'],
  ['Long Date', 'dddd, mmmm d, yyyy'],
  ['Short Time', 'h:mm'],
  ['Medium Time', 'h:mm AM/PM'],
  ['Long Time', 'h:mm:ss AM/PM'],
  ['Currency', '$#,##0.00;($#,##0.00)'],
  ['Euro Currency', '€#,##0.00;(€#,##0.00)'],
  ['Fixed', '0.00'],
  ['Standard', '#,##0.00'],
  ['Percent', '0.00%'],
  ['Scientific', '0.00E+00'],
  ['Yes/No', '"Yes";"Yes";"No"'],
  ['True/False', '"True";"True";"False"'],
  ['On/Off', '"On";"On";"Off"'],
]);

const maxColumns = 16_384;

export function readExcelXml(bytes: Buffer): Extraction {
  const xml = new XmlReader(bytes, namespaces);
  const reader = new WorkbookReader(xml);
  const document = documentOf({});
  xml.nextChild(0);
  while (xml.nextChild(1)) {
    if (xml.name === 'o:DocumentProperties') document.metadata = readMetadata(xml);
    else if (xml.name === 'ss:Styles') reader.readStyles();
    else if (xml.name === 'ss:Worksheet') document.body.push(reader.readSheet());
  }
  document.mentions = reader.mentions.all;
  if (xml.damage && document.body.length === 0) throw corrupt(xml.damage);
  const warnings = xml.damage ? [partial(`the workbook cannot be read in full, as ${xml.damage}`)] : [];
  return { document, warnings, engine: 'native' };
}

class WorkbookReader {
  readonly mentions = new Mentions();
  private readonly formats = new CellFormats();
  private readonly codesByStyle = new Map<string | undefined, string>();
  private readonly rows = new SheetRows();
  private comments: CellComment[] = [];

  constructor(private readonly xml: XmlReader) {}

  readStyles(): void {
    const { xml, codesByStyle } = this;
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      const style = this.attribute('ID') ?? '';
      let code = codesByStyle.get(this.attribute('Parent')) ?? '';
      while (xml.nextChild(depth + 1))
        if (xml.name === 'ss:NumberFormat') code = this.attribute('Format') ?? '';
      codesByStyle.set(style, namedFormats.get(code) ?? code);
    }
  }

  readSheet(): Sheet {
    const { xml } = this;
    const { depth } = xml;
    const name = this.attribute('Name') ?? '';
    const headers: string[] = [];
    this.comments = [];
    while (xml.nextDescendant(depth)) {
      if (xml.name === 'ss:Table') this.readTable();
      else if (xml.name === 'xv:Header') headers.unshift(xml.attribute('xv:Data') ?? '');
      else if (xml.name === 'xv:Footer') headers.push(xml.attribute('xv:Data') ?? '');
    }
    const comments = commentBlocks(this.comments);
    return { kind: 'sheet', name, ...this.rows.takeNumbered(), blocks: headerBlocks(headers), comments };
  }

  /** A cell without a style has that of its row, its column or the table. */
  private readTable(): void {
    const { xml } = this;
    const { depth } = xml;
    const tableStyle = this.attribute('StyleID');
    const columnStyles: (string | undefined)[] = [];
    for (let row = 0; xml.nextChild(depth);) {
      const style = this.attribute('StyleID');
      if (xml.name === 'ss:Column') {
        const first = this.place(columnStyles.length);
        columnStyles.length = Math.min(first + this.count('Span') + 1, maxColumns);
        columnStyles.fill(style, first);
      } else if (xml.name === 'ss:Row') {
        // Rows only ever skip ahead.
        row = Math.max(row, Math.trunc(Number(this.attribute('Index'))) - 1 || 0);
        const span = this.count('Span');
        this.readRow(row, (column) => style ?? columnStyles[column] ?? tableStyle);
        row += 1 + span;
      }
    }
  }

  private readRow(row: number, styleAt: (column: number) => string | undefined): void {
    const { xml } = this;
    const { depth } = xml;
    let nextColumn = 0;
    while (xml.nextChild(depth)) {
      const column = this.place(nextColumn);
      nextColumn = column + 1 + this.count('MergeAcross');
      this.mentions.addLink(this.attribute('HRef'));
      const format = this.formats.ofCode(
        this.codesByStyle.get(this.attribute('StyleID') ?? styleAt(column)) ?? '',
      );
      while (xml.nextChild(depth + 1)) {
        if (xml.name === 'ss:Data') this.rows.set(row, column, this.readValue(format));
        else if (xml.name === 'ss:Comment') {
          this.mentions.add('comment author', this.attribute('Author'));
          this.comments.push({ row, column, text: xml.readText() });
        }
      }
    }
  }

  private readValue(format: CellFormat): string {
    const type = this.attribute('Type');
    const value = this.xml.readText();
    if (value.trim() === '') return '';
    if (type === 'Boolean') return value.trim() === '0' ? 'FALSE' : 'TRUE';
    if (type === 'Number') return writtenNumber(value, format);
    if (type !== 'DateTime') return format.text(value);
    const serial = serialOfIsoDate(value, false);
    if (Number.isNaN(serial)) return value;
    const plainCode = Number.isInteger(serial) ? shortDate : shortDateAndTime;
    return (format.isDate ? format : this.formats.ofCode(plainCode)).number(serial);
  }

  /** The column that the element states, or else `following`. */
  private place(following: number): number {
    const index = this.count('Index');
    return index > 0 ? index - 1 : following;
  }

  private count(name: string): number {
    const count = Number(this.attribute(name));
    return Number.isInteger(count) && count > 0 ? Math.min(count, maxColumns) : 0;
  }

  /** Excel reads these with the prefix and without. */
  private attribute(name: string): string | undefined {
    return this.xml.attribute(`ss:${name}`) ?? this.xml.attribute(name);
  }
}
