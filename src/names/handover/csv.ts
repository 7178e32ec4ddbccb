import { stringify } from 'csv-stringify/sync';
import { printable } from '../../document/printable.js';
import type { PackedAnswer } from '../report.js';
import type { Evidence } from './evidence.js';

const columns = 'name match path part page sheet line matched text where via why row lineInPart isNew'.split(
  ' ',
);
const rowsAtOnce = 1000;

export function csvPieces(answer: PackedAnswer, evidence: Evidence): Generator<string> {
  return tablePieces(columns, rowsOf(answer, evidence));
}

function* rowsOf({ names, notes }: PackedAnswer, { gaps, accepted, limitedTo }: Evidence): Generator<object> {
  for (const { name, count, hits, gone = [] } of names) {
    if (count === 0) yield { name, match: 'none' };
    for (const hit of hits) yield { name, ...hit };
    for (const hit of gone) yield { name, ...hit, match: 'gone' };
  }
  for (const { path, part, reason, message } of gaps)
    yield { match: 'not searched', path, part, text: `${reason}: ${message}` };
  for (const { path, part, reason, note } of accepted)
    yield { match: 'accepted', path, part, text: `${reason}: ${note}` };
  for (const text of limitedTo ? [limitedTo, ...notes] : notes) yield { match: 'note', text };
}

/** With a byte-order mark, by which Excel knows UTF-8, and an apostrophe before what it would take for a formula. */
export function* tablePieces(header: string[], rows: Iterable<object>): Generator<string> {
  const textOf = (some: object[]): string =>
    stringify(some, {
      columns: header,
      record_delimiter: 'windows',
      escape_formulas: true,
      // Where Excel's separator is the semicolon, what follows one would start a cell of its own.
      quoted_match: /[;\t]/,
      cast: { string: printable, boolean: (value) => (value ? 'yes' : 'no') },
    });
  yield `\ufeff${header.join()}\r\n`;
  const held: object[] = [];
  for (const row of rows) if (held.push(row) === rowsAtOnce) yield textOf(held.splice(0));
  yield textOf(held);
}
