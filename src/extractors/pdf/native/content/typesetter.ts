import { type Glyphs, unmapped } from '../../../../layout/glyphs.js';
import { type Font, maxDirectCode, notLookedUp } from '../fonts/font.js';
import type { GraphicsState } from './graphics-state.js';
import { fraction, Matrix } from './matrix.js';
import type { ShownText } from './operands.js';

/** `TJ` adjusts in thousandths of an em. */
const adjustmentUnit = 0.001;
const spaceCode = 0x20;

/** Keeps the text matrices, and puts shown glyphs on the page (ISO 32000-1, §9.4). */
export class Typesetter {
  /** Some glyph has no character. */
  hasUnmapped = false;

  private readonly line = new Matrix();
  /** How far the text has advanced from the start of the line, in text space. */
  private advancedX = fraction;
  private advancedY = fraction;
  /** On the page: where the text in hand starts, one unit of its advance, and the length of an em along it. */
  private startX = fraction;
  private startY = fraction;
  private stepX = fraction;
  private stepY = fraction;
  private emLength = fraction;

  constructor(private readonly glyphs: Glyphs) {}

  beginText(): void {
    this.line.set(1, 0, 0, 1, 0, 0);
    this.advancedX = this.advancedY = 0;
  }

  setLine(numbers: Float64Array): void {
    this.line.set(numbers[0]!, numbers[1]!, numbers[2]!, numbers[3]!, numbers[4]!, numbers[5]!);
    this.advancedX = this.advancedY = 0;
  }

  moveLine(x: number, y: number): void {
    const { line } = this;
    line.e += x * line.a + y * line.c;
    line.f += x * line.b + y * line.d;
    this.advancedX = this.advancedY = 0;
  }

  /** Glyphs without a character are added too, as `unmapped`: `ActualText` may yet give them one. */
  show(text: ShownText, font: Font, state: GraphicsState): void {
    if (this.aim(font, state)) this.addGlyphs(text, font, state);
  }

  /** Works out where the text starts on the page, and which way it runs. False if it is scaled to nothing. */
  private aim(font: Font, { transform, fontSize, horizontalScale, rise }: GraphicsState): boolean {
    const { line } = this;
    // The axes of text space, on the page. Products are written out, because calls would box each number.
    const acrossX = (line.a * transform.a + line.b * transform.c) * horizontalScale;
    const acrossY = (line.a * transform.b + line.b * transform.d) * horizontalScale;
    const upX = line.c * transform.a + line.d * transform.c;
    const upY = line.c * transform.b + line.d * transform.d;
    const x = line.e + this.advancedX * line.a + (this.advancedY + rise) * line.c;
    const y = line.f + this.advancedX * line.b + (this.advancedY + rise) * line.d;
    this.startX = x * transform.a + y * transform.c + transform.e;
    this.startY = x * transform.b + y * transform.d + transform.f;
    const stepX = (this.stepX = font.isVertical ? -upX : acrossX);
    const stepY = (this.stepY = font.isVertical ? -upY : acrossY);
    // A negative size turns the text half round.
    const stepLength = Math.sqrt(stepX * stepX + stepY * stepY) * (fontSize < 0 ? -1 : 1);
    this.emLength = fontSize * stepLength;
    const size = (Math.abs(acrossX * upY - acrossY * upX) * fontSize * font.emSize) / stepLength;
    if (!(size > 0 && size < Infinity)) return false;
    this.glyphs.setStyle(font, size, stepX / stepLength, stepY / stepLength);
    return true;
  }

  private addGlyphs(text: ShownText, font: Font, state: GraphicsState): void {
    const { glyphs, startX, startY, stepX, stepY, emLength } = this;
    const { isVertical, codeBytes } = font;
    const { fontSize } = state;
    // Vertical text advances downwards, but spacing and adjustments keep to the axis.
    const sign = isVertical ? -1 : 1;
    const characterSpacing = state.characterSpacing * sign;
    const wordSpacing = state.wordSpacing * sign;
    const adjustmentScale = adjustmentUnit * fontSize * sign;
    const { ends, adjustments, count } = text;
    const { bytes } = text.characters;
    glyphs.reserve(text.characters.length);
    const { codes, xs, ys, advances, styleIndexes } = glyphs;
    const styleIndex = glyphs.styles.length - 1;
    let glyphCount = glyphs.count;
    let { characters, widths } = font;
    let advanced = 0;
    let position = 0;
    for (let piece = 0; piece < count; piece++) {
      advanced -= adjustments[piece]! * adjustmentScale;
      const end = ends[piece]!;
      while (position < end) {
        const byteCount = codeBytes || font.cmap!.codeBytesAt(bytes, position);
        if (position + byteCount > end) break;
        let code = bytes[position++]!;
        for (let more = byteCount - 1; more > 0; more--) code = code * 256 + bytes[position++]!;
        let slot = code;
        if (code > maxDirectCode || code >= characters.length || characters[code] === notLookedUp) {
          slot = font.slotOf(code);
          ({ characters, widths } = font);
        }
        const character = characters[slot]!;
        const width = widths[slot]!;
        if (character === unmapped) this.hasUnmapped = true;
        if (character >= unmapped) {
          codes[glyphCount] = character;
          xs[glyphCount] = startX + advanced * stepX;
          ys[glyphCount] = startY + advanced * stepY;
          advances[glyphCount] = width * emLength;
          styleIndexes[glyphCount++] = styleIndex;
        }
        advanced += width * fontSize + characterSpacing;
        if (code === spaceCode && byteCount === 1) advanced += wordSpacing;
      }
      position = end;
    }
    glyphs.count = glyphCount;
    this.advancedX += isVertical ? 0 : advanced * state.horizontalScale;
    this.advancedY -= isVertical ? advanced : 0;
  }
}
