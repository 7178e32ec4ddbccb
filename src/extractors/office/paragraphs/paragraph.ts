// Makes the paragraphs of DOC, DOCX and RTF, which are three ways to store what Word shows.
import type { Block } from '../../../document/model.js';
import { Inlines } from './inlines.js';
import { blockInHeadingStyle } from './headings.js';

export interface Label {
  /** 1 is the top. */
  level: number;
  text: string;
}

/** What a paragraph is. In DOC and RTF that is known only at its end. */
export interface ParagraphKind {
  /** 1 is the top. */
  headingLevel: number | undefined;
  /** Absent for a paragraph that is in no list. */
  label: Label | undefined;
}

export class Paragraph extends Inlines {
  /** The blocks of the text boxes and shapes that follow it. */
  readonly anchored: Block[] = [];
  private readonly numberFields: { words: string[]; place: { text: string } }[] = [];

  get hasContent(): boolean {
    return !this.isEmpty || this.anchored.length > 0;
  }

  anchor(blocks: Block[]): void {
    for (const block of blocks) this.anchored.push(block);
  }

  /** For a field whose number depends on that of the paragraph, which is not counted yet. */
  addNumberField(words: string[], linkTarget?: string): void {
    this.numberFields.push({ words, place: this.addPlace(linkTarget) });
  }

  /** Adds itself and what it anchors to `blocks`. `numberOf` is asked for each field that was put off. */
  addTo(
    blocks: Block[],
    { headingLevel, label }: ParagraphKind,
    numberOf?: (words: string[]) => string,
  ): void {
    const content = this.take();
    for (const { words, place } of this.numberFields) place.text = (numberOf?.(words) ?? '') + place.text;
    if (headingLevel !== undefined) blocks.push(blockInHeadingStyle(headingLevel, label?.text, content));
    else if (label) blocks.push({ kind: 'listItem', level: label.level, label: label.text, content });
    else blocks.push({ kind: 'paragraph', content });
    this.addAnchoredTo(blocks);
  }

  /** For a paragraph that leaves no line. */
  addAnchoredTo(blocks: Block[]): void {
    for (const block of this.anchored) blocks.push(block);
  }
}

/** Word gives every shape a text box, with one empty paragraph if nothing was typed. */
export function isBlank(blocks: Block[]): boolean {
  return blocks.every((block) => block.kind === 'paragraph' && block.content.length === 0);
}
