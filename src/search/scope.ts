import { existsSync } from 'node:fs';
import { RequestError } from '../document/errors.js';
import type { Mirror } from '../mirror/mirror.js';
import { isUploadPath, isWithin } from '../mirror/paths.js';
import { textPathIn, type Entry } from '../mirror/record/lines.js';
import type { Survey } from '../mirror/sources/survey.js';
import { locationOf } from '../mirror/sources/walk.js';
import { GlobFilter } from './globs.js';
import type { DocumentCounts, ScopeQuery } from './query.js';

/** The documents that a search is about. The record decides, so the user's own files in the mirror are not. */
export class Scope {
  readonly folder: string;
  readonly isDeleted: (path: string) => boolean;
  private readonly globs: GlobFilter;

  constructor(
    private readonly mirror: Mirror,
    query: ScopeQuery,
  ) {
    this.folder = query.folder ?? '';
    this.isDeleted = query.isDeleted ?? (() => false);
    this.globs = new GlobFilter(query.globs ?? [], !query.exact);
    mirror.record.refresh();
  }

  /** Where its texts are in the mirror: a folder, or for a scope of one file its text. */
  get textPath(): string {
    const entry = this.mirror.record.entries.get(this.folder);
    return entry?.text ? textPathIn(entry) : this.folder;
  }

  holdsPath(path: string): boolean {
    return isWithin(this.folder, path) && this.globs.passes(path);
  }

  /** For a folder that cannot be listed. */
  mayHoldFilesOf(folder: string): boolean {
    return (
      isWithin(folder, this.folder) || (isWithin(this.folder, folder) && this.globs.mayPassInside(folder))
    );
  }

  /** The documents of these texts, in the order of their paths. */
  entriesOf(textPaths: Iterable<string>): Entry[] {
    const entries = Array.from(textPaths, (textPath) => this.mirror.record.entryOfText(textPath));
    return entries.filter((entry): entry is Entry => entry !== undefined && this.holds(entry)).sort(byPath);
  }

  entriesWithText(): Entry[] {
    const entries = this.mirror.record.entries.values((path) => this.holdsPath(path));
    return [...entries].filter(({ path, text }) => text && !this.isDeleted(path)).sort(byPath);
  }

  hasEntry(test: (entry: Entry) => boolean): boolean {
    for (const entry of this.mirror.record.entries.values())
      if (test(entry) && this.holdsPath(entry.path)) return true;
    return false;
  }

  hasRunningLines(): boolean {
    const { entries } = this.mirror.record;
    for (const path of entries.keys()) {
      if (entries.outlineOf(path)?.hasRunningLines && this.holdsPath(path)) return true;
    }
    return false;
  }

  documentCounts(): DocumentCounts {
    const counts = { searched: 0, failed: 0, needsOcr: 0, partial: 0 };
    const { entries } = this.mirror.record;
    for (const path of entries.keys()) {
      const outline = entries.outlineOf(path);
      if (!outline || !this.holdsPath(path)) continue;
      if (outline.hasText) counts.searched += 1;
      if (outline.failure) counts.failed += 1;
      if (outline.warnings?.some(({ code }) => code === 'needs_ocr')) counts.needsOcr += 1;
      if (outline.warnings?.some(({ code }) => code === 'partial')) counts.partial += 1;
    }
    return counts;
  }

  /** A search that cannot read one of its texts must not answer "not found". Other files do not matter. */
  requireNoTextIn(unreadablePath: string): void {
    for (const entry of this.mirror.record.entries.values()) {
      if (!entry.text || !isWithin(unreadablePath, textPathIn(entry)) || !this.holds(entry)) continue;
      throw unreadableInMirror(unreadablePath);
    }
  }

  private holds({ path, ignored }: Entry): boolean {
    return !ignored && this.holdsPath(path) && !this.isDeleted(path);
  }
}

/** Asks the disk, since a survey may be used for a while. What a lost mount held is not deleted. */
export function deletionTestOf({ root }: Mirror, { files, unreadable }: Survey): (path: string) => boolean {
  const rawPaths = new Map(
    files.filter(({ rawPath }) => rawPath).map(({ path, rawPath }) => [path, rawPath]),
  );
  return (path) =>
    !isUploadPath(path) &&
    !existsSync(locationOf(root, { path, rawPath: rawPaths.get(path) })) &&
    !unreadable.some((lost) => isWithin(lost.path, path));
}

export function byPath(a: { path: string }, b: { path: string }): number {
  return a.path < b.path ? -1 : 1;
}

export function unreadableInMirror(path: string, cause?: unknown): RequestError {
  const message = `"${path}" in the mirror cannot be read. Check its permissions, and the disk.`;
  return new RequestError('unavailable', message, { cause });
}
