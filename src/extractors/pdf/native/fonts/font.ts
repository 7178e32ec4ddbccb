import { symbolCharacter, type SymbolFont, symbolFontOf } from '../../../office/symbols.js';
import { boldName, symbolsName, withoutSubsetTag } from '../../drawn/font-names.js';
import { type GlyphFont, type GlyphTexts, silent, unmapped } from '../../../../layout/glyphs.js';
import { ligatureOf } from '../../drawn/calibri.js';
import { doubled } from '../../drawn/doubled.js';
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

/** A code up to `maxDirectCode` is its own slot, where `Font.characters` has `notLookedUp` until `slotOf` fills it. */
export const maxDirectCode = 0xffff;
export const notLookedUp = 0;

const forceBoldFlag = 1 << 18;
const minBoldWeight = 600;
const symbolPage = 0xf0;

export function baseNameOf(font: Dictionary): string {
  return withoutSubsetTag(font.name('BaseFont') ?? '');
}

/** The text and width of each code, worked out when the code is first shown and then read from two arrays. */
export class Font implements GlyphFont {
  readonly bold: boolean;
  readonly isSymbols: boolean;
  readonly cmap: CMap | undefined;
  /** The length of each code, or 0 where `cmap` must be asked. */
  readonly codeBytes: number;
  readonly isVertical: boolean;
  readonly emSize: number;
  /** Its characters are probably not those that it shows. */
  readonly isDoubtful: boolean;
  /** By slot: codes of `Glyphs`. */
  characters = new Int32Array(256);
  widths = new Float64Array(256);

  private readonly toUnicode: CMap | undefined;
  private readonly symbolFont: SymbolFont | undefined;
  private readonly longCodeSlots = new Map<number, number>();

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

  /** Makes `characters` and `widths` hold the code, and says where. It may replace the arrays. */
  slotOf(code: number): number {
    const known = this.longCodeSlots.get(code);
    if (known !== undefined) return known;
    const width = this.typeface.widthOf(code);
    const character = this.characterOf(code, width);
    const slot = code <= maxDirectCode ? code : maxDirectCode + 1 + this.longCodeSlots.size;
    if (code > maxDirectCode) this.longCodeSlots.set(code, slot);
    while (slot >= this.characters.length) {
      this.characters = doubled(this.characters);
      this.widths = doubled(this.widths);
    }
    this.characters[slot] = character;
    this.widths[slot] = width;
    return slot;
  }

  private characterOf(code: number, widthEms: number): number {
    const stated = this.textOf(code);
    const glyphNumber = this.codeBytes === 2 ? code : undefined;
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
