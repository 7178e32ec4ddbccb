// Takes a list of names, pasted or as a file, and shows how it is read.
import type { VNode } from 'preact';
import type { ListPreview, ListTable, Role } from '../answers.js';
import { Button, Failure, FileChooser, Form } from '../controls.js';
import { useAction, useAnswer } from '../hooks.js';
import { state } from '../state.js';
import { counted, numberOf } from '../wording.js';
import { changeDraft, keyOf, lookOver, previewOf, showReport, type ListDraft } from './list-draft.js';

const roleNames = {
  '': 'Not used',
  column: 'Whole name',
  given: 'Given name',
  middle: 'Middle name',
  surname: 'Surname',
  also: 'Other name, mail or number',
};
const namedPeople = 5;

export function ListForm(): VNode {
  const { list } = state.draft;
  return (
    <section id="list-card" class="card list-card" aria-labelledby="list-title" tabIndex={-1}>
      <h2 id="list-title">Check a list of names</h2>
      {list ? <Preview key={list.id} {...list} /> : <Pasting />}
    </section>
  );
}

function Pasting(): VNode {
  const { text } = state.draft;
  const action = useAction();
  const take = async (): Promise<void> => {
    const content = new Blob([text]);
    const preview = await previewOf(content, {});
    // Where each line is one person, there is nothing to correct.
    const isPlain = preview.tables.every(({ roles, headerRows }) => roles.length === 1 && headerRows === 0);
    if (isPlain && !preview.question) showReport(preview);
    else lookOver('the pasted list', content);
  };
  return (
    <Form class="stack" onSubmit={() => action.run(take)}>
      <p id="list-help" class="muted">
        Paste the names, one on each line, or drop a CSV or Excel file here. You get a table of who is
        mentioned where, and who is not.
      </p>
      <textarea
        id="list"
        rows={5}
        aria-label="Names"
        aria-describedby="list-help"
        placeholder={'For example:\nAda Quill\nNúñez, José'}
        spellcheck={false}
        required
        value={text}
        onInput={({ currentTarget }) => changeDraft({ text: currentTarget.value })}
      />
      <div class="buttons">
        <button class="primary">Find these names</button>
        <FileChooser id="list-file" onFiles={([file]) => file && lookOver(file.name, file)}>
          Choose a list file
        </FileChooser>
      </div>
      <Failure error={action.error} />
    </Form>
  );
}

function Preview({ name, content }: NonNullable<ListDraft['list']>): VNode {
  const { roles, headerRows } = state.draft;
  const answer = useAnswer(
    [roles, headerRows],
    (signal) => previewOf(content, { roles, headerRows }, signal),
    {
      isLasting: true,
    },
  );
  // Roles that the server refuses must leave the table there, in which they are corrected.
  const plain = useAnswer('', (signal) => previewOf(content, {}, signal), {
    isLasting: true,
    isWanted: answer.error !== undefined,
  });
  const { tables = [] } = answer.last ?? plain.value ?? {};
  const hasRoles = !roles || Object.values(roles).some(Boolean);
  const preview = hasRoles && !answer.value?.question ? answer.value : undefined;
  return (
    <>
      <p class="muted">
        This is how <bdi>{name}</bdi> is read. Say what each column holds, if it is not right.
      </p>
      {tables.map((table) => (
        <Columns tables={tables} table={table} />
      ))}
      {tables[0] && <HeaderRows {...tables[0]} />}
      <div class="stack" role="status">
        {answer.isPending && <progress aria-label="Reading the list" />}
        {answer.value?.question && <p class="notice">{answer.value.question}</p>}
        {preview && <People {...preview} />}
      </div>
      <Failure error={answer.error} />
      <div class="buttons">
        <Button class="primary" onClick={preview && (() => showReport(preview))}>
          Find {preview ? counted(preview.people.length, 'name') : 'the names'}
        </Button>
        <Button onClick={() => changeDraft({ list: undefined })}>Use another list</Button>
      </div>
    </>
  );
}

function rolesIn(tables: ListTable[]): Record<string, Role | null> {
  const pairs = tables.flatMap((table) =>
    table.roles.map(
      (role, column) => [keyOf(tables, table, column), role === 'each' ? 'column' : role] as const,
    ),
  );
  return Object.fromEntries(pairs);
}

function Columns({ tables, table }: { tables: ListTable[]; table: ListTable }): VNode {
  const { sheet, rows, rowCount, headerRows } = table;
  const roles = { ...rolesIn(tables), ...state.draft.roles };
  const keys = table.roles.map((_, column) => keyOf(tables, table, column));
  const setRole = (key: string, role: Role | null): void => {
    // A person has each part of a name once.
    const others =
      role === 'column' || role === 'also' ? [] : Object.keys(roles).filter((each) => roles[each] === role);
    changeDraft({
      roles: { ...roles, ...Object.fromEntries(others.map((each) => [each, null])), [key]: role },
    });
  };
  return (
    <div class="preview" role="group" aria-label={sheet ?? 'The first rows'} tabIndex={0}>
      <table>
        <caption class="muted">
          {sheet && `Sheet “${sheet}”: `}
          {rows.length < rowCount && `the first ${rows.length} of `}
          {counted(rowCount, 'row')}
        </caption>
        <tr>
          {keys.map((key, column) => (
            <td>
              <select
                aria-label={`Column ${column + 1} holds`}
                value={roles[key] ?? ''}
                onChange={({ currentTarget }) => setRole(key, (currentTarget.value || null) as Role | null)}
              >
                {Object.entries(roleNames).map(([role, name]) => (
                  <option value={role}>{name}</option>
                ))}
              </select>
            </td>
          ))}
        </tr>
        {rows.map((row, index) => (
          <tr>
            {keys.map((key, column) => (
              <td class={index < headerRows || !roles[key] ? 'unused' : undefined}>{row[column]}</td>
            ))}
          </tr>
        ))}
      </table>
    </div>
  );
}

function HeaderRows({ rows, headerRows }: ListTable): VNode {
  return (
    <label class="options">
      The people begin in
      <select
        value={state.draft.headerRows ?? headerRows}
        onChange={({ currentTarget }) => changeDraft({ headerRows: Number(currentTarget.value) })}
      >
        {rows.map((_, index) => (
          <option value={index}>row {index + 1}</option>
        ))}
      </select>
    </label>
  );
}

function People({ people, understood }: ListPreview): VNode {
  const first = people.slice(0, namedPeople);
  const names = first.map(({ name, also }) => (also.length > 0 ? `${name} (${also.join(', ')})` : name));
  return (
    <p class="muted">
      {understood} <strong>{names.join('; ')}</strong>
      {people.length > first.length && ` and ${numberOf(people.length - first.length)} more`}
    </p>
  );
}
