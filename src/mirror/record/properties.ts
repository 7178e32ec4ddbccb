// The authors, titles and part names of the sources. They lie beside the record, which every run holds in memory.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { systemCodeOf } from '../../document/errors.js';
import { propertiesVersion, type PartProperties } from '../../document/properties.js';
import { closingLine, isAbandoned, lineFilesIn, linesOf, LineWriter, merge, parsed } from './line-files.js';
import { Pacer } from '../sources/pacer.js';
import type { Entry } from './lines.js';
import type { MirrorRecord } from './record.js';

export interface SourceProperties {
  path: string;
  /** Absent where the mirror lacks them, as one does that an earlier release wrote. */
  parts: PartProperties[] | undefined;
}

interface Line {
  key: string;
  parts: PartProperties[];
}

interface OpenFile {
  name: string;
  descriptor: number;
}

/** A line is found by its content's fingerprints, so a copied or moved source needs none of its own. */
function keyOf({ fingerprint, text }: Entry): string {
  return `${fingerprint}${text?.fingerprint}`;
}

/** Without parsing the line. */
function keyIn(json: string): string | undefined {
  return /^\{"key":"(\w+)"/.exec(json)?.[1];
}

export class PropertyFiles {
  private readonly writer: LineWriter<Line>;

  constructor(
    private readonly directory: string,
    private readonly record: MirrorRecord,
  ) {
    this.writer = new LineWriter(directory, propertiesVersion);
  }

  /** Before the entry is appended. */
  add(entry: Entry, parts: PartProperties[]): void {
    this.writer.append({ key: keyOf(entry), parts });
  }

  /** Once for every source that has a text and whose path passes the test. */
  async *of(test: (path: string) => boolean, signal?: AbortSignal): AsyncGenerator<SourceProperties> {
    const pacer = new Pacer(signal);
    const pathsByKey = new Map<string, string[]>();
    for (const entry of this.record.entries.values(test)) {
      const { path, text, hasProperties, failure } = entry;
      if (!text) continue;
      if (hasProperties) {
        const paths = pathsByKey.get(keyOf(entry)) ?? [];
        paths.push(path);
        pathsByKey.set(keyOf(entry), paths);
      } else {
        // A source that has failed since its text was made is a gap anyway.
        yield { path, parts: hasProperties === false || failure ? [] : undefined };
      }
      if (pacer.isDue()) await pacer.pause();
    }
    for (const json of this.allLines()) {
      if (pacer.isDue()) await pacer.pause();
      const paths = pathsByKey.get(keyIn(json) ?? '');
      const line = paths && parsed<Line>(json);
      if (!line) continue;
      pathsByKey.delete(line.key);
      for (const path of paths) yield { path, parts: line.parts };
    }
    for (const path of [...pathsByKey.values()].flat()) yield { path, parts: undefined };
  }

  /** Those of one source. It reads all that are stored, so it is for rare occasions. */
  find(entry: Entry): PartProperties[] {
    for (const json of entry.hasProperties ? this.allLines() : []) {
      const line = keyIn(json) === keyOf(entry) ? parsed<Line>(json) : undefined;
      if (line) return line.parts;
    }
    return [];
  }

  /** They have been deleted, or left out of a copy of the mirror. */
  areLost(): boolean {
    return lineFilesIn(this.directory).length === 0;
  }

  /** Merges the finished files, and drops the lines of sources that have changed or gone. */
  compact(temporaryPath: string): void {
    const files = this.openAll();
    try {
      const finished = files.filter(isFinished);
      if (finished.length === 0) return;
      // Only now, so that it has the entry of every line in those files.
      const wanted = new Set(Array.from(this.record.refresh().entries.values(), keyOf));
      const names = finished.map(({ name }) => name);
      merge(this.directory, names, wantedLines(finished, wanted), temporaryPath);
    } finally {
      closeAll(files);
    }
  }

  close(): void {
    this.writer.close();
  }

  private *allLines(): Generator<string> {
    const files = this.openAll();
    try {
      yield* linesIn(files);
    } finally {
      closeAll(files);
    }
  }

  /** All at once, because another process may merge them meanwhile. */
  private openAll(): OpenFile[] {
    const files: OpenFile[] = [];
    try {
      for (const name of lineFilesIn(this.directory))
        files.push({ name, descriptor: openSync(join(this.directory, name), 'r') });
      return files;
    } catch (error) {
      closeAll(files);
      if (systemCodeOf(error) === 'ENOENT') return this.openAll();
      throw error;
    }
  }
}

/** A file of another version is passed over: its sources then lack their properties until they are converted. */
function* linesIn(files: OpenFile[]): Generator<string> {
  const heading = JSON.stringify({ version: propertiesVersion });
  for (const { descriptor } of files) {
    let first: string | undefined;
    for (const { lines } of linesOf(descriptor)) {
      first ??= lines[0];
      if (first !== heading) break;
      yield* lines;
    }
  }
}

function* wantedLines(files: OpenFile[], wanted: Set<string>): Generator<string> {
  yield JSON.stringify({ version: propertiesVersion });
  for (const json of linesIn(files)) if (wanted.delete(keyIn(json) ?? '')) yield json;
}

function isFinished({ descriptor }: OpenFile): boolean {
  const { size, mtimeMs } = fstatSync(descriptor);
  const ending = Buffer.alloc(closingLine.length + 1);
  readSync(descriptor, ending, 0, ending.length, Math.max(size - ending.length, 0));
  return ending.toString() === `${closingLine}\n` || isAbandoned(mtimeMs);
}

function closeAll(files: OpenFile[]): void {
  for (const { descriptor } of files) closeSync(descriptor);
}
