// The parts of an XLSX: the workbook (§18.2), sheets (§18.3), strings (§18.4), comments (§18.7) and styles (§18.8).
import type { XmlReader } from '../markup/xml.js';
import type { CellComment } from '../office/sheets/margins.js';
import { columnOf, readCells } from './cells.js';
import { addNoteAuthor } from './authors.js';
import type { Dialect, ListedSheet, Part, SheetExtras, Workbook } from './dialect.js';
import { readRichString, unescaped } from './strings.js';

export const xmlDialect: Dialect = {
  extension: 'xml',
  readSheetList,
  readStyles,
  readStrings,
  readSheet,
  readComments,
};

/** A workbook that has been copied from often has thousands of these. */
const longLists = new Set(['x:fonts', 'x:fills', 'x:borders', 'x:cellStyleXfs', 'x:cellStyles', 'x:dxfs']);
const sheetElement = /^x:\w+sheet$|macrosheet$/;

function readSheetList({ name, subject }: Part, { parts, formats }: Workbook): ListedSheet[] {
  const sheets: ListedSheet[] = [];
  parts.readXml(name, subject, (xml) => {
    while (xml.nextDescendant(1)) {
      if (xml.name === 'x:definedNames') xml.skip();
      else if (xml.name === 'x:workbookPr')
        formats.is1904 = ['1', 'true'].includes(xml.attribute('date1904') ?? '');
      else if (xml.name === 'x:sheet')
        sheets.push({ name: unescaped(xml.attribute('name') ?? ''), id: xml.attribute('r:id') });
    }
  });
  return sheets;
}

/** Of all that a style says, only its number format changes the text. */
function readStyles({ name, subject }: Part, { parts, formats }: Workbook): void {
  parts.readXml(name, subject, (xml) => {
    while (xml.nextChild(1)) {
      const isStyles = xml.name === 'x:cellXfs';
      if (!isStyles && xml.name !== 'x:numFmts') {
        if (longLists.has(xml.name)) xml.jumpOver();
        continue;
      }
      while (xml.nextChild(2)) {
        const formatId = Number(xml.attribute('numFmtId') ?? 0);
        if (isStyles) formats.addStyle(formatId);
        else formats.define(formatId, unescaped(xml.attribute('formatCode') ?? ''));
      }
    }
  });
}

function readStrings({ name, subject }: Part, { parts, strings }: Workbook): void {
  parts.readLargeXml(name, subject, (xml) => {
    while (xml.nextChild(1)) if (xml.name === 'x:si') strings.add(readRichString(xml));
  });
}

function readSheet({ name, subject }: Part, workbook: Workbook, extras: SheetExtras): void {
  workbook.parts.readLargeXml(name, subject, (xml) => {
    if (!sheetElement.test(xml.name)) workbook.parts.warnOfDamage(subject);
    while (xml.nextChild(1)) {
      if (xml.name === 'x:sheetData') readCells(xml, workbook);
      else readExtra(xml, extras);
    }
  });
}

function readExtra(xml: XmlReader, { drawings, headers, footers }: SheetExtras): void {
  const { name } = xml;
  switch (name) {
    case 'x:headerFooter':
      while (xml.nextChild(2))
        (xml.name.endsWith('Header') ? headers : footers).push(unescaped(xml.readText()));
      break;
    case 'x:drawing':
    case 'x:legacyDrawing':
      drawings.expect(xml.attribute('r:id'));
      break;
    case 'x:oleObjects':
    case 'mc:AlternateContent':
      while (xml.nextDescendant(2)) {
        if (xml.name !== 'x:oleObject') continue;
        drawings.addObject(
          xml.attribute('r:id'),
          xml.attribute('shapeId'),
          xml.attribute('dvAspect') === 'DVASPECT_ICON',
        );
      }
  }
}

/** Also reads threads, which are XML in both dialects. */
function readComments({ name, subject }: Part, { parts, mentions }: Workbook): CellComment[] {
  const comments: CellComment[] = [];
  parts.readXml(name, subject, (xml) => {
    let reference = '';
    while (xml.nextDescendant(1)) {
      reference = xml.attribute('ref') ?? reference;
      if (xml.name === 'x:author') addNoteAuthor(unescaped(xml.readText()), mentions);
      else if (xml.name === 'x:text' || xml.name === 'xltc:text') {
        const text = xml.name === 'x:text' ? readRichString(xml) : xml.readText();
        comments.push({ row: Number(/\d+/.exec(reference)?.[0] ?? 0), column: columnOf(reference), text });
      }
    }
  });
  return comments;
}
