import type { Glyphs } from '../../glyphs.js';
import { readBigEndian } from '../file/xref.js';
import { type Font, unmapped } from '../fonts/font.js';
import { fraction, type GraphicsState, Matrix } from './graphics-state.js';
import type { ShownText } from './operands.js';

/** `TJ` adjusts in thousandths of an em. */
const adjustmentUnit = 0.001;
const spaceCode = 0x20;

/** Keeps the text matrices, and puts shown glyphs on the page (ISO 32000-1, §9.4). */
export class Typesetter {
  private readonly line = new Matrix();
  /** How far the text has advanced from the start of the line, in text space. */
  private advancedX = fraction;
  private advancedY = fraction;
  private readonly toPage = new Matrix();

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
    line.set(line.a, line.b, line.c, line.d, line.mapX(x, y), line.mapY(x, y));
    this.advancedX = this.advancedY = 0;
  }

  /** Glyphs without a character are added too, as `unmapped`: `ActualText` may yet give them one. */
  show(text: ShownText, font: Font, state: GraphicsState): void {
    const { glyphs, line } = this;
    const { fontSize, horizontalScale } = state;
    const { isVertical, codeBytes } = font;
    const toPage = this.toPage.copy(state.transform).prepend(line.a, line.b, line.c, line.d, line.e, line.f);
    const startX = toPage.mapX(this.advancedX, this.advancedY + state.rise);
    const startY = toPage.mapY(this.advancedX, this.advancedY + state.rise);
    // One unit of advance, on the page. Vertical text advances downwards.
    const stepX = isVertical ? -toPage.c : toPage.a * horizontalScale;
    const stepY = isVertical ? -toPage.d : toPage.b * horizontalScale;
    const stepLength = Math.sqrt(stepX * stepX + stepY * stepY);
    const emLength = Math.abs(fontSize) * stepLength;
    const size = Math.abs((toPage.area() * horizontalScale * fontSize * font.emSize) / stepLength);
    // Text that is scaled to nothing shows nothing.
    if (!(size > 0 && size < Infinity)) return;
    const signedLength = fontSize < 0 ? -stepLength : stepLength;
    glyphs.setStyle(font, size, stepX / signedLength, stepY / signedLength);

    const sign = isVertical ? -1 : 1;
    const characterSpacing = state.characterSpacing * sign;
    const wordSpacing = state.wordSpacing * sign;
    const { bytes } = text.characters;
    let advanced = 0;
    let position = 0;
    for (let piece = 0; piece < text.count; piece++) {
      advanced -= text.adjustments[piece]! * adjustmentUnit * fontSize * sign;
      const end = text.ends[piece]!;
      while (position < end) {
        const byteCount = codeBytes || font.cmap!.codeBytesAt(bytes, position);
        if (position + byteCount > end) break;
        const code = byteCount === 1 ? bytes[position]! : readBigEndian(bytes, position, byteCount);
        position += byteCount;
        const slot = font.slotOf(code);
        const character = font.characters[slot]!;
        const width = font.widths[slot]!;
        if (character >= unmapped) {
          glyphs.add(character, startX + advanced * stepX, startY + advanced * stepY, width * emLength);
        }
        advanced += width * fontSize + characterSpacing;
        if (code === spaceCode && byteCount === 1) advanced += wordSpacing;
      }
      position = end;
    }
    if (isVertical) this.advancedY -= advanced;
    else this.advancedX += advanced * horizontalScale;
  }
}
