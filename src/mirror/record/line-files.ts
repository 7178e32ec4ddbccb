// Folders of JSON Lines to which any number of processes append, as the record and the properties are kept.
import { randomBytes } from 'node:crypto';
import {
  closeSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { systemCodeOf } from '../../document/errors.js';

/** A writer moves on to a new file after this long, so a much older file is known to be finished. */
const writerFileLifetimeMs = 10 * 60 * 1000;
const chunkBytes = 1024 * 1024;
const newline = 0x0a;

/** The last of a file that its writer has finished with. */
export const closingLine = JSON.stringify({ closed: true });

function newFileName(): string {
  return `${Date.now()}-${randomBytes(6).toString('hex')}.jsonl`;
}

export function lineFilesIn(directory: string): string[] {
  try {
    return readdirSync(directory).filter((name) => /^\d+-\w+\.jsonl$/.test(name));
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return [];
    throw error;
  }
}

/** The wide margin is for clocks that differ between machines. */
export function isAbandoned(modifiedMs: number): boolean {
  return Date.now() - modifiedMs > 6 * writerFileLifetimeMs;
}

/** In batches, each with the offset after it. Stops before a last line that is not complete yet. */
export function* linesOf(descriptor: number, start = 0): Generator<{ lines: string[]; end: number }> {
  const { size } = fstatSync(descriptor);
  let buffer = Buffer.allocUnsafe(Math.max(Math.min(chunkBytes, size - start), 0));
  for (let offset = start; offset < size;) {
    const length = readSync(descriptor, buffer, 0, buffer.length, offset);
    const last = buffer.subarray(0, length).lastIndexOf(newline);
    if (last < 0 && length < buffer.length) return;
    if (last < 0) {
      buffer = Buffer.allocUnsafe(buffer.length * 2);
      continue;
    }
    offset += last + 1;
    yield { lines: buffer.toString('utf8', 0, last).split('\n'), end: offset };
  }
}

/** Nothing for a line that a crash has damaged. */
export function parsed<Line extends object>(json: string): Line | undefined {
  try {
    const line: unknown = JSON.parse(json);
    return typeof line === 'object' && line !== null ? (line as Line) : undefined;
  } catch {
    return undefined;
  }
}

/** Puts one finished file with these lines in the place of several. */
export function merge(
  directory: string,
  names: string[],
  lines: Iterable<string>,
  temporaryPath: string,
): void {
  const descriptor = openSync(temporaryPath, 'w');
  try {
    let text = '';
    for (const line of lines) {
      text += `${line}\n`;
      if (text.length < chunkBytes) continue;
      writeFileSync(descriptor, text);
      text = '';
    }
    writeFileSync(descriptor, `${text}${closingLine}\n`);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
  renameSync(temporaryPath, join(directory, newFileName()));
  for (const name of names) rmSync(join(directory, name), { force: true });
}

/** Appends to a file of its own, so that writers on a shared volume need no lock. */
export class LineWriter<Line> {
  private file?: { descriptor: number; openedMs: number };

  constructor(
    private readonly directory: string,
    private readonly version: number,
  ) {}

  append(line: Line): void {
    if (this.file && this.isSpent(this.file)) this.close();
    try {
      const descriptor = this.file?.descriptor ?? this.open();
      writeFileSync(descriptor, `${JSON.stringify(line)}\n`);
    } catch (error) {
      // Half a line may have been written, which would spoil the next one.
      this.close();
      throw error;
    }
  }

  close(): void {
    if (!this.file) return;
    const { descriptor } = this.file;
    this.file = undefined;
    try {
      writeFileSync(descriptor, `${closingLine}\n`);
    } catch {
      // The file then counts as finished by its age.
    }
    closeSync(descriptor);
  }

  /** It has no links when the user has deleted the mirror under a running server. */
  private isSpent({ descriptor, openedMs }: { descriptor: number; openedMs: number }): boolean {
    return Date.now() - openedMs > writerFileLifetimeMs || fstatSync(descriptor).nlink === 0;
  }

  private open(): number {
    mkdirSync(this.directory, { recursive: true });
    const descriptor = openSync(join(this.directory, newFileName()), 'ax');
    this.file = { descriptor, openedMs: Date.now() };
    writeFileSync(descriptor, `${JSON.stringify({ version: this.version })}\n`);
    return descriptor;
  }
}
