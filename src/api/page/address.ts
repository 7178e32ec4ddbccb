// The view is kept after the `#` of the address, where back, reload and a copy keep it, and where it reaches no log.
import { change, state, type Place } from './state.js';

export const switches = ['match-case', 'whole-words', 'exact', 'regex'] as const;

/** How many results are shown, and of which documents more hits than the first, as JSON. */
const foldFields = ['shown', 'unfolded'] as const;
/** `names` has a line for each person, `except` one for each copy of the list, and `person` is the line that is open. */
const reportFields = ['names', 'except', 'near', 'only', 'sort', 'rows', 'person'] as const;
/** `hit` counts from 1 within `doc`. `earlier` and `later` count the portions of text around it. */
export const viewerFields = ['doc', 'hit', 'page', 'as-text', 'earlier', 'later'] as const;

const fields = ['job', ...reportFields, 'q', ...switches, ...foldFields, ...viewerFields, 'gaps'] as const;
type Field = (typeof fields)[number];

/** `job` is the scope. A search, `q`, goes before a report. */
export type View = Partial<Record<Field, string>>;

/** What a step of the history holds beside its address. */
interface Step {
  /** The fields that it set. */
  opened?: Field[];
  place?: Place;
  /** A list that is too long for an address. */
  names?: string;
  /** The search is being typed, and has last grown or shrunk. */
  typing?: 'longer' | 'shorter';
}

export const folded = without(foldFields);
export const noReport = without(reportFields);

/** Firefox takes an address of a mebibyte, in which a letter may need nine bytes. */
const maxNamesInAddress = 100_000;

let isLeaving = false;

function without(names: readonly Field[]): View {
  return Object.fromEntries(names.map((name) => [name, undefined]));
}

export function currentStep(): Step {
  return (history.state ?? {}) as Step;
}

function viewOfAddress(): View {
  const given = new URLSearchParams(location.hash.slice(1));
  const view: View = Object.fromEntries(fields.map((name) => [name, given.get(name) || undefined]));
  return { ...view, names: view.names ?? currentStep().names };
}

export function followAddress(): void {
  const arrive = (): void => {
    isLeaving = false;
    change({ view: viewOfAddress(), place: currentStep().place });
  };
  // The browser would scroll before the results are there.
  history.scrollRestoration = 'manual';
  addEventListener('popstate', arrive);
  addEventListener('scrollend', () => state.place ?? notePlace());
  arrive();
}

function notePlace(): void {
  const place: Place = { scrollY, focusId: document.activeElement?.id };
  history.replaceState({ ...currentStep(), place }, '');
}

function write(method: 'pushState' | 'replaceState', changes: View, step: Step): void {
  const view = { ...state.view, ...changes };
  const names = (view.names?.length ?? 0) > maxNamesInAddress ? view.names : undefined;
  if (names) view.names = undefined;
  const pairs = fields.flatMap((name) => (view[name] ? [[name, view[name]]] : []));
  const address = pairs.length === 0 ? location.pathname : `#${new URLSearchParams(pairs)}`;
  history[method]({ ...step, names }, '', address);
  change({ view: viewOfAddress() });
}

/** A step that the back button undoes. */
export function go(changes: View, step: Step = {}): void {
  const changed = fields.filter(
    (name) => name in changes && (changes[name] || undefined) !== state.view[name],
  );
  if (changed.length === 0) return;
  notePlace();
  write('pushState', changes, { opened: changed.filter((name) => changes[name]), ...step });
}

/** A step to other results, which are read from their top. */
export function goAfresh(changes: View, focusId = 'outcome'): void {
  go({ ...folded, ...changes });
  change({ place: { scrollY: 0, focusId } });
}

export function adjust(changes: View, step: Step = {}): void {
  write('replaceState', changes, { ...currentStep(), ...step });
}

/** Closes what these fields opened. At a copied address there is no step to go back to. */
export function leave(names: readonly Field[]): void {
  if (isLeaving) return;
  const { opened = [] } = currentStep();
  isLeaving = opened.length > 0 && opened.every((name) => names.includes(name));
  if (isLeaving) history.back();
  else adjust(without(names));
}

/** A whole number from the address, which anybody may have edited. */
export function numberIn(field: string | undefined, least: number): number {
  return Math.max(parseInt(field ?? '') || 0, least);
}
