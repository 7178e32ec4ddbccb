// A phrase may run from one page to the next, past the footer, the page number and the header in between.
import type { Passage } from './ripgrep/messages.js';
import type { Span } from './query.js';
import { countOf, formFeed, newline } from './text-file.js';
import type { Text } from './text.js';

/** On either side of the page break. */
const maxSkippedLines = 4;
const skippedLines = `(?-u:[^\\n\\f]*\\n){0,${maxSkippedLines}}?`;

/** What a space may also stand for. ripgrep cannot know which lines are running ones, so it skips any. */
export const pageSeam = `\\r?\\n${skippedLines}\\f+${skippedLines}`;

/** Whether the match may have used `pageSeam`. */
export function mayHaveSkipped({ bytes }: Passage, { start, end }: Span): boolean {
  const matched = bytes.subarray(start, end);
  return matched.includes(formFeed) && countOf(newline, matched) > 1;
}

/**
 * Whether all that lies between the match's first and last line is running lines, or blank. If so, they are
 * taken out of the passage's text, which keeps its length.
 */
export function skipRunningLines({ bytes, offset }: Passage, match: Span, text: Text): boolean {
  const start = bytes.indexOf(newline, match.start) + 1;
  const end = bytes.lastIndexOf(newline, match.end - 1);
  const between = text.body.subarray(offset + start, offset + end);
  if (!/^[\f\r\n]*$/.test(between.toString('latin1'))) return false;
  between.copy(bytes, start);
  return true;
}

/** For a passage with a refused match: the plain matches that begin in it, and those across pages that hold. */
export function inPlaceOf(passage: Passage, kept: Span[], plainPassages: Passage[]): Passage[] {
  const inside = plainPassages.filter(
    ({ offset }) => offset >= passage.offset && offset < passage.offset + passage.bytes.length,
  );
  const across = kept.map((match) => ({ ...passage, matches: [match] }));
  const startOf = ({ offset, matches }: Passage): number => offset + (matches[0]?.start ?? 0);
  const byStart = new Map([...inside, ...across].map((each) => [startOf(each), each]));
  return [...byStart.values()].sort((a, b) => startOf(a) - startOf(b));
}
