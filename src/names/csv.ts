import { stringify } from 'csv-stringify/sync';
import type { Gap } from '../search/gaps.js';
import type { NameEntry } from './report.js';

const columns = ['name', 'match', 'path', 'part', 'page', 'sheet', 'line', 'matched', 'text'];

/** With a byte-order mark, by which Excel knows UTF-8, and an apostrophe before what it would take for a formula. */
export function csvOf(names: NameEntry[], gaps: Gap[]): string {
  const nameRows = names.flatMap(({ name, hits }): object[] =>
    hits.length > 0 ? hits.map((hit) => ({ name, ...hit })) : [{ name, match: 'none' }],
  );
  const gapRows = gaps.map(({ path, part, reason, message }) => ({
    match: 'not searched',
    path,
    part,
    text: `${reason}: ${message}`,
  }));
  return stringify([...nameRows, ...gapRows], {
    columns,
    header: true,
    bom: true,
    record_delimiter: 'windows',
    escape_formulas: true,
    // Where Excel's separator is the semicolon, what follows one would start a cell of its own.
    quoted_match: /[;\t\n\r]/,
  });
}
