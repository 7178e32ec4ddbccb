// Decides whether a space that the file draws is one between words.
import type { Glyphs } from '../glyphs.js';
import type { Run } from './runs.js';

/** In em. */
export const minSeenSpace = 0.1;
/** The widths of a font that is not embedded may be too large, and hide a gap: the space then only moves on. */
const minSpaceStep = 0.08;
/** Letters that are nearer than this were set side by side, whatever lies between them. */
const maxTouchingGap = 0.01;
const space = 0x20;
/** A space is covered where less than this share of it is left. */
const maxUncoveredShare = 0.4;
/** Typesetters hide a space behind a ligature now and then, which is far fewer than this share of a page's spaces. */
const minCoveredShare = 0.2;
/** With shorter words than this on average, the spaces stand between letters. */
const minGlyphsPerSpace = 3;

export class DrawnSpaces {
  private isTextLayer: boolean | undefined;

  constructor(private readonly page: Glyphs) {}

  /** Takes the space, the glyph after it, and the gap between that and the ink before. */
  partsWords({ glyphs: { xs, advances }, size }: Run, index: number, next: number, gap: number): boolean {
    if (gap > minSeenSpace * size || advances[index] === 0) return true;
    if (xs[next]! - xs[index]! > minSpaceStep * size && Math.abs(gap) > maxTouchingGap * size) return true;
    return (this.isTextLayer ??= coversItsSpaces(this.page));
  }
}

/** OCR programs stretch each word up to the next, so that the word after a space, or the one before, covers it. */
function coversItsSpaces({ codes, xs, advances, count }: Glyphs): boolean {
  let spaces = 0;
  let covered = 0;
  for (let index = 1; index < count - 1; index++) {
    if (codes[index] !== space) continue;
    const afterSpace = Math.abs(xs[index + 1]! - xs[index]!);
    const afterWord = Math.abs(xs[index + 1]! - xs[index - 1]! - advances[index - 1]!);
    spaces++;
    if (Math.min(afterSpace, afterWord) < maxUncoveredShare * advances[index]!) covered++;
  }
  return covered >= 2 && covered > minCoveredShare * spaces && count > minGlyphsPerSpace * covered;
}
