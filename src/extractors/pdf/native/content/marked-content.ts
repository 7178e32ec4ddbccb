// What marked content says of the glyphs inside it (ISO 32000-1, §14.6).
import { applyActualText } from './actual-text.js';
import type { Glyphs } from '../../../../layout/glyphs.js';
import type { TaggedSpan } from '../../source.js';
import type { Dictionary } from '../file/objects.js';
import { textOf } from '../file/text-string.js';

export const noId = -1;

export interface MarkedSpan extends TaggedSpan {
  /** The `MCID`, by which the structure tree knows it. */
  id: number;
  /** Such as `P` or `H1`. Only the tree is binding. */
  tag: string;
}

/** Of sequences of one kind that lie inside each other, the outermost counts. */
export class MarkedContent {
  readonly spans: MarkedSpan[] = [];
  /** Some glyphs may have become `silent`. */
  hasReplaced = false;

  private depth = 0;
  private span: MarkedSpan | undefined;
  private spanDepth = 0;
  private actualText: { text: string; depth: number; firstGlyph: number } | undefined;

  constructor(private readonly glyphs: Glyphs) {}

  reset(): void {
    this.depth = 0;
    this.span = this.actualText = undefined;
  }

  /** A replacement text is open, and has no glyph yet to carry it. */
  get lacksGlyph(): boolean {
    return Boolean(this.actualText?.text) && this.actualText?.firstGlyph === this.glyphs.count;
  }

  begin(id: number, tag: string, properties: Dictionary | undefined): void {
    const start = this.glyphs.count;
    this.depth++;
    if (!this.span && id !== noId) {
      this.span = { start, end: start, id, tag, heading: undefined, cell: undefined };
      this.spanDepth = this.depth;
    }
    const text = properties && !this.actualText ? textOf(properties.get('ActualText')) : undefined;
    if (text === undefined) return;
    this.actualText = { text, depth: this.depth, firstGlyph: start };
    this.hasReplaced = true;
  }

  end(): void {
    const { actualText, span, glyphs } = this;
    const depth = this.depth--;
    if (actualText?.depth === depth) {
      applyActualText(glyphs, actualText.firstGlyph, actualText.text);
      this.actualText = undefined;
    }
    if (!span || this.spanDepth !== depth) return;
    span.end = glyphs.count;
    if (span.end > span.start) this.spans.push(span);
    this.span = undefined;
  }
}
