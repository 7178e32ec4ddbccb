import { randomBytes } from 'node:crypto';
import { closeSync, mkdirSync, openSync, fstatSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { recordVersion, type RecordLine } from './record-lines.js';

/** A writer moves on to a new file after this long, so a much older file is known to be finished. */
export const writerFileLifetimeMs = 10 * 60 * 1000;

export function newRecordFileName(): string {
  return `${Date.now()}-${randomBytes(6).toString('hex')}.jsonl`;
}

export function serialize(line: RecordLine): string {
  return `${JSON.stringify(line)}\n`;
}

/** Appends to a file of its own, so that writers on a shared volume need no lock. */
export class RecordWriter {
  private file?: { descriptor: number; openedMs: number };

  constructor(private readonly directory: string) {}

  append(line: RecordLine): void {
    if (this.file && this.isSpent(this.file)) this.close();
    try {
      const descriptor = this.file?.descriptor ?? this.open();
      writeFileSync(descriptor, serialize(line));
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
      writeFileSync(descriptor, serialize({ closed: true }));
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
    const descriptor = openSync(join(this.directory, newRecordFileName()), 'ax');
    this.file = { descriptor, openedMs: Date.now() };
    writeFileSync(descriptor, serialize({ version: recordVersion }));
    return descriptor;
  }
}
