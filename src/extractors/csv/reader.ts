import { limits, tooLarge } from '../../document/limits.js';
import { documentOf, type Sheet } from '../../document/model.js';
import type { Extraction, Stated } from '../extractor.js';
import { SheetRows } from '../office/sheets/rows.js';
import { decodeFile } from '../markup/plain-text.js';
import { statedCharset } from '../../document/stated.js';
import { guessSeparator, recordsOf } from './records.js';

/** Excel's way for a file to name its separator. */
const separatorLine = /^"?sep=(.)"?(?:\r\n?|\n)/i;

export function readCsv(bytes: Buffer, stated: Stated): Extraction {
  if (bytes.length > limits.maxTextBytes) throw tooLarge('maxTextBytes');
  const { text, charset, warnings } = decodeFile(bytes, statedCharset(stated));
  const [firstLine = '', separator = guessSeparator(text)] = separatorLine.exec(text) ?? [];

  const rows = new SheetRows();
  let row = 0;
  for (const fields of recordsOf(text.slice(firstLine.length), separator)) {
    for (const [column, field] of fields.entries()) rows.set(row, column, field);
    row++;
  }
  const sheet: Sheet = { kind: 'sheet', name: '', rows: rows.take(), blocks: [], comments: [] };
  const document = documentOf({ body: [sheet], metadata: { charset } });
  return { document, warnings, engine: 'native' };
}
