import type { Font } from '../fonts/font.js';
import { fraction, Matrix } from './matrix.js';

/** The part of the graphics state that bears on text (ISO 32000-1, §8.4.1, §9.3.1). */
export class GraphicsState {
  /** From user space to the page as it is shown. */
  readonly transform = new Matrix();
  /** Null for a font that is damaged; undefined for none. */
  font: Font | null | undefined = undefined;
  fontSize = fraction;
  characterSpacing = fraction;
  wordSpacing = fraction;
  horizontalScale = fraction;
  leading = fraction;
  rise = fraction;
  isTextInvisible = false;
  isFillWhite = false;

  constructor() {
    this.fontSize = this.characterSpacing = this.wordSpacing = this.leading = this.rise = 0;
    this.horizontalScale = 1;
  }

  copy(other: GraphicsState): void {
    this.transform.copy(other.transform);
    this.font = other.font;
    this.fontSize = other.fontSize;
    this.characterSpacing = other.characterSpacing;
    this.wordSpacing = other.wordSpacing;
    this.horizontalScale = other.horizontalScale;
    this.leading = other.leading;
    this.rise = other.rise;
    this.isTextInvisible = other.isTextInvisible;
    this.isFillWhite = other.isFillWhite;
  }
}
