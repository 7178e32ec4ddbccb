import { limits, tooLarge } from '../../../../document/limits.js';
import { type Glyphs, unmapped } from '../../../../layout/glyphs.js';
import { Paths } from '../../drawn/paths.js';
import { Declined, type PdfImage, type PlacedPicture, placePicture } from '../../source.js';
import { Dictionary, Reference, Stream, type StreamData } from '../file/objects.js';
import { type PdfFile, unlessDamaged } from '../file/pdf-file.js';
import type { Font } from '../fonts/font.js';
import { imageOf } from '../images.js';
import { GraphicsState, type Matrix } from './graphics-state.js';
import { MarkedContent, noId } from './marked-content.js';
import { endOfContent, Operands, type ShownText } from './operands.js';
import { operatorHandlers, operatorTable } from './operators.js';
import { Fonts, Resources } from './resources.js';
import { Typesetter } from './typesetter.js';

/** What a form inside a form counts against the limit, so that forms which multiply each other end soon. */
const nestedFormCostBytes = 8192;
/** Forms that hold only paths are drawn again up to this many bytes a page: enough for rules, and not for a map. */
const maxRedrawnBytes = 65_536;
const minRedrawnBytes = 256;
/** Some scans come in a strip for each row of pixels. */
const maxPictures = 20_000;
const pictureFont = { bold: false, isSymbols: true };

/** Runs content streams for their text. One serves a whole document, and keeps its fonts and forms. */
export class Interpreter {
  pictures: PlacedPicture[] = [];
  invisibleGlyphs = 0;
  /** Glyphs that were added, although their font is doubtful. */
  doubtfulGlyphs = 0;
  /** Something on the page was damaged or missing. */
  isPartial = false;
  /** The page is the first to draw a form of mere paths, which later pages may leave out. */
  hasNewDrawing = false;

  readonly typesetter: Typesetter;
  readonly marked: MarkedContent;
  readonly paths = new Paths();
  state = new GraphicsState();

  private readonly fonts: Fonts;
  private readonly images = new Map<Stream, PdfImage>();
  /** Null for a form that gives nothing when it is drawn again. */
  private readonly forms = new Map<Stream, (StreamData & { hasOnlyPaths?: boolean }) | null>();
  private readonly runningForms = new Set<Stream>();

  /** The current state is at `stateDepth`; those above it wait to be used again. */
  private readonly states = [this.state];
  private stateDepth = 0;
  /** A form cannot restore what was saved outside it. */
  private minStateDepth = 0;
  private resources: Resources;
  /** Counts what might put a glyph or a picture on the page. */
  private markCount = 0;
  private redrawnBytes = 0;

  constructor(
    private readonly file: PdfFile,
    private readonly glyphs: Glyphs,
  ) {
    this.typesetter = new Typesetter(glyphs);
    this.marked = new MarkedContent(glyphs);
    this.fonts = new Fonts(glyphs);
    this.resources = new Resources(undefined, this.fonts);
  }

  startPage(): void {
    this.glyphs.clear();
    this.paths.startPage();
    this.marked.spans = [];
    this.pictures = [];
    this.doubtfulGlyphs = this.invisibleGlyphs = this.redrawnBytes = 0;
    this.isPartial = this.hasNewDrawing = false;
  }

  /** Runs a page's content, or an annotation's form, from the initial state, with the resources of `owner`. */
  draw(content: StreamData | Stream, owner: Dictionary | undefined, toPage: Matrix): void {
    this.stateDepth = this.minStateDepth = 0;
    this.state = this.states[0]!;
    this.state.copy(new GraphicsState());
    this.state.transform.copy(toPage);
    this.typesetter.beginText();
    this.marked.reset();
    this.resources = new Resources(owner, this.fonts);
    this.orPartial(() => (content instanceof Stream ? this.drawForm(content) : this.run(content)));
  }

  /** Damage costs only the part that has it. */
  orPartial<Result>(read: () => Result): Result | undefined {
    const outcome = unlessDamaged(() => ({ result: read() }));
    if (!outcome) this.isPartial = true;
    return outcome?.result;
  }

  private run({ bytes, isDamaged }: StreamData): void {
    const operands = new Operands(bytes, this.file);
    this.isPartial ||= isDamaged;
    for (;;) {
      const operator = operands.nextOperator(operatorTable);
      if (operator >= 0) operatorHandlers[operator]!(this, operands);
      else if (operator === endOfContent) break;
      // From where it goes wrong, a damaged stream inflates to a jumble of its earlier words.
      else if (isDamaged) break;
      else if (!operands.allowsUnknown) this.meetUnknownOperator(operands);
    }
    this.isPartial ||= operands.hasUnshownText();
  }

  private meetUnknownOperator({ scanner }: Operands): void {
    const lastByte = scanner.bytes[scanner.position - 1]!;
    if (lastByte < 0x20 || lastByte > 0x7e) this.isPartial = true;
    else if (!this.isPartial) throw new Declined('a page has an unknown operator');
  }

  show(text: ShownText): void {
    const { state, glyphs } = this;
    const countBefore = glyphs.count;
    if (text.count === 0) return;
    this.markCount++;
    if (state.font) this.typesetter.show(text, state.font, state);
    else if (state.font === null || this.isPartial || this.file.isRepaired) this.isPartial = true;
    else if (text.characters.length > 0) throw new Declined('text is shown in a font that the page lacks');
    if (state.font?.isDoubtful) this.doubtfulGlyphs += glyphs.count - countBefore;
    if (state.isTextInvisible) this.invisibleGlyphs += glyphs.count - countBefore;
    if (glyphs.count > limits.maxTextBytes) throw tooLarge('maxTextBytes');
  }

  save(): void {
    // Pages that never restore are common and harmless, so the depth may go far past that of other nesting.
    if (this.stateDepth > limits.maxNesting ** 2) throw tooLarge('maxNesting');
    const next = (this.states[++this.stateDepth] ??= new GraphicsState());
    next.copy(this.state);
    this.state = next;
  }

  restore(): void {
    if (this.stateDepth > this.minStateDepth) this.state = this.states[--this.stateDepth]!;
  }

  setFont(name: string): void {
    this.state.font = this.resources.font(name);
  }

  setParameters(name: string): void {
    const parameters = this.resources.find('ExtGState', name);
    if (!parameters?.entries.has('Font')) return;
    const [font, size] = parameters.list('Font');
    this.state.font = font instanceof Dictionary ? this.fonts.of(font) : null;
    if (typeof size === 'number') this.state.fontSize = size;
  }

  /** The operands are a tag, and a property list or its name among the resources. */
  beginMarked(operands: Operands): void {
    const isNamed = !operands.properties && operands.markedId === noId;
    const properties = isNamed ? this.resources.find('Properties', operands.readName()) : operands.properties;
    // The ids in a form are its own, and not the page's.
    const id = this.runningForms.size > 0 ? noId : (properties?.number('MCID') ?? operands.markedId);
    this.marked.begin(id, isNamed ? '' : operands.readName(), properties ?? undefined);
  }

  drawObject(name: string): void {
    const object = this.resources.find('XObject', name);
    if (object === null) this.isPartial = true;
    if (!(object instanceof Stream)) return;
    if (object.name('Subtype') === 'Image') this.drawPicture(object);
    else if (object.name('Subtype') !== 'PS') this.drawForm(object);
  }

  /** An inline image has no stream. */
  drawPicture(stream: Stream | undefined): void {
    const { a, b, c, d, e, f } = this.state.transform;
    const area = this.state.transform.area();
    this.markCount++;
    if (!(area > 0)) return;
    if (this.pictures.length < maxPictures)
      this.pictures.push(placePicture([a, b, c, d, e, f], stream && this.imageOf(stream)));
    // A picture that stands for text, such as an ornate capital, needs a glyph to carry that text.
    if (!this.marked.lacksGlyph) return;
    const width = Math.hypot(a, b);
    this.glyphs.setStyle(pictureFont, area / width, a / width, b / width);
    this.glyphs.add(unmapped, e, f, width);
  }

  /** For a font that a page of this file has used, as for the image below. */
  fontWithNumber(number: number): Font {
    return this.fonts.of(this.file.resolve(new Reference(number)) as Dictionary)!;
  }

  imageWithNumber(number: number): PdfImage {
    return this.imageOf(this.file.resolve(new Reference(number)) as Stream);
  }

  private imageOf(stream: Stream): PdfImage {
    if (!this.images.has(stream)) this.images.set(stream, imageOf(stream));
    return this.images.get(stream)!;
  }

  private drawForm(form: Stream): void {
    // A form that draws itself has nothing more to show.
    const known = this.forms.get(form);
    if (known === null || this.runningForms.has(form)) return;
    if (this.runningForms.size >= limits.maxNesting) throw tooLarge('maxNesting');
    const data = known ?? this.orPartial(form.decode);
    if (!data) return;
    const { stateDepth, minStateDepth, resources, markCount } = this;
    const pathCount = this.paths.foundCount;
    if (known?.hasOnlyPaths) {
      this.redrawnBytes += Math.max(data.bytes.length, minRedrawnBytes);
      if (this.redrawnBytes > maxRedrawnBytes) return;
    } else if (known)
      this.file.spend(data.bytes.length + (this.runningForms.size > 1 ? nestedFormCostBytes : 0));
    this.save();
    this.state.transform.prependList(form.numbers('Matrix'));
    this.minStateDepth = this.stateDepth;
    if (form.entries.has('Resources')) this.resources = new Resources(form, this.fonts, resources);
    this.runningForms.add(form);
    try {
      this.orPartial(() => this.run(data));
    } finally {
      this.runningForms.delete(form);
    }
    this.resources = resources;
    this.minStateDepth = minStateDepth;
    this.stateDepth = stateDepth;
    this.state = this.states[stateDepth]!;
    if (known) return;
    const hasOnlyPaths = this.markCount === markCount && !this.isPartial;
    const hasFoundPaths = this.paths.foundCount > pathCount;
    const isIdle = hasOnlyPaths && (!hasFoundPaths || data.bytes.length > maxRedrawnBytes);
    this.hasNewDrawing ||= hasOnlyPaths && hasFoundPaths;
    this.forms.set(form, isIdle ? null : { ...data, hasOnlyPaths });
  }
}
