// The tables in a list as people keep it: lines, a CSV file, a workbook or a document.
import { parse } from 'csv-parse/sync';
import { requireListSize } from '../../search/patterns/list-size.js';
import { meaningOf } from './headings.js';

export type Row = string[];

export interface Table {
  sheet: string | null;
  /** None is empty, and their cells are trimmed. */
  rows: Row[];
}

/** Titles and a header. */
export const maxHeaderRows = 10;

export function tableInText(text: string): Table {
  return tableOf(null, rowsOf(text));
}

interface JsonBlock {
  text?: string;
  sheet?: string;
  rows?: { blocks: JsonBlock[] }[][];
}

/** Its tables, or else its paragraphs. `json` is textmill's. */
export function tablesInDocument(json: string): { tables: Table[]; hasOtherText: boolean } {
  const { blocks } = JSON.parse(json) as { blocks: JsonBlock[] };
  const tables = blocks.flatMap(({ rows, sheet = null }) =>
    rows
      ? tableOf(
          sheet,
          rows.map((row) => row.map((cell) => textOf(cell.blocks))),
        )
      : [],
  );
  if (tables.length === 0)
    return { tables: [tableInText(blocks.map(({ text = '' }) => text).join('\n'))], hasOtherText: false };
  // A sheet's name is a block of its own.
  const hasOtherText = blocks.some(
    ({ text = '', rows, sheet }) => !rows && text.trim() !== '' && text !== sheet,
  );
  return { tables: tables.filter(({ rows }) => rows.length > 0), hasOtherText };
}

function textOf(blocks: JsonBlock[]): string {
  return blocks
    .map(({ text = '', rows }) => (rows ? textOf(rows.flat().flatMap((cell) => cell.blocks)) : text))
    .join('\n');
}

function tableOf(sheet: string | null, rows: Row[]): Table {
  return {
    sheet,
    rows: rows.map((row) => row.map((cell) => cell.trim())).filter((row) => row.some(Boolean)),
  };
}

function rowsOf(text: string): Row[] {
  const [declaration = '', declared] = /^"?sep=(.)"?\r?\n/i.exec(text) ?? [];
  const table = text.slice(declaration.length);
  const lines = table.split(/\r\n?|\n/).filter((line) => line.trim() !== '');
  requireListSize(lines.length - maxHeaderRows, 'names');
  const run = lines.length === 1 ? namesInOneLine(lines.join('')) : undefined;
  if (run) return run.map((name) => [name]);
  const delimiter = declared ?? separatorOf(lines);
  const plainRows = (): Row[] => lines.map((line) => line.split(delimiter));
  if (!table.includes('"')) return plainRows();
  try {
    return parse(table, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_quotes: true,
      relax_column_count: true,
      ltrim: delimiter !== '\t',
    });
  } catch {
    // A quote that is never closed must not take the rest of the list with it.
    return plainRows();
  }
}

/** `Ada Quill, Bo Lee` as pasted from a mail, but not `Quill, Ada`. */
function namesInOneLine(line: string): string[] | undefined {
  const pieces = line.split(line.includes(';') ? ';' : ',').filter((piece) => piece.trim() !== '');
  const areWholeNames = pieces.every((piece) => /\S\s+\S/.test(piece.trim()));
  return pieces.length > 1 && areWholeNames ? pieces : undefined;
}

function separatorOf(lines: string[]): string {
  const unquoted = lines.map((line) => line.replace(/"[^"]*"/g, '""'));
  // A title stands alone in its row, so a short table may have as many rows without a separator as with.
  const isUsual = (pattern: RegExp): boolean =>
    unquoted.filter((line) => pattern.test(line)).length * 2 >= lines.length;
  if (isUsual(/\t/)) return '\t';
  if (isUsual(/;/)) return ';';
  if (isUsual(/\|/)) return '|';
  // `Smith, John` on each line is a list, not a table.
  const hasHeader = unquoted
    .slice(0, 5)
    .some((line) => line.includes(',') && line.split(',').some(meaningOf));
  const isTable = isUsual(/,(?! )|,.*,/) || (hasHeader && isUsual(/,/));
  return isTable ? ',' : '\t';
}
