// The one state from which the whole page is drawn.
import type { View } from './address.js';
import type { Job } from './answers.js';
import type { Transfer } from './documents/transfers.js';
import type { ListDraft } from './names/list-draft.js';

interface State {
  /** What the address says. */
  view: View;
  /** Where the reader was in this view, until the results are there and the page has gone back to it. */
  place?: Place;
  /** Rises whenever the server may answer otherwise than before. Every answer that is shown is then asked for again. */
  epoch: number;
  /** Absent until the server has been asked. */
  jobs?: Job[];
  jobsError?: Error;
  uploadCount: number;
  shownUploadCount: number;
  transfers: Transfer[];
  draft: ListDraft;
  /** Those of documents, given since the page was loaded. All are tried, as one archive may need several. */
  passwords: string[];
  typedPassword: string;
  tokenQuestion?: { wasWrong: boolean; answer(token: string): void };
  isDragging: boolean;
  windowWidth: number;
}

export interface Place {
  scrollY: number;
  focusId?: string;
}

const current: State = {
  view: {},
  epoch: 0,
  uploadCount: 0,
  shownUploadCount: 10,
  transfers: [],
  draft: { text: '' },
  passwords: [],
  typedPassword: '',
  isDragging: false,
  windowWidth: innerWidth,
};
export const state: Readonly<State> = current;

let draw = (): void => {};

export function onChange(listener: () => void): void {
  draw = listener;
}

export function change(changes: Partial<State>): void {
  Object.assign(current, changes);
  draw();
}

export function refresh(): void {
  change({ epoch: state.epoch + 1 });
}

/** Adds the one that stands under "Password for protected files", and any other that is given. */
export function knownPasswords(...given: string[]): string[] {
  current.passwords = [...new Set([...state.passwords, state.typedPassword, ...given])].filter(Boolean);
  return state.passwords;
}
