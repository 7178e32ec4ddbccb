// The report on a list of names: its table, or the hits of one person.
import type { VNode } from 'preact';
import { adjust, leave, numberIn, type View } from '../address.js';
import type { NamesAnswer, Person } from '../answers.js';
import { ActionButton, Button, Empty, Failure } from '../controls.js';
import { useAction, useAnswer, type Answer } from '../hooks.js';
import { byDocument, maxAtOnce, type Findings } from '../search/findings.js';
import { DocumentCards, Outcome } from '../search/outcome.js';
import { download, requestJson } from '../server.js';
import { state } from '../state.js';
import { Viewer } from '../viewer/viewer.js';
import { andMore, counted, numberOf, plainWords, shownPath } from '../wording.js';
import { openListForm, peopleIn } from './list-draft.js';
import { NameTable } from './table.js';

function requestOf({ job, except, near }: View, names: Person[]): object {
  return { names, job, except: except?.split('\n'), near: near !== undefined };
}

export function Report(): VNode {
  const { view } = state;
  const people = peopleIn(view.names);
  const person = people[numberIn(view.person, 0) - 1];
  const request = requestOf(view, people);
  // Asked here, so that the table is still there when the reader comes back from a person.
  const answer = useAnswer(
    request,
    (signal) => requestJson<NamesAnswer>('v1/names', { json: { ...request, limit: 0 }, signal }),
    { isWanted: !person },
  );
  if (!person) return <Everybody request={request} answer={answer} />;
  return <OnePerson key={view.person} name={person.name} request={requestOf(view, [person])} />;
}

function Everybody({ request: json, answer }: { request: object; answer: Answer<NamesAnswer> }): VNode {
  const action = useAction();
  const { last: report } = answer;
  const setAside = state.view.except?.split('\n') ?? [];
  const saveCsv = (): Promise<void> =>
    download('v1/names', 'names.csv', { json, headers: { accept: 'text/csv' } });
  const heading = (
    <>
      <h2>Who is mentioned where</h2>
      <Button onClick={openListForm}>Change the list</Button>
      <ActionButton action={action} work={saveCsv}>
        Download as CSV
      </ActionButton>
      <ActionButton
        class="primary"
        action={action}
        work={() => download('v1/names/report', 'report.html', { json })}
      >
        Download the report
      </ActionButton>
    </>
  );
  const foundCount = report?.names.filter(({ count }) => count > 0).length ?? 0;
  const summary = report && `Found ${numberOf(foundCount)} of ${counted(report.names.length, 'name')}`;
  return (
    <Outcome answer={answer} heading={heading} summary={summary} coverage={report}>
      <Failure error={action.error} />
      {report?.notes.map((note) => (
        <p class="muted">{plainWords(note)}</p>
      ))}
      {setAside[0] && (
        <p class="muted">
          {andMore(shownPath(setAside[0]), setAside.length)} {setAside.length > 1 ? 'are' : 'is'} the list
          itself, and not counted.
          <Button class="quiet" onClick={() => adjust({ except: undefined })}>
            Count it too
          </Button>
        </p>
      )}
      {report && <NameTable {...report} />}
    </Outcome>
  );
}

function OnePerson({ name, request: json }: { name: string; request: object }): VNode {
  const action = useAction();
  const answer = useAnswer(json, async (signal) => {
    const coverage = await requestJson<NamesAnswer>('v1/names', {
      json: { ...json, limit: maxAtOnce },
      signal,
    });
    const [entry] = coverage.names;
    const findings: Findings = {
      coverage,
      documents: byDocument(entry?.hits ?? []),
      hitsOf: async ({ hits }) => hits,
    };
    return { ...findings, entry };
  });
  const { entry, documents = [], coverage } = answer.last ?? {};
  const saveDocuments = (): Promise<void> => download('v1/names/documents', `${name}.zip`, { json });
  const heading = (
    <>
      <h2>
        <bdi>{name}</bdi>
      </h2>
      <Button onClick={() => leave(['person', 'shown', 'unfolded'])}>Back to all names</Button>
      <ActionButton class="primary" action={action} work={saveDocuments}>
        Download the documents
      </ActionButton>
    </>
  );
  const summary = entry && `${counted(entry.count, 'hit')} in ${counted(entry.documents, 'document')}`;
  return (
    <Outcome answer={answer} heading={heading} summary={summary} coverage={coverage}>
      <Failure error={action.error} />
      {entry && entry.spellings.length > 1 && <p class="muted">Searched for: {entry.spellings.join('; ')}</p>}
      {entry && entry.count > entry.hits.length && (
        <p class="notice">
          These are the first {counted(entry.hits.length, 'hit')}. “Download as CSV” gives them all.
        </p>
      )}
      {entry?.count === 0 && (
        <Empty title="Not found" advice="The documents have changed since the table was made." />
      )}
      <DocumentCards documents={documents} />
      {state.view.doc && answer.value && <Viewer path={state.view.doc} findings={answer.value} />}
    </Outcome>
  );
}
