// Walks the characters of one story (§2.4.1, §2.4.2) and gathers what is shown into paragraphs.
import { limits, tooLarge } from '../../../document/limits.js';
import { paragraphOf } from '../../../document/model.js';
import type { Block, Inline, Picture } from '../../../document/model.js';
import type { InnerFile, Reading } from '../../extractor.js';
import { FieldStack } from '../../office/fields/fields.js';
import { isBlank, Paragraph } from '../../office/paragraphs/paragraph.js';
import { buildBlocks } from './blocks.js';
import type { StoryParagraph } from './blocks.js';
import type { CharacterProperties } from '../formatting/character-properties.js';
import type { DamageLog } from '../file/damage.js';
import type { DrawingLayer } from '../drawings/drawings.js';
import type { Range, WordFile } from '../file/fib.js';
import type { Fonts } from '../formatting/fonts.js';
import type { Formatting } from '../formatting/formatting.js';
import type { Labeller } from './labels.js';
import { noteMark } from './notes.js';
import { readInlinePicture } from '../drawings/office-art.js';
import type { Shape } from '../../office/drawings/office-art.js';
import type { ParagraphProperties } from '../formatting/paragraph-properties.js';
import { readFormData } from '../../office/fields/form-data.js';
import type { Mentions } from '../../office/metadata/mentions.js';

/** What all stories of a document share. */
export interface StoryContext {
  file: WordFile;
  /** Indexed by character position. */
  text: string;
  formatting: Formatting;
  fonts: Fonts;
  sectionMarks: Set<number>;
  /** By the position of their reference. Each is removed when it is met. */
  notes: Map<number, Range>;
  /** Gives what stands for an embedded object in its paragraph, or nothing if the file lacks it. */
  placeObject?: (objectNumber: number, preview: InnerFile | undefined) => string | Picture | undefined;
  /** In the text box of a floating shape: its picture, until an object takes that as its preview. */
  shapePictures?: InnerFile[];
  reading: Reading;
  damage: DamageLog;
  mentions: Mentions;
}

/** The characters with a meaning of their own (§2.4.1, and sprmCFSpec in §2.6.1). */
const marks = {
  picture: '\x01',
  noteReference: noteMark,
  cell: '\x07',
  drawing: '\x08',
  lineBreak: '\x0b',
  pageBreak: '\x0c',
  columnBreak: '\x0e',
  fieldBegin: '\x13',
  fieldSeparator: '\x14',
  fieldEnd: '\x15',
  noBreakHyphen: '\x1e',
  lineFeed: '\n',
};

/** `labeller` carries the counts of lists. `drawings` are those that the story may anchor. */
export function readStory(
  context: StoryContext,
  range: Range,
  labeller: Labeller,
  drawings?: DrawingLayer,
): Block[] {
  return buildBlocks(new StoryReader(context, range, labeller, drawings).read(), labeller);
}

/** A text box ends in a mark of its own, after its last paragraph. Many shapes have an empty one. */
export function readTextBox(context: StoryContext, { start, end }: Range, labeller: Labeller): Block[] {
  const hasClosingMark = end - start > 1 && /^[\r\x07]\r$/.test(context.text.slice(end - 2, end));
  const blocks = readStory(context, { start, end: hasClosingMark ? end - 1 : end }, labeller);
  return isBlank(blocks) ? [] : blocks;
}

/** What is known of a paragraph that may yet run on. */
type OpenParagraph = Omit<StoryParagraph, 'paragraph'> & { keepsFormat: boolean };

class StoryReader {
  private readonly context: StoryContext;
  private readonly labeller: Labeller;
  private readonly drawings: DrawingLayer | undefined;
  /** The story's own characters, and the position of the first. */
  private readonly text: string;
  private readonly base: number;
  private readonly unclosedFields: Set<number>;
  private readonly fields = new FieldStack();
  private readonly controls = /[\0-\x08\x0a-\x1f]/g;
  /** The index of the next control character, which is kept so that no stretch is searched twice. */
  private nextControl = -1;
  /** The object that the separator of the current field names. */
  private objectNumber: number | undefined;
  private paragraph = new Paragraph();
  /** A page break ends a line that has begun. At either end of a paragraph the line ends anyway. */
  private line: 'empty' | 'begun' | 'broken' = 'empty';
  private readonly paragraphs: StoryParagraph[] = [];
  private open: OpenParagraph | undefined;

  constructor(context: StoryContext, range: Range, labeller: Labeller, drawings: DrawingLayer | undefined) {
    this.context = context;
    this.labeller = labeller;
    this.drawings = drawings;
    this.text = context.text.slice(range.start, range.end);
    this.base = range.start;
    this.unclosedFields = unclosedFieldsIn(this.text);
  }

  read(): StoryParagraph[] {
    const { text, base } = this;
    const paragraphMarks = /[\r\x07\x0c]/g;
    for (let start = 0; start < text.length;) {
      const end = paragraphMarks.test(text) ? paragraphMarks.lastIndex : text.length;
      const isPageBreak = text[end - 1] === marks.pageBreak && !this.context.sectionMarks.has(base + end - 1);
      if (isPageBreak && end < text.length && !this.breakEndsParagraph(start, end)) continue;
      this.addParagraph(start, end);
      start = end;
    }
    this.endOpenParagraph();
    return this.paragraphs;
  }

  /** Some producers give the text before a page break a format of its own, as if the break were its mark. */
  private breakEndsParagraph(start: number, end: number): boolean {
    const isBetweenText = end - start > 1 && this.text[end] !== '\r' && this.text[end] !== marks.cell;
    return isBetweenText && this.context.formatting.endsParagraphRun(this.base + end - 1);
  }

  private addParagraph(start: number, end: number): void {
    const properties = this.context.formatting.paragraphAt(this.base + end - 1);
    const endsCell = this.text[end - 1] === marks.cell || properties.endsInnerCell;
    const depth = depthOf(properties, endsCell);
    // Nothing runs on into a table.
    if (this.open && this.open.depth !== depth) this.endOpenParagraph();

    const markFormat = this.addRuns(start, end, properties.istd);
    const isRemoved = !this.shows(markFormat);
    // A heading with a hidden mark keeps its number, though its text follows on the same line.
    const earlier = this.open?.keepsFormat && !properties.endsRow ? this.open : undefined;
    const keepsFormat = isRemoved && !markFormat.deleted && !this.paragraph.isEmpty;
    this.open = { properties: earlier?.properties ?? properties, depth, endsCell, isRemoved, keepsFormat };

    // Without its mark a paragraph runs on into the next, and so does a drop capital.
    const runsOn = isRemoved || properties.isDropCap || this.fields.inCode;
    if (!runsOn || endsCell || properties.endsRow) this.endOpenParagraph();
  }

  private endOpenParagraph(): void {
    if (!this.open) return;
    const { properties, depth, endsCell, isRemoved } = this.open;
    this.paragraphs.push({ paragraph: this.paragraph, properties, depth, endsCell, isRemoved });
    this.paragraph = new Paragraph();
    this.line = 'empty';
    this.open = undefined;
  }

  /** Returns the properties of the last character. */
  private addRuns(start: number, end: number, istd: number): CharacterProperties {
    for (let index = start; ;) {
      const run = this.context.formatting.runAt(this.base + index, istd);
      const runEnd = Math.min(run.end - this.base, end);
      this.addRun(index, runEnd, run.properties);
      if (runEnd === end) return run.properties;
      index = runEnd;
    }
  }

  private addRun(start: number, end: number, format: CharacterProperties): void {
    const { text, controls } = this;
    for (let index = start; index < end;) {
      if (this.nextControl < index) {
        controls.lastIndex = index;
        this.nextControl = controls.test(text) ? controls.lastIndex - 1 : text.length;
      }
      const control = Math.min(this.nextControl, end);
      if (control > index && this.shows(format))
        this.addText(this.context.fonts.show(text.slice(index, control), format), format.isRaised);
      if (control < end) this.addControl(control, format);
      index = control + 1;
    }
  }

  private shows({ deleted, hidden }: CharacterProperties): boolean {
    return !deleted && (!hidden || this.context.reading.hidden);
  }

  private addControl(index: number, format: CharacterProperties): void {
    const isShown = this.shows(format);
    switch (this.text.charAt(index)) {
      case marks.fieldBegin:
        // A field that never ends would swallow the rest of the story.
        if (!this.unclosedFields.has(index)) this.fields.begin();
        break;
      case marks.fieldSeparator:
        this.fields.separate();
        this.objectNumber = format.isObject ? format.picLocation : undefined;
        break;
      case marks.fieldEnd: {
        const text = this.fields.end(isShown ? (words) => this.addNumber(words) : undefined);
        if (isShown) this.showText(text);
        this.objectNumber = undefined;
        break;
      }
      case marks.noteReference:
        this.addNote(this.base + index, isShown);
        break;
      case marks.drawing:
        this.addDrawing(this.base + index, isShown);
        break;
      case marks.picture:
        if (format.isData) this.addFormField(format);
        else if (isShown && !this.fields.inCode) this.addPicture(format);
        break;
      case marks.noBreakHyphen:
        if (isShown) this.addText('-');
        break;
      case marks.lineFeed:
      case marks.lineBreak:
        if (isShown && this.fields.take(' ') !== '') this.add({ kind: 'lineBreak' });
        break;
      case marks.pageBreak:
      case marks.columnBreak:
        if (isShown && !this.fields.inCode && this.line === 'begun') this.line = 'broken';
        break;
    }
  }

  private addText(text: string, isRaised = false): void {
    this.showText(this.fields.take(text), isRaised);
  }

  private showText(text: string, isRaised = false): void {
    if (text !== '') this.inLine().addText(text, this.fields.linkTarget, isRaised);
  }

  private add(inline: Inline): void {
    this.inLine().add(inline);
    if (inline.kind === 'lineBreak') this.line = 'empty';
  }

  /** Gives the paragraph, for something to be added to its line. */
  private inLine(): Paragraph {
    if (this.line === 'broken') this.paragraph.add({ kind: 'lineBreak' });
    this.line = 'begun';
    return this.paragraph;
  }

  private addNumber(words: string[]): string {
    this.inLine().addNumberField(words);
    return '';
  }

  private addNote(position: number, isShown: boolean): void {
    const { context } = this;
    const range = context.notes.get(position);
    context.notes.delete(position);
    if (!range || !isShown) return;
    this.add({ kind: 'note', blocks: readStory(context, range, this.labeller.ofSideStories()) });
  }

  private addDrawing(position: number, isShown: boolean): void {
    // Taken even if it is not shown, so that its text is not thought to be lost.
    const shapes = this.drawings?.takeAt(position) ?? [];
    for (const shape of isShown ? shapes : []) {
      if (shape.isHidden && !this.context.reading.hidden) continue;
      this.addShape(shape);
      const shapePictures = shape.picture ? [shape.picture] : [];
      const { context } = this;
      const outerPictures = context.shapePictures;
      context.shapePictures = shapePictures;
      if (shape.textBox)
        this.paragraph.anchor(readTextBox(context, shape.textBox, this.labeller.ofSideStories()));
      context.shapePictures = outerPictures;
      for (const picture of shapePictures) this.add(context.reading.show({ picture }));
    }
  }

  private addShape({
    description,
    wordArt,
    mailLink,
  }: Pick<Shape, 'description' | 'wordArt' | 'mailLink'>): void {
    this.context.mentions.addLink(mailLink);
    if (description !== '') this.add({ kind: 'picture', description });
    if (wordArt !== '') this.paragraph.anchor(wordArt.split(/\r\n?|\n/).map(paragraphOf));
  }

  private addPicture({ picLocation, isObject }: CharacterProperties): void {
    const { file, damage, reading, placeObject, shapePictures } = this.context;
    this.context.mentions.addLink(this.fields.linkTarget);
    const location = isObject ? undefined : picLocation;
    const inline =
      location === undefined
        ? {}
        : damage.attempt('a picture', () => readInlinePicture(file.streams.data, location));
    const objectNumber = isObject ? picLocation : this.objectNumber;
    const shapePicture = objectNumber === undefined ? undefined : shapePictures?.pop();
    const picture = inline?.picture ?? shapePicture;
    const object = objectNumber === undefined ? undefined : placeObject?.(objectNumber, picture);
    if (typeof object === 'string') return this.addText(object);
    if (inline?.shape) this.addShape(inline.shape);
    if (object) this.add(object);
    else if (picture) this.add(reading.show({ picture }));
  }

  private addFormField({ picLocation }: CharacterProperties): void {
    const { file, damage } = this.context;
    if (picLocation === undefined) return;
    const { data } = file.streams;
    // It stands behind a header like a picture's (§2.9.158).
    const form = damage.attempt('a form field', () =>
      readFormData(data.subarray(picLocation + data.readUInt16LE(picLocation + 4))),
    );
    if (form) this.fields.setForm(form);
  }
}

function depthOf({ itap, inTable }: ParagraphProperties, endsCell: boolean): number {
  if (itap > limits.maxNesting) throw tooLarge('maxNesting');
  // Word 97 and older know no nested tables, and state no depth.
  return Math.max(itap, inTable || endsCell ? 1 : 0);
}

/** The indexes of the field beginnings that have no end. */
function unclosedFieldsIn(text: string): Set<number> {
  const open: number[] = [];
  const fieldMarks = /[\x13\x15]/g;
  while (fieldMarks.test(text)) {
    const index = fieldMarks.lastIndex - 1;
    if (text[index] === marks.fieldBegin) open.push(index);
    else open.pop();
  }
  return new Set(open);
}
