import type { Block, Inline } from '../../document/model.js';
import { FieldStack } from '../office/fields/fields.js';
import type { PendingNumber } from '../office/fields/numbers.js';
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

  private content: Inline[] = [];
  private anchored: Block[][] = [];
  private readonly numbers: PendingNumber[] = [];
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
    return this.content.length > 0 || this.anchored.length > 0;
  }

  /** Whether it has more than the white space that pretty-printers leave between control words. */
  get hasText(): boolean {
    return (
      this.anchored.length > 0 || this.content.some((inline) => inline.kind !== 'text' || inline.text.trim())
    );
  }

  addText(text: string, format: ParagraphFormat): void {
    if (this.referrer && this.dropsOwnMark(text)) return;
    this.add({ kind: 'text', text }, format);
    this.possibleMark = text;
    if (text.trim() !== '') this.textCount++;
  }

  add(inline: Inline, format: ParagraphFormat): void {
    this.lastFormat = format;
    this.possibleMark = undefined;
    const target = this.fields.linkTarget;
    const last = this.content.at(-1);
    if (target === undefined) this.content.push(inline);
    else if (last?.kind === 'link' && last.target === target) last.content.push(inline);
    else this.content.push({ kind: 'link', target, content: [inline] });
  }

  /** A paragraph is counted at its end, so the field has no text yet. */
  addNumber(words: string[], format: ParagraphFormat): string {
    const place: PendingNumber['place'] = { kind: 'text', text: '' };
    this.add(place, format);
    this.numbers.push({ words, place });
    return '';
  }

  /** `\chftn`: the note has an automatic number, and so no mark that was typed. */
  addNoteNumber(): void {
    this.possibleMark = this.referrer = undefined;
  }

  /** The blocks of a text box, which follow the open paragraph. */
  anchor(blocks: Block[], format: ParagraphFormat): void {
    this.lastFormat = format;
    if (blocks.length > 0) this.anchored.push(blocks);
  }

  endParagraph(format: ParagraphFormat, depth = depthOf(format)): void {
    this.tables.add(this.blockOf(format), depth);
    for (const blocks of this.anchored) {
      for (const block of blocks) this.tables.add(block, depth);
    }
    this.content = [];
    this.anchored = [];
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

  private blockOf(format: ParagraphFormat): Block {
    const { content } = this;
    const label = this.labels.next(format, this.storedLabel);
    for (const { words, place } of this.numbers.splice(0))
      place.text = this.labels.nextOfField(words, format);
    if (format.headingLevel !== undefined) {
      return {
        kind: 'heading',
        level: format.headingLevel,
        ...(label?.text && { label: label.text }),
        content,
      };
    }
    if (label) return { kind: 'listItem', level: label.level, label: label.text, content };
    return { kind: 'paragraph', content };
  }

  /** A typed mark, such as `*`, stands as a run of its own before the note and again at its start. */
  private dropsOwnMark(text: string): boolean {
    const { referrer } = this;
    this.referrer = undefined;
    if (referrer?.possibleMark !== text || text.length > maxNoteMarkLength || text.trim() === '')
      return false;
    const last = referrer.content.at(-1);
    (last?.kind === 'link' ? last.content : referrer.content).pop();
    return true;
  }
}

export function depthOf(format: ParagraphFormat): number {
  return format.inTable ? Math.max(format.tableDepth, 1) : 0;
}
