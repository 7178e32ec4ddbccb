// Searches one text of the mirror for all the names of a list.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { systemCodeOf } from '../../document/errors.js';
import type { Landmark } from '../../document/read-source.js';
import type { Mirror } from '../../mirror/mirror.js';
import type { Pacer } from '../../mirror/sources/pacer.js';
import { textPathIn, type Entry } from '../../mirror/record/lines.js';
import { Places } from '../../search/places.js';
import type { Span } from '../../search/query.js';
import { unreadableInMirror } from '../../search/scope.js';
import { markLengthOf, pageBreaksAt } from '../../search/text-file.js';
import { Text } from '../../search/text.js';
import { hitOf, type Mention } from '../hits.js';
import { isDoubt } from '../matching/verdicts.js';
import { Finder, type LoneSurname } from './finder.js';
import { Findings, type Finding } from './findings.js';
import type { NameIndex } from './name-index.js';
import { Parts } from './parts.js';
import { maxStretchBytes } from './signs.js';

export class TextSearch {
  private readonly finder: Finder;
  private readonly ocrFinder: Finder;
  /** Used again for each text: fresh memory would cost more than the search. */
  private buffer = Buffer.alloc(0);

  constructor(
    private readonly mirror: Mirror,
    private readonly index: NameIndex,
    private readonly pacer: Pacer,
  ) {
    this.finder = new Finder(index, false);
    this.ocrFinder = new Finder(index, true);
  }

  /**
   * Looks around the `signs`, or without them everywhere, and at all that OCR read, where any letter may be wrong.
   * The mentions must be taken before the next search.
   */
  async search(entry: Entry, signs: Span[] | undefined): Promise<Iterable<Mention>> {
    const { landmarks } = this.mirror.details.read(entry);
    const ocrLines = landmarks.flatMap((landmark) => landmark.ocrLines ?? []);
    if (signs?.length === 0 && ocrLines.length === 0) return [];
    const text = new Text(this.read(entry), landmarks);
    const parts = new Parts(text, landmarks);
    const findings = new Findings();
    const lone: LoneSurname[] = [];
    const take = async (tries: Iterable<Finding | undefined>, shift = 0): Promise<void> => {
      for (const finding of tries) {
        if (finding) findings.add(finding, shift);
        if (finding && !isDoubt(finding.verdict)) parts.noteFullName(finding.start + shift, finding.sought);
        if (this.pacer.isDue()) await this.pacer.pause();
      }
      if (this.pacer.isDue()) await this.pacer.pause();
    };

    let searchedTo = 0;
    for (const span of signs ?? stretchesOf({ start: 0, end: text.bytes.length })) {
      const { start, end } = this.finder.stretchAround(text.body, span);
      await take(this.finder.find(text.body, { start: Math.max(start, searchedTo), end }, lone));
      searchedTo = Math.max(end, searchedTo);
      for (const head of text.headsIn(span)) {
        const bytes = text.bytes.subarray(head.start, head.end);
        await take(this.finder.find(bytes, { start: 0, end: bytes.length }), head.start);
      }
    }
    for (const stretch of ocrLines.flatMap((lines) => stretchesOf(text.spanOf(lines))))
      await take(this.ocrFinder.find(text.body, stretch));
    for (const surname of lone) {
      const bearers = parts.namedInFull(surname.end, this.index.withSurname(surname.hash));
      if (bearers.length > 0) await take(this.finder.findAlone(text.body, surname, bearers));
    }
    return this.mentionsOf(findings, entry, text, parts, landmarks);
  }

  private *mentionsOf(
    findings: Findings,
    entry: Entry,
    text: Text,
    parts: Parts,
    landmarks: Landmark[],
  ): Generator<Mention> {
    let places: Places | undefined;
    for (const finding of findings.distinct()) {
      const { start } = finding;
      // The name of a part is searched with the paths.
      if (parts.isInName(start)) continue;
      const hit: Mention['hit'] = () => {
        places ??= new Places(this.mirror, entry, landmarks);
        const bytes = text.headsIn({ start, end: start }).length > 0 ? text.bytes : text.body;
        const line = text.lineAt(start);
        const lineStart = text.spanOf([line, line]).start;
        const place = places.at(line, lineStart + pageBreaksAt(bytes, lineStart));
        return hitOf(finding, bytes, lineStart, { path: entry.path, ...place, line, where: 'text' });
      };
      yield { finding, hit };
    }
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

function stretchesOf({ start, end }: Span): Span[] {
  const stretches: Span[] = [];
  for (let at = start; at < end; at += maxStretchBytes)
    stretches.push({ start: at, end: Math.min(at + maxStretchBytes, end) });
  return stretches;
}
