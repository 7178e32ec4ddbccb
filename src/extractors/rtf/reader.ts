import { corrupt, partial } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import { documentOf, type Inline } from '../../document/model.js';
import type { Extraction, Reading } from '../extractor.js';
import type { placeObject } from '../office/objects/embedded-objects.js';
import { asciiCompatible, isDoubleByte } from '../../document/encodings/code-pages.js';
import { Characters, characterWords, type Encoding } from './characters.js';
import { controlWords } from './control-words.js';
import { Fonts } from './fonts.js';
import { GroupReader, type Group, type TreeOptions } from './group.js';
import { allWords, Lexer, vocabularyOf } from './lexer.js';
import { ListTables } from './lists.js';
import { copyOf, initialState, type GroupState } from './state.js';
import { Story } from './story.js';
import { Mentions } from '../office/metadata/mentions.js';

const vocabulary = vocabularyOf([...controlWords.keys(), ...characterWords]);

/** Hebrew and Arabic. */
const rightToLeftCodePages = [1255, 1256];

/** Line ends that come as characters, such as the `\u8232` of TextEdit. */
const lineEnd = /\r\n|[\n\v\f\r\u2028\u2029]/;

/** Outlook opens a group for each tag of a mail's HTML and may close none, so groups go far deeper than content. */
const groupsPerNestingLevel = 1000;

export async function readRtf(bytes: Buffer, reading: Reading): Promise<Extraction> {
  const source = asciiCompatible(bytes);
  const reader = new Reader(source.toString('latin1', source.indexOf('{')), reading);
  if (source.includes('\\objdata'))
    reader.placeObject = (await import('../office/objects/embedded-objects.js')).placeObject;
  const isWhole = reader.read();
  if (!isWhole && !reader.foundText) throw corrupt('it ends before its text begins');
  const warnings = isWhole ? [] : [partial('the file is cut short, or a closing brace is missing')];
  return { document: reader.document, warnings, engine: 'native' };
}

/** Walks the groups of a file, and holds what the handlers of its control words work on. */
export class Reader {
  readonly document = documentOf({});
  readonly lexer: Lexer;
  readonly mentions = new Mentions();
  readonly fonts = new Fonts();
  readonly lists = new ListTables();
  /** By the number of a paragraph style. */
  readonly headingLevels = new Map<number, number>();
  state = initialState(new Story());
  /** Those whose dialects differ in meaning. */
  producer: 'TextEdit' | 'LibreOffice' | undefined;
  foundText = false;
  /** Where the latest `{\rtf` was closed. Some files are several documents, one after another. */
  documentEnd: number | undefined;
  readonly reading: Reading;
  /** Loaded only for files that have objects. */
  placeObject: typeof placeObject | undefined;
  objectCount = 0;

  private readonly characters: Characters;
  private readonly groups: GroupReader;
  private readonly outerStates: GroupState[] = [];
  private readonly closers: { depth: number; close: () => void }[] = [];

  constructor(source: string, reading: Reading) {
    this.reading = reading;
    this.lexer = new Lexer(source);
    this.characters = new Characters(this.lexer, () => this.encoding());
    this.groups = new GroupReader(this.lexer, () => this.fonts.documentEncoding);
  }

  /** Returns whether every group was closed. */
  read(): boolean {
    const body = this.state.story;
    this.readTokens();
    this.addText(this.characters.take());
    const endsWithDocument =
      this.documentEnd !== undefined && this.lexer.source.slice(this.documentEnd).trim() === '';
    const isWhole = this.outerStates.length <= (endsWithDocument ? 1 : 0);
    while (this.outerStates.length > 0) this.closeGroup();
    this.document.body = body.finish();
    this.document.mentions = this.mentions.all;
    return isWhole;
  }

  /** Whether text in the current format is in the document, once all changes are accepted. */
  get isShown(): boolean {
    return !this.state.deleted && (this.reading.hidden || !this.state.hidden);
  }

  get takesInlines(): boolean {
    return this.isShown && !this.state.story.fields.inCode;
  }

  get outerState(): GroupState {
    return this.outerStates.at(-1) ?? this.state;
  }

  addText(text: string): void {
    const { story, deleted } = this.state;
    if (text === '') return;
    // Hidden text goes to the fields too, because their code is often hidden.
    const result = deleted ? text : story.fields.take(text);
    this.showText(result);
    if (!this.foundText && result.trim() !== '') this.foundText = true;
  }

  /** For text that the story's fields have already seen. */
  showText(text: string): void {
    const { story, paragraph, isRaised } = this.state;
    if (text === '') return;
    if (!this.isShown) story.hasUnseenText = true;
    else if (!lineEnd.test(text)) story.addText(text, paragraph, isRaised);
    else
      text.split(lineEnd).forEach((line, index) => {
        if (index > 0) story.add({ kind: 'lineBreak' }, paragraph);
        if (line !== '') story.addText(line, paragraph, isRaised);
      });
  }

  addInline(inline: Inline): void {
    const { story, paragraph } = this.state;
    if (this.takesInlines) story.add(inline, paragraph);
  }

  /** Runs `close` when the current group ends, while its state still holds. */
  onClose(close: () => void): void {
    this.closers.push({ depth: this.outerStates.length, close });
  }

  /** Reads the rest of the current group as a tree. */
  readGroup(options: TreeOptions = {}): Group {
    return this.groups.read(this.state.fallbackLength, options);
  }

  private readTokens(): void {
    const { lexer, characters } = this;
    for (let token = lexer.next(vocabulary); token !== 'end'; token = lexer.next(vocabulary)) {
      if (characters.accept(token, this.state.fallbackLength)) continue;
      const text = characters.take();
      if (text !== '') this.addText(text);
      if (token === 'word') controlWords.get(lexer.word)?.(this, lexer.parameter);
      else if (token === 'open') this.openGroup();
      else if (token === 'optional') this.openOptionalGroup();
      else if (this.outerStates.length > 1) this.closeGroup();
      else if (!this.documentGoesOn()) return this.closeGroup();
    }
  }

  /** `{\*\word …}` is skipped whole by a reader that does not know the word. */
  private openOptionalGroup(): void {
    const { lexer } = this;
    this.openGroup();
    lexer.skipPast('');
    const start = lexer.position;
    const handler = lexer.next(allWords) === 'word' ? controlWords.get(lexer.word) : undefined;
    if (handler) return handler(this, lexer.parameter);
    lexer.position = start;
    lexer.skipGroup();
  }

  private openGroup(): void {
    if (this.outerStates.length >= limits.maxNesting * groupsPerNestingLevel) throw tooLarge('maxNesting');
    this.outerStates.push(this.state);
    this.state = copyOf(this.state);
  }

  private closeGroup(): void {
    while (this.closers.at(-1)?.depth === this.outerStates.length) this.closers.pop()?.close();
    this.state = this.outerStates.pop() ?? this.state;
  }

  /**
   * A brace too many closes the outermost group early, and the text after it must not be lost. What else
   * follows a document is padding or a mail signature, which does not end as RTF does.
   */
  private documentGoesOn(): boolean {
    const { source, position } = this.lexer;
    const end = source.slice(Math.max(position, source.length - 16));
    const start = source.slice(position, position + 16);
    return /\}[\s\0]*$/.test(end) || /^\s*\{?\\[a-z]/.test(start);
  }

  private encoding(): Encoding {
    const { font, script, doubleByteFont, rightToLeftFont } = this.state;
    if (script === 'doubleByte' && doubleByteFont !== undefined) {
      const encoding = this.fonts.encodingOf(doubleByteFont);
      if (isDoubleByte(encoding.codePage)) return encoding;
    } else if (script === 'rightToLeft' && rightToLeftFont !== undefined) {
      const encoding = this.fonts.encodingOf(rightToLeftFont);
      if (rightToLeftCodePages.includes(encoding.codePage)) return encoding;
    }
    return this.fonts.encodingOf(font ?? this.fonts.defaultFont);
  }
}
