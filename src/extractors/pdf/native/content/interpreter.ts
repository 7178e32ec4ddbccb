import { limits, tooLarge } from '../../../../document/limits.js';
import { Declined } from '../../engine.js';
import type { Glyphs } from '../../glyphs.js';
import { Dictionary, Stream, type StreamData } from '../file/objects.js';
import { isDamage, type PdfFile, unlessDamaged } from '../file/pdf-file.js';
import { textOf } from '../file/text-string.js';
import { CompositeFont } from '../fonts/composite-font.js';
import { Font, unmapped } from '../fonts/font.js';
import { SimpleFont } from '../fonts/simple-font.js';
import { applyActualText } from './actual-text.js';
import { GraphicsState, type Matrix } from './graphics-state.js';
import { skipInlineImage } from './inline-image.js';
import { endOfContent, Operands } from './operands.js';
import * as operators from './operators.js';
import { Typesetter } from './typesetter.js';

/** What running a form counts against the limit at least, so that forms which multiply each other end soon. */
const minFormCostBytes = 4096;
const pictureFont = { bold: false };

/** Runs content streams for their text. One serves a whole document, and keeps its fonts and forms. */
export class Interpreter {
  pictureArea = 0;
  /** Something on the page was damaged or missing. */
  isPartial = false;

  private readonly typesetter: Typesetter;
  private readonly fonts = new Map<Dictionary, Font | null>();
  /** Null for a form that holds nothing but paths. */
  private readonly forms = new Map<Stream, StreamData | null>();
  private readonly runningForms = new Set<Stream>();
  private state = new GraphicsState();
  /** The current state is at `stateDepth`; those above it wait to be used again. */
  private readonly states = [this.state];
  private stateDepth = 0;
  /** Where to look for a named resource: the innermost form's last. */
  private resources: (Dictionary | undefined)[] = [];
  /** Counts what might put a glyph or a picture on the page. */
  private markCount = 0;
  private markedDepth = 0;
  private actualText: { text: string; depth: number; firstGlyph: number } | undefined;

  constructor(
    private readonly file: PdfFile,
    private readonly glyphs: Glyphs,
  ) {
    this.typesetter = new Typesetter(glyphs);
  }

  startPage(): void {
    this.glyphs.clear();
    this.pictureArea = 0;
    this.isPartial = false;
  }

  /** Runs a page's content, or an annotation's form, from the initial state. */
  draw(content: StreamData | Stream, resources: Dictionary | undefined, toPage: Matrix): void {
    this.stateDepth = this.markedDepth = 0;
    this.state = this.states[0]!;
    this.state.copy(new GraphicsState());
    this.state.transform.copy(toPage);
    this.typesetter.setLine(1, 0, 0, 1, 0, 0);
    this.actualText = undefined;
    this.resources = [resources];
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
    const baseDepth = this.stateDepth;
    let allowsUnknown = false;
    for (
      let operator = operands.nextOperator();
      operator !== endOfContent;
      operator = operands.nextOperator()
    ) {
      if (operator >> 16 === 0 && operators.isIrrelevantShort[operator] === 1) continue;
      if (this.runTextOperator(operator, operands) || this.runOtherOperator(operator, operands)) continue;
      if (operator === operators.restore) this.restoreTo(Math.max(this.stateDepth - 1, baseDepth));
      else if (operator === operators.beginCompatibility) allowsUnknown = true;
      else if (allowsUnknown || operators.irrelevantOperators.has(operator)) continue;
      // From where it goes wrong, a damaged stream inflates to a jumble of its earlier words.
      else if (isDamaged) return;
      else this.meetUnknownOperator(operands);
    }
    if (operands.hasUnshownText()) this.isPartial = true;
  }

  private meetUnknownOperator({ scanner }: Operands): void {
    const lastByte = scanner.bytes[scanner.position - 1]!;
    if (lastByte < 0x20 || lastByte > 0x7e) this.isPartial = true;
    else if (!this.isPartial) throw new Declined('a page has an unknown operator');
  }

  private runTextOperator(operator: number, operands: Operands): boolean {
    const { state, typesetter } = this;
    const { numbers } = operands;
    switch (operator) {
      case operators.showAdjusted:
      case operators.show:
        this.show(operands);
        break;
      case operators.setLine:
        if (!operands.readNumbers(6)) break;
        typesetter.setLine(numbers[0]!, numbers[1]!, numbers[2]!, numbers[3]!, numbers[4]!, numbers[5]!);
        break;
      case operators.moveLine:
      case operators.moveLineWithLeading:
        if (!operands.readNumbers(2)) break;
        if (operator === operators.moveLineWithLeading) state.leading = -numbers[1]!;
        typesetter.moveLine(numbers[0]!, numbers[1]!);
        break;
      case operators.beginText:
        typesetter.setLine(1, 0, 0, 1, 0, 0);
        break;
      case operators.setFont:
        if (operands.readNumbers(1)) state.fontSize = numbers[0]!;
        state.font = this.fontNamed(operands.readName());
        break;
      case operators.setCharacterSpacing:
        if (operands.readNumbers(1)) state.characterSpacing = numbers[0]!;
        break;
      case operators.setWordSpacing:
        if (operands.readNumbers(1)) state.wordSpacing = numbers[0]!;
        break;
      case operators.setHorizontalScale:
        if (operands.readNumbers(1)) state.horizontalScale = numbers[0]! / 100;
        break;
      case operators.setLeading:
        if (operands.readNumbers(1)) state.leading = numbers[0]!;
        break;
      case operators.setRise:
        if (operands.readNumbers(1)) state.rise = numbers[0]!;
        break;
      case operators.nextLine:
      case operators.showOnNextLine:
      case operators.showSpacedOnNextLine:
        if (operator === operators.showSpacedOnNextLine && operands.readNumbers(2)) {
          state.wordSpacing = numbers[0]!;
          state.characterSpacing = numbers[1]!;
        }
        typesetter.moveLine(0, -state.leading);
        this.show(operands);
        break;
      default:
        return false;
    }
    return true;
  }

  private runOtherOperator(operator: number, operands: Operands): boolean {
    const { numbers } = operands;
    switch (operator) {
      case operators.save:
        this.save();
        break;
      case operators.transform:
        if (!operands.readNumbers(6)) break;
        this.state.transform.prepend(
          numbers[0]!,
          numbers[1]!,
          numbers[2]!,
          numbers[3]!,
          numbers[4]!,
          numbers[5]!,
        );
        break;
      case operators.beginMarked:
        this.markedDepth++;
        break;
      case operators.beginMarkedWithProperties:
        this.beginMarked(operands.properties ?? this.resource('Properties', operands.readName()));
        break;
      case operators.endMarked:
        this.endMarked();
        break;
      case operators.setParameters:
        this.setParameters(this.resource('ExtGState', operands.readName()));
        break;
      case operators.drawObject:
        this.drawObject(operands.readName());
        break;
      case operators.beginImage:
        skipInlineImage(operands.scanner, this.file);
        this.drawPicture();
        break;
      default:
        return false;
    }
    return true;
  }

  private show({ text }: Operands): void {
    const { state } = this;
    if (text.count === 0) return;
    this.markCount++;
    if (state.font) this.typesetter.show(text, state.font, state);
    else if (state.font === null || this.isPartial) this.isPartial = true;
    else if (text.characters.length > 0) throw new Declined('text is shown in a font that the page lacks');
    if (this.glyphs.count > limits.maxTextBytes) throw tooLarge('maxTextBytes');
  }

  private save(): void {
    // Pages that never restore are common and harmless, so the depth may go far past that of other nesting.
    if (this.stateDepth > limits.maxNesting ** 2) throw tooLarge('maxNesting');
    const next = (this.states[++this.stateDepth] ??= new GraphicsState());
    next.copy(this.state);
    this.state = next;
  }

  private restoreTo(depth: number): void {
    this.stateDepth = depth;
    this.state = this.states[depth]!;
  }

  /** Null where the resource is named but lost or damaged. */
  private resource(category: string, name: string): Dictionary | null | undefined {
    if (name === '') return undefined;
    try {
      for (let index = this.resources.length - 1; index >= 0; index--) {
        const resources = this.resources[index];
        const group = resources?.dictionary(category);
        if (group?.entries.has(name)) return group.dictionary(name) ?? null;
        if (!group && resources?.isLost(category)) return null;
      }
      return this.file.isRepaired ? null : undefined;
    } catch (error) {
      if (isDamage(error)) return null;
      throw error;
    }
  }

  private fontNamed(name: string): Font | null | undefined {
    const dictionary = this.resource('Font', name);
    return dictionary && this.fontOf(dictionary);
  }

  private fontOf(dictionary: Dictionary): Font | null {
    let font = this.fonts.get(dictionary);
    if (font === undefined) this.fonts.set(dictionary, (font = loadFont(dictionary, this.glyphs)));
    return font;
  }

  private setParameters(parameters: Dictionary | null | undefined): void {
    if (!parameters?.entries.has('Font')) return;
    const [font, size] = parameters.list('Font');
    this.state.font = font instanceof Dictionary ? this.fontOf(font) : null;
    if (typeof size === 'number') this.state.fontSize = size;
  }

  private beginMarked(properties: Dictionary | null | undefined): void {
    this.markedDepth++;
    const text = properties && !this.actualText ? textOf(properties.get('ActualText')) : undefined;
    if (text !== undefined)
      this.actualText = { text, depth: this.markedDepth, firstGlyph: this.glyphs.count };
  }

  private endMarked(): void {
    if (this.actualText?.depth === this.markedDepth--) {
      applyActualText(this.glyphs, this.actualText.firstGlyph, this.actualText.text);
      this.actualText = undefined;
    }
  }

  private drawObject(name: string): void {
    const object = this.resource('XObject', name);
    if (object === null) this.isPartial = true;
    if (!(object instanceof Stream)) return;
    if (object.name('Subtype') === 'Image') this.drawPicture();
    else if (object.name('Subtype') !== 'PS') this.drawForm(object);
  }

  private drawPicture(): void {
    const { transform } = this.state;
    const area = transform.area();
    this.markCount++;
    this.pictureArea += area;
    // A picture that stands for text, such as an ornate capital, needs a glyph to carry that text.
    if (!this.actualText?.text || this.actualText.firstGlyph < this.glyphs.count || !(area > 0)) return;
    const width = Math.hypot(transform.a, transform.b);
    this.glyphs.setStyle(pictureFont, area / width, transform.a / width, transform.b / width);
    this.glyphs.add(unmapped, transform.e, transform.f, width);
  }

  private drawForm(form: Stream): void {
    // A form that draws itself has nothing more to show.
    if (this.forms.get(form) === null || this.runningForms.has(form)) return;
    if (this.runningForms.size >= limits.maxNesting) throw tooLarge('maxNesting');
    const data = this.forms.get(form) ?? this.orPartial(form.decode);
    if (!data) return;
    const { stateDepth, markCount } = this;
    this.file.spend(Math.max(this.forms.has(form) ? data.bytes.length : 0, minFormCostBytes));
    this.save();
    this.state.transform.prependList(form.numbers('Matrix'));
    this.resources.push(form.dictionary('Resources'));
    this.runningForms.add(form);
    try {
      this.orPartial(() => this.run(data));
    } finally {
      this.runningForms.delete(form);
    }
    this.resources.pop();
    this.restoreTo(stateDepth);
    this.forms.set(form, this.markCount === markCount && !this.isPartial ? null : data);
  }
}

function loadFont(dictionary: Dictionary, glyphs: Glyphs): Font | null {
  const load = (): Font => {
    const isComposite = dictionary.name('Subtype') === 'Type0';
    return new Font(
      dictionary,
      isComposite ? new CompositeFont(dictionary) : new SimpleFont(dictionary),
      glyphs,
    );
  };
  return unlessDamaged(load) ?? null;
}
