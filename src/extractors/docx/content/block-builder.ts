import type { Block } from '../../../document/model.js';
import type { NumberFields, ParagraphFormat } from '../../office/fields/numbers.js';
import type { ListCounters } from '../../office/numbering/numbering.js';
import { Paragraph, type Label } from '../../office/paragraphs/paragraph.js';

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
  readonly blocks: Block[] = [];
  /** The one that is open. */
  paragraph = new Paragraph();
  private format = plainFormat;
  private isFormatSettled = false;
  private label: Label | undefined;

  constructor(private readonly counters: ListCounters) {}

  setFormat(format: ParagraphFormat): void {
    if (!this.isFormatSettled) this.format = format;
  }

  /** Takes the open paragraph's number now, ahead of the paragraphs in its text boxes. */
  settleFormat(): void {
    const { numbering } = this.format;
    if (numbering && !this.label) {
      const { list, levelIndex } = numbering;
      this.label = { level: levelIndex + 1, text: this.counters.nextLabel(list, levelIndex) };
    }
    this.isFormatSettled = true;
  }

  /** The number of a field in the open paragraph. */
  numberOf(words: string[], fields: NumberFields): string {
    this.settleFormat();
    return fields.next(words, this.format);
  }

  addBlocks(blocks: Block[]): void {
    this.flush();
    for (const block of blocks) this.blocks.push(block);
  }

  endParagraph(mark: ParagraphMark): void {
    if (mark === 'sectionBreak') return this.flush();
    if (mark === 'shown') {
      this.settleFormat();
      this.paragraph.addTo(this.blocks, { headingLevel: this.format.headingLevel, label: this.label });
      return this.begin();
    }
    this.hasUnseenMark = true;
    // A heading that runs on into its text keeps its number.
    if (mark === 'hidden' && !this.paragraph.isEmpty) this.settleFormat();
  }

  /** Ends whatever is open, without adding an empty paragraph. */
  flush(): void {
    if (!this.paragraph.isEmpty) return this.endParagraph('shown');
    this.paragraph.addAnchoredTo(this.blocks);
    this.begin();
  }

  finish(): Block[] {
    this.flush();
    return this.blocks;
  }

  private begin(): void {
    this.paragraph = new Paragraph();
    this.format = plainFormat;
    this.label = undefined;
    this.isFormatSettled = false;
  }
}
