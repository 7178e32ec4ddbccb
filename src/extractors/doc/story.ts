// Walks the characters of one story (§2.4.1, §2.4.2) and gathers what is shown into paragraphs.
import { limits, tooLarge } from '../../document/limits.js';
import { paragraphOf } from '../../document/model.js';
import type { Block, Inline } from '../../document/model.js';
import { FieldStack } from '../shared/fields.js';
import { buildBlocks } from './blocks.js';
import type { StoryParagraph } from './blocks.js';
import type { CharacterProperties } from './character-properties.js';
import type { DamageLog } from './damage.js';
import type { DrawingLayer } from './drawings.js';
import type { Range, WordFile } from './fib.js';
import type { Fonts } from './fonts.js';
import { readFormField } from './form-fields.js';
import type { Formatting } from './formatting.js';
import type { Labeller } from './labels.js';
import { noteMark } from './notes.js';
import { readInlineShape } from './office-art.js';
import type { ParagraphProperties } from './paragraph-properties.js';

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
  /** The linear form of an embedded object that is an equation. */
  equationOf(objectNumber: number): string | undefined;
  showHidden: boolean;
  damage: DamageLog;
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
  private content: Inline[] = [];
  private anchored: Block[] = [];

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
    const paragraphs: StoryParagraph[] = [];
    const paragraphMarks = /[\r\x07\x0c]/g;
    for (let start = 0; start < text.length;) {
      const end = paragraphMarks.test(text) ? paragraphMarks.lastIndex : text.length;
      const isLast = end === text.length;
      const mark = text[end - 1];
      if (mark === marks.pageBreak && !isLast && !this.context.sectionMarks.has(base + end - 1)) continue;

      const properties = this.context.formatting.paragraphAt(base + end - 1);
      const markFormat = this.addRuns(start, end, properties.istd);
      start = end;
      const endsCell = mark === marks.cell || properties.endsInnerCell;
      const isRemoved = !this.shows(markFormat);
      // Without its mark a paragraph runs on into the next, and so does a drop capital.
      const runsOn = isRemoved || properties.isDropCap || this.fields.inCode;
      if (runsOn && !isLast && !endsCell && !properties.endsRow) continue;

      const depth = depthOf(properties, endsCell);
      paragraphs.push({
        content: this.content,
        anchored: this.anchored,
        properties,
        depth,
        endsCell,
        isRemoved,
      });
      this.content = [];
      this.anchored = [];
    }
    return paragraphs;
  }

  /** Returns the properties of the last character. */
  private addRuns(start: number, end: number, istd: number): CharacterProperties {
    for (let index = start; ;) {
      const run = this.context.formatting.runAt(this.base + index, istd);
      const runEnd = Math.min(run.end - this.base, end);
      this.addRun(index, runEnd, run.properties, end - 1);
      if (runEnd === end) return run.properties;
      index = runEnd;
    }
  }

  private addRun(start: number, end: number, format: CharacterProperties, markIndex: number): void {
    const { text, controls } = this;
    for (let index = start; index < end;) {
      if (this.nextControl < index) {
        controls.lastIndex = index;
        this.nextControl = controls.test(text) ? controls.lastIndex - 1 : text.length;
      }
      const control = Math.min(this.nextControl, end);
      if (control > index && this.shows(format))
        this.addText(this.context.fonts.show(text.slice(index, control), format));
      const endsSection = control === markIndex && text[control] === marks.pageBreak;
      if (control < end && !endsSection) this.addControl(control, format);
      index = control + 1;
    }
  }

  private shows({ deleted, hidden }: CharacterProperties): boolean {
    return !deleted && (!hidden || this.context.showHidden);
  }

  private addControl(index: number, format: CharacterProperties): void {
    const isShown = this.shows(format);
    switch (this.text[index]) {
      case marks.fieldBegin:
        // A field that never ends would swallow the rest of the story.
        if (!this.unclosedFields.has(index)) this.fields.begin();
        break;
      case marks.fieldSeparator:
        this.fields.separate();
        this.objectNumber = format.isObject ? format.picLocation : undefined;
        break;
      case marks.fieldEnd: {
        const text = this.fields.end();
        if (isShown) this.append(text);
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
      case marks.pageBreak:
      case marks.columnBreak:
        if (isShown && this.fields.take(' ') !== '') this.content.push({ kind: 'lineBreak' });
        break;
    }
  }

  private addText(text: string): void {
    this.append(this.fields.take(text));
  }

  private append(text: string): void {
    if (text === '') return;
    let inlines = this.content;
    const target = this.fields.linkTarget;
    if (target !== undefined) {
      const last = inlines[inlines.length - 1];
      if (last?.kind === 'link' && last.target === target) inlines = last.content;
      else this.content.push({ kind: 'link', target, content: (inlines = []) });
    }
    const last = inlines[inlines.length - 1];
    if (last?.kind === 'text') last.text += text;
    else inlines.push({ kind: 'text', text });
  }

  private addNote(position: number, isShown: boolean): void {
    const { context } = this;
    const range = context.notes.get(position);
    context.notes.delete(position);
    if (!range || !isShown) return;
    this.content.push({ kind: 'note', blocks: readStory(context, range, this.labeller.ofSideStories()) });
  }

  private addDrawing(position: number, isShown: boolean): void {
    // Taken even if it is not shown, so that its text is not thought to be lost.
    const shapes = this.drawings?.takeAt(position) ?? [];
    for (const { wordArt, description, textBox } of isShown ? shapes : []) {
      if (description !== '') this.content.push({ kind: 'picture', description });
      this.addWordArt(wordArt);
      const blocks = textBox ? readStory(this.context, textBox, this.labeller.ofSideStories()) : [];
      for (const block of blocks) this.anchored.push(block);
    }
  }

  private addWordArt(text: string): void {
    if (text !== '') for (const line of text.split(/\r\n?|\n/)) this.anchored.push(paragraphOf(line));
  }

  private addPicture({ picLocation, isObject }: CharacterProperties): void {
    const { file, damage } = this.context;
    const objectNumber = isObject ? picLocation : this.objectNumber;
    const equation = objectNumber === undefined ? undefined : this.context.equationOf(objectNumber);
    if (equation !== undefined) return this.addText(equation);
    if (picLocation === undefined || isObject) return;
    const shape = damage.attempt('a picture', () => readInlineShape(file.streams.data, picLocation));
    if (shape?.description) this.content.push({ kind: 'picture', description: shape.description });
    this.addWordArt(shape?.wordArt ?? '');
  }

  private addFormField({ picLocation }: CharacterProperties): void {
    const { file, fonts, damage } = this.context;
    if (picLocation === undefined) return;
    const form = damage.attempt('a form field', () => readFormField(file.streams.data, picLocation, fonts));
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
