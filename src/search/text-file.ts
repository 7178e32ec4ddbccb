import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { systemCodeOf } from '../document/errors.js';
import type { Line } from './query.js';

export const newline = 0x0a;
const formFeed = 0x0c;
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
function markLengthOf(bytes: Buffer): number {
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

/** What ripgrep does not tell of a text: its pages, and the lines around a hit. It is read only for those. */
export class TextFile {
  private content?: Buffer;
  private markLength?: number;
  private pageBreaks = 0;
  private countedTo = 0;

  constructor(private readonly location: string) {}

  /** Counting goes on from the last call, so offsets must not fall. */
  pageBreaksBefore(offset: number): number {
    const descriptor = unlessGone(() => openSync(this.location, 'r'));
    if (descriptor === undefined) return this.pageBreaks;
    const read = (position: number, length: number): Buffer =>
      chunk.subarray(0, readSync(descriptor, chunk, 0, Math.min(length, chunk.length), position));
    try {
      this.markLength ??= markLengthOf(read(0, byteOrderMark.length));
      for (let start = this.countedTo; start < offset; start += chunk.length) {
        this.pageBreaks += countOf(formFeed, read(this.markLength + start, offset - start));
      }
      this.countedTo = offset;
      return this.pageBreaks;
    } finally {
      closeSync(descriptor);
    }
  }

  /** The lines before that of `hit`, which starts at `offset`. */
  linesBefore(hit: Line, offset: number, count: number): Line[] {
    const lines: Line[] = [];
    for (let start = offset; start > 0 && lines.length < count;) {
      const pageChange = -pageBreaksAt(this.bytes, start);
      start = startOfLine(this.bytes, start - 1);
      lines.push(this.lineBeside(lines.at(-1) ?? hit, start, -1, pageChange));
    }
    return lines.reverse();
  }

  linesAfter(hit: Line, offset: number, count: number): Line[] {
    const lines: Line[] = [];
    let start = endOfLine(this.bytes, offset) + 1;
    for (; start < this.bytes.length && lines.length < count; start = endOfLine(this.bytes, start) + 1) {
      lines.push(this.lineBeside(lines.at(-1) ?? hit, start, 1, pageBreaksAt(this.bytes, start)));
    }
    return lines;
  }

  private lineBeside({ page, line }: Line, start: number, lineChange: number, pageChange: number): Line {
    const text = shownText(this.bytes.subarray(start, endOfLine(this.bytes, start)));
    return { page: page === null ? null : page + pageChange, line: line + lineChange, text };
  }

  private get bytes(): Buffer {
    if (!this.content) {
      const bytes = unlessGone(() => readFileSync(this.location)) ?? Buffer.alloc(0);
      this.content = bytes.subarray(markLengthOf(bytes));
    }
    return this.content;
  }
}
