import { symbolCharacter, type SymbolFont, symbolFontOf } from '../../../office/symbols.js';
import { boldName, symbolsName, withoutSubsetTag } from '../../drawn/font-names.js';
import { type GlyphFont, type GlyphTexts, silent, unmapped } from '../../../../layout/glyphs.js';
import { ligatureOf } from '../../drawn/calibri.js';
import { type Dictionary, Stream } from '../file/objects.js';
import { unlessDamaged } from '../file/pdf-file.js';
import type { CMap } from './cmap.js';
import { cmapOf } from './embedded-cmap.js';
import { isPrivateUse } from './glyph-names.js';
import { isWrongMap, ownTextOf } from './wrong-map.js';

/** What simple and composite fonts each know in their own way. */
export interface Typeface {
  /** Without the tag of a subset. */
  name: string;
  descriptor: Dictionary | undefined;
  /** Splits strings into codes; absent where each byte is one. */
  cmap?: CMap;
  /** The height of the em in text space. Only Type 3 fonts have another than 1. */
  emSize: number;
  /** What the font says apart from `ToUnicode`. */
  textOf(code: number): string | undefined;
  /** The widths speak against what `textOf` gives. */
  isDoubtful?(): boolean;
  /** In text space, along the writing direction. */
  widthOf(code: number): number;
}

const forceBoldFlag = 1 << 18;
const minBoldWeight = 600;
const symbolPage = 0xf0;

export function baseNameOf(font: Dictionary): string {
  return withoutSubsetTag(font.name('BaseFont') ?? '');
}

let fontCount = 0;

export class Font implements GlyphFont {
  /** The kernel remembers codes by it, so no two fonts of any documents have the same. */
  readonly number = ++fontCount;
  readonly bold: boolean;
  readonly isSymbols: boolean;
  readonly cmap: CMap | undefined;
  /** The length of each code, or 0 where `cmap` must be asked. */
  readonly codeBytes: number;
  readonly isVertical: boolean;
  readonly emSize: number;
  /** Its characters are probably not those that it shows. */
  readonly isDoubtful: boolean;

  private readonly toUnicode: CMap | undefined;
  private readonly symbolFont: SymbolFont | undefined;
  private readonly characters = new Map<number, number>();

  constructor(
    dictionary: Dictionary,
    private readonly typeface: Typeface,
    private readonly texts: GlyphTexts,
  ) {
    const { name, descriptor, cmap } = typeface;
    const isForcedBold = ((descriptor?.number('Flags') ?? 0) & forceBoldFlag) !== 0;
    this.bold =
      isForcedBold || boldName.test(name) || (descriptor?.number('FontWeight') ?? 0) >= minBoldWeight;
    this.isSymbols = symbolsName.test(name);
    this.cmap = cmap;
    this.codeBytes = cmap?.fixedCodeBytes() ?? 1;
    this.isVertical = cmap?.isVertical ?? false;
    this.emSize = typeface.emSize;
    this.symbolFont = symbolFontOf(name);
    const toUnicode = unlessDamaged(() => {
      const source = dictionary.get('ToUnicode');
      return source instanceof Stream ? cmapOf(source) : undefined;
    });
    this.toUnicode =
      toUnicode && (this.isSymbols || !isWrongMap(toUnicode, typeface)) ? toUnicode : undefined;
    this.isDoubtful = !toUnicode && !this.isSymbols && !this.symbolFont && (typeface.isDoubtful?.() ?? false);
  }

  widthOf(code: number): number {
    return this.typeface.widthOf(code);
  }

  /** Gives a code of `Glyphs`. */
  characterOf(code: number): number {
    let character = this.characters.get(code);
    if (character === undefined) this.characters.set(code, (character = this.lookUp(code)));
    return character;
  }

  private lookUp(code: number): number {
    const stated = this.textOf(code);
    const glyphNumber = this.codeBytes === 2 ? code : undefined;
    const widthEms = this.widthOf(code);
    const text = ligatureOf({ fontName: this.typeface.name, glyphNumber, stated, widthEms }) ?? stated;
    if (text === undefined) return unmapped;
    return text === '' ? silent : this.texts.codeOf(text);
  }

  private textOf(code: number): string | undefined {
    const stated = usable(this.toUnicode?.textOf(code));
    const symbol = this.symbolOf(stated);
    if (symbol !== undefined) return symbol;
    if (stated === ' ' && this.hasSeveralSpaces()) return ownTextOf(this.typeface, code) ?? stated;
    if (stated !== undefined && !isPrivateUse(stated)) return stated;
    const own = usable(this.typeface.textOf(code));
    return this.symbolOf(own) ?? own ?? stated;
  }

  /** Word states a space for each glyph that only its equations and drawings use. */
  private hasSeveralSpaces(): boolean {
    return (
      this.codeBytes === 2 && this.toUnicode!.texts.all().filter(({ value }) => value === ' ').length > 1
    );
  }

  /** Producers give a symbol's code in place of its character: in the private use area, or as a Latin letter. */
  private symbolOf(text: string | undefined): string | undefined {
    if (!this.symbolFont || text?.length !== 1) return undefined;
    const page = text.charCodeAt(0) >> 8;
    const isCode = page === symbolPage || (page === 0 && this.symbolFont !== 'Symbol');
    return isCode ? symbolCharacter(this.symbolFont, text.charCodeAt(0)) : undefined;
  }
}

/** Producers write control characters, U+FFFD or half a surrogate pair for a glyph that they do not know. */
function usable(text: string | undefined): string | undefined {
  if (!text || /^[!-~]$/.test(text)) return text;
  // macOS lists every character that shares the glyph of the space. A lone return is a misread glyph name.
  if (text !== '\r' && /^[\t\n\r \xa0]+$/.test(text)) return ' ';
  return text.replace(/[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffd-\uffff]/gu, '') || undefined;
}
