import type { Block, Inline } from '../../../document/model.js';
import type { InnerFile } from '../../extractor.js';
import { FieldStack } from '../../office/fields/fields.js';
import { NumberFields } from '../../office/fields/numbers.js';
import { ListCounters } from '../../office/numbering/numbering.js';
import type { XmlReader } from '../../markup/xml.js';
import { BlockBuilder, type ParagraphMark } from './block-builder.js';
import { controlHandlers } from './controls.js';
import type { WordDocument } from '../document.js';
import { drawingHandlers } from './drawings.js';
import { paragraphHandlers } from './paragraphs.js';
import { referenceHandlers } from './references.js';
import { runHandlers } from './runs.js';
import type { RunFormat, Style } from '../formatting/styles.js';
import { tableHandlers, type OpenTable } from './tables.js';

/** Reads the element that `story.xml` stands on. What it does not enter is skipped. */
export type Handlers = Record<string, (story: Story) => void>;

const handlers = new Map(
  Object.entries({
    ...paragraphHandlers,
    ...runHandlers,
    ...tableHandlers,
    ...controlHandlers,
    ...drawingHandlers,
    ...referenceHandlers,
  }),
);

export interface OpenParagraph {
  style: Style;
  mark: ParagraphMark;
}

/**
 * A flow of text as it is being read: the body, a header, a note, a text box. Any element is taken at any
 * level, and one without a handler is entered, so that no wrapper or misplaced element hides text.
 */
export class Story {
  readonly document: WordDocument;
  readonly partName: string;
  readonly xml: XmlReader;
  readonly counters: ListCounters;
  readonly numberFields: NumberFields;
  builder: BlockBuilder;
  fields = new FieldStack();
  /** Ordinary text of this paragraph that stands in a field's code, kept in case that code never ends. */
  textInCode = '';
  paragraph: OpenParagraph | undefined;
  run: RunFormat | undefined;
  table: OpenTable | undefined;
  linkTarget: string | undefined;
  /** Within `w:object` or `w:pict`, where a picture may turn out to be the preview of an object. */
  frame: { pictures: InnerFile[]; isHidden: boolean } | undefined;
  /** Gets the next text of a run, and returns what to show for it. */
  replaceNextText: ((text: string) => string) | undefined;

  constructor(document: WordDocument, partName: string, xml: XmlReader, counters = new ListCounters()) {
    this.document = document;
    this.partName = partName;
    this.xml = xml;
    this.counters = counters;
    this.numberFields = new NumberFields(counters);
    this.builder = new BlockBuilder(counters);
  }

  /** Reads the content of the element that the reader stands on as the whole story. */
  read(): Block[] {
    this.readChildren();
    return this.builder.finish();
  }

  /** Reads the element that the reader stands on as a story of its own. */
  readInnerStory(counters?: ListCounters): Block[] {
    return new Story(this.document, this.partName, this.xml, counters).read();
  }

  readChildren(): void {
    const { xml } = this;
    const { depth } = xml;
    while (xml.nextChild(depth)) this.readElement();
  }

  readElement(): void {
    const handler = handlers.get(this.xml.name);
    if (handler) handler(this);
    else this.readChildren();
  }

  get paragraphStyle(): Style {
    return this.paragraph?.style ?? this.document.styles.paragraphStyle(undefined);
  }

  get runFormat(): RunFormat {
    return (this.run ??= this.document.styles.runFormat(this.paragraphStyle));
  }

  get isHidden(): boolean {
    return this.runFormat.isHidden && !this.document.showsHidden;
  }

  /** Whether what stands here is seen: neither hidden nor part of a field's code. */
  get isShown(): boolean {
    return !this.isHidden && !this.fields.inCode;
  }

  addText(text: string): void {
    if (this.isHidden) return;
    const shown = this.fields.take(text);
    this.builder.paragraph.addText(shown, this.linkTarget ?? this.fields.linkTarget, this.runFormat.isRaised);
  }

  add(inline: Inline): void {
    if (this.isShown) this.builder.paragraph.add(inline, this.linkTarget ?? this.fields.linkTarget);
  }

  /** The part that an attribute of the current element refers to. */
  relatedPart(attribute = 'r:id'): string | undefined {
    return this.partById(this.xml.attribute(attribute));
  }

  partById(id: string | undefined): string | undefined {
    const { parts } = this.document;
    if (id && parts.mayLackParts && !parts.relationshipsOf(this.partName).has(id))
      parts.warnOfDamage('the links between its parts');
    return parts.partById(this.partName, id);
  }
}
