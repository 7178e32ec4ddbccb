// What a cell shows. Nearly all producers store that text beside the value (ODF 1.2 part 1, §9.1.4 and §19.385).
import type { Block } from '../../../document/model.js';
import { textNode } from '../../markup/xml.js';
import { CellFormats, serialOfIsoDate, shortDate } from '../../office/sheets/cell-formats.js';
import type { Context } from '../context.js';
import { isDrawing } from '../drawings/drawings.js';
import { readBlock } from '../text-content/blocks.js';
import { spaceCountOf } from '../text-content/inlines.js';
import { formatCodeOf } from './data-styles.js';

/** What a narrow column, or the General format, leaves of a number. */
const shortenedNumber = /^#+$|\dE\+\d+$/;
const duration = /^(-)?P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/;

/** By the type of the value. Numbers of all kinds have `office:value`. */
const valueAttributes = new Map([
  ['date', 'office:date-value'],
  ['time', 'office:time-value'],
  ['boolean', 'office:boolean-value'],
  ['string', 'office:string-value'],
]);

/** Reads the cells of one sheet. */
export class CellReader {
  /** What is anchored to the cells. */
  readonly shapes: Block[] = [];
  private readonly formats = new CellFormats();
  private readonly codesByStyle = new Map<string | undefined, string | undefined>();
  /** The style of the cells that name none, for each run of columns. */
  private readonly columns: { end: number; styleName: string | undefined }[] = [];

  constructor(private readonly context: Context) {}

  /** Takes the `table:table-column` that the reader stands on. */
  addColumns(count: number): void {
    const styleName = this.context.xml.attribute('table:default-cell-style-name');
    const last = this.columns.at(-1);
    if (last && last.styleName === styleName) last.end += count;
    else this.columns.push({ end: (last?.end ?? 0) + count, styleName });
  }

  read(column: number): string {
    const { xml } = this.context;
    const type = xml.attribute('office:value-type');
    if (type === undefined) return this.readText();
    const value = xml.attribute(valueAttributes.get(type) ?? 'office:value');
    if (type === 'string') return this.readText() || (value?.trim() ?? '');
    const styleName = xml.keyword('table:style-name');
    const text = this.readText();
    if (value === undefined || (type !== 'date' && text !== '' && !shortenedNumber.test(text))) return text;

    const code = this.codeOf(styleName ?? this.columnStyleOf(column));
    const isShown = text !== '' && !text.startsWith('#');
    if (isShown && (type === 'date' ? !code?.startsWith(shortDate) : code !== undefined)) return text;
    return this.formatted(type, value, code);
  }

  private formatted(type: string, value: string, code: string | undefined): string {
    if (type === 'boolean') return value.toUpperCase();
    const number = numberOf(type, value);
    if (Number.isNaN(number)) return value;
    return this.formats.ofCode(code ?? defaultCodeOf(type, number)).number(number);
  }

  private columnStyleOf(column: number): string | undefined {
    return this.columns.find(({ end }) => column < end)?.styleName;
  }

  private codeOf(styleName: string | undefined): string | undefined {
    const { styles } = this.context;
    if (!this.codesByStyle.has(styleName)) {
      this.codesByStyle.set(
        styleName,
        formatCodeOf(styles, styles.get('table-cell', styleName).dataStyleName),
      );
    }
    return this.codesByStyle.get(styleName);
  }

  /** A million rows cannot afford the reader of paragraphs, and a cell needs little of it. */
  private readText(): string {
    const { context } = this;
    const { xml } = context;
    let text = '';
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      if (standsApart(xml.name)) readBlock(context, this.shapes);
      else text = text === '' ? this.readCharacters() : `${text}\n${this.readCharacters()}`;
    }
    return text.trim();
  }

  private readCharacters(): string {
    const { context } = this;
    const { xml } = context;
    let text = '';
    const { depth } = xml;
    while (xml.nextNode(depth)) {
      const { name } = xml;
      if (name === 'text:a') context.file.mentions.addLink(xml.attribute('xlink:href'));
      if (name === textNode) text += xml.text();
      else if (name === 'text:s') text += ' '.repeat(spaceCountOf(context));
      else if (standsApart(name)) readBlock(context, this.shapes);
      else if (breaks.has(name)) text += `\n${this.readCharacters()}`;
      else if (name !== 'text:ruby-text') text += this.readCharacters();
    }
    return text;
  }
}

const breaks = new Set(['text:tab', 'text:tab-stop', 'text:line-break', 'text:p', 'text:h']);

function standsApart(elementName: string): boolean {
  return elementName !== 'text:p' && (elementName === 'office:annotation' || isDrawing(elementName));
}

/** Dates and times count days, as in Excel. */
function numberOf(type: string, value: string): number {
  if (type === 'date') return serialOfIsoDate(value, false);
  if (type !== 'time') return value === '' ? NaN : Number(value);
  const [isDuration, minus, ...parts] = duration.exec(value) ?? [];
  const [days = 0, hours = 0, minutes = 0, seconds = 0] = parts.map((part) => Number(part ?? 0));
  return isDuration ? (minus ? -1 : 1) * (days + (hours + (minutes + seconds / 60) / 60) / 24) : NaN;
}

function defaultCodeOf(type: string, number: number): string {
  if (type === 'date') return Number.isInteger(number) ? shortDate : `${shortDate} hh:mm:ss`;
  if (type === 'time') return '[hh]:mm:ss';
  return type === 'percentage' ? '0.00%' : 'General';
}
