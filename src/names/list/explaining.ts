// What is said to the user about a list: how it was read, or what is not clear.
import { RequestError } from '../../document/errors.js';
import type { ListPreview } from './list.js';
import { choicesIn, type Role, type RoleChoices, type TableReading } from './roles.js';
import type { Row } from './tables.js';

const rowsInQuestion = 3;
const maxCellLength = 40;

/** It names no flag, so that a page can ask it too. */
export function questionAbout(readings: TableReading[], choices: RoleChoices): string | null {
  if (readings.every(({ filled }) => filled.length === 0)) return null;
  const assignments = readings.flatMap((reading) => reading.assignments);
  const chosen = choicesIn(choices);
  const missing = chosen.find(
    ({ spelling }) => !readings.some((reading) => reading.chosen.includes(spelling)),
  );
  if (missing) return `The list has no column "${missing.spelling}" with anything in it.`;
  if (assignments.length === 0) return 'It is not clear which columns of the list hold the names.';
  const hasOnlyEach = chosen.every(({ role }) => role === 'each' || role === 'also');
  const countOf = (wanted: Role): number => chosen.filter(({ role }) => role === wanted).length;
  if (hasOnlyEach && countOf('each') > 1 && countOf('also') > 0)
    return 'A row has several people, so it is not clear whose its other spellings are.';
  // Each sheet may be a list of its own.
  const hasHeadings = chosen.length > 0 || readings.some(({ headerRows }) => headerRows > 0);
  const isUnclear = readings.some(({ filled, assignments }) => filled.length > 0 && assignments.length === 0);
  return isUnclear && !hasHeadings ? 'It is not clear which columns of the list hold the names.' : null;
}

export function refusalFor({ question, tables }: ListPreview): RequestError {
  const table = tables.find(({ roles }) => roles.every((role) => role === null)) ?? tables[0];
  const { rows = [], headerRows = 0, roles = [] } = table ?? {};
  const start = rows
    .slice(0, headerRows + rowsInQuestion)
    .map((row) => `"${row.map(shortened).join(' | ')}"`);
  const sampleOf = (column: number): string =>
    rows.slice(Math.max(headerRows - 1, 0)).find((row) => row[column])?.[column] ?? '';
  const columns = roles.map((_, column) => `${column + 1} ("${shortened(sampleOf(column))}")`);
  const remedy =
    'Say so with --column for a whole name, --given and --surname for its parts, or --each for one person in each ' +
    'column (over HTTP, without the dashes). Each takes a heading, or one of these numbers';
  return new RequestError(
    'bad_request',
    `${question} It begins ${start.join(', ')}. ${remedy}: ${columns.join(', ')}.`,
  );
}

function shortened(cell: string): string {
  return cell.replace(/\s+/g, ' ').slice(0, maxCellLength);
}

export function understandingOf(
  readings: TableReading[],
  counts: { people: number; repeats: number; emptyRows: number },
  hasOtherText: boolean,
): string {
  const used = readings.filter(({ assignments }) => assignments.length > 0);
  const sheetsOf = (some: TableReading[]): string =>
    some.map(({ sheet }) => (sheet ? `"${sheet}"` : 'a table')).join(', ');
  const unused = readings.filter((reading) => !used.includes(reading));
  const origins = new Set(used.map(originOf));
  const sentences = [`Took ${counted(counts.people, 'name')} from ${[...origins].join('; and from ')}`];
  if (readings.length > 1)
    sentences.push(`Read ${sheetsOf(used)}${unused.length > 0 ? `, but not ${sheetsOf(unused)}` : ''}`);
  const passedOver = new Set(used.flatMap(wordyColumnsWithoutRole));
  if (passedOver.size > 0)
    sentences.push(`Did not use the column${passedOver.size > 1 ? 's' : ''} ${[...passedOver].join(', ')}`);
  if (hasOtherText) sentences.push('Text outside a table was not read');
  if (counts.repeats > 0) sentences.push(`Left out ${counted(counts.repeats, 'repeated name')}`);
  if (counts.emptyRows > 0) sentences.push(`Found no name in ${counted(counts.emptyRows, 'row')}`);
  return `${sentences.join('. ')}.`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function originOf(reading: TableReading): string {
  const { rows, headerRows, filled, assignments } = reading;
  const labelsOf = (...wanted: Role[]): string[] =>
    wanted
      .flatMap((each) => assignments.filter(({ role }) => role === each))
      .map(({ column }) => labelOf(column, reading));
  const [names, others] = [labelsOf('given', 'middle', 'column', 'surname', 'each'), labelsOf('also')];
  if (headerRows === 0 && filled.length === 1) return 'its lines';
  const left = rows.slice(0, headerRows).map((row: Row) => `"${row.filter(Boolean).join(', ')}"`);
  return [
    `the column${names.length > 1 ? 's' : ''} ${names.join(' and ')}`,
    ...(others.length > 0 ? [`with other spellings from ${others.join(' and ')}`] : []),
    ...(left.length > 0 ? [`leaving out ${left.join(' and ')}`] : []),
  ].join(', ');
}

function wordyColumnsWithoutRole(reading: TableReading): string[] {
  const { rows, headerRows, filled, assignments } = reading;
  return filled
    .filter((at) => !assignments.some(({ column }) => column === at))
    .filter((at) => rows.some((row, index) => index >= headerRows && /\p{L}/u.test(row[at] ?? '')))
    .map((at) => labelOf(at, reading));
}

function labelOf(column: number, { rows, headerRows }: TableReading): string {
  const heading = rows[headerRows - 1]?.[column];
  return heading ? `"${heading}"` : String(column + 1);
}
