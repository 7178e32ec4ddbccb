import type { Box } from './placed.js';

/** One object for each font of a document: layout compares fonts by identity. */
export interface GlyphFont {
  bold: boolean;
  /** A font of dingbats or mathematical signs, by its name. */
  isSymbols?: boolean;
}

/** What a run of glyphs has in common. Its measures start as fractions, as those of a `Piece` do. */
export class GlyphStyle {
  /** The height of the em square on the page, at right angles to the direction. */
  size = NaN;
  /** The unit vector along which the text advances: (1, 0) for upright text, (0, 1) for vertical writing. */
  directionX = NaN;
  directionY = NaN;

  constructor(
    readonly font: GlyphFont,
    size: number,
    directionX: number,
    directionY: number,
  ) {
    this.size = size;
    this.directionX = directionX;
    this.directionY = directionY;
  }
}

/** Codes that last only while an engine reads a page. Nothing says which character the glyph shows. */
export const unmapped = -1;
/** The glyph is part of a cluster whose text another glyph carries. */
export const silent = -2;

/** In em. */
const minWordGap = 0.2;
const maxAscent = 0.75;
/** From here on, a code stands for a text of several characters. */
const firstStringCode = 0x110000;

/** The texts of several characters, such as `ffi`. One serves a whole document, so that fonts may keep its codes. */
export class GlyphTexts {
  private readonly strings: string[] = [];
  private readonly codes = new Map<string, number>();

  codeOf(text: string): number {
    const first = text.codePointAt(0);
    if (first !== undefined && text.length === (first > 0xffff ? 2 : 1)) return first;
    let code = this.codes.get(text);
    if (code === undefined) {
      code = firstStringCode + this.strings.push(text) - 1;
      this.codes.set(text, code);
    }
    return code;
  }

  textOf(code: number): string {
    return code < firstStringCode ? String.fromCodePoint(code) : this.strings[code - firstStringCode]!;
  }
}

type Columns = Pick<Glyphs, 'codes' | 'xs' | 'ys' | 'advances' | 'styleIndexes'>;

const columnCount = 5;
const bytesPerValue = 4;
const noIntegers: Int32Array = new Int32Array();
const noFractions: Float32Array = new Float32Array();

/**
 * The glyphs of one page in drawing order, in columns. A reader fills them, and the layout never changes them.
 * Places are in points on the page as it is shown: from its top left corner, with y growing downwards.
 */
export class Glyphs {
  count = 0;
  /** What the glyph reads as: a code point, or a number from `codeOf`. Drawn spaces are glyphs too. */
  codes = noIntegers;
  /** The start of the glyph on its baseline. */
  xs = noFractions;
  ys = noFractions;
  /** The glyph's own width along the direction, without character spacing, word spacing or kerning. */
  advances = noFractions;
  /** Indexes into `styles`. */
  styleIndexes = noIntegers;

  constructor(
    readonly texts = new GlyphTexts(),
    public styles: GlyphStyle[] = [],
    capacity = 0,
  ) {
    this.reserve(capacity);
  }

  /** Empty glyphs that take over the room of these, which are of no use afterwards. */
  successor(texts: GlyphTexts): Glyphs {
    const { codes, xs, ys, advances, styleIndexes } = this;
    return Object.assign(new Glyphs(texts), { codes, xs, ys, advances, styleIndexes });
  }

  clear(): void {
    this.count = 0;
    this.styles = [];
  }

  codeOf(text: string): number {
    return this.texts.codeOf(text);
  }

  textOf(code: number): string {
    return this.texts.textOf(code);
  }

  /** Sets the style of the glyphs that follow. Setting the same style again costs nothing. */
  setStyle(font: GlyphFont, size: number, directionX: number, directionY: number): void {
    const { styles } = this;
    const last = styles.length > 0 ? styles[styles.length - 1] : undefined;
    const isSame =
      last?.font === font &&
      last.size === size &&
      last.directionX === directionX &&
      last.directionY === directionY;
    if (!isSame) styles.push(new GlyphStyle(font, size, directionX, directionY));
  }

  add(code: number, x: number, y: number, advance: number): void {
    this.reserve(1);
    const index = this.count++;
    this.codes[index] = code;
    this.xs[index] = x;
    this.ys[index] = y;
    this.advances[index] = advance;
    this.styleIndexes[index] = this.styles.length - 1;
  }

  /** Takes a glyph of others that share these styles. */
  addFrom(other: Glyphs, index: number): void {
    this.add(other.codes[index]!, other.xs[index]!, other.ys[index]!, other.advances[index]!);
    this.styleIndexes[this.count - 1] = other.styleIndexes[index]!;
  }

  /** A copy of some of them. */
  picked(indexes: number[]): Glyphs {
    const copy = new Glyphs(this.texts, this.styles, indexes.length);
    for (const index of indexes) copy.addFrom(this, index);
    return copy;
  }

  copy(): Glyphs {
    const copy = new Glyphs(this.texts, this.styles, this.count);
    copy.put(this, this.count);
    copy.count = this.count;
    return copy;
  }

  /** The glyphs in drawing order, with a space at each gap, and U+FFFD for one that is `unmapped`. */
  spacedText(start: number, end: number): string {
    const { codes, xs, ys, advances } = this;
    let text = '';
    for (let index = start; index < end; index++) {
      const code = codes[index]!;
      if (code !== silent) text += code === unmapped ? '\ufffd' : this.textOf(code);
      const step = Math.sqrt((xs[index + 1]! - xs[index]!) ** 2 + (ys[index + 1]! - ys[index]!) ** 2);
      if (step > advances[index]! + minWordGap * this.styles[this.styleIndexes[index]!]!.size) text += ' ';
    }
    return text.replace(/ +/g, ' ');
  }

  /** Makes room for more glyphs. It may replace the columns. */
  reserve(more: number): void {
    const { count, codes, xs, ys, advances, styleIndexes } = this;
    if (count + more <= codes.length) return;
    const capacity = Math.max(count + more, 2 * codes.length);
    const columnBytes = capacity * bytesPerValue;
    // Making and clearing a buffer costs more than filling it, so the columns share one, which is not cleared.
    const { buffer } = Buffer.allocUnsafeSlow(columnCount * columnBytes);
    this.codes = new Int32Array(buffer, 0, capacity);
    this.xs = new Float32Array(buffer, columnBytes, capacity);
    this.ys = new Float32Array(buffer, 2 * columnBytes, capacity);
    this.advances = new Float32Array(buffer, 3 * columnBytes, capacity);
    this.styleIndexes = new Int32Array(buffer, 4 * columnBytes, capacity);
    if (count > 0) this.put({ codes, xs, ys, advances, styleIndexes }, count);
  }

  private put(columns: Columns, count: number): void {
    this.codes.set(columns.codes.subarray(0, count));
    this.xs.set(columns.xs.subarray(0, count));
    this.ys.set(columns.ys.subarray(0, count));
    this.advances.set(columns.advances.subarray(0, count));
    this.styleIndexes.set(columns.styleIndexes.subarray(0, count));
  }
}

/** Of text that starts at a place on its baseline. */
export function boxOfText(
  x: number,
  y: number,
  length: number,
  { size, directionX, directionY }: { size: number; directionX: number; directionY: number },
): Box {
  const ascent = maxAscent * size;
  const farX = x + length * directionX + ascent * directionY;
  const farY = y + length * directionY - ascent * directionX;
  return {
    left: Math.min(x, farX),
    top: Math.min(y, farY),
    right: Math.max(x, farX),
    bottom: Math.max(y, farY),
  };
}
