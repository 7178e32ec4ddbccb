// What is too bulky for the record, which is held in memory: files for each source that has such details.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Warning } from '../../document/errors.js';
import { fingerprintOf } from '../../document/fingerprint.js';
import type { OcrLine } from '../../document/model.js';
import type { Landmark } from '../../document/read-source.js';
import type { Entry } from './lines.js';
import { renamePatiently } from '../renaming.js';

const version = 1;

export interface Details {
  landmarks: Landmark[];
  /** All of them. The entry may hold only some. */
  warnings: Warning[];
}

export interface PartOcrLines {
  part: string | null;
  lines: OcrLine[];
}

/** OCR's lines have a file of their own, because a search reads the details for each hit and never needs them. */
interface Contents {
  json: Details;
  'ocr.json': { parts: PartOcrLines[] };
}

interface Stamp {
  version: number;
  /** Of the text that they describe. */
  fingerprint?: string;
}

export class DetailFiles {
  constructor(private readonly directory: string) {}

  write(entry: Entry, details: Details, temporaryPath: string): Promise<void> {
    return this.store(entry, 'json', details, temporaryPath);
  }

  writeOcrLines(entry: Entry, parts: PartOcrLines[], temporaryPath: string): Promise<void> {
    return this.store(entry, 'ocr.json', { parts }, temporaryPath);
  }

  /** Where the file is lost or is of another text, what the entry itself knows. */
  read(entry: Entry): Details {
    return this.readWhole(entry) ?? ownDetailsOf(entry);
  }

  readWhole(entry: Entry): Details | undefined {
    if (!entry.hasDetails) return ownDetailsOf(entry);
    const stored = this.load(entry, 'json');
    return stored && { landmarks: stored.landmarks, warnings: stored.warnings };
  }

  readOcrLines(entry: Entry): PartOcrLines[] {
    return (entry.hasOcrLines && this.load(entry, 'ocr.json')?.parts) || [];
  }

  isLost(entry: Entry): boolean {
    return entry.hasDetails === true && !existsSync(this.pathOf(entry, 'json'));
  }

  /** Except for those files that the source's next entry has too. */
  remove(entry: Entry, next?: Entry): void {
    if (entry.hasDetails && !next?.hasDetails) rmSync(this.pathOf(entry, 'json'), { force: true });
    if (entry.hasOcrLines && !next?.hasOcrLines) rmSync(this.pathOf(entry, 'ocr.json'), { force: true });
  }

  private async store<Ending extends keyof Contents>(
    entry: Entry,
    ending: Ending,
    content: Contents[Ending],
    temporaryPath: string,
  ): Promise<void> {
    const stamp: Stamp = { version, fingerprint: entry.text?.fingerprint };
    const path = this.pathOf(entry, ending);
    writeFileSync(temporaryPath, JSON.stringify({ ...stamp, ...content }));
    mkdirSync(dirname(path), { recursive: true });
    await renamePatiently(temporaryPath, path);
  }

  private load<Ending extends keyof Contents>(entry: Entry, ending: Ending): Contents[Ending] | undefined {
    try {
      const stored = JSON.parse(readFileSync(this.pathOf(entry, ending), 'utf8')) as Stamp & Contents[Ending];
      return stored.version === version && stored.fingerprint === entry.text?.fingerprint
        ? stored
        : undefined;
    } catch {
      return undefined;
    }
  }

  private pathOf({ path }: Entry, ending: keyof Contents): string {
    const key = fingerprintOf(path);
    return join(this.directory, key.slice(0, 2), `${key}.${ending}`);
  }
}

function ownDetailsOf({ warnings = [] }: Entry): Details {
  return { landmarks: [], warnings };
}
