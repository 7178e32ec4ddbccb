// The search box, with its scope and its switches.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { adjust, currentStep, folded, go } from '../address.js';
import { Form, Switch } from '../controls.js';
import { titleOf } from '../documents/jobs.js';
import { refresh, state } from '../state.js';

const typingPauseMs = 200;

/** Typing on is no new step for the back button. What is deleted or typed over keeps its step. */
function takeTyped(typed: string): void {
  const q = typed.trim() && typed;
  const before = state.view.q ?? '';
  if (q === before) return;
  const { typing } = currentStep();
  const step = { typing: before.startsWith(q) ? 'shorter' : 'longer' } as const;
  const goesOn = q.startsWith(before) ? typing !== undefined : typing === 'shorter' && before.startsWith(q);
  (goesOn ? adjust : go)({ ...folded, q }, step);
}

export function SearchForm(): VNode {
  const { q = '' } = state.view;
  const box = useRef<HTMLInputElement>(null);
  const timer = useRef<number>(undefined);
  useLayoutEffect(() => {
    if (box.current && box.current.value.trim() !== q.trim()) box.current.value = q;
  }, [q]);

  const take = (): void => {
    clearTimeout(timer.current);
    takeTyped(box.current?.value ?? '');
  };
  const takeAfterPause = (): void => {
    clearTimeout(timer.current);
    timer.current = window.setTimeout(take, typingPauseMs);
  };
  const searchAnew = (): void => {
    take();
    adjust({}, { typing: undefined });
    refresh();
  };
  return (
    <search>
      <Form class="search-form" onSubmit={searchAnew}>
        <div class="search-box">
          <input
            id="query"
            ref={box}
            type="search"
            aria-label="Search"
            placeholder="Search for a name or a phrase"
            autocomplete="off"
            autocapitalize="off"
            spellcheck={false}
            enterkeyhint="search"
            autofocus
            onInput={takeAfterPause}
          />
          <kbd aria-hidden="true">/</kbd>
        </div>
        <Scopes />
        {q && (
          <div class="options">
            <Switch field="match-case">Match case</Switch>
            <Switch field="whole-words">Whole words</Switch>
            <Switch field="exact" help="Forgive no accents, quotes, dashes or line breaks">
              Exact
            </Switch>
            <Switch field="regex" help="Take the search as a regular expression">
              Regex
            </Switch>
          </div>
        )}
      </Form>
    </search>
  );
}

/** A job on the whole root has no choice of its own. The address may name one that is not listed. */
function Scopes(): VNode | null {
  const { job: chosen = '' } = state.view;
  const titles = new Map([['', 'All documents']]);
  for (const job of state.jobs ?? []) {
    if (job.folder !== '') titles.set(job.id, titleOf(job));
  }
  if (!titles.has(chosen)) titles.set(chosen, 'An earlier conversion');
  if (titles.size === 1) return null;
  return (
    <select
      id="scope"
      aria-label="Where to search"
      value={chosen}
      onChange={({ currentTarget }) => adjust({ ...folded, job: currentTarget.value })}
    >
      {Array.from(titles, ([id, title]) => (
        <option key={id} value={id}>
          {title}
        </option>
      ))}
    </select>
  );
}
