// The people in the rows of a table whose columns have their roles.
import { keyOf } from '../../search/patterns/letter-forms.js';
import { namesIn, type Person } from '../spelling/spellings.js';
import type { Role, TableReading } from './roles.js';
import type { Row } from './tables.js';

const word = /[\p{L}\p{N}]/u;
/** What people type where there is nothing to say. */
const placeholder = /^(?:n\/?a|none|null|unknown|tb[acd]|no|0+)$/i;

/** Without a header that is repeated further down. */
export function bodyOf({ rows, headerRows }: TableReading): Row[] {
  const header = rows[headerRows - 1]?.join();
  return rows.slice(headerRows).filter((row) => row.join() !== header);
}

export function peopleIn(row: Row, { assignments }: TableReading): Required<Person>[] {
  const cellsOf = (wanted: Role): string[] =>
    assignments
      .filter(({ role }) => role === wanted)
      .map(({ column }) => row[column] ?? '')
      .filter((cell) => word.test(cell));
  const also = cellsOf('also')
    .flatMap((cell) => cell.split(cell.includes('@') ? /[;,\n]/ : /[;\n]/))
    .map(tidied)
    .filter((each) => word.test(each) && !placeholder.test(each));

  const whole = cellsOf('column').join(' ');
  const isNew = (part: string): boolean =>
    !` ${keyOf(whole).replace(',', ' ')} `.includes(` ${keyOf(part)} `);
  const [given = [], middle = [], surname = []] = (['given', 'middle', 'surname'] as const).map((role) =>
    cellsOf(role).filter(isNew),
  );
  // Beside `Vorname`, `Name` is the surname; beside `Surname`, the given name.
  const parts = given.length > 0 ? [...given, ...middle, whole, ...surname] : [whole, ...middle, ...surname];
  const isJoined = parts.length > 1;
  if (isJoined && given.length > 0 && /\S\s+\S/.test(whole)) also.push(tidied(whole));

  const cells = [parts.join(' '), ...cellsOf('each')].filter((cell) => word.test(cell));
  const names = cells.flatMap((cell, index) => (isJoined && index === 0 ? cell : namesIn(cell))).map(tidied);
  // Who has only an address is searched by that.
  const [first = also[0], ...others] = names;
  if (first === undefined) return [];
  return [
    { name: first, also: also.filter((each) => each !== first) },
    ...others.map((name) => ({ name, also: [] })),
  ];
}

function tidied(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}
