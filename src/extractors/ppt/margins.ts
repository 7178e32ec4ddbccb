// Headers, footers, dates and numbers, which a page shows through its master's placeholders (§2.4.15).
import type { ArtRecord } from '../office/drawings/office-art.js';
import type { MarginTexts } from '../office/slides/deck.js';
import { childrenOf, find, numberAt, recordType, stringOf } from './records.js';
import { marginPlaceholders } from './shapes.js';

const containerInstances = { slides: 3, notes: 4 };
const textInstances = { date: 0, header: 1, footer: 2 };
/** Flags of a HeadersFootersAtom. */
const fHas = { date: 0x01, number: 0x08, header: 0x10, footer: 0x20 };
const fHasTodayDate = 0x02;

export interface Margins {
  /** Values of `marginPlaceholders`. */
  shown: number[];
  texts: MarginTexts;
}

/** The settings among a page's own records go before the document's. */
export function marginsOf(
  own: ArtRecord[],
  document: ArtRecord[],
  kind: keyof typeof containerInstances,
): Margins {
  const records = childrenOf(
    find(own, recordType.headersFooters) ??
      find(document, recordType.headersFooters, containerInstances[kind]),
  );
  const flags = numberAt(find(records, recordType.headersFootersAtom), 2, 2);
  const names = (['date', 'number', 'header', 'footer'] as const).filter((name) => flags & fHas[name]);
  const texts: MarginTexts = {};
  for (const name of names) {
    if (name === 'number' || (name === 'date' && flags & fHasTodayDate)) continue;
    texts[name] = stringOf(find(records, recordType.cString, textInstances[name]));
  }
  return { shown: names.map((name) => marginPlaceholders[name]), texts };
}
