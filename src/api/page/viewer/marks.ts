// Finds the matches of hits among the pieces of text on a page. textmill's text differs from those in spaces,
// hyphens, ligatures and order, so both are compared by their bare letters and digits.
import type { Hit, Span } from '../answers.js';

export type Mark = Span & { isCurrent: boolean };

/** Where a letter of the page comes from. */
interface Origin extends Span {
  piece: number;
}

interface Wanted {
  letters: string;
  before: string;
  after: string;
  isCurrent: boolean;
}

/** Letters on either side that tell one occurrence from another. */
const contextLength = 60;
/** Fewer letters around two occurrences may agree by chance. */
const minAgreement = 4;

function bareLettersOf(text: string): string {
  // Through capitals, so that `ß` is `ss` and a final sigma is like any other.
  return text
    .normalize('NFKD')
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The marks of each piece, in order. A match that cannot be told from other words gets none. */
export function marksOnPage(pieces: string[], hits: Hit[], current: Hit | undefined): Mark[][] {
  const marks = pieces.map((): Mark[] => []);
  if (hits.length === 0) return marks;
  let letters = '';
  const origins: Origin[] = [];
  for (const [piece, text] of pieces.entries()) {
    for (const { 0: character, index: start } of text.matchAll(/\P{M}\p{M}*/gu)) {
      letters += bareLettersOf(character);
      while (origins.length < letters.length) origins.push({ piece, start, end: start + character.length });
    }
  }

  const wanted = hits.flatMap((hit) =>
    hit.matches.map(({ start, end }) => ({
      letters: bareLettersOf(hit.text.slice(start, end)),
      before: bareLettersOf(hit.text.slice(0, start).slice(-contextLength)),
      after: bareLettersOf(hit.text.slice(end, end + contextLength)),
      isCurrent: hit === current,
    })),
  );
  for (const { start, end, isCurrent } of placesOf(wanted, letters)) {
    let open: (Mark & Origin) | undefined;
    for (const origin of origins.slice(start, end)) {
      const own = marks[origin.piece] ?? [];
      if (open?.piece === origin.piece) {
        open.end = origin.end;
      } else {
        // Two matches may share a ligature.
        open = { ...origin, start: Math.max(origin.start, own.at(-1)?.end ?? 0), isCurrent };
        own.push(open);
      }
    }
  }
  return marks;
}

/**
 * The best agreements are settled first, so that a match which the page lacks takes no other's place. Without
 * agreement, an occurrence counts only if the page has just as many as there are matches.
 */
function placesOf(matches: Wanted[], letters: string): Mark[] {
  const candidates = matches.flatMap((match) => {
    const places = occurrencesOf(match.letters, letters);
    const isOneToOne = places.length === matches.filter((other) => other.letters === match.letters).length;
    return places
      .map((place) => ({ match, place, agreement: agreementOf(match, place, letters) }))
      .filter(({ agreement }) => isOneToOne || agreement >= minAgreement);
  });
  const taken = new Map<Wanted, Mark>();
  const isUsed = new Uint8Array(letters.length);
  for (const { match, place } of candidates.sort((a, b) => b.agreement - a.agreement)) {
    if (taken.has(match) || isUsed.subarray(place.start, place.end).includes(1)) continue;
    isUsed.fill(1, place.start, place.end);
    taken.set(match, { ...place, isCurrent: match.isCurrent });
  }
  return [...taken.values()].sort((a, b) => a.start - b.start);
}

function agreementOf({ before, after }: Wanted, { start, end }: Span, letters: string): number {
  let [back, forth] = [0, 0];
  while (back < before.length && before.at(-1 - back) === letters[start - 1 - back]) back += 1;
  while (forth < after.length && after[forth] === letters[end + forth]) forth += 1;
  return back + forth;
}

function occurrencesOf(wanted: string, letters: string): Span[] {
  const places: Span[] = [];
  if (wanted === '') return places;
  for (let start = letters.indexOf(wanted); start >= 0; start = letters.indexOf(wanted, start + 1))
    places.push({ start, end: start + wanted.length });
  return places;
}
