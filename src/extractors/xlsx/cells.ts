// The cells of a sheet (§18.3.1.80).
import { partial } from '../../document/errors.js';
import type { XmlReader } from '../markup/xml.js';
import { serialOfIsoDate, writtenNumber, type CellFormat } from '../office/sheets/cell-formats.js';
import type { Workbook } from './dialect.js';
import { readRichString, unescaped } from './strings.js';

const letterA = 0x61;
const lowerCase = 0x20;
/** `XFD` is the last column. */
const maxColumnLetters = 3;

const noResult = partial('some formulas were saved without their results. Open the file and save it again');
const noString = partial('some cells refer to text that is not in the file');

/** The column of a reference such as `AB12`, from 0; -1 if it has none. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let index = 0; index < maxColumnLetters; index++) {
    const letter = (reference.charCodeAt(index) | lowerCase) - letterA;
    if (letter < 0 || letter >= 26) break;
    column = column * 26 + letter + 1;
  }
  return column - 1;
}

/** Reads `sheetData`. A row or a cell that does not state its place follows the one before it. */
export function readCells(xml: XmlReader, workbook: Workbook): void {
  const { depth } = xml;
  let row = -1;
  while (xml.nextChild(depth)) {
    const statedRow = Number(xml.attribute('r')) - 1;
    row = Number.isInteger(statedRow) && statedRow >= 0 ? statedRow : row + 1;
    let column = -1;
    while (xml.nextChild(depth + 1)) {
      if (xml.name !== 'x:c') continue;
      const statedColumn = columnOf(xml.attribute('r') ?? '');
      column = statedColumn >= 0 ? statedColumn : column + 1;
      if (!xml.isEmpty) workbook.rows.set(row, column, readCell(xml, workbook));
    }
  }
}

function readCell(xml: XmlReader, workbook: Workbook): string {
  const type = xml.attribute('t');
  const format = workbook.formats.ofStyle(Number(xml.attribute('s') ?? 0));
  const { depth } = xml;
  let value = '';
  let inlineString = '';
  let hasFormula = false;
  while (xml.nextChild(depth)) {
    if (xml.name === 'x:v') value = xml.readText();
    else if (xml.name === 'x:is') inlineString = readRichString(xml);
    else if (xml.name === 'x:f') hasFormula = true;
  }
  if (inlineString !== '') return format.text(inlineString);
  if (value !== '') return shownValue(value, type, format, workbook);
  // A formula may well give an empty string.
  if (hasFormula && (type ?? 'n') === 'n') workbook.parts.warn(noResult);
  return '';
}

/** §18.18.11 */
function shownValue(value: string, type: string | undefined, format: CellFormat, workbook: Workbook): string {
  switch (type) {
    case 's':
      return sharedText(Number(value), format, workbook);
    case 'str':
    case 'inlineStr':
      return format.text(unescaped(value));
    case 'b':
      return value === '0' || value === 'false' ? 'FALSE' : 'TRUE';
    case 'e':
      return value;
    case 'd': {
      const serial = serialOfIsoDate(value, workbook.formats.is1904);
      return format.isDate && !Number.isNaN(serial) ? format.number(serial) : value;
    }
    default:
      return writtenNumber(value, format);
  }
}

export function sharedText(index: number, format: CellFormat, { strings, parts }: Workbook): string {
  const text = strings.at(index);
  if (text === undefined) parts.warn(noString);
  return text ? format.text(text) : '';
}
