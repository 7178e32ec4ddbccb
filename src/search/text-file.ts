import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { systemCodeOf } from '../document/errors.js';

export const newline = 0x0a;
export const formFeed = 0x0c;
const byteOrderMark = Buffer.from('\ufeff');
/** Shared by all reads: fresh memory for each text would cost more than the search itself. */
const chunk = Buffer.allocUnsafe(128 * 1024);

export function startOfLine(bytes: Buffer, offset: number): number {
  return offset === 0 ? 0 : bytes.lastIndexOf(newline, offset - 1) + 1;
}

/** Where the line's newline is, or the text ends. */
export function endOfLine(bytes: Buffer, offset: number): number {
  const end = bytes.indexOf(newline, offset);
  return end < 0 ? bytes.length : end;
}

export function countOf(byte: number, bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(byte); at >= 0; at = bytes.indexOf(byte, at + 1)) count += 1;
  return count;
}

/** Without form feeds, and with a space for line ends. */
export function shownText(bytes: Buffer): string {
  return bytes
    .toString()
    .replace(/[\r\f]/g, '')
    .replace(/\n+/g, ' ');
}

/** The pages that start with the line at `start`: more than one after an empty page. */
export function pageBreaksAt(bytes: Buffer, start: number): number {
  let count = 0;
  while (bytes[start + count] === formFeed) count += 1;
  return count;
}

/** Offsets are ripgrep's, which do not count a byte-order mark. */
export function markLengthOf(bytes: Buffer): number {
  return byteOrderMark.equals(bytes.subarray(0, byteOrderMark.length)) ? byteOrderMark.length : 0;
}

/** For a text that was removed after ripgrep had read it. */
function unlessGone<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** How many items at the start of a sorted list pass the test. */
export function countWhile<Item>(sorted: Item[], test: (item: Item) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(sorted[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export interface TextLine {
  /** After the form feeds with which it starts. */
  offset: number;
  text: string;
}

/** What ripgrep does not tell of a text: its pages, and the lines around a hit. It is read only for those. */
export class TextFile {
  private content?: Buffer;
  private knownMarkLength?: number;
  private readonly pageBreaks: number[] = [];
  private scannedTo = 0;

  constructor(private readonly location: string) {}

  get markLength(): number {
    this.knownMarkLength ??= markLengthOf(this.read(0, byteOrderMark.length));
    return this.knownMarkLength;
  }

  pageBreaksBefore(offset: number): number {
    for (; this.scannedTo < offset; this.scannedTo += chunk.length) {
      const bytes = this.read(this.markLength + this.scannedTo, chunk.length);
      for (let at = bytes.indexOf(formFeed); at >= 0; at = bytes.indexOf(formFeed, at + 1))
        this.pageBreaks.push(this.scannedTo + at);
    }
    return countWhile(this.pageBreaks, (at) => at < offset);
  }

  /** Whether a whole chunk lies within one line. */
  hasHugeLine(): boolean {
    for (let position = 0; ; position += chunk.length) {
      const bytes = this.read(position, chunk.length);
      if (bytes.length < chunk.length) return false;
      if (!bytes.includes(newline)) return true;
    }
  }

  /** The lines before the one that starts at `offset`. */
  linesBefore(offset: number, count: number): TextLine[] {
    const lines: TextLine[] = [];
    for (let start = offset; start > 0 && lines.length < count;) {
      start = startOfLine(this.bytes, start - 1);
      lines.push(this.lineAt(start));
    }
    return lines.reverse();
  }

  linesAfter(offset: number, count: number): TextLine[] {
    const lines: TextLine[] = [];
    let start = endOfLine(this.bytes, offset) + 1;
    for (; start < this.bytes.length && lines.length < count; start = endOfLine(this.bytes, start) + 1) {
      lines.push(this.lineAt(start));
    }
    return lines;
  }

  private lineAt(start: number): TextLine {
    const text = shownText(this.bytes.subarray(start, endOfLine(this.bytes, start)));
    return { offset: start + pageBreaksAt(this.bytes, start), text };
  }

  private read(position: number, length: number): Buffer {
    const descriptor = unlessGone(() => openSync(this.location, 'r'));
    if (descriptor === undefined) return Buffer.alloc(0);
    try {
      return chunk.subarray(0, readSync(descriptor, chunk, 0, length, position));
    } finally {
      closeSync(descriptor);
    }
  }

  /** All of it, without a byte-order mark. */
  get bytes(): Buffer {
    if (!this.content) {
      const bytes = unlessGone(() => readFileSync(this.location)) ?? Buffer.alloc(0);
      this.content = bytes.subarray(markLengthOf(bytes));
    }
    return this.content;
  }
}
