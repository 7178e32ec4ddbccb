import type { Inline } from '../../document/model.js';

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
    const inlines = linkTarget === undefined ? this.content : this.contentOfLink(linkTarget);
    const last = inlines.at(-1);
    if (last?.kind === 'text') last.text += text;
    else inlines.push({ kind: 'text', text });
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

  private contentOfLink(target: string): Inline[] {
    const last = this.content.at(-1);
    if (last?.kind === 'link' && last.target === target) return last.content;
    const content: Inline[] = [];
    this.content.push({ kind: 'link', target, content });
    return content;
  }
}
