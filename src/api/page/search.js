// The search form. While it is empty, the results are the documents themselves.
import { byId, element } from './elements.js';
import { showProblem, showResults } from './results.js';
import { requestJson } from './server.js';

const hitsAtOnce = 200;
const hitsWithinDocument = 2000;
const documentsAtOnce = 20;
const typingPauseMs = 200;
const switches = ['match-case', 'whole-words', 'exact', 'regex'];

let controller;
let typingTimer;
/** What the results say besides: whether a job is running, and how to start the first. */
const conversion = { isRunning: false, start: undefined };
/** The request whose results are on the page, and all of them that have been loaded. */
let shown;

export function startSearch({ onConvertAll }) {
  conversion.start = onConvertAll;
  readAddress();
  const form = byId('search-form');
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    runSearch();
  });
  form.addEventListener('input', ({ target }) => {
    clearTimeout(typingTimer);
    typingTimer = setTimeout(runSearch, target === byId('query') ? typingPauseMs : 0);
  });
  byId('more').onclick = () => runSearch(shown);
  window.addEventListener('hashchange', () => readAddress() && runSearch());
  document.addEventListener('keydown', handleKey);
  runSearch();
}

/** After the mirror has changed. Results that the reader has paged through are left alone. */
export function refreshResults() {
  if (!shown?.isPaged) runSearch();
}

export function setJobs({ scopes, isConverting }) {
  setScopes(scopes);
  if (conversion.isRunning === isConverting) return;
  conversion.isRunning = isConverting;
  if (shown) showResults(shown, conversion);
}

function setScopes(scopes) {
  const select = byId('scope');
  const { value, options, selectedOptions } = select;
  const keepsChoice = value !== '' && !scopes.some(({ id }) => id === value);
  const choices = scopes.map(({ id, title }) => element('option', { value: id }, title));
  select.replaceChildren(options[0], ...choices, ...(keepsChoice ? selectedOptions : []));
  select.value = value;
}

export function searchIn(jobId) {
  const select = byId('scope');
  select.value = jobId;
  // A job on the whole root has no choice of its own.
  if (select.selectedIndex < 0) select.value = '';
  byId('query').focus();
  runSearch();
}

/** The search is kept after the `#`, where it survives a reload and reaches no log. */
function readAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  if (!fields.has('q')) return false;
  byId('query').value = fields.get('q');
  for (const id of switches) byId(id).checked = fields.has(id);
  return true;
}

function writeAddress() {
  const q = byId('query').value;
  const fields = [['q', q], ...switches.filter((id) => byId(id).checked).map((id) => [id, '1'])];
  history.replaceState(null, '', q === '' ? location.pathname : `#${new URLSearchParams(fields)}`);
}

function requestOfForm() {
  const common = { job: byId('scope').value || undefined, limit: hitsAtOnce };
  const typed = byId('query').value;
  if (typed.trim() === '') return { ...common, q: ['^'], exact: true, files: 'with', limit: documentsAtOnce };
  const [matchCase, wholeWords, exact, regex] = switches.map((id) => byId(id).checked);
  // A phone's keyboard adds a space after each word.
  const q = [exact || regex ? typed : typed.trim()];
  return { ...common, q, ignoreCase: !matchCase, wholeWords, exact, fixedStrings: !regex };
}

/** With `earlier`, loads the page of results that follows it. */
async function runSearch(earlier) {
  clearTimeout(typingTimer);
  controller?.abort();
  controller = new AbortController();
  const { signal } = controller;
  const request = earlier?.request ?? requestOfForm();
  writeAddress();
  byId('results').ariaBusy = 'true';
  try {
    const results = await load(request, earlier, signal);
    const unfolded = earlier?.unfolded ?? new Set();
    const rowCount = resultButtons().length;
    shown = { ...results, request, unfolded, isPaged: Boolean(earlier) };
    showResults(shown, conversion);
    if (earlier) (resultButtons()[rowCount] ?? resultButtons().at(-1))?.focus();
  } catch (error) {
    if (signal.aborted) return;
    shown = undefined;
    showProblem(error);
  }
  byId('results').ariaBusy = 'false';
}

/** More results go on to another document, since further hits in the last one would only be folded away. */
async function load(request, earlier, signal) {
  let items = earlier?.items ?? [];
  let paging = { offset: earlier?.nextOffset ?? 0 };
  for (;;) {
    const { files, hits, nextOffset, documents } = await requestJson('v1/search', {
      json: { ...request, ...paging },
      signal,
    });
    items = items.concat(files ?? hits);
    const isInSameDocument = earlier && items.at(-1).path === earlier.items.at(-1).path;
    if (nextOffset === null || !isInSameDocument) return { items, nextOffset, documents };
    paging = { offset: nextOffset, limit: hitsWithinDocument };
  }
}

function resultButtons() {
  return [...byId('results').querySelectorAll('button.row')];
}

/** `/` goes to the search box, and the arrow keys go from there through the results. */
function handleKey(event) {
  const { key, target, ctrlKey, metaKey, altKey, isComposing } = event;
  if (ctrlKey || metaKey || altKey || isComposing || target.closest('dialog')) return;
  if (key === '/' && !target.matches('input:not([type=checkbox])')) {
    event.preventDefault();
    byId('query').focus();
    byId('query').select();
  }
  const step = { ArrowDown: 1, ArrowUp: -1 }[key];
  if (!step) return;
  const stops = [byId('query'), ...resultButtons()];
  const next = stops.includes(target) && stops[stops.indexOf(target) + step];
  if (!next) return;
  event.preventDefault();
  next.focus();
}
