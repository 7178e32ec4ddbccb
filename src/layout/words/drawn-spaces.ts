// Decides whether a space that the file draws is one between words.
import type { Glyphs } from '../glyphs.js';

/** In em. */
export const minSeenSpace = 0.1;
const space = 0x20;
const dot = 0x2e;
/** Typesetters hide a space behind a ligature now and then, which is far fewer than this share of a page's spaces. */
const minCoveredShare = 0.2;
/** With shorter words than this on average, the spaces stand between letters. */
const minGlyphsPerSpace = 3;

export class DrawnSpaces {
  private isTextLayer: boolean | undefined;

  constructor(private readonly glyphs: Glyphs) {}

  /** Takes the space, the glyph after it, and the gap between that and the ink before. */
  partsWords(index: number, next: number, gap: number, size: number): boolean {
    const { xs, advances } = this.glyphs;
    if (gap > minSeenSpace * size || advances[index] === 0) return true;
    // The widths of a font that is not embedded may be too large, and hide the gap.
    if (xs[next]! - xs[index]! > 0.08 * size && Math.abs(gap) > 0.01 * size) return true;
    return (this.isTextLayer ??= this.coversItsSpaces());
  }

  /** OCR programs stretch each word over its box and the room after it, so that the next word covers the space. */
  private coversItsSpaces(): boolean {
    const { codes, xs, advances, count } = this.glyphs;
    let spaces = 0;
    let covered = 0;
    for (let index = 1; index < count - 1; index++) {
      if (codes[index] !== space || codes[index + 1] === space) continue;
      // The dots of a leader are often printed over spaces.
      if (codes[index - 1] === space || codes[index + 1] === dot) continue;
      spaces++;
      if (Math.abs(xs[index + 1]! - xs[index]!) < 0.4 * advances[index]!) covered++;
    }
    return covered >= 2 && covered > minCoveredShare * spaces && count > minGlyphsPerSpace * covered;
  }
}
