import type { Block, Inline } from '../../document/model.js';
import { appendInline } from '../../document/inlines.js';
import type { NumberFields } from '../office/fields/numbers.js';
import type { List, ListCounters } from '../office/numbering/numbering.js';

export interface ParagraphFormat {
  headingLevel?: number;
  numbering?: { list: List; levelIndex: number };
}

/**
 * A paragraph whose mark is removed or hidden runs on into the next. A section break ends a line that has
 * begun, but is no empty line itself.
 */
export type ParagraphMark = 'shown' | 'sectionBreak' | 'removed' | 'hidden';

const plainFormat: ParagraphFormat = { headingLevel: undefined, numbering: undefined };

/** Gathers the blocks of a story or a cell. */
export class BlockBuilder {
  /** Whether a paragraph here left no line. */
  hasUnseenMark = false;
  private readonly blocks: Block[] = [];
  private readonly counters: ListCounters;
  private content: Inline[] = [];
  private anchored: Block[] = [];
  private format = plainFormat;
  private isFormatSettled = false;
  private label: string | undefined;

  constructor(counters: ListCounters) {
    this.counters = counters;
  }

  setFormat(format: ParagraphFormat): void {
    if (!this.isFormatSettled) this.format = format;
  }

  /** Takes the open paragraph's number now, ahead of the paragraphs in its text boxes. */
  settleFormat(): void {
    const { numbering } = this.format;
    if (numbering) this.label ??= this.counters.nextLabel(numbering.list, numbering.levelIndex);
    this.isFormatSettled = true;
  }

  /** The number of a field in the open paragraph. */
  numberOf(words: string[], fields: NumberFields): string {
    this.settleFormat();
    return fields.next(words, this.format);
  }

  add(inline: Inline, linkTarget?: string): void {
    appendInline(this.content, inline, linkTarget);
  }

  /** For the blocks of a text box or shape, which follow the open paragraph. */
  anchor(blocks: Block[]): void {
    for (const block of blocks) this.anchored.push(block);
  }

  addBlocks(blocks: Block[]): void {
    this.flush();
    for (const block of blocks) this.blocks.push(block);
  }

  endParagraph(mark: ParagraphMark): void {
    if (mark === 'sectionBreak') return this.flush();
    if (mark === 'shown') {
      this.settleFormat();
      this.blocks.push(this.openParagraph());
      this.content = [];
      this.flush();
      return;
    }
    this.hasUnseenMark = true;
    // A heading that runs on into its text keeps its number.
    if (mark === 'hidden' && this.content.length > 0) this.settleFormat();
  }

  /** Ends whatever is open, without adding an empty paragraph. */
  flush(): void {
    if (this.content.length > 0) return this.endParagraph('shown');
    if (this.anchored.length > 0) {
      for (const block of this.anchored) this.blocks.push(block);
      this.anchored = [];
    }
    this.format = plainFormat;
    this.label = undefined;
    this.isFormatSettled = false;
  }

  finish(): Block[] {
    this.flush();
    return this.blocks;
  }

  private openParagraph(): Block {
    const { content, label } = this;
    const { headingLevel, numbering } = this.format;
    if (headingLevel) return { kind: 'heading', level: headingLevel, ...(label && { label }), content };
    if (numbering) return { kind: 'listItem', level: numbering.levelIndex + 1, label: label ?? '', content };
    return { kind: 'paragraph', content };
  }
}
