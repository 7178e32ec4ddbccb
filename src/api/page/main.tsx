// Draws the page from its state, and again after each change of it.
import { render, type VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { followAddress } from './address.js';
import { Button, Dialog, Failure, Form } from './controls.js';
import { Adding } from './documents/adding.js';
import { acceptDrops } from './documents/drops.js';
import { Gaps } from './documents/gaps.js';
import { JobList } from './documents/job-cards.js';
import { loadJobs } from './documents/jobs.js';
import { ListForm } from './names/list-form.js';
import { Report } from './names/report.js';
import { SearchForm } from './search/form.js';
import { AllDocuments, SearchResults } from './search/results.js';
import { change, onChange, refresh, state } from './state.js';

function Page(): VNode {
  const [, setDrawing] = useState({});
  onChange(() => setDrawing({}));
  const { view, epoch, shownUploadCount, tokenQuestion } = state;
  useLayoutEffect(() => void loadJobs(), [epoch, shownUploadCount]);
  return (
    <>
      <header class="masthead">
        <h1>
          <a href=".">
            <img src="page/logo.svg" alt="" width="28" height="28" />
            textmill
          </a>
        </h1>
        <p class="tagline">Find who is mentioned in your documents</p>
        <nav aria-label="Site">
          <Button class="quiet narrow-only" onClick={() => document.getElementById('choose-files')?.focus()}>
            Add documents
          </Button>
          <a href="docs">API</a>
        </nav>
      </header>
      <div class={state.isDragging ? 'columns is-dragging' : 'columns'}>
        <main>
          <SearchForm />
          {!view.q && !view.names && <ListForm />}
          {/* After the jobs, so that the end of one is noticed if it comes after the results. */}
          {state.jobs && <Results />}
        </main>
        <aside aria-label="Documents">
          <Adding />
          <JobList />
        </aside>
      </div>
      {view.gaps && <Gaps />}
      {tokenQuestion && <TokenQuestion {...tokenQuestion} />}
    </>
  );
}

function Results(): VNode {
  const { q, names } = state.view;
  if (q) return <SearchResults />;
  return names ? <Report /> : <AllDocuments />;
}

function TokenQuestion({ wasWrong, answer }: NonNullable<typeof state.tokenQuestion>): VNode {
  const [token, setToken] = useState('');
  return (
    <Dialog title="This server needs its token">
      <Form class="dialog-body" onSubmit={() => answer(token.trim())}>
        <p class="muted">
          It is the one that textmill was started with. This tab keeps it until you close it.
        </p>
        <input
          type="password"
          aria-label="Token"
          autocomplete="current-password"
          required
          onInput={({ currentTarget }) => setToken(currentTarget.value)}
        />
        {wasWrong && <Failure error={new Error('That token is wrong. Try again.')} />}
        <button class="primary wide">Continue</button>
      </Form>
    </Dialog>
  );
}

/** `/` goes to the search box, and the arrow keys go from there through the results. */
function handleKey(event: KeyboardEvent): void {
  const { key, ctrlKey, metaKey, altKey, isComposing } = event;
  const target = event.target as HTMLElement;
  if (ctrlKey || metaKey || altKey || isComposing || target.closest('dialog')) return;
  const stops = [...document.querySelectorAll<HTMLElement>('#query, #outcome .row')];
  const step = stops.includes(target) && { ArrowDown: 1, ArrowUp: -1 }[key];
  const isTyping = target.matches('input:not([type=checkbox]), textarea');
  const next = step ? stops[stops.indexOf(target) + step] : key === '/' && !isTyping && stops[0];
  if (!next) return;
  event.preventDefault();
  next.focus();
  if (!step) (next as HTMLInputElement).select();
}

/** The second click would act twice, or on whatever the first has put in its place. Only steps are meant to repeat. */
function ignoreSecondClick(event: MouseEvent): void {
  if (event.detail < 2 || (event.target as Element).closest('.steps, label, summary')) return;
  event.preventDefault();
  event.stopPropagation();
}

document.addEventListener('keydown', handleKey);
document.addEventListener('click', ignoreSecondClick, { capture: true });
document.addEventListener('visibilitychange', () => document.hidden || refresh());
// A server that watches its folder may have started a job meanwhile.
addEventListener('focus', () => void loadJobs());
addEventListener('resize', () => change({ windowWidth: innerWidth }));
acceptDrops();
followAddress();
render(<Page />, document.body);
