import { limits, tooLarge } from '../../../../document/limits.js';
import { type Glyphs, type GlyphTexts, unmapped } from '../../../../layout/glyphs.js';
import { Paths } from '../../drawn/paths.js';
import { Declined, type PdfImage, type PlacedPicture, placePicture } from '../../source.js';
import { Dictionary, Stream, type StreamData } from '../file/objects.js';
import { type PdfFile, unlessDamaged } from '../file/pdf-file.js';
import { imageOf } from '../images.js';
import { GraphicsState } from './graphics-state.js';
import { MarkedContent, noId } from './marked-content.js';
import type { Matrix } from './matrix.js';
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

/** What the pages of a document share. */
export class Drawables {
  readonly fonts: Fonts;
  readonly images = new Map<Stream, PdfImage>();
  /** Null for a form that gives nothing when it is drawn again. */
  readonly forms = new Map<Stream, (StreamData & { hasOnlyPaths?: boolean }) | null>();
  readonly paths = new Paths();

  constructor(readonly texts: GlyphTexts) {
    this.fonts = new Fonts(texts);
  }
}

/** Runs the content streams of one page for their text. */
export class Interpreter {
  readonly pictures: PlacedPicture[] = [];
  /** Those that are neither filled nor stroked. */
  invisibleGlyphs = 0;
  /** Something on the page was damaged or missing. */
  isPartial = false;

  readonly typesetter: Typesetter;
  readonly marked: MarkedContent;
  readonly paths: Paths;
  state = new GraphicsState();

  private readonly runningForms = new Set<Stream>();
  /** The current state is at `stateDepth`; those above it wait to be used again. */
  private readonly states = [this.state];
  private stateDepth = 0;
  /** A form cannot restore what was saved outside it. */
  private minStateDepth = 0;
  private resources!: Resources;
  /** Counts what might put a glyph or a picture on the page. */
  private markCount = 0;
  private redrawnBytes = 0;

  constructor(
    private readonly file: PdfFile,
    private readonly drawables: Drawables,
    readonly glyphs: Glyphs,
  ) {
    this.paths = drawables.paths;
    this.paths.clear();
    this.typesetter = new Typesetter(this.glyphs);
    this.marked = new MarkedContent(this.glyphs);
  }

  /** Runs a page's content, or an annotation's form, from the initial state, with the resources of `owner`. */
  draw(content: StreamData | Stream, owner: Dictionary | undefined, toPage: Matrix): void {
    this.stateDepth = this.minStateDepth = 0;
    this.state = this.states[0]!;
    this.state.copy(new GraphicsState());
    this.state.transform.copy(toPage);
    this.typesetter.beginText();
    this.marked.reset();
    this.resources = new Resources(owner, this.drawables.fonts);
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
    else if (text.characters.length > 0) this.showWithoutFont();
    if (state.isTextInvisible) this.invisibleGlyphs += glyphs.count - countBefore;
    if (glyphs.count > limits.maxTextBytes) throw tooLarge('maxTextBytes');
  }

  private showWithoutFont(): void {
    if (this.state.font === null || this.file.isRepaired) this.isPartial = true;
    if (!this.isPartial) throw new Declined('text is shown in a font that the page lacks');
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
    this.state.font = font instanceof Dictionary ? this.drawables.fonts.of(font) : null;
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
    const area = Math.abs(a * d - b * c);
    this.markCount++;
    if (!(area > 0)) return;
    if (this.pictures.length < maxPictures)
      this.pictures.push(placePicture([a, b, c, d, e, f], stream && this.imageOf(stream)));
    // A picture that stands for text, such as an ornate capital, needs a glyph to carry that text.
    if (!this.marked.lacksGlyph) return;
    const { glyphs } = this;
    const width = Math.hypot(a, b);
    glyphs.setStyle(pictureFont, area / width, a / width, b / width);
    glyphs.add(unmapped, e, f, width);
  }

  private imageOf(stream: Stream): PdfImage {
    const { images } = this.drawables;
    if (!images.has(stream)) images.set(stream, imageOf(stream));
    return images.get(stream)!;
  }

  private drawForm(form: Stream): void {
    const { forms } = this.drawables;
    // A form that draws itself has nothing more to show.
    const known = forms.get(form);
    if (known === null || this.runningForms.has(form)) return;
    if (this.runningForms.size >= limits.maxNesting) throw tooLarge('maxNesting');
    const data = known ?? this.orPartial(form.decode);
    if (!data) return;
    if (known?.hasOnlyPaths) {
      this.redrawnBytes += Math.max(data.bytes.length, minRedrawnBytes);
      if (this.redrawnBytes > maxRedrawnBytes) return;
    } else if (known) {
      this.file.spend(data.bytes.length + (this.runningForms.size > 1 ? nestedFormCostBytes : 0));
    }
    if (known) return this.runForm(form, data);

    const { markCount } = this;
    const { foundCount } = this.paths;
    this.runForm(form, data);
    const hasOnlyPaths = this.markCount === markCount && !this.isPartial;
    const hasFoundPaths = this.paths.foundCount > foundCount;
    const isIdle = hasOnlyPaths && (!hasFoundPaths || data.bytes.length > maxRedrawnBytes);
    forms.set(form, isIdle ? null : { bytes: data.bytes, isDamaged: data.isDamaged, hasOnlyPaths });
  }

  private runForm(form: Stream, data: StreamData): void {
    const { resources, state, stateDepth, minStateDepth } = this;
    this.save();
    this.minStateDepth = this.stateDepth;
    this.state.transform.prependList(form.numbers('Matrix'));
    if (form.entries.has('Resources')) this.resources = new Resources(form, this.drawables.fonts, resources);
    this.runningForms.add(form);
    try {
      this.orPartial(() => this.run(data));
    } finally {
      this.runningForms.delete(form);
    }
    this.resources = resources;
    this.state = state;
    this.stateDepth = stateDepth;
    this.minStateDepth = minStateDepth;
  }
}
