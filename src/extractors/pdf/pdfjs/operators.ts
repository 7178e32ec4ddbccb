// Follows the operator list of a page, by ISO 32000-1, §9.4.4. pdf.js's own text content would be quicker
// to use, but it has already joined glyphs, guessed spaces and reordered right-to-left text.
import type { PDFPageProxy } from 'pdfjs-dist';
import type { Glyphs } from '../../../layout/glyphs.js';
import { Paths } from '../drawn/paths.js';
import type { PdfjsFont, ShownGlyph } from './fonts.js';
import type { Library } from './library.js';
import { paintPath } from './paths.js';

export type OperatorList = Awaited<ReturnType<PDFPageProxy['getOperatorList']>>;
export type Matrix = [number, number, number, number, number, number];

const invisibleMode = 3;
const identity: Matrix = [1, 0, 0, 1, 0, 0];

interface State {
  transform: Matrix;
  font?: PdfjsFont;
  fontSize: number;
  characterSpacing: number;
  wordSpacing: number;
  horizontalScale: number;
  leading: number;
  rise: number;
  isTextInvisible?: boolean;
  isFillWhite?: boolean;
}

function initialState(transform: Matrix): State {
  return {
    transform,
    fontSize: 0,
    characterSpacing: 0,
    wordSpacing: 0,
    horizontalScale: 1,
    leading: 0,
    rise: 0,
  };
}

/** `inner` is applied first. */
function multiply(inner: ArrayLike<number>, outer: Matrix): Matrix {
  const [a, b, c, d, e, f] = Array.from(inner) as Matrix;
  return [
    a * outer[0] + b * outer[2],
    a * outer[1] + b * outer[3],
    c * outer[0] + d * outer[2],
    c * outer[1] + d * outer[3],
    e * outer[0] + f * outer[2] + outer[4],
    e * outer[1] + f * outer[3] + outer[5],
  ];
}

export class OperatorReader {
  invisibleGlyphs = 0;
  readonly paths = new Paths();
  /**
   * pdf.js is told to drop images, which it would decode. What is left of one is a transformation under
   * which nothing is drawn; these are they.
   */
  readonly emptyPlaces: Matrix[] = [];

  /** The annotations whose appearances gave glyphs. */
  readonly printedAnnotations = new Set<string>();

  private state: State;
  private readonly savedStates: State[] = [];
  private textMatrix = identity;
  private lineMatrix = identity;
  private isTransformUnused = false;

  constructor(
    private readonly operators: Library['OPS'],
    private readonly fontNamed: (name: string) => PdfjsFont,
    private readonly glyphs: Glyphs,
    private readonly pageTransform: Matrix,
  ) {
    this.state = initialState(pageTransform);
  }

  /** Of the appearances that follow the page's own content, only those of `annotationIds` are read. */
  read({ fnArray, argsArray }: OperatorList, annotationIds: Set<string>): void {
    let font: PdfjsFont | undefined;
    fnArray.forEach((operator, index) => {
      if (operator === this.operators.setFont) font = this.fontNamed(argsArray[index][0]);
      else if (operator === this.operators.showText) font?.inspect(argsArray[index][0]);
    });
    let annotationId: string | undefined;
    fnArray.forEach((operator, index) => {
      const operands = argsArray[index];
      if (operator === this.operators.beginAnnotation) {
        annotationId = operands[0];
        this.state = initialState(multiply(operands[3], multiply(operands[2], this.pageTransform)));
      }
      if (annotationId !== undefined && !annotationIds.has(annotationId)) return;
      if (annotationId !== undefined && operator === this.operators.showText)
        this.printedAnnotations.add(annotationId);
      if (!this.runText(operator, operands)) this.runGraphics(operator, operands);
    });
    this.leaveTransform();
  }

  private runGraphics(operator: number, operands: unknown[]): void {
    const { operators } = this;
    switch (operator) {
      case operators.save:
        this.savedStates.push({ ...this.state });
        break;
      case operators.paintFormXObjectBegin:
        this.savedStates.push({ ...this.state });
        if (operands[0]) this.state.transform = multiply(operands[0] as Matrix, this.state.transform);
        break;
      case operators.restore:
      case operators.paintFormXObjectEnd:
        this.leaveTransform();
        this.state = this.savedStates.pop() ?? this.state;
        break;
      case operators.transform:
        this.leaveTransform();
        this.state.transform = multiply(operands as Matrix, this.state.transform);
        this.isTransformUnused = true;
        break;
      case operators.setFillRGBColor:
        this.state.isFillWhite = operands[0] === '#ffffff';
        break;
      case operators.constructPath:
        paintPath(operators, operands, this.paths, this.state);
        this.isTransformUnused = false;
        break;
      case operators.shadingFill:
        this.isTransformUnused = false;
        break;
      case operators.setGState:
        for (const [key, value] of operands[0] as [string, unknown[]][]) {
          if (key === 'Font') this.runText(operators.setFont, value);
        }
    }
  }

  private leaveTransform(): void {
    if (this.isTransformUnused) this.emptyPlaces.push(this.state.transform);
    this.isTransformUnused = false;
  }

  /** Returns false for an operator that is not about text. */
  private runText(operator: number, operands: unknown[] | null): boolean {
    const { operators, state } = this;
    const first = operands?.[0] as number;
    const second = operands?.[1] as number;
    switch (operator) {
      case operators.showText:
        this.show(operands?.[0] as (ShownGlyph | number)[]);
        break;
      case operators.beginText:
        this.textMatrix = this.lineMatrix = identity;
        break;
      case operators.setTextMatrix:
        this.textMatrix = this.lineMatrix = multiply(operands?.[0] as Matrix, identity);
        break;
      case operators.moveText:
        this.moveLine(first, second);
        break;
      case operators.setLeadingMoveText:
        state.leading = -second;
        this.moveLine(first, second);
        break;
      case operators.nextLine:
        this.moveLine(0, -state.leading);
        break;
      case operators.setFont:
        state.font = this.fontNamed(operands?.[0] as string);
        state.fontSize = second;
        break;
      case operators.setCharSpacing:
        state.characterSpacing = first;
        break;
      case operators.setWordSpacing:
        state.wordSpacing = first;
        break;
      case operators.setHScale:
        state.horizontalScale = first / 100;
        break;
      case operators.setLeading:
        state.leading = first;
        break;
      case operators.setTextRise:
        state.rise = first;
        break;
      case operators.setTextRenderingMode:
        state.isTextInvisible = first === invisibleMode;
        break;
      default:
        return false;
    }
    return true;
  }

  private moveLine(x: number, y: number): void {
    this.textMatrix = this.lineMatrix = multiply([1, 0, 0, 1, x, y], this.lineMatrix);
  }

  private show(shown: (ShownGlyph | number)[]): void {
    const { font, fontSize, characterSpacing, wordSpacing, horizontalScale, rise } = this.state;
    this.isTransformUnused = false;
    if (!font) return;
    const [a, b, c, d, e, f] = multiply(this.textMatrix, this.state.transform);
    // One unit of advance, on the page. Vertical writing advances down the y axis.
    const stepX = font.isVertical ? -c : a * horizontalScale;
    const stepY = font.isVertical ? -d : b * horizontalScale;
    const step = Math.hypot(stepX, stepY) * Math.sign(fontSize);
    if (step === 0) return;
    const across = Math.abs(a * d - b * c) / (font.isVertical ? Math.hypot(c, d) : Math.hypot(a, b));
    this.glyphs.setStyle(font, Math.abs(fontSize) * font.emScale * across, stepX / step, stepY / step);

    const sign = font.isVertical ? -1 : 1;
    let distance = 0;
    for (const glyph of shown) {
      if (typeof glyph === 'number') {
        distance -= (sign * glyph * fontSize) / 1000;
        continue;
      }
      const width =
        (font.isVertical ? font.verticalAdvance(glyph) : glyph.width * font.widthScale) * fontSize;
      const code = font.codeOf(glyph);
      const x = e + c * rise + distance * stepX;
      const y = f + d * rise + distance * stepY;
      this.glyphs.add(code, x, y, width * step);
      if (this.state.isTextInvisible) this.invisibleGlyphs++;
      distance += width + sign * (characterSpacing + (glyph.isSpace ? wordSpacing : 0));
    }
    const move = font.isVertical ? [0, -distance] : [distance * horizontalScale, 0];
    this.textMatrix = multiply([1, 0, 0, 1, ...move], this.textMatrix);
  }
}
