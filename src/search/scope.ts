import { RequestError } from '../document/errors.js';
import type { Mirror } from '../mirror/mirror.js';
import { isWithin } from '../mirror/paths.js';
import { textPathIn, type Entry } from '../mirror/record-lines.js';
import { globFilter } from './globs.js';
import type { Coverage, SearchQuery } from './query.js';

/** The documents that a search is about. The record decides, so the user's own files in the mirror are not. */
export class Scope {
  readonly folder: string;
  private readonly passesGlobs: (path: string) => boolean;

  constructor(
    private readonly mirror: Mirror,
    query: SearchQuery,
  ) {
    this.folder = query.folder ?? '';
    this.passesGlobs = globFilter(query.globs ?? [], !query.exact);
    mirror.record.refresh();
  }

  /** The documents of these texts, in the order of their paths. */
  entriesOf(textPaths: Iterable<string>): Entry[] {
    const entries = Array.from(textPaths, (textPath) => this.mirror.record.entryOfText(textPath));
    return entries.filter((entry): entry is Entry => entry !== undefined && this.holds(entry)).sort(byPath);
  }

  entriesWithText(): Entry[] {
    return [...this.mirror.record.entries.values()]
      .filter((entry) => entry.text && this.holds(entry))
      .sort(byPath);
  }

  coverage(): Coverage {
    const coverage = { searched: 0, failed: 0, needsOcr: 0, partial: 0 };
    for (const entry of this.mirror.record.entries.values()) {
      if (!this.holds(entry)) continue;
      if (entry.text) coverage.searched += 1;
      if (entry.failure) coverage.failed += 1;
      if (entry.warnings?.some(({ code }) => code === 'needs_ocr')) coverage.needsOcr += 1;
      if (entry.warnings?.some(({ code }) => code === 'partial')) coverage.partial += 1;
    }
    return coverage;
  }

  /** A search that cannot read one of its texts must not answer "not found". Other files do not matter. */
  requireNoTextIn(unreadablePath: string): void {
    for (const entry of this.mirror.record.entries.values()) {
      if (!entry.text || !isWithin(unreadablePath, textPathIn(entry)) || !this.holds(entry)) continue;
      const cause = `"${unreadablePath}" in the mirror cannot be read`;
      throw new RequestError('unavailable', `${cause}. Check its permissions, and the disk.`);
    }
  }

  private holds({ path, ignored }: Entry): boolean {
    return !ignored && isWithin(this.folder, path) && this.passesGlobs(path);
  }
}

function byPath(a: Entry, b: Entry): number {
  return a.path < b.path ? -1 : 1;
}
