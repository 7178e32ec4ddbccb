import type { Block, Inline } from '../../../document/model.js';
import { linearMathml } from '../../office/equations/mathml.js';
import { symbolText, type SymbolFont } from '../../office/symbols.js';
import { readTree } from '../../markup/xml-tree.js';
import { textNode } from '../../markup/xml.js';
import { hidesByCondition, readBlock, readBlocks, readComment, isText } from './blocks.js';
import { wholeNumber, type Context } from '../context.js';
import { isDrawing, readDrawing } from '../drawings/drawings.js';
import { changingField } from '../fields.js';
import { readFieldmark } from './forms.js';
import { InlineBuilder } from './inline-builder.js';
import { emptyStyle, type Style } from '../styles.js';

export interface ReadParagraph {
  content: Inline[];
  /** What the frames and shapes anchored in the paragraph hold. */
  boxes: Block[];
  /** The paragraph leaves no line. */
  isHidden: boolean;
  /** The heading's number as the producer showed it. */
  storedLabel: string | undefined;
}

/** Reads what lies within one paragraph (ODF 1.2 part 1, chapters 6 and 7). */
export class ParagraphContent {
  private readonly context: Context;
  private readonly builder = new InlineBuilder();
  private readonly boxes: Block[] = [];
  /** Where each open field began. */
  private readonly fieldMarks: number[] = [];
  private hidden = false;
  private isRaised = false;
  private font: SymbolFont | null = null;
  private hasHiddenText = false;
  private hasHidingField = false;
  private storedLabel: string | undefined;

  constructor(context: Context) {
    this.context = context;
  }

  read(style: Style): ReadParagraph {
    this.readStyled(style);
    const { boxes, storedLabel } = this;
    const content = this.builder.finish();
    const isAllHidden = (style.hidden || this.hasHiddenText) && content.length === 0 && boxes.length === 0;
    const isHidden = !this.context.file.showsHidden && (this.hasHidingField || isAllHidden === true);
    return { content, boxes, isHidden, storedLabel };
  }

  private get isShown(): boolean {
    return !this.hidden && !this.context.changes.isDeleting;
  }

  private readStyled(style: Style): void {
    const { hidden, isRaised, font } = this;
    const { xml, file } = this.context;
    this.hidden = !file.showsHidden && (style.hidden ?? hidden);
    this.isRaised = style.isRaised ?? isRaised;
    if (style.symbolFont !== undefined) this.font = style.symbolFont;
    const { depth } = xml;
    while (xml.nextNode(depth)) this.readNode();
    this.hidden = hidden;
    this.isRaised = isRaised;
    this.font = font;
  }

  private readNode(): void {
    const { xml, styles, changes } = this.context;
    switch (xml.name) {
      case textNode:
        return this.addCharacters(xml.text(), xml.isTidyText);
      case 'text:span':
        return this.readStyled(styles.get('text', xml.keyword('text:style-name')));
      case 'text:a':
        return this.readLink();
      case 'text:change':
      case 'text:change-start':
      case 'text:change-end':
        return changes.readMark(xml);
      case 'text:hidden-paragraph':
        this.hasHidingField ||= hidesByCondition(this.context);
        return;
      case 'text:hidden-text':
        return this.readHiddenText();
      case 'text:variable-set':
      case 'text:variable-input':
      case 'text:user-field-get':
      case 'text:expression':
        return this.readStyled(xml.attribute('text:display') === 'none' ? hiding : inherited);
      case 'text:number':
        this.storedLabel = xml.readText().trim();
        return;
      case 'field:fieldmark-start':
        return void this.fieldMarks.push(this.builder.mark());
      case 'field:fieldmark-separator':
        // What came since the field's start is its code.
        return this.builder.dropFrom(this.fieldMarks.at(-1) ?? this.builder.mark());
      case 'field:fieldmark-end':
        return void this.fieldMarks.pop();
      case 'text:ruby':
        return this.readRuby();
      case 'text:script':
      case 'office:event-listeners':
      case 'office:events':
      case 'office:binary-data':
        return;
      default:
        return this.readObject();
    }
  }

  /** Elements that stand for a character or a thing, and so go with the hidden or deleted text around them. */
  private readObject(): void {
    const { xml } = this.context;
    const read = objectReaders.get(xml.name) ?? (isDrawing(xml.name) ? readAnchoredDrawing : undefined);
    const field = changingField(this.context);
    if (field) return this.builder.add(field);
    // Fields, marks and unknown elements show their content.
    if (!read) return this.readStyled(inherited);
    if (this.isShown) read(this.context, this.builder, this.boxes);
    else this.hasHiddenText ||= this.hidden;
    this.builder.passElement();
  }

  private addCharacters(data: string, isTidy = false): void {
    const text = isTidy ? this.builder.collapseTidy(data) : this.builder.collapse(data);
    if (this.isShown) {
      this.context.file.budget.spend(text.length);
      this.builder.addCollapsed(this.font ? symbolText(this.font, text) : text, this.isRaised);
    } else if (this.hidden && text !== '') {
      this.hasHiddenText = true;
    }
  }

  private readLink(): void {
    const { xml, styles } = this.context;
    const target = xml.attribute('xlink:href');
    const mark = this.builder.mark();
    this.readStyled(styles.get('text', xml.keyword('text:style-name')));
    if (target) this.builder.linkFrom(mark, target);
  }

  private readHiddenText(): void {
    const { xml, file } = this.context;
    if (hidesByCondition(this.context) && !file.showsHidden) return;
    const value = xml.attribute('text:string-value') ?? '';
    this.addCharacters(xml.readText() || value);
  }

  private readRuby(): void {
    const { xml } = this.context;
    const { depth } = xml;
    while (xml.nextChild(depth)) if (xml.name === 'text:ruby-base') this.readStyled(inherited);
  }
}

const inherited = emptyStyle();
const hiding = emptyStyle();
hiding.hidden = true;

type ObjectReader = (context: Context, builder: InlineBuilder, boxes: Block[]) => void;

const addTab: ObjectReader = (_, builder) => builder.addLiteral('\t');
/** No schema allows a block in a paragraph, but generators write them. */
const addStrayBlock: ObjectReader = (context, _, boxes) => readBlock(context, boxes);

const objectReaders = new Map<string, ObjectReader>([
  ['text:s', addSpaces],
  ['text:tab', addTab],
  ['text:line-break', (_, builder) => builder.add({ kind: 'lineBreak' })],
  ['text:note', addNote],
  ['office:annotation', (context) => readComment(context)],
  ['field:fieldmark', ({ xml }, builder) => builder.addLiteral(readFieldmark(xml))],
  ['math:math', ({ xml }, builder) => builder.addLiteral(linearMathml(readTree(xml)))],
  ['text:p', addStrayBlock],
  ['text:h', addStrayBlock],
  ['text:list', addStrayBlock],
  ['table:table', addStrayBlock],
  // OpenOffice.org 1
  ['text:tab-stop', addTab],
  ['text:footnote', addNote],
  ['text:endnote', addNote],
]);

function addSpaces(context: Context, builder: InlineBuilder): void {
  builder.addLiteral(' '.repeat(spaceCountOf(context)));
}

/** Of `text:s`. A bad count means one space, as a missing one does, so that the words on either side stay apart. */
export function spaceCountOf({ xml, file }: Context): number {
  const count = wholeNumber(xml.attribute('text:c')) ?? 1;
  file.budget.spend(count);
  return count;
}

/** The citation holds no paragraph, so only the note's body is read. */
function addNote(context: Context, builder: InlineBuilder): void {
  builder.add({ kind: 'note', blocks: readBlocks(context) });
}

function readAnchoredDrawing(context: Context, builder: InlineBuilder, boxes: Block[]): void {
  const { xml } = context;
  const isControl = xml.name === 'draw:control';
  const isFloating = (xml.attribute('text:anchor-type') ?? 'as-char') !== 'as-char';
  const drawing = readDrawing(context);
  if (isFloating && drawing.inlines.some(isText)) {
    boxes.push({ kind: 'paragraph', content: drawing.inlines });
  } else {
    for (const inline of drawing.inlines) {
      if (isControl && inline.kind === 'text') builder.addApart(inline.text);
      else builder.add(inline);
    }
  }
  for (const block of drawing.boxes) boxes.push(block);
}
