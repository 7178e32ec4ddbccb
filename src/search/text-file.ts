import { readFileSync } from 'node:fs';
import { systemCodeOf } from '../document/errors.js';
import type { Line } from './query.js';

export const newline = 0x0a;
export const formFeed = 0x0c;
const byteOrderMark = Buffer.from('\ufeff');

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

/** What ripgrep does not tell of a text: its pages, and the lines around a hit. It is read on first use. */
export class TextFile {
  private content?: Buffer;
  private page = 1;
  private pageCountedTo = 0;

  constructor(
    private readonly location: string,
    private readonly hasPages: boolean,
  ) {}

  /** The page of the line that starts at `offset`. Counting goes on from the last call. */
  pageAt(offset: number): number | null {
    if (!this.hasPages) return null;
    const { bytes } = this;
    let textStart = offset;
    while (bytes[textStart] === formFeed) textStart += 1;
    this.page += countOf(formFeed, bytes.subarray(this.pageCountedTo, textStart));
    this.page -= countOf(formFeed, bytes.subarray(textStart, this.pageCountedTo));
    this.pageCountedTo = textStart;
    return this.page;
  }

  /** The lines before the one that starts at `offset` and has the number `line`. */
  linesBefore(offset: number, line: number, count: number): Line[] {
    const lines: Line[] = [];
    for (let start = offset; start > 0 && lines.length < count;) {
      start = startOfLine(this.bytes, start - 1);
      lines.push(this.lineAt(start, line - lines.length - 1));
    }
    return lines.reverse();
  }

  linesAfter(offset: number, line: number, count: number): Line[] {
    const lines: Line[] = [];
    let start = endOfLine(this.bytes, offset) + 1;
    for (; start < this.bytes.length && lines.length < count; start = endOfLine(this.bytes, start) + 1) {
      lines.push(this.lineAt(start, line + lines.length + 1));
    }
    return lines;
  }

  private lineAt(start: number, line: number): Line {
    const text = shownText(this.bytes.subarray(start, endOfLine(this.bytes, start)));
    return { page: this.pageAt(start), line, text };
  }

  /** Without a byte-order mark, which ripgrep's offsets do not count. */
  private get bytes(): Buffer {
    if (this.content) return this.content;
    try {
      const bytes = readFileSync(this.location);
      const hasMark = byteOrderMark.equals(bytes.subarray(0, byteOrderMark.length));
      this.content = hasMark ? bytes.subarray(byteOrderMark.length) : bytes;
    } catch (error) {
      // Removed since ripgrep read it.
      if (systemCodeOf(error) !== 'ENOENT') throw error;
      this.content = Buffer.alloc(0);
    }
    return this.content;
  }
}
