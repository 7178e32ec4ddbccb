import { symbolCharacter, symbolFontOf, type SymbolFont } from '../../office/symbols.js';
import { ligatureOf } from '../drawn/calibri.js';
import { type GlyphFont, type GlyphTexts, unmapped } from '../../../layout/glyphs.js';
import { boldName, symbolsName, withoutSubsetTag } from '../drawn/font-names.js';
import { estimateEm } from '../drawn/em.js';

/** A glyph in an operator list. Widths are in glyph space. */
export interface ShownGlyph {
  originalCharCode: number;
  unicode: string;
  width: number;
  /** The advance in vertical writing, then the place of its origin. */
  vmetric?: number[];
  /** The byte 32, to which word spacing applies. */
  isSpace: boolean;
}

/** What pdf.js tells of a font under `fontExtraProperties`. A font that failed to load tells nothing. */
export interface LoadedFont {
  name?: string;
  bold?: boolean;
  black?: boolean;
  vertical?: boolean;
  composite?: boolean;
  isType3Font?: boolean;
  fontMatrix?: number[];
  widths?: Record<number, number>;
  defaultVMetrics?: number[];
  /** With `_map` when the file or a known encoding gives characters; without, each code stands for itself. */
  toUnicode?: { _map?: (string | number | undefined)[] };
}

const controlCharacter = /^[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffd\uffff]/;
const symbolArea = /^[\uf020-\uf0ff]$/;

export class PdfjsFont implements GlyphFont {
  readonly bold: boolean;
  readonly isSymbols: boolean;
  readonly isVertical: boolean;
  /** From glyph space to text space. */
  readonly widthScale: number;
  /** The em in text space: 1, but for Type 3 fonts, which choose their own units. */
  readonly emScale: number;
  /**
   * A composite font whose codes pdf.js passes off as characters. They may be, but a control character among
   * them shows that they are the numbers of glyphs.
   */
  private readonly isGuessed: boolean;
  private readonly name: string;
  private hasGlyphNumbers = false;
  private readonly symbolFont: SymbolFont | undefined;
  private readonly codes = new Map<number, number>();

  constructor(
    private readonly font: LoadedFont,
    private readonly texts: GlyphTexts,
  ) {
    const name = (this.name = withoutSubsetTag(font.name ?? ''));
    this.isSymbols = symbolsName.test(name);
    this.bold = Boolean(font.bold) || Boolean(font.black) || boldName.test(name);
    this.isVertical = Boolean(font.vertical);
    this.widthScale = font.fontMatrix?.[0] ?? 0.001;

    this.emScale = font.isType3Font ? type3Em(font) : 1;
    this.isGuessed = Boolean(font.composite) && !font.toUnicode?._map;
    this.symbolFont = symbolFontOf(name);
  }

  /** Sees all the text of a page before any of it is read. */
  inspect(shown: (ShownGlyph | number)[]): void {
    if (!this.isGuessed || this.hasGlyphNumbers) return;
    this.hasGlyphNumbers = shown.some(
      (glyph) => typeof glyph !== 'number' && glyph.unicode !== '\0' && controlCharacter.test(glyph.unicode),
    );
  }

  codeOf(glyph: ShownGlyph): number {
    if (this.hasGlyphNumbers) return unmapped;
    let code = this.codes.get(glyph.originalCharCode);
    if (code === undefined) {
      const stated = this.textOf(glyph);
      const glyphNumber = this.font.composite ? glyph.originalCharCode : undefined;
      const widthEms = glyph.width * this.widthScale;
      const text = ligatureOf({ fontName: this.name, glyphNumber, stated, widthEms }) ?? stated;
      code = text === undefined ? unmapped : this.texts.codeOf(text);
      this.codes.set(glyph.originalCharCode, code);
    }
    return code;
  }

  verticalAdvance(glyph: ShownGlyph): number {
    return -((glyph.vmetric ?? this.font.defaultVMetrics)?.[0] ?? -glyph.width) * this.widthScale;
  }

  private textOf({ unicode, originalCharCode }: ShownGlyph): string | undefined {
    const map = this.font.toUnicode?._map;
    if (this.font.composite && map && map[originalCharCode] === undefined) return undefined;
    if (this.symbolFont && symbolArea.test(unicode)) {
      return symbolCharacter(this.symbolFont, unicode.charCodeAt(0)) ?? unicode;
    }
    return controlCharacter.test(unicode) ? undefined : unicode;
  }
}

function type3Em({ widths = {}, fontMatrix = [] }: LoadedFont): number {
  const scale = Math.abs(fontMatrix[0] ?? 0);
  return estimateEm(Object.values(widths).map((width) => width * scale));
}
