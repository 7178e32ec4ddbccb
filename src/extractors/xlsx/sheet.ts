// A worksheet, a chart sheet or a sheet of macros, with its drawings and comments.
import type { Sheet } from '../../document/model.js';
import { commentBlocks, headerBlocks, type CellComment } from '../office/sheets/margins.js';
import type { Dialect, SheetExtras, Workbook } from './dialect.js';
import { SheetDrawings } from './drawings.js';
import { xmlDialect } from './xml-dialect.js';

export interface SheetEntry {
  name: string;
  partName: string;
}

export function readSheet({ name, partName }: SheetEntry, workbook: Workbook, dialect: Dialect): Sheet {
  const extras: SheetExtras = { drawings: new SheetDrawings(workbook, partName), headers: [], footers: [] };
  dialect.readSheet({ name: partName, subject: `the sheet "${name}"` }, workbook, extras);
  workbook.mentions.addLinksOf(workbook.parts, partName);
  const blocks = extras.drawings.read().concat(headerBlocks([...extras.headers, ...extras.footers]));
  const comments = commentBlocks(commentsOf(partName, workbook, dialect));
  return { kind: 'sheet', name, ...workbook.rows.takeNumbered(), blocks, comments };
}

function commentsOf(sheetPart: string, workbook: Workbook, dialect: Dialect): CellComment[] {
  const readAll = (type: string, { readComments }: Dialect): CellComment[] =>
    workbook.parts
      .partsByType(sheetPart, type)
      .flatMap((name) => readComments({ name, subject: 'the comments' }, workbook));
  const placeOf = ({ row, column }: CellComment): string => `${row} ${column}`;
  const threaded = readAll('threadedComment', xmlDialect);
  // For older programs, Excel repeats each thread in a note.
  const threadPlaces = new Set(threaded.map(placeOf));
  return threaded.concat(readAll('comments', dialect).filter((note) => !threadPlaces.has(placeOf(note))));
}
