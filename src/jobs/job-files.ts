// Jobs as files in the data folder, format version 1. docs/operations.md describes them.
import {
  appendFileSync,
  createReadStream,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
} from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { RequestError, systemCodeOf } from '../document/errors.js';
import { writeFailure } from '../document/file-errors.js';
import { renamePatiently } from '../mirror/renaming.js';
import { isJobId, type FileResult, type Job, type JobRequest } from './job.js';
import type { Page, PageRequest } from './queue.js';

const version = 1;

/** `pending` holds requests, with their passwords, until the job ends. */
type Shelf = 'pending' | 'finished' | 'results';

export class JobFiles {
  private readonly directory: string;

  constructor(dataDirectory: string) {
    this.directory = join(dataDirectory, 'jobs');
  }

  saveRequest(request: JobRequest): Promise<void> {
    return this.save('pending', request.id, { request });
  }

  pendingRequests(): JobRequest[] {
    return this.ids('pending').flatMap(
      (id) => this.load<{ request: JobRequest }>('pending', id)?.request ?? [],
    );
  }

  removeRequest(id: string): void {
    rmSync(this.pathOf('pending', id), { force: true });
  }

  saveFinished(job: Job): Promise<void> {
    return this.save('finished', job.id, { job });
  }

  finishedJob(id: string): Job | undefined {
    return isJobId(id) ? this.load<{ job: Job }>('finished', id)?.job : undefined;
  }

  ids(shelf: Shelf): string[] {
    const names = this.namesOn(shelf).filter((name) => /\.jsonl?$/.test(name));
    return names.map((name) => name.slice(0, name.indexOf('.'))).sort();
  }

  clearResults(id: string): void {
    rmSync(this.pathOf('results', id), { force: true });
  }

  appendResults(id: string, results: FileResult[]): void {
    const path = this.pathOf('results', id);
    const isNew = !existsSync(path);
    if (isNew) mkdirSync(join(this.directory, 'results'), { recursive: true });
    const lines = isNew ? [{ version }, ...results] : results;
    appendFileSync(path, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  }

  async results(id: string, { offset, limit }: PageRequest): Promise<Page<FileResult>> {
    const page: Page<FileResult> = { items: [], total: 0 };
    const path = this.pathOf('results', id);
    const size = statSync(path, { throwIfNoEntry: false })?.size;
    if (!size) return page;
    for await (const line of createInterface({ input: createReadStream(path, { end: size - 1 }) })) {
      // Passes over the version, and a last line that a full disk has cut short.
      if (!line.startsWith('{"path"') || !line.endsWith('}')) continue;
      if (page.total >= offset && page.items.length < limit) page.items.push(JSON.parse(line) as FileResult);
      page.total += 1;
    }
    return page;
  }

  /** Removes the jobs that ended before the given time, and files that a crash left half written. */
  removeBefore(timeMs: number): void {
    for (const shelf of ['finished', 'pending'] as const) {
      for (const name of this.namesOn(shelf)) {
        const isLeftover = name.endsWith('.new');
        if (shelf === 'pending' && !isLeftover) continue;
        const path = join(this.directory, shelf, name);
        const modifiedMs = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
        if (modifiedMs >= (isLeftover ? Date.now() - 60_000 : timeMs)) continue;
        if (!isLeftover) this.clearResults(name.slice(0, name.indexOf('.')));
        rmSync(path, { force: true });
      }
    }
  }

  private namesOn(shelf: Shelf): string[] {
    const folder = join(this.directory, shelf);
    return existsSync(folder) ? readdirSync(folder) : [];
  }

  private pathOf(shelf: Shelf, id: string): string {
    return join(this.directory, shelf, `${id}.${shelf === 'results' ? 'jsonl' : 'json'}`);
  }

  private async save(shelf: Shelf, id: string, content: object): Promise<void> {
    const path = this.pathOf(shelf, id);
    try {
      mkdirSync(join(this.directory, shelf), { recursive: true });
      await writeFile(`${path}.new`, JSON.stringify({ version, ...content }), { mode: 0o600, flush: true });
      await renamePatiently(`${path}.new`, path);
    } catch (error) {
      await rm(`${path}.new`, { force: true }).catch(() => undefined);
      throw writeFailure('The job', error);
    }
  }

  private load<Content>(shelf: Shelf, id: string): Content | undefined {
    let stored: { version: number } & Content;
    try {
      stored = JSON.parse(readFileSync(this.pathOf(shelf, id), 'utf8')) as typeof stored;
    } catch (error) {
      if (error instanceof SyntaxError || systemCodeOf(error) === 'ENOENT') return undefined;
      throw error;
    }
    if (stored.version <= version) return stored;
    const cause = `Job ${id} has format version ${stored.version}, from a newer textmill`;
    throw new RequestError('bad_request', `${cause}. Upgrade textmill, or choose another --data.`);
  }
}
