// Makes the paragraphs of DOC, DOCX and RTF, which are three ways to store what Word shows.
import type { Block } from '../../../document/model.js';
import { Inlines } from './inlines.js';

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

/** Word has nine levels, counted from 0, and the tenth is body text. */
export function headingLevelOf(outlineLevel: number | undefined): number | undefined {
  return outlineLevel !== undefined && outlineLevel >= 0 && outlineLevel < 9 ? outlineLevel + 1 : undefined;
}

/** Built-in styles keep their English names in every language. A title is a heading of the top level. */
export function headingLevelOfStyle(name: string): number | undefined {
  const [isHeading, level = '1'] = /^(?:heading ?([1-9])|title)$/i.exec(name) ?? [];
  return isHeading ? Number(level) : undefined;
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
    if (headingLevel === undefined) {
      blocks.push(
        label
          ? { kind: 'listItem', level: label.level, label: label.text, content }
          : { kind: 'paragraph', content },
      );
    } else {
      blocks.push({
        kind: 'heading',
        level: headingLevel,
        ...(label?.text && { label: label.text }),
        content,
      });
    }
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
