// A list of names on its way to a report: the server reads it, and the user may correct how.
import { goAfresh, noReport } from '../address.js';
import type { ListPreview, ListTable, Person, Role } from '../answers.js';
import { requestJson } from '../server.js';
import { change, state } from '../state.js';

export interface ListDraft {
  /** What stands in the form's box. */
  text: string;
  /** The list that is being looked over, pasted or from a file. `id` tells it from one of the same name. */
  list?: { id: number; name: string; content: Blob };
  /** Once the user has set one, the roles of all columns, by `keyOf`. */
  roles?: Record<string, Role | null>;
  headerRows?: number;
}

/** In base 64, this fits the largest body that the server takes. */
const maxListBytes = 10 * 1024 * 1024;

let listCount = 0;

export function changeDraft(changes: Partial<ListDraft>): void {
  change({ draft: { ...state.draft, ...changes } });
}

export function lookOver(name: string, content: Blob): void {
  listCount += 1;
  change({ draft: { text: state.draft.text, list: { id: listCount, name, content } } });
}

/** Shows the form. After a reload, only the address still knows the list. */
export function openListForm(): void {
  const { text, list } = state.draft;
  if (!text && !list) changeDraft({ text: state.view.names ?? '' });
  goAfresh({ ...noReport, q: undefined }, 'list-card');
}

/** What the server calls a column. A heading holds for every sheet that has it, wherever it stands. */
export function keyOf(tables: ListTable[], { rows, headerRows }: ListTable, column: number): string {
  return (tables.length > 1 && rows[headerRows - 1]?.[column]) || String(column + 1);
}

export async function previewOf(
  content: Blob,
  { roles = {}, headerRows }: Partial<ListDraft>,
  signal?: AbortSignal,
): Promise<ListPreview> {
  if (content.size > maxListBytes)
    throw new Error('That file is too large for a list. Save the names alone.');
  const columnsOf = (role: Role): string[] => Object.keys(roles).filter((key) => roles[key] === role);
  const [whole, also] = [columnsOf('column'), columnsOf('also')];
  const json = {
    list: await base64Of(content),
    // Two under `column` would be given name and surname.
    ...(whole.length > 0 && { [whole.length > 1 ? 'each' : 'column']: whole }),
    ...(also.length > 0 && { also }),
    given: columnsOf('given')[0],
    middle: columnsOf('middle')[0],
    surname: columnsOf('surname')[0],
    headerRows,
  };
  return requestJson('v1/names/preview', { json, signal });
}

function base64Of(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^.*,/, ''));
    reader.onerror = () => reject(new Error('That cannot be read as a list. Choose the file again.'));
    reader.readAsDataURL(blob);
  });
}

/** In the address, each person is a line, and what else stands for them follows the name after tabs. */
export function showReport({ people, setAside }: ListPreview): void {
  const lines = people.map(({ name, also }) =>
    [name, ...also].map((each) => each.replace(/\s+/g, ' ')).join('\t'),
  );
  goAfresh({ ...noReport, names: lines.join('\n'), except: setAside.join('\n') });
}

export function peopleIn(names = ''): Person[] {
  return names.split('\n').map((line) => {
    const [name = '', ...also] = line.split('\t');
    return { name, also };
  });
}
