// Makes hits of what ripgrep found.
import type { Entry } from '../mirror/record/lines.js';
import { excerptOf, type Excerpt } from './excerpt.js';
import type { Passage } from './ripgrep/messages.js';
import type { Places } from './places.js';
import type { Hit, Line, SearchQuery, Span } from './query.js';
import {
  countOf,
  endOfLine,
  newline,
  pageBreaksAt,
  shownText,
  startOfLine,
  type TextLine,
} from './text-file.js';
import { isWholeWord } from './patterns/whole-words.js';

/** The matches that start on one line. `start` is the line's, within its passage. */
export interface MatchedLine {
  start: number;
  line: number;
  matches: Span[];
}

export interface FoundLine {
  entry: Entry;
  passage: Passage;
  matched: MatchedLine;
}

export function matchedLinesOf(passage: Passage, needsWordCheck: boolean): MatchedLine[] {
  const { bytes } = passage;
  // ripgrep leaves out an empty match at the very end of a text.
  const found = passage.matches.length > 0 ? passage.matches : [{ start: 0, end: 0 }];
  const lines: MatchedLine[] = [];
  let lineEnd = -1;
  for (const span of found) {
    if (needsWordCheck && !isWholeWord(bytes, span)) continue;
    const match = withoutOuterBreaks(bytes, span);
    if (match.start >= bytes.length && bytes.at(-1) === newline) continue;
    if (match.start > lineEnd) {
      const previous = lines.at(-1) ?? { start: 0, line: passage.line };
      const start = startOfLine(bytes, match.start);
      const line = previous.line + countOf(newline, bytes.subarray(previous.start, start));
      lines.push({ start, line, matches: [] });
      lineEnd = endOfLine(bytes, match.start);
    }
    lines.at(-1)?.matches.push(match);
  }
  return lines;
}

/** An optional space at the edge of a pattern must not bring in a line that holds nothing of the match. */
function withoutOuterBreaks(bytes: Buffer, { start, end }: Span): Span {
  if (!bytes.subarray(start, end).includes(newline)) return { start, end };
  const isBlank = (offset: number): boolean => (bytes[offset] ?? 0) <= 0x20;
  let [first, last] = [start, end];
  while (last > first && isBlank(last - 1)) last -= 1;
  while (first < last && isBlank(first)) first += 1;
  return { start: first, end: last };
}

export function hitOf(places: Places, { passage, matched }: FoundLine, query: SearchQuery): Hit {
  const trimmed = (whole: Excerpt): Excerpt =>
    query.fullLines ? whole : excerptOf(whole.text, whole.matches);
  const numbered = (lines: TextLine[], first: number): Line[] =>
    lines.map(({ offset, text }, index) => ({
      page: places.at(first + index, offset).page,
      line: first + index,
      text: trimmed({ text, matches: [] }).text,
    }));
  const { line } = matched;
  const offset = passage.offset + matched.start;
  const place = places.at(line, offset + pageBreaksAt(passage.bytes, matched.start));

  const hit: Hit = {
    path: places.entry.path,
    ...place,
    line,
    ...trimmed(markedText(passage.bytes, matched)),
  };
  if (query.before) {
    const lines = places.file.linesBefore(offset, query.before);
    hit.before = numbered(lines, line - lines.length);
  }
  if (query.after) hit.after = numbered(places.file.linesAfter(offset, query.after), line + 1);
  return hit;
}

function markedText(bytes: Buffer, { start, matches }: MatchedLine): Excerpt {
  const marked: Excerpt = { text: '', matches: [] };
  let copiedTo = start;
  const copyTo = (offset: number): number => {
    marked.text += shownText(bytes.subarray(copiedTo, offset));
    copiedTo = offset;
    return marked.text.length;
  };
  for (const match of matches) {
    // An empty match marks nothing, and may lie between the bytes of one character.
    if (match.end > match.start) marked.matches.push({ start: copyTo(match.start), end: copyTo(match.end) });
  }
  copyTo(endOfLine(bytes, copiedTo));
  return marked;
}
