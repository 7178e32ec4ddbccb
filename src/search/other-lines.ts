// The hits of `grep -v`. ripgrep cannot give them, since some of its matches are refused afterwards.
import type { Mirror } from '../mirror/mirror.js';
import { textPathIn, type Entry } from '../mirror/record/lines.js';
import type { FoundLine } from './hits.js';
import { countOf, endOfLine, newline, TextFile } from './text-file.js';

const linesAtOnce = 1000;

/** The lines of the entries' texts that no match touches. */
export async function* otherLines(
  mirror: Mirror,
  entries: Entry[],
  matchedLines: AsyncIterable<FoundLine[]>,
): AsyncGenerator<FoundLine[]> {
  const touchedByPath = new Map<string, Set<number>>();
  for await (const lines of matchedLines) {
    for (const { entry, passage, matched } of lines) {
      const touched = touchedByPath.get(entry.path) ?? new Set();
      touchedByPath.set(entry.path, touched);
      const end = matched.matches.at(-1)?.end ?? 0;
      const last = matched.line + countOf(newline, passage.bytes.subarray(matched.start, end));
      for (let line = matched.line; line <= last; line += 1) touched.add(line);
    }
  }

  for (const entry of entries) {
    const textPath = textPathIn(entry);
    const { bytes } = new TextFile(mirror.locate(textPath));
    const passage = { textPath, bytes, offset: 0, line: 1, matches: [] };
    const lines: FoundLine[] = [];
    for (let start = 0, line = 1; start < bytes.length; start = endOfLine(bytes, start) + 1, line += 1) {
      if (!touchedByPath.get(entry.path)?.has(line))
        lines.push({ entry, passage, matched: { start, line, matches: [] } });
      if (lines.length === linesAtOnce) yield lines.splice(0);
    }
    yield lines;
  }
}
