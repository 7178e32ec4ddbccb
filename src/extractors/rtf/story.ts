import type { Block, Inline } from '../../document/model.js';
import { FieldStack } from '../office/fields/fields.js';
import { Paragraph } from '../office/paragraphs/paragraph.js';
import { Labels } from './labels.js';
import { plainParagraph, type ParagraphFormat } from './state.js';
import { TableBuilder } from './tables.js';

/** Word allows the mark of a note ten characters. */
const maxNoteMarkLength = 10;

/** One flow of text: the body, a header, a note, a comment or a text box. */
export class Story {
  readonly fields = new FieldStack();
  readonly tables = new TableBuilder();
  readonly labels = new Labels();
  /** From `\listtext` or `\pntext`, for the paragraph that is open. */
  storedLabel: string | undefined;
  /** The open paragraph has text that is hidden or deleted. */
  hasUnseenText = false;
  /** How many pieces of text it has had, white space aside. */
  textCount = 0;

  private paragraph = new Paragraph();
  /** For a last paragraph without a mark, whose group has closed by the time that it ends. */
  private lastFormat = plainParagraph;
  /** The text that was added last, if it may be the mark of a note that follows. */
  private possibleMark: string | undefined;
  /** In a note, until its first text: the story that refers to it. */
  private referrer: Story | undefined;

  constructor(referrer?: Story) {
    this.referrer = referrer;
  }

  /** Whether the open paragraph has anything in it. */
  get hasContent(): boolean {
    return this.paragraph.hasContent;
  }

  /** Whether it has more than the white space that pretty-printers leave between control words. */
  get hasText(): boolean {
    return this.paragraph.anchored.length > 0 || this.paragraph.hasText;
  }

  addText(text: string, format: ParagraphFormat, isRaised: boolean): void {
    if (this.referrer && this.dropsOwnMark(text)) return;
    this.paragraphWith(format).addText(text, this.fields.linkTarget, isRaised);
    this.possibleMark = text;
    if (text.trim() !== '') this.textCount++;
  }

  add(inline: Inline, format: ParagraphFormat): void {
    this.paragraphWith(format).add(inline, this.fields.linkTarget);
  }

  addNumber(words: string[], format: ParagraphFormat): string {
    this.paragraphWith(format).addNumberField(words, this.fields.linkTarget);
    return '';
  }

  /** `\chftn`: the note has an automatic number, and so no mark that was typed. */
  addNoteNumber(): void {
    this.possibleMark = this.referrer = undefined;
  }

  /** The blocks of a text box, which follow the open paragraph. */
  anchor(blocks: Block[], format: ParagraphFormat): void {
    this.lastFormat = format;
    this.paragraph.anchor(blocks);
  }

  endParagraph(format: ParagraphFormat, depth = depthOf(format)): void {
    const kind = { headingLevel: format.headingLevel, label: this.labels.next(format, this.storedLabel) };
    this.paragraph.addTo(this.tables.blocksAt(depth), kind, (words) =>
      this.labels.nextOfField(words, format),
    );
    this.paragraph = new Paragraph();
    this.hasUnseenText = false;
    this.storedLabel = this.possibleMark = undefined;
  }

  dropParagraphMark(format: ParagraphFormat): void {
    this.labels.noteDroppedParagraph(format);
    this.hasUnseenText = false;
    if (!this.hasContent) this.storedLabel = undefined;
  }

  finish(): Block[] {
    if (this.hasContent) this.endParagraph(this.lastFormat);
    return this.tables.finish();
  }

  private paragraphWith(format: ParagraphFormat): Paragraph {
    this.lastFormat = format;
    this.possibleMark = undefined;
    return this.paragraph;
  }

  /** A typed mark, such as `*`, stands as a run of its own before the note and again at its start. */
  private dropsOwnMark(text: string): boolean {
    const { referrer } = this;
    this.referrer = undefined;
    if (referrer?.possibleMark !== text || text.length > maxNoteMarkLength || text.trim() === '')
      return false;
    referrer.paragraph.dropLast(text);
    return true;
  }
}

export function depthOf(format: ParagraphFormat): number {
  return format.inTable ? Math.max(format.tableDepth, 1) : 0;
}
