import type { Inline } from '../../../document/model.js';
import { appendInline } from '../../../document/inlines.js';

/** Gathers the content of one paragraph after another. */
export class InlineCollector {
  private content: Inline[] = [];
  private isAfterPageBreak = false;

  get isEmpty(): boolean {
    return this.content.length === 0;
  }

  add(inline: Inline): void {
    this.settlePageBreak();
    this.content.push(inline);
  }

  addText(text: string, linkTarget: string | undefined): void {
    if (text === '') return;
    this.settlePageBreak();
    appendInline(this.content, { kind: 'text', text }, linkTarget);
  }

  /** Ends a line that has begun. At either end of a paragraph the line ends anyway. */
  addPageBreak(): void {
    this.isAfterPageBreak = !this.isEmpty && this.content.at(-1)?.kind !== 'lineBreak';
  }

  take(): Inline[] {
    const { content } = this;
    this.content = [];
    this.isAfterPageBreak = false;
    return content;
  }

  private settlePageBreak(): void {
    if (this.isAfterPageBreak) this.content.push({ kind: 'lineBreak' });
    this.isAfterPageBreak = false;
  }
}
