// The results of a search for words. While there are none, the results are the documents themselves.
import type { VNode } from 'preact';
import { go, numberIn, type View } from '../address.js';
import { ActionButton, Button, Empty, Failure, PathLabel } from '../controls.js';
import { isConverting, startJob } from '../documents/jobs.js';
import { useAction, useAnswer } from '../hooks.js';
import { state } from '../state.js';
import { Viewer } from '../viewer/viewer.js';
import { counted, numberOf } from '../wording.js';
import { documentsAtOnce, hitCountOf, listFiles, search, searchRequestOf } from './findings.js';
import { DocumentCards, MoreDocuments, Outcome } from './outcome.js';

export function SearchResults(): VNode {
  const { view } = state;
  const request = searchRequestOf(view);
  const answer = useAnswer([request, view.shown, view.unfolded], async (signal) => ({
    ...(await search(view, signal)),
    view,
  }));
  if (!answer.last) return <Outcome answer={answer} />;

  const { documents, searched, coverage } = answer.last;
  const all = counted(searched, 'document');
  const summary =
    documents.length === 0
      ? `No hits in ${all}`
      : `${counted(hitCountOf(documents), 'hit')} in ${numberOf(documents.length)} of ${all}`;
  return (
    <Outcome answer={answer} coverage={coverage} summary={searched > 0 ? summary : undefined}>
      {searched === 0 && <NothingToSearch />}
      {searched > 0 && documents.length === 0 && <NotFound {...answer.last.view} />}
      <DocumentCards documents={documents} />
      {view.doc && answer.value && <Viewer path={view.doc} findings={answer.value} />}
    </Outcome>
  );
}

export function AllDocuments(): VNode {
  const { job, doc } = state.view;
  const shown = numberIn(state.view.shown, documentsAtOnce);
  const answer = useAnswer([job, shown], (signal) =>
    listFiles({ q: ['^'], exact: true, files: 'with', job }, shown, signal),
  );
  if (!answer.last) return <Outcome answer={answer} />;

  const { files, documents, nextOffset } = answer.last;
  const summary =
    documents.searched > 0 ? `${counted(documents.searched, 'document')} ready to search` : undefined;
  return (
    <Outcome answer={answer} coverage={answer.last} summary={summary}>
      {documents.searched === 0 && <NothingToSearch />}
      {files.length > 0 && (
        <ul class="card plain">
          {files.map(({ path }, index) => (
            <li key={path}>
              <Button id={`row-${index}-0`} class="row" onClick={() => go({ doc: path })}>
                <PathLabel path={path} />
              </Button>
            </li>
          ))}
        </ul>
      )}
      {nextOffset !== null && <MoreDocuments shown={shown} count={Infinity} />}
      {doc && <Viewer path={doc} />}
    </Outcome>
  );
}

function NothingToSearch(): VNode {
  const action = useAction();
  if (isConverting())
    return <Empty title="Converting…" advice="The documents will be listed here as they are done." />;
  if (state.view.job) {
    const advice = 'This conversion has given no text. Choose “All documents” to search the rest.';
    return <Empty title="No text here" advice={advice} />;
  }
  return (
    <Empty
      title="Nothing to search yet"
      advice="Convert the documents in the server’s folder, or add some of your own. The originals are never changed."
    >
      <ActionButton class="primary" action={action} work={() => startJob({ folder: '.' })}>
        Convert the server’s folder
      </ActionButton>
      <Failure error={action.error} />
    </Empty>
  );
}

function NotFound(view: View): VNode {
  const narrowing = Object.entries({
    'Match case': view['match-case'],
    'Whole words': view['whole-words'],
    Exact: view.exact,
  }).flatMap(([name, isOn]) => (isOn ? `“${name}”` : []));
  const advice = ['Try a shorter part of it, such as the surname alone.'];
  if (narrowing.length > 0) advice.push(`Turning off ${narrowing.join(' and ')} finds more.`);
  if (view.job) advice.push('“All documents” searches everywhere.');
  return <Empty title={`“${view.q}” was not found`} advice={advice.join(' ')} />;
}
