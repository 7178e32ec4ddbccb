import type { Passage } from './messages.js';
import type { Span } from '../query.js';
import { countOf, endOfLine, newline, startOfLine } from '../text-file.js';

/** Makes a passage for each line of a text on which a match starts. */
export class LinePassages {
  private readonly ended: Passage[] = [];
  /** The one whose matches are being gathered. */
  private line = { number: 1, start: 0, end: -1 };
  private matches: Span[] = [];

  constructor(
    private readonly textPath: string,
    private readonly text: Buffer,
  ) {}

  /** In the order of the text, and counted from its start. */
  add({ start, end }: Span): void {
    const { text } = this;
    if (start > this.line.end) {
      this.endLine();
      const lineStart = startOfLine(text, start);
      const number = this.line.number + countOf(newline, text.subarray(this.line.start, lineStart));
      this.line = { number, start: lineStart, end: endOfLine(text, start) };
    }
    this.matches.push({ start: start - this.line.start, end: end - this.line.start });
  }

  takeEnded(): Passage[] {
    return this.ended.splice(0);
  }

  takeAll(): Passage[] {
    this.endLine();
    return this.takeEnded();
  }

  private endLine(): void {
    const { textPath, text, line, matches } = this;
    const last = matches.at(-1);
    if (!last) return;
    const bytes = text.subarray(line.start, endOfLine(text, line.start + Math.max(last.end - 1, 0)) + 1);
    this.ended.push({ textPath, bytes, offset: line.start, line: line.number, matches });
    this.matches = [];
  }
}
