// A worksheet, a chart sheet or a sheet of macros (§18.3), with its comments (§18.7).
import type { Sheet } from '../../document/model.js';
import type { OpcPackage } from '../containers/opc-package.js';
import type { Reading } from '../extractor.js';
import type { XmlReader } from '../markup/xml.js';
import type { CellFormats } from '../office/sheets/cell-formats.js';
import { commentBlocks, headerBlocks, type CellComment } from '../office/sheets/margins.js';
import type { SheetRows } from '../office/sheets/rows.js';
import { columnOf, readCells } from './cells.js';
import { SheetDrawings } from './drawings.js';
import { readRichString, unescaped, type SharedStrings } from './strings.js';

export interface Workbook {
  parts: OpcPackage;
  reading: Reading;
  strings: SharedStrings;
  formats: CellFormats;
  rows: SheetRows;
}

export interface SheetEntry {
  name: string;
  partName: string;
}

const sheetElement = /^x:\w+sheet$|macrosheet$/;

export function readSheet({ name, partName }: SheetEntry, workbook: Workbook): Sheet {
  const { parts, reading, rows } = workbook;
  const subject = `the sheet "${name}"`;
  const drawings = new SheetDrawings(parts, partName, reading);
  const headers: string[] = [];
  const footers: string[] = [];
  parts.readLargeXml(partName, subject, (xml) => {
    const { depth } = xml;
    if (!sheetElement.test(xml.name)) parts.warnOfDamage(subject);
    while (xml.nextChild(depth)) {
      if (xml.name === 'x:sheetData') readCells(xml, workbook);
      else if (xml.name !== 'x:headerFooter') drawings.note(xml);
      else {
        while (xml.nextChild(depth + 1))
          (xml.name.endsWith('Header') ? headers : footers).push(unescaped(xml.readText()));
      }
    }
  });
  const blocks = drawings.read().concat(headerBlocks([...headers, ...footers]));
  return {
    kind: 'sheet',
    name,
    rows: rows.take(),
    blocks,
    comments: commentBlocks(commentsOf(partName, parts)),
  };
}

function commentsOf(sheetPart: string, parts: OpcPackage): CellComment[] {
  const readAll = (type: string): CellComment[] =>
    parts
      .partsByType(sheetPart, type)
      .flatMap((name) => parts.readXml(name, 'the comments', readComments) ?? []);
  const placeOf = ({ row, column }: CellComment): string => `${row} ${column}`;
  const threaded = readAll('threadedComment');
  // For older programs, Excel repeats each thread in a note.
  const threadPlaces = new Set(threaded.map(placeOf));
  return threaded.concat(readAll('comments').filter((note) => !threadPlaces.has(placeOf(note))));
}

function readComments(xml: XmlReader): CellComment[] {
  const comments: CellComment[] = [];
  const { depth } = xml;
  let reference = '';
  while (xml.nextDescendant(depth)) {
    reference = xml.attribute('ref') ?? reference;
    if (xml.name !== 'x:text' && xml.name !== 'xltc:text') continue;
    const text = xml.name === 'x:text' ? readRichString(xml) : xml.readText();
    comments.push({ row: Number(/\d+/.exec(reference)?.[0] ?? 0), column: columnOf(reference), text });
  }
  return comments;
}
