// Where a task's output goes: into a file as it comes, or back to the parent.
import { closeSync, openSync, writeFileSync } from 'node:fs';
import type { Warning } from '../document/errors.js';
import { writeFailure } from '../document/file-errors.js';
import { Fingerprint } from '../document/fingerprint.js';
import { limits, tooLarge } from '../document/limits.js';
import type { ReadPart } from '../document/read-source.js';

export class Output {
  private readonly chunks: Buffer[] = [];
  private readonly fingerprint = new Fingerprint();
  private descriptor: number | undefined;
  private size = 0;
  private hasParts = false;

  /** A mailbox may have more text than any document, where that goes into a file and not into memory. */
  private readonly maxBytesOfParts: number;

  constructor(
    private readonly path: string | undefined,
    sourceBytes: number,
  ) {
    this.maxBytesOfParts = Math.max(limits.maxTextBytes, path === undefined ? 0 : 2 * sourceBytes);
  }

  put(bytes: Buffer): void {
    this.size += bytes.length;
    if (this.size > limits.maxTextBytes && !this.hasParts) throw tooLarge('maxTextBytes');
    if (this.path === undefined) {
      this.chunks.push(bytes);
      return;
    }
    this.fingerprint.add(bytes);
    try {
      this.descriptor ??= openSync(this.path, 'w');
      writeFileSync(this.descriptor, bytes);
    } catch (error) {
      throw writeFailure('The text', error);
    }
  }

  /** The part that reaches the limit of the text is still written whole. Those after it are one gap. */
  async *partsThatFit(parts: AsyncIterable<ReadPart>, warnings: Warning[]): AsyncGenerator<ReadPart> {
    for await (const part of parts) {
      this.hasParts = true;
      if (this.size > this.maxBytesOfParts) {
        const { code, message } = tooLarge('maxTextBytes');
        warnings.push({ code, message: `Reading stopped at ${part.name}. ${message}` });
        return;
      }
      yield part;
    }
  }

  result(): { output: Buffer; fingerprint: string } {
    return { output: Buffer.concat(this.chunks), fingerprint: this.fingerprint.toString() };
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }
}
