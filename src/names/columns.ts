// Finds the names in a table as people keep it: under a title and a header, in one column or two.
import { RequestError } from '../document/errors.js';
import { parseName } from './name.js';
import { keyOf } from '../search/letter-forms.js';

export type Row = string[];

export interface TableReading {
  names: string[];
  /** Such as `the column "Name"`. */
  origin: string;
  /** The title and the header. */
  passedOver: Row[];
}

type Role = 'whole' | 'given' | 'middle' | 'surname';

/** Matched against a header's key, in the commonest languages of offices. */
const headings: [Role, RegExp][] = [
  [
    'whole',
    /^(?:(?:full|whole|complete|display|legal) ?names?|names?|naam|nom complet|nombre completo|nominativo|фио|ф и о|氏名|姓名|名前|お名前|이름|성명)$/,
  ],
  [
    'given',
    /^(?:(?:first|given|fore|christian) ?(?:names?)?|fname|vornamen?|prenoms?|nombres?|nome|voornaam|imie|jmeno|fornavn|fornamn|etunimi|имя|名)$/,
  ],
  ['middle', /^(?:middle ?(?:names?|initials?)?|mi|tussenvoegsels?|отчество)$/],
  [
    'surname',
    /^(?:(?:last|family|sur) ?(?:names?)?|lname|nachname|familienname|nom(?: de famille)?|apellidos?|cognome|sobrenome|achternaam|nazwisko|prijmeni|etternavn|efternavn|efternamn|sukunimi|фамилия|姓)$/,
  ],
];
/** Heads a column of names less surely than those above. */
const personHeading =
  /\b(?:names?|employees?|staff|persons?|people|leavers?|members?|contacts?|mitarbeiter(?:in)?)\b/;
const otherHeading =
  /\b(?:user|file|company|department|dept|team|sheet|id|no|nr|number|code|type|e ?mail|date)\b/;

const maxRowsAboveHeader = 10;
/** Of a column's cells, for the column to count as of their kind. */
const minShare = 0.8;

export function headingKeyOf(cell: string): string {
  return keyOf(cell)
    .replace(/\(s\)/g, '')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

export function isKnownHeading(cell: string): boolean {
  return roleOf(cell) !== undefined || isPersonHeading(cell);
}

function roleOf(cell: string): Role | undefined {
  // `Employee first name`, but not `Employee name`, beside which there may be `Manager name`.
  const key = headingKeyOf(cell).replace(/^(?:employee|staff|legal) (?!names?$)/, '');
  return headings.find(([, pattern]) => pattern.test(key))?.[0];
}

function isPersonHeading(cell: string): boolean {
  return personHeading.test(headingKeyOf(cell)) && !otherHeading.test(headingKeyOf(cell));
}

/** `chosen` are the user's columns, each a heading, a number or a letter. */
export function readTable(table: Row[], chosen: string[]): TableReading {
  const rows = table.map((row) => row.map((cell) => cell.trim())).filter((row) => filledCount(row) > 0);
  const headerAt = indexOfHeader(rows, chosen);
  const bodyAt = headerAt < 0 ? indexAfterTitle(rows) : headerAt + 1;
  const header = rows[headerAt];
  const body = rows.slice(bodyAt).filter((row) => row.join() !== header?.join() && !isTotal(row));
  const columns =
    chosen.length > 0 ? chosen.map((each) => chosenColumn(each, header, body)) : nameColumns(header, body);

  const labels = columns.map((column) => labelOf(column, header));
  const isWide = rows.some((row) => filledCount(row) > 1);
  return {
    names: body.map((row) =>
      columns
        .map((column) => row[column] ?? '')
        .join(' ')
        .replace(/\s+/g, ' ')
        .trim(),
    ),
    origin:
      isWide || header ? `the column${labels.length > 1 ? 's' : ''} ${labels.join(' and ')}` : 'its lines',
    passedOver: rows.slice(0, bodyAt),
  };
}

function isTotal(row: Row): boolean {
  return /^(?:(?:grand |sub)?total|summe|gesamt|totaal|итого)$/.test(headingKeyOf(row.find(Boolean) ?? ''));
}

function filledCount(row: Row | undefined): number {
  return row?.filter((cell) => cell !== '').length ?? 0;
}

function indexOfHeader(rows: Row[], chosen: string[]): number {
  const top = rows.slice(0, maxRowsAboveHeader);
  const width = Math.max(0, ...top.map(filledCount));
  const wanted = chosen.filter((each) => numberOfColumn(each) === undefined).map(headingKeyOf);
  const tests: ((cell: string) => boolean)[] = [
    (cell) => wanted.includes(headingKeyOf(cell)),
    (cell) => roleOf(cell) !== undefined,
    isPersonHeading,
  ];
  for (const [rank, test] of tests.entries()) {
    // In a list of one column, what stands above a header must not be names.
    const mayBeHeader = (row: Row, index: number): boolean =>
      width > 1 ? filledCount(row) > 1 : index < (rank < 2 ? 3 : 2);
    const index = top.findIndex((row, at) => mayBeHeader(row, at) && row.some(test));
    if (index >= 0) return index;
  }
  // A header in words that we do not know still shows over a column of numbers or dates.
  const first = indexAfterTitle(rows);
  const hasDigit = (cell: string | undefined): boolean => /\d/.test(cell ?? '');
  const headsNumbers = (cell: string, column: number): boolean =>
    cell !== '' && !hasDigit(cell) && rows.slice(first + 1).every((row) => hasDigit(row[column]));
  return width > 1 && rows.length > first + 1 && rows[first]?.some(headsNumbers) ? first : -1;
}

function indexAfterTitle(rows: Row[]): number {
  const isWide = rows.filter((row) => filledCount(row) > 1).length > rows.length / 2;
  if (isWide) return rows.findIndex((row) => filledCount(row) > 1);
  const [first = '', second = ''] = rows.map((row) => row.join(''));
  const yearOrColon = /\b(?:19|20)\d\d\b|:$/;
  return second !== '' && yearOrColon.test(first) && !yearOrColon.test(second) ? 1 : 0;
}

/** From 0, for `2` or `B`. */
function numberOfColumn(spelling: string): number | undefined {
  if (/^[1-9]\d*$/.test(spelling)) return Number(spelling) - 1;
  return /^[a-z]$/i.test(spelling) ? spelling.toUpperCase().charCodeAt(0) - 'A'.charCodeAt(0) : undefined;
}

function chosenColumn(spelling: string, header: Row | undefined, body: Row[]): number {
  const named = header?.findIndex((cell) => headingKeyOf(cell) === headingKeyOf(spelling)) ?? -1;
  const column = named >= 0 ? named : numberOfColumn(spelling);
  if (column !== undefined && filledColumns(body).includes(column)) return column;
  throw askForColumn(`The list has no column "${spelling}" with anything in it`, header, body);
}

function nameColumns(header: Row | undefined, body: Row[]): number[] {
  const filled = filledColumns(body);
  if (filled.length <= 1) return filled;
  const columns = (header && headedColumns(header)) ?? likelyColumns(filled, body);
  if (columns) return columns;
  throw askForColumn('It is not clear which column of the list holds the names', header, body);
}

function filledColumns(body: Row[]): number[] {
  const columns = new Set(body.flatMap((row) => row.flatMap((cell, column) => (cell === '' ? [] : column))));
  return [...columns].sort((a, b) => a - b);
}

/** Nothing where the header does not tell, and no column where it names several. */
function headedColumns(header: Row): number[] | undefined {
  const where = (test: (cell: string) => boolean): number[] =>
    header.flatMap((cell, column) => (test(cell) ? column : []));
  const [whole, given, middle, surname] = (['whole', 'given', 'middle', 'surname'] as const).map((role) =>
    where((cell) => roleOf(cell) === role).slice(0, 1),
  ) as [number[], number[], number[], number[]];
  // Beside `Vorname`, `Name` is the surname; beside `Surname`, the given name.
  if (given.length > 0) return [...given, ...middle, ...(surname.length > 0 ? surname : whole)];
  if (whole.length + surname.length > 0) return [...whole, ...(surname.length > 0 ? middle : []), ...surname];
  const people = where(isPersonHeading);
  return people.length === 1 ? people : undefined;
}

function likelyColumns(filled: number[], body: Row[]): number[] | undefined {
  const mostly = (column: number, test: (cell: string) => boolean): boolean => {
    const cells = body.map((row) => row[column] ?? '').filter((cell) => cell !== '');
    return cells.filter(test).length >= cells.length * minShare;
  };
  const wordy = filled.filter((column) =>
    mostly(column, (cell) => /\p{L}/u.test(cell) && !/[\d@]/.test(cell)),
  );
  const whole = wordy.filter((column) => mostly(column, (cell) => parseName(cell)?.given.length !== 0));
  if (wordy.length === 1 || whole.length === 1) return whole.length === 1 ? whole : wordy;
  const [first = 0, second] = wordy;
  return wordy.length === 2 && whole.length === 0 && second === first + 1 ? wordy : undefined;
}

function labelOf(column: number, header: Row | undefined): string {
  return header?.[column] ? `"${header[column]}"` : String(column + 1);
}

function askForColumn(cause: string, header: Row | undefined, body: Row[]): RequestError {
  const sampleOf = (column: number): string =>
    header?.[column] || (body.find((row) => row[column])?.[column] ?? '');
  const choices = filledColumns(body).map((column) => `${column + 1} ("${sampleOf(column)}")`);
  const remedy = 'Name it with --column (column over HTTP), or two for given name and surname';
  return new RequestError('bad_request', `${cause}. ${remedy}: ${choices.join(', ')}.`);
}
