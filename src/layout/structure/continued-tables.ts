// Finds the tables that go on with the last one of the page before.
import type { Table } from '../../document/model.js';
import type { Draft } from '../blocks/drafts.js';
import { overlapOf, type Box } from '../piece.js';
import { columnBoxesOf, type Row } from '../tables/cells.js';
import { tableOf } from '../tables/tables.js';

/** Takes the drafts of each page, without its running lines. */
export function findContinuedTables(pages: Draft[][]): Map<Draft, Table> {
  const found = new Map<Draft, Table>();
  let head = '';
  pages.forEach((drafts, index) => {
    const last = pages[index - 1]?.at(-1);
    const [first] = drafts;
    if (!last?.rows || !first?.rows || !haveSameColumns(last.rows, first.rows)) return;
    if (!found.has(last)) head = textOf(last.rows[0]!);
    const repeatsHead = textOf(first.rows[0]!) === head;
    found.set(first, { ...tableOf(first.rows), continues: true, ...(repeatsHead && { repeatsHead }) });
  });
  return found;
}

function textOf(row: Row): string {
  return row.map((cell) => cell.map(({ text }) => text).join(' ')).join('\t');
}

/** Left and right pages may have other margins, so the columns are also tried from each table's own edge. */
function haveSameColumns(upper: Row[], lower: Row[]): boolean {
  if ([...upper, ...lower].some((row) => row.length !== upper[0]!.length)) return false;
  const [above, below] = [columnBoxesOf(upper), columnBoxesOf(lower)];
  const fits = ({ left, right }: Box, other: Box, shift: number): boolean =>
    overlapOf({ left: left + shift, right: right + shift }, other) > 0;
  return [0, below[0]!.left - above[0]!.left].some((shift) =>
    above.every((column, index) => fits(column, below[index]!, shift)),
  );
}
