// Searches one text of the mirror for all the names of a list.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { systemCodeOf } from '../document/errors.js';
import type { Mirror } from '../mirror/mirror.js';
import type { Pacer } from '../mirror/pacer.js';
import { textPathIn, type Entry } from '../mirror/record-lines.js';
import { excerptOf } from '../search/excerpt.js';
import { Places } from '../search/places.js';
import type { Place, Span } from '../search/query.js';
import { endOfLine, pageBreaksAt, shownText, markLengthOf } from '../search/text-file.js';
import { distinct, Finder, type Finding } from './finder.js';
import type { Grade } from './matching.js';
import type { Name } from './name.js';
import { Text } from '../search/text.js';
import { unreadableInMirror } from '../search/scope.js';

export interface NameHit extends Place {
  path: string;
  line: number;
  text: string;
  /** The name as the document has it, and its place in `text`. */
  matched: string;
  matches: Span[];
  match: Grade;
}

const linesAtOnce = 16;
/** Of a very long line, more than an excerpt can show. */
const maxMarginBytes = 1024;

export class TextSearch {
  readonly finder: Finder;
  private ocrFinder?: Finder;
  /** Used again for each text: fresh memory would cost more than the search. */
  private buffer = Buffer.alloc(0);

  constructor(
    private readonly mirror: Mirror,
    private readonly names: Name[],
    private readonly pacer: Pacer,
  ) {
    this.finder = new Finder(names, false);
  }

  /**
   * Looks at the `offsets`, and at all that OCR read, where any letter may be wrong. A hit is made only when
   * it is asked for, which must be before the next search.
   */
  async search(entry: Entry, offsets: number[]): Promise<{ name: Name; grade: Grade; hit(): NameHit }[]> {
    const { landmarks } = this.mirror.details.read(entry);
    const ocrLines = landmarks.flatMap((landmark) => landmark.ocrLines ?? []);
    if (offsets.length + ocrLines.length === 0) return [];
    const text = new Text(this.read(entry), landmarks);

    const findings: Finding[] = [];
    let endOfSearchedBody = 0;
    for (const offset of offsets) {
      const { bytes, start } = text.storyAt(offset);
      const stretch = this.finder.stretchAround(bytes, offset - start);
      if (bytes === text.body) {
        stretch.start = Math.max(stretch.start, endOfSearchedBody);
        endOfSearchedBody = Math.max(stretch.end, endOfSearchedBody);
      }
      for (const found of this.finder.find(bytes, stretch.start, stretch.end))
        findings.push({ ...found, start: start + found.start, end: start + found.end });
      if (this.pacer.isDue()) await this.pacer.pause();
    }
    for (const [first, last] of ocrLines) {
      this.ocrFinder ??= new Finder(this.names, true);
      for (let line = first; line <= last; line += linesAtOnce) {
        const { start, end } = text.spanOf([line, Math.min(line + linesAtOnce - 1, last)]);
        for (const found of this.ocrFinder.find(text.body, start, end)) findings.push(found);
        if (this.pacer.isDue()) await this.pacer.pause();
      }
    }

    let places: Places | undefined;
    return distinct(findings).map((finding) => ({
      name: finding.name,
      grade: finding.grade,
      hit: () => hitOf(finding, text, (places ??= new Places(this.mirror, entry))),
    }));
  }

  private read(entry: Entry): Buffer {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(this.mirror.locate(textPathIn(entry)), 'r');
      const { size } = fstatSync(descriptor);
      if (size > this.buffer.length) this.buffer = Buffer.allocUnsafe(size);
      const bytes = this.buffer.subarray(0, readSync(descriptor, this.buffer, 0, size, 0));
      return bytes.subarray(markLengthOf(bytes));
    } catch (error) {
      // The coverage names a text that is missing.
      if (systemCodeOf(error) === 'ENOENT') return Buffer.alloc(0);
      throw unreadableInMirror(textPathIn(entry), error);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }
}

function hitOf({ start, end, grade }: Finding, text: Text, places: Places): NameHit {
  const bytes = text.storyAt(start).bytes === text.body ? text.body : text.bytes;
  const line = text.lineAt(start);
  const lineStart = text.spanOf([line, line]).start;
  const before = shownText(bytes.subarray(Math.max(lineStart, start - maxMarginBytes), start));
  const matched = shownText(bytes.subarray(start, end)).replace(/ +/g, ' ');
  const after = shownText(bytes.subarray(end, Math.min(endOfLine(bytes, end), end + maxMarginBytes)));
  const excerpt = excerptOf(before + matched + after, [
    { start: before.length, end: before.length + matched.length },
  ]);
  const place = places.at(line, lineStart + pageBreaksAt(bytes, lineStart));
  return { path: places.entry.path, ...place, line, ...excerpt, matched, match: grade };
}
