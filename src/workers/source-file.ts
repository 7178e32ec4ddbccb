import { closeSync, fstatSync, openSync, readFileSync, readSync, type Stats } from 'node:fs';
import { readFailure } from '../document/file-errors.js';
import { Fingerprint } from '../document/fingerprint.js';
import { openWithoutWaiting, realPathOfOpened } from '../document/opened-file.js';
import type { ByteSource } from '../extractors/containers/byte-source.js';
import type { OpenedFile } from './task.js';

const hashedChunkBytes = 4 * 1024 * 1024;

/** A source on disk. It stays open while it is read, so that a large archive need not be loaded whole. */
export class SourceFile implements ByteSource {
  readonly size: number;
  /** A pipe has no size, and can only be read to its end. */
  readonly isRegular: boolean;
  private readonly descriptor: number;
  private readonly status: Stats;
  private readonly fingerprint: Fingerprint | undefined;
  private hashedBytes = 0;
  private readBytes = 0;

  /** A mirror needs the fingerprint, and never reads a pipe. */
  constructor(
    private readonly path: string | Buffer,
    isForMirror = false,
  ) {
    this.descriptor = reporting(() => openSync(path, isForMirror ? openWithoutWaiting : 'r'));
    this.status = reporting(() => fstatSync(this.descriptor));
    this.size = this.status.size;
    this.isRegular = this.status.isFile();
    if (isForMirror) this.fingerprint = new Fingerprint();
  }

  /** How far a file that is read in pieces has come. Of one that is loaded whole, its bytes say nothing. */
  get share(): number {
    return this.readBytes < this.size ? this.readBytes / this.size : 0;
  }

  read(offset: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(Math.max(Math.min(length, this.size - offset), 0));
    let filled = 0;
    while (filled < buffer.length) {
      const count = reporting(() =>
        readSync(this.descriptor, buffer, filled, buffer.length - filled, offset + filled),
      );
      if (count === 0) break;
      filled += count;
    }
    this.readBytes += filled;
    const bytes = buffer.subarray(0, filled);
    if (this.fingerprint && offset <= this.hashedBytes && offset + filled > this.hashedBytes) {
      this.fingerprint.add(bytes.subarray(this.hashedBytes - offset));
      this.hashedBytes = offset + filled;
    }
    return bytes;
  }

  readToEnd(): Buffer {
    return reporting(() => readFileSync(this.descriptor));
  }

  /** The fingerprint takes in the bytes as they were read, and now those that no reader has asked for. */
  finishFingerprint(onProgress: () => void): string | undefined {
    while (this.hashedBytes < this.size && this.read(this.hashedBytes, hashedChunkBytes).length > 0)
      onProgress();
    return this.fingerprint?.toString();
  }

  opened(): OpenedFile {
    const { size, mtimeMs, ctimeMs } = this.status;
    const realPath = realPathOfOpened(this.descriptor, this.path);
    return { realPath, size, modifiedMs: mtimeMs, changedMs: ctimeMs };
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

function reporting<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw readFailure('The file', error);
  }
}
