import { limits, tooLarge } from '../../../../document/limits.js';
import { Glyphs, type GlyphTexts, unmapped } from '../../../../layout/glyphs.js';
import { type Kernel, kernelForPage, type KernelHost, type Transform } from '../../drawn/kernel.js';
import { Declined, type PdfImage, type PlacedPicture, placePicture } from '../../source.js';
import { Dictionary, Stream, type StreamData } from '../file/objects.js';
import { Parser } from '../file/parser.js';
import { type PdfFile, unlessDamaged } from '../file/pdf-file.js';
import { Scanner } from '../file/scanner.js';
import type { Font } from '../fonts/font.js';
import { imageOf } from '../images.js';
import { skipInlineImage } from './inline-image.js';
import { MarkedContent, noId } from './marked-content.js';
import type { Matrix } from './matrix.js';
import { Fonts, Resources } from './resources.js';

/** What a form inside a form counts against the limit, so that forms which multiply each other end soon. */
const nestedFormCostBytes = 8192;
/** Forms that hold only paths are drawn again up to this many bytes a page: enough for rules, and not for a map. */
const maxRedrawnBytes = 65_536;
const minRedrawnBytes = 256;
/** Some scans come in a strip for each row of pixels. */
const maxPictures = 20_000;
const pictureFont = { bold: false, isSymbols: true };
/** What the kernel has in place of a font's number. */
const [noFont, damagedFont] = [0, -1];

/** What the pages of a document share. */
export class Drawables {
  readonly fonts: Fonts;
  readonly images = new Map<Stream, PdfImage>();
  /** Null for a form that gives nothing when it is drawn again. */
  readonly forms = new Map<Stream, (StreamData & { hasOnlyPaths?: boolean }) | null>();

  constructor(readonly texts: GlyphTexts) {
    this.fonts = new Fonts(texts);
  }
}

/** A content stream that the kernel is running. */
interface Running {
  scanner: Scanner;
  /** Of its copy in the kernel's memory. */
  address: number;
  isDamaged: boolean;
  /** Between `BX` and `EX`. */
  allowsUnknown: boolean;
}

/** Draws one page. The kernel runs its content streams, and asks here for all that they refer to. */
export class Interpreter implements KernelHost {
  readonly pictures: PlacedPicture[] = [];
  /** Something on the page was damaged or missing. */
  isPartial = false;

  readonly kernel: Kernel = kernelForPage(this);
  readonly marked = new MarkedContent(this);

  private readonly takenGlyphs: Glyphs;
  private readonly runningForms = new Set<Stream>();
  private running!: Running;
  private resources!: Resources;
  /** The last property list, or its `MCID` if it holds nothing else. */
  private properties: Dictionary | number = noId;
  private pictureCount = 0;
  private redrawnBytes = 0;

  constructor(
    private readonly file: PdfFile,
    private readonly drawables: Drawables,
  ) {
    this.takenGlyphs = new Glyphs(drawables.texts);
  }

  /** All that have been shown so far. */
  get glyphs(): Glyphs {
    this.takeGlyphs();
    return this.takenGlyphs;
  }

  get glyphCount(): number {
    return this.takenGlyphs.count + this.kernel.exports.waitingGlyphs();
  }

  /** Runs a page's content, or an annotation's form, from the initial state, with the resources of `owner`. */
  draw(content: StreamData | Stream, owner: Dictionary | undefined, { a, b, c, d, e, f }: Matrix): void {
    this.kernel.exports.resetState(a, b, c, d, e, f);
    this.kernel.exports.beginText();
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

  takeGlyphs(): void {
    if (this.glyphCount > limits.maxTextBytes) throw tooLarge('maxTextBytes');
    this.kernel.moveGlyphsTo(this.takenGlyphs);
  }

  styleOf(font: number, size: number, directionX: number, directionY: number): number {
    this.takenGlyphs.setStyle(this.drawables.fonts.numbered(font), size, directionX, directionY);
    return this.takenGlyphs.styles.length - 1;
  }

  characterOf(font: number, code: number): number {
    return this.drawables.fonts.numbered(font).characterOf(code >>> 0);
  }

  widthOf(font: number, code: number): number {
    return this.drawables.fonts.numbered(font).widthOf(code >>> 0);
  }

  codeBytesAt(font: number, position: number): number {
    return this.drawables.fonts.numbered(font).cmap!.codeBytesAt(this.kernel.bytes, position);
  }

  showWithoutFont(font: number): void {
    if (font === damagedFont || this.file.isRepaired) this.isPartial = true;
    if (!this.isPartial) throw new Declined('text is shown in a font that the page lacks');
  }

  setFont(name: number): void {
    this.useFont(this.resources.font(this.nameAt(name)));
  }

  setParameters(name: number): void {
    const parameters = this.resources.find('ExtGState', this.nameAt(name));
    if (!parameters?.entries.has('Font')) return;
    const [font, size] = parameters.list('Font');
    this.useFont(font instanceof Dictionary ? this.drawables.fonts.of(font) : null);
    if (typeof size === 'number') this.kernel.exports.useFontSize(size);
  }

  drawObject(name: number): void {
    const object = this.resources.find('XObject', this.nameAt(name));
    if (object === null) this.isPartial = true;
    if (!(object instanceof Stream)) return;
    if (object.name('Subtype') === 'Image') this.drawPicture(object);
    else if (object.name('Subtype') !== 'PS') this.drawForm(object);
  }

  /** The operands are a tag, and a property list or its name among the resources. */
  beginMarked(name: number, hasProperties: number): void {
    const isNamed = !hasProperties && name !== 0;
    const given = hasProperties ? this.properties : noId;
    const found = isNamed ? (this.resources.find('Properties', this.nameAt(name)) ?? noId) : given;
    const properties = typeof found === 'number' ? undefined : found;
    const id = typeof found === 'number' ? found : (found.number('MCID') ?? noId);
    // The ids in a form are its own, and not the page's.
    this.marked.begin(this.runningForms.size > 0 ? noId : id, isNamed ? '' : this.nameAt(name), properties);
  }

  endMarked(): void {
    this.marked.end();
  }

  allowUnknown(isAllowed: number): void {
    this.running.allowsUnknown = isAllowed !== 0;
  }

  meetUnknown(lastByte: number): boolean {
    // From where it goes wrong, a damaged stream inflates to a jumble of its earlier words.
    if (this.running.isDamaged) return false;
    if (this.running.allowsUnknown) return true;
    if (lastByte < 0x20 || lastByte > 0x7e) this.isPartial = true;
    if (!this.isPartial) throw new Declined('a page has an unknown operator');
    return true;
  }

  failTooDeep(): never {
    throw tooLarge('maxNesting');
  }

  readProperties(position: number): number {
    const scanner = this.scannerAt(position);
    // Nearly all lists are like `<</MCID 7>>`, and need no parser.
    const isId = scanner.accept('<<') && scanner.accept('/MCID') && scanner.isAtNumber();
    this.properties = isId ? scanner.readNumber() : noId;
    if (!isId || !scanner.accept('>>'))
      this.properties = new Parser(this.scannerAt(position), this.file).readObject() as Dictionary;
    return this.running.address + scanner.position;
  }

  skipInlineImage(position: number): number {
    const scanner = this.scannerAt(position);
    skipInlineImage(scanner, this.file);
    this.drawPicture(undefined);
    return this.running.address + scanner.position;
  }

  private scannerAt(position: number): Scanner {
    const { scanner, address } = this.running;
    scanner.position = position - address;
    return scanner;
  }

  private nameAt(position: number): string {
    return position === 0 ? '' : this.scannerAt(position).readName();
  }

  private run({ bytes, isDamaged }: StreamData): void {
    const outer = this.running;
    const address = this.kernel.nextAddress;
    this.running = { scanner: new Scanner(bytes), address, isDamaged, allowsUnknown: false };
    this.isPartial ||= isDamaged;
    try {
      if (!this.kernel.run(bytes)) this.isPartial = true;
    } finally {
      this.running = outer;
    }
  }

  /** Null is for a font that is damaged, and undefined for none. */
  private useFont(font: Font | null | undefined): void {
    const { useFont } = this.kernel.exports;
    if (font) useFont(font.number, font.codeBytes, font.isVertical, font.emSize);
    else useFont(font === null ? damagedFont : noFont, 1, false, 1);
  }

  /** An inline image has no stream. */
  private drawPicture(stream: Stream | undefined): void {
    const { transform } = this.kernel;
    const [a, b, c, d, e, f] = transform;
    const area = Math.abs(a * d - b * c);
    this.pictureCount++;
    if (!(area > 0)) return;
    if (this.pictures.length < maxPictures)
      this.pictures.push(placePicture(transform, stream && this.imageOf(stream)));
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

  /** Counts what might put a glyph or a picture on the page. */
  private get markCount(): number {
    return this.pictureCount + this.kernel.exports.showCount.value;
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
    const { foundPathCount } = this.kernel;
    this.runForm(form, data);
    const hasOnlyPaths = this.markCount === markCount && !this.isPartial;
    const hasFoundPaths = this.kernel.foundPathCount > foundPathCount;
    const isIdle = hasOnlyPaths && (!hasFoundPaths || data.bytes.length > maxRedrawnBytes);
    forms.set(form, isIdle ? null : { ...data, hasOnlyPaths });
  }

  private runForm(form: Stream, data: StreamData): void {
    const { resources } = this;
    const { enterForm, leaveForm, transform } = this.kernel.exports;
    const matrix = form.numbers('Matrix');
    const outerState = enterForm();
    if (matrix.length >= 6) transform(...(matrix as Transform));
    if (form.entries.has('Resources')) this.resources = new Resources(form, this.drawables.fonts, resources);
    this.runningForms.add(form);
    try {
      this.orPartial(() => this.run(data));
    } finally {
      this.runningForms.delete(form);
    }
    this.resources = resources;
    leaveForm(outerState);
  }
}
