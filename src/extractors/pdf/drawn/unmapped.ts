// Takes the glyphs without a character off a page, and tells lost letters from lost symbols.
import { type GlyphFont, type Glyphs, unmapped } from '../../../layout/glyphs.js';
import type { TaggedSpan } from '../source.js';

/** So many in a row are a word. Symbols stand alone, or in pairs. */
const minWordGlyphs = 3;
const maxWordGlyphs = 30;
/** Glyphs that are further apart than this are not in one word. */
const maxGapEms = 0.15;
/** No space is wider. */
const maxSpaceEms = 0.4;
const space = 0x20;
const letter = /^\p{L}/u;

/** Moves the `spans` along with their glyphs. */
export function removeUnmapped(
  glyphs: Glyphs,
  spans: TaggedSpan[],
): { unmappedGlyphs: number; lostLetters: number } {
  const { codes, xs, ys, advances, styleIndexes, count } = glyphs;
  if (codes.subarray(0, count).every((code) => code >= 0)) return { unmappedGlyphs: 0, lostLetters: 0 };
  const lostLetters = countLostLetters(glyphs);
  const newIndexes = new Int32Array(count + 1);
  let unmappedGlyphs = 0;
  let kept = 0;
  for (let index = 0; index < count; index++) {
    newIndexes[index] = kept;
    if (codes[index] === unmapped) unmappedGlyphs++;
    if (codes[index]! < 0) continue;
    codes[kept] = codes[index]!;
    xs[kept] = xs[index]!;
    ys[kept] = ys[index]!;
    advances[kept] = advances[index]!;
    styleIndexes[kept++] = styleIndexes[index]!;
  }
  glyphs.count = newIndexes[count] = kept;
  for (const span of spans) [span.start, span.end] = [newIndexes[span.start]!, newIndexes[span.end]!];
  return { unmappedGlyphs, lostLetters };
}

/** Counts those that make up a word, or touch a letter of their own font. */
function countLostLetters(glyphs: Glyphs): number {
  const { codes, count } = glyphs;
  const isLetter = (index: number): boolean => codes[index]! > 0 && letter.test(glyphs.textOf(codes[index]!));
  const spacedFonts = fontsWithSpaces(glyphs);
  let lost = 0;
  for (let start = 0, end = 1; start < count; start = end++) {
    if (codes[start] !== unmapped) continue;
    while (codes[end] === unmapped && followsInWord(glyphs, end)) end++;
    const { font, size } = glyphs.styles[glyphs.styleIndexes[start]!]!;
    // Where nothing else parts the words of a font, its narrow glyph is the space.
    const isSpace = !spacedFonts.has(font) && glyphs.advances[start]! < maxSpaceEms * size;
    if (font.isSymbols || (end === start + 1 && (isSpace || isAccent(glyphs, start)))) continue;
    const touchesLetter =
      (followsInWord(glyphs, start) && isLetter(start - 1)) || (followsInWord(glyphs, end) && isLetter(end));
    if (touchesLetter || end - start >= minWordGlyphs) lost += end - start;
  }
  return lost;
}

/** Those that show a drawn space or a gap within a line, or have too few glyphs to tell. */
function fontsWithSpaces(glyphs: Glyphs): Set<GlyphFont> {
  const { codes, ys, styles, styleIndexes, count } = glyphs;
  const fonts = new Set(styles.map(({ font }) => font));
  const lengths = new Map<GlyphFont, number>();
  for (let index = 1; index < count; index++) {
    const { font } = styles[styleIndexes[index]!]!;
    const isInLine = styleIndexes[index] === styleIndexes[index - 1] && ys[index] === ys[index - 1];
    const isSpace = codes[index] === space || (isInLine && !followsInWord(glyphs, index));
    lengths.set(font, isSpace ? -Infinity : (lengths.get(font) ?? 0) + 1);
  }
  for (const [font, length] of lengths) if (length > maxWordGlyphs) fonts.delete(font);
  return fonts;
}

/** An accent that is drawn by itself lies over the letter that follows it. */
function isAccent({ xs, ys, advances, count }: Glyphs, index: number): boolean {
  const step = Math.hypot(xs[index + 1]! - xs[index]!, ys[index + 1]! - ys[index]!);
  return index + 1 < count && step < advances[index]! / 2;
}

/** Whether the glyph starts where the one before it ends, in the same font. */
function followsInWord({ xs, ys, advances, styles, styleIndexes, count }: Glyphs, index: number): boolean {
  if (index === 0 || index >= count) return false;
  const last = index - 1;
  const { font, size, directionX, directionY } = styles[styleIndexes[last]!]!;
  const gapX = xs[index]! - xs[last]! - advances[last]! * directionX;
  const gapY = ys[index]! - ys[last]! - advances[last]! * directionY;
  return font === styles[styleIndexes[index]!]!.font && Math.hypot(gapX, gapY) <= size * maxGapEms;
}
