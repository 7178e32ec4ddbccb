import type { Landmark, LineRange } from '../document/read-source.js';
import type { Span } from './query.js';
import { countWhile, formFeed, newline } from './text-file.js';

/** It counts as white space, and is never shown. */
const carriageReturn = 0x0d;

/** A text of the mirror, with its running heads set apart: a phrase runs on past them from one page to the next. */
export class Text {
  /** The same bytes, with the heads blanked. */
  readonly body: Buffer;
  private readonly heads: Span[];
  private knownStarts?: number[];

  constructor(
    readonly bytes: Buffer,
    landmarks: Landmark[],
  ) {
    this.heads = landmarks
      .flatMap(({ runningLines = [] }) => runningLines)
      .map((range) => this.spanOf(range));
    this.body = this.heads.length > 0 ? Buffer.from(bytes) : bytes;
    for (const { start, end } of this.heads) {
      for (let at = start; at < end; at += 1)
        if (bytes[at] !== newline && bytes[at] !== formFeed) this.body[at] = carriageReturn;
    }
  }

  /** The heads that a stretch touches. */
  headsIn({ start, end }: Span): Span[] {
    const { heads } = this;
    return heads.slice(
      countWhile(heads, (head) => head.end <= start),
      countWhile(heads, (head) => head.start <= end),
    );
  }

  lineAt(offset: number): number {
    return countWhile(this.lineStarts, (start) => start <= offset);
  }

  spanOf([first, last]: LineRange): Span {
    const { lineStarts, bytes } = this;
    return { start: lineStarts[first - 1] ?? bytes.length, end: lineStarts[last] ?? bytes.length };
  }

  private get lineStarts(): number[] {
    if (!this.knownStarts) {
      const { bytes } = this;
      this.knownStarts = [0];
      for (let at = bytes.indexOf(newline); at >= 0; at = bytes.indexOf(newline, at + 1))
        this.knownStarts.push(at + 1);
    }
    return this.knownStarts;
  }
}
