// Reads a list of people, and says how.
import { RequestError } from '../../document/errors.js';
import { Pacer } from '../../mirror/sources/pacer.js';
import { requireListSize } from '../../search/patterns/list-size.js';
import { readingsOf } from '../../search/patterns/encodings.js';
import type { Person } from '../spelling/spellings.js';
import { questionAbout, refusalFor, understandingOf } from './explaining.js';
import { readTable, type Role, type RoleChoices, type TableReading } from './roles.js';
import { bodyOf, peopleIn } from './rows.js';
import { tableInText, tablesInDocument, type Row, type Table } from './tables.js';

export interface ListedPerson extends Required<Person> {
  /** Where the list's code page is in doubt: the same row in the others that fit. */
  otherReadings?: Person[];
}

export interface NameList {
  people: ListedPerson[];
  /** How the list was read, in a few sentences. */
  understood: string;
  /** Where it came as a file. */
  bytes?: Buffer;
}

export interface ListPreview extends NameList {
  tables: {
    sheet: string | null;
    rows: Row[];
    rowCount: number;
    headerRows: number;
    roles: (Role | null)[];
  }[];
  /** What must be answered with roles before the list has any people. */
  question: string | null;
}

/** Gives textmill's JSON of a document. The caller runs that in a child process. */
export type DocumentReader = (bytes: Buffer) => Promise<string>;

/** ZIP, compound file, PDF, RTF, and HTML or XML. */
const documentStart =
  /^(?:PK\x03\x04|\xd0\xcf\x11\xe0|%PDF-|\{\\rtf|(?:\xef\xbb\xbf)?\s*<[?!a-z][^@\n]*\n?>)/i;
const pictureStart = /^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP|\0.{3}ftyp)/s;
/** A sign or a capital inside a word, accented letters in a row, or two scripts: the marks of a wrong code page. */
const oddity =
  /(?![\0-\x7f’–\xa0\u3000])\P{L}|(?<=\p{Ll})(?![A-Z])\p{Lu}|(?<=[\xc0-\u024f]{2})[\xc0-\u024f]|[A-Za-z](?=[\u0370-\u1dff\u3040-\uffff])|[\u0370-\u1dff\u3040-\uffff](?=[A-Za-z])/gu;
const previewRows = 8;

export function listOfNames(names: (string | Person)[]): NameList {
  requireListSize(names.length, 'names');
  const people = names
    .map((each) => (typeof each === 'string' ? { name: each } : each))
    .map(({ name, also = [] }) => ({ name: name.trim(), also }))
    .filter(({ name, also }) => /[\p{L}\p{N}]/u.test(name + also.join('')));
  requirePeople(people);
  return {
    people,
    understood: `Took ${people.length === 1 ? '1 name' : `${people.length} names`} as given.`,
  };
}

/** Rejects with a question where the roles of the columns are not clear. */
export async function readList(
  bytes: Buffer,
  choices: RoleChoices,
  readDocument: DocumentReader,
): Promise<NameList> {
  const preview = await previewList(bytes, choices, readDocument);
  if (preview.question !== null) throw refusalFor(preview);
  return { people: preview.people, understood: preview.understood, bytes };
}

export async function previewList(
  bytes: Buffer,
  choices: RoleChoices,
  readDocument: DocumentReader,
): Promise<ListPreview> {
  const start = bytes.toString('latin1', 0, 200);
  if (pictureStart.test(start)) {
    const cause = 'The list is a picture, and a name that is misread would be "not found"';
    throw new RequestError(
      'bad_request',
      `${cause}. Type the names, or get them with "textmill cat" and check them.`,
    );
  }
  const [text = '', ...otherTexts] = documentStart.test(start) ? [] : likeliestFirst(readingsOf(bytes));
  const { tables, hasOtherText } = documentStart.test(start)
    ? tablesInDocument(await readDocument(bytes))
    : { tables: [tableInText(text)], hasOtherText: false };
  const readings = readTables(tables, choices);
  const question = questionAbout(readings, choices);
  const shown = { tables: readings.map(previewOf), question, bytes };
  if (question !== null) return { ...shown, people: [], understood: '' };

  const rows = await peopleByRow(readings);
  const listed: ListedPerson[] = rows.flat();
  requireListSize(listed.length, 'names');
  requirePeople(listed);
  for (const other of otherTexts) {
    const sameRoles = { ...(readings[0] as TableReading), rows: tableInText(other).rows };
    addReadings(listed, (await peopleByRow([sameRoles])).flat());
  }
  const people = withoutRepeats(listed);
  const counts = {
    people: people.length,
    repeats: listed.length - people.length,
    emptyRows: rows.filter((row) => row.length === 0).length,
  };
  return { ...shown, people, understood: understandingOf(readings, counts, hasOtherText) };
}

function oddityOf(text: string): number {
  return text.match(oddity)?.length ?? 0;
}

function likeliestFirst(texts: string[]): string[] {
  const oddities = new Map(texts.map((text) => [text, texts.length > 1 ? oddityOf(text) : 0]));
  return texts.toSorted((a, b) => (oddities.get(a) ?? 0) - (oddities.get(b) ?? 0));
}

/** Beside a sheet with headings, a bare column is as likely to hold notes. */
function readTables(tables: Table[], choices: RoleChoices): TableReading[] {
  const readings = tables.map((table) => readTable(table, choices));
  const isStated = ({ headerRows, assignments }: TableReading): boolean =>
    assignments.length > 0 && (headerRows > 0 || assignments.some(({ spelling }) => spelling));
  return readings.some(isStated)
    ? readings.map((reading) => (isStated(reading) ? reading : { ...reading, assignments: [] }))
    : readings;
}

function previewOf({ sheet, rows, headerRows, assignments }: TableReading): ListPreview['tables'][number] {
  const top = rows.slice(0, Math.max(previewRows, headerRows + 1));
  const width = rows.reduce((widest, row) => Math.max(widest, row.findLastIndex(Boolean) + 1), 0);
  const roles = Array.from(
    { length: width },
    (_, at) => assignments.find(({ column }) => column === at)?.role ?? null,
  );
  return { sheet, rows: top, rowCount: rows.length, headerRows, roles };
}

async function peopleByRow(readings: TableReading[]): Promise<Required<Person>[][]> {
  const pacer = new Pacer();
  const rows: Required<Person>[][] = [];
  for (const reading of readings.filter(({ assignments }) => assignments.length > 0)) {
    for (const row of bodyOf(reading)) {
      rows.push(peopleIn(row, reading));
      if (pacer.isDue()) await pacer.pause();
    }
  }
  return rows;
}

function textOf({ name, also = [] }: Person): string {
  return [name, ...also].join('\n');
}

/** A reading that is odder than the likeliest is left out. */
function addReadings(people: ListedPerson[], others: Person[]): void {
  if (others.length !== people.length) return;
  for (const [index, person] of people.entries()) {
    const other = others[index] as Person;
    const known = [person, ...(person.otherReadings ?? [])].map(textOf);
    if (!known.includes(textOf(other)) && oddityOf(textOf(other)) <= oddityOf(textOf(person)))
      (person.otherReadings ??= []).push(other);
  }
}

/** Two rows with one name but different numbers or addresses are two people. */
function withoutRepeats(people: ListedPerson[]): ListedPerson[] {
  const seen = new Set<string>();
  return people.filter((person) => seen.size < seen.add(textOf(person).toLowerCase()).size);
}

function requirePeople(people: Person[]): void {
  if (people.length === 0)
    throw new RequestError(
      'bad_request',
      'The list has no names, so nothing would be found. Put one on each line.',
    );
}
