// What each column of a list holds: as the user says, or else as a plain heading does. Nothing is guessed.
import { headingKeyOf, meaningOf, type Meaning } from './headings.js';
import { maxHeaderRows, type Row, type Table } from './tables.js';

export const roles = ['column', 'given', 'middle', 'surname', 'also', 'each'] as const;
export type Role = (typeof roles)[number];

/** Each column is a heading, a number from 1 or a letter. */
export interface RoleChoices {
  /** A whole name. Two columns are given name and surname. */
  column?: string | string[];
  given?: string;
  middle?: string;
  surname?: string;
  /** Something else that stands for the same person: another name or surname, a mail address, a number. */
  also?: string | string[];
  /** A whole name, and each such column another person. */
  each?: string | string[];
  /** How many rows at the top are no people. By default those up to a known heading. */
  headerRows?: number;
}

export interface Assignment {
  role: Role;
  /** From 0. */
  column: number;
  /** How the user named it. */
  spelling?: string;
}

export interface TableReading extends Table {
  headerRows: number;
  /** The columns with anything in them. */
  filled: number[];
  /** Those of the user's columns that it has. */
  chosen: string[];
  /** Empty where it is not clear which columns hold the names. */
  assignments: Assignment[];
}

export function choicesIn(choices: RoleChoices): { role: Role; spelling: string }[] {
  return roles.flatMap((role) => [choices[role] ?? []].flat().map((spelling) => ({ role, spelling })));
}

export function readTable(table: Table, choices: RoleChoices): TableReading {
  const { rows } = table;
  const chosen = choicesIn(choices);
  const headerRows =
    choices.headerRows ??
    headerRowsOf(
      rows,
      chosen.map(({ spelling }) => spelling),
    );
  const header = rows[headerRows - 1] ?? [];
  const body = rows.slice(headerRows);
  const filled = columnsWhere(body, Boolean);

  const found = chosen.flatMap((choice) => {
    const named = header.findIndex((cell) => headingKeyOf(cell) === headingKeyOf(choice.spelling));
    const column = named >= 0 ? named : numberOfColumn(choice.spelling);
    return column !== undefined && (named >= 0 || filled.includes(column)) ? { ...choice, column } : [];
  });
  const isMissing = ({ role, spelling }: (typeof chosen)[number]): boolean =>
    role !== 'also' &&
    role !== 'each' &&
    role !== 'middle' &&
    !found.some((each) => each.spelling === spelling);
  const own = chosen.some(isOfName) ? [] : plainAssignments(header, body, found);
  const assignments = [...own, ...found];
  const isClear = assignments.some(isOfName) && !chosen.some(isMissing);
  return {
    ...table,
    headerRows,
    filled,
    chosen: found.map(({ spelling }) => spelling),
    assignments: isClear ? assignments : [],
  };
}

function isOfName({ role }: { role: Role }): boolean {
  return role !== 'also' && role !== 'middle';
}

function columnsWhere(rows: Row[], test: (cell: string) => boolean): number[] {
  const columns = new Set<number>();
  for (const row of rows) row.forEach((cell, column) => test(cell) && columns.add(column));
  return [...columns].sort((a, b) => a - b);
}

/** From 0, for `2` or `B`. */
function numberOfColumn(spelling: string): number | undefined {
  if (/^[1-9]\d*$/.test(spelling)) return Number(spelling) - 1;
  return /^[a-z]$/i.test(spelling) ? spelling.toUpperCase().charCodeAt(0) - 'A'.charCodeAt(0) : undefined;
}

/** Up to the first row with a known heading. What stands above that is a title only if it has fewer cells. */
function headerRowsOf(rows: Row[], chosen: string[]): number {
  const top = rows.slice(0, maxHeaderRows);
  const widthOf = (row: Row): number => row.filter(Boolean).length;
  const wanted = chosen.filter((each) => numberOfColumn(each) === undefined).map(headingKeyOf);
  const width = Math.max(0, ...top.map(widthOf));
  const isHeader = (row: Row, index: number): boolean => {
    const meanings = row.flatMap((cell) => meaningOf(cell)?.role ?? []);
    // In a list of one column, what stands above a heading may as well be people.
    if (width === 1)
      return (
        meanings.length > 0 && (index === 0 || (index === 1 && /^(?:whole|name)$/.test(meanings[0] ?? '')))
      );
    const isUnderTitles = top.slice(0, index).every((above) => widthOf(above) < widthOf(row));
    return widthOf(row) > 1 && isUnderTitles && meanings.some((role) => role !== 'middle');
  };
  const named = top.findIndex((row) =>
    row.some((cell) => cell !== '' && wanted.includes(headingKeyOf(cell))),
  );
  return (named >= 0 ? named : top.findIndex(isHeader)) + 1;
}

function plainAssignments(header: Row, body: Row[], chosen: Assignment[]): Assignment[] {
  const isFree = (column: number): boolean => !chosen.some((each) => each.column === column);
  const headed = header.flatMap((cell, column) => {
    const meaning = isFree(column) && body.some((row) => row[column]) ? meaningOf(cell) : undefined;
    return meaning ? { ...meaning, column } : [];
  });
  const others = headed
    .filter(({ role }) => role === 'also')
    .map(({ column }): Assignment => ({ role: 'also', column }));
  const names = nameColumnsOf(headed.filter(({ role }) => role !== 'also'));
  if (names) return [...names, ...others];
  // Numbers and dates are no names, so one column of words leaves no choice.
  const filled = columnsWhere(body, Boolean).filter(isFree);
  const [only, ...more] =
    filled.length === 1 ? filled : columnsWhere(body, (cell) => /\p{L}/u.test(cell)).filter(isFree);
  return only !== undefined && more.length === 0 ? [{ role: 'column', column: only }] : [];
}

function nameColumnsOf(headed: (Meaning & { column: number })[]): Assignment[] | undefined {
  const owners = new Set(headed.map(({ owner }) => owner));
  const own = headed.filter(({ owner }) => owner === '' || owners.size === 1);
  const found = new Set(own.map(({ role }) => role));
  if (found.size < own.length) return undefined;
  const whole = own.find(({ role }) => role === 'whole');
  const hasBothParts = found.has('given') && found.has('surname');
  if (whole && !hasBothParts)
    return found.has('name') ? undefined : [{ role: 'column', column: whole.column }];
  if (!hasBothParts && !found.has('name')) return undefined;
  // Beside both parts, a whole name is one more spelling.
  const ofWholeName = hasBothParts ? 'also' : 'column';
  return own.map(({ role, column }) => ({
    role: role === 'whole' || role === 'name' ? ofWholeName : role,
    column,
  }));
}
