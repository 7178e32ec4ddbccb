import { closeSync, openSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ConversionError, messageOf } from '../../document/errors.js';
import { openFileOf, type ByteSource } from './byte-source.js';

/** A temporary file without a name, so that nothing of it stays when its process is killed. */
export class Spool implements ByteSource {
  size = 0;
  private readonly descriptor: number;

  constructor() {
    const path = join(tmpdir(), `textmill-${crypto.randomUUID()}`);
    this.descriptor = reporting(() => openSync(path, 'wx+', 0o600));
    unlinkSync(path);
  }

  append(chunk: Buffer): void {
    reporting(() => writeFileSync(this.descriptor, chunk));
    this.size += chunk.length;
  }

  read(offset: number, length: number): Buffer {
    return openFileOf(this.descriptor, this.size).read(offset, length);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

function reporting<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (cause) {
    const fault = `The file must be unpacked into the temporary folder, which failed (${messageOf(cause)})`;
    const remedy = 'Make room there, or name another folder in TMPDIR (TEMP on Windows).';
    throw new ConversionError('disk_full', `${fault}. ${remedy}`, { cause });
  }
}
