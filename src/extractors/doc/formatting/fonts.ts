// Turns stored characters into those that are shown: fonts decide symbols, and in Word 6 the code page.
import {
  codePageOfCharset,
  codePages,
  decodeCodePage,
  isDoubleByte,
  codePageOfFontName,
} from '../../../document/encodings/code-pages.js';
import { symbolCharacter, symbolFontOf, symbolText } from '../../office/symbols.js';
import type { SymbolFont } from '../../office/symbols.js';
import type { CharacterProperties } from './character-properties.js';
import type { DamageLog } from '../file/damage.js';
import type { FibBase, WordFile } from '../file/fib.js';
import { codePageOfLanguage, isEnglish } from './languages.js';

interface Font {
  symbolFont: SymbolFont | undefined;
  /** Only where the font names one that is not Western. */
  codePage: number | undefined;
}

/** The one double-byte code page that also has single bytes above ASCII. */
const shiftJis = 932;

export class Fonts {
  private readonly fib: FibBase;
  private readonly fonts: Font[];

  constructor(file: WordFile, damage: DamageLog) {
    this.fib = file.fib;
    this.fonts = damage.attempt('the font table', () => readFontTable(file)) ?? [];
  }

  /** `stored` is a stretch of one run, without control characters. */
  show(stored: string, properties: CharacterProperties): string {
    const { symbol } = properties;
    if (symbol) return this.symbolOf(symbol.font, symbol.code).repeat(stored.length);
    const symbolFont = this.fonts[properties.font]?.symbolFont;
    if (symbolFont) return symbolText(symbolFont, stored);
    if (!this.fib.isWord6 || !/[^\0-\x7f]/.test(stored)) return stored;
    const farEastCodePage = this.fonts[properties.farEastFont ?? -1]?.codePage;
    const codePage = this.codePageOf(properties.font, properties.lid);
    return this.decode(stored, codePage, farEastCodePage);
  }

  /** Word 6 text outside the stories, such as that of a list label. */
  decodeBytes(bytes: Buffer, font = -1): string {
    return decodeCodePage(bytes, this.codePageOf(font, 0));
  }

  private symbolOf(font: number, code: number): string {
    const symbolFont = this.fonts[font]?.symbolFont;
    const shown = symbolFont && symbolCharacter(symbolFont, code);
    return shown ?? (this.fib.isWord6 ? this.decodeBytes(Buffer.of(code), font) : String.fromCharCode(code));
  }

  /** Fonts of the time often claim to be Western whatever they hold, and text claims to be English. */
  private codePageOf(font: number, lid: number): number {
    const stated = this.fonts[font]?.codePage;
    if (stated) return stated;
    if (this.fib.isMacText) return codePages.macRoman;
    return (
      (isEnglish(lid) ? undefined : codePageOfLanguage(lid)) ??
      codePageOfLanguage(this.fib.lid) ??
      codePages.western
    );
  }

  private decode(stored: string, codePage: number, farEastCodePage: number | undefined): string {
    if (!this.fib.fExtChar) return decodeCodePage(Buffer.from(stored, 'latin1'), farEastCodePage ?? codePage);
    // The East Asian editions give each character 16 bits: a lead byte and a trail byte, or flags and one byte.
    const wideCodePage =
      farEastCodePage ?? (isDoubleByte(codePage) ? codePage : this.firstDoubleByteCodePage());
    const narrowCodePage = isDoubleByte(codePage) && codePage !== shiftJis ? codePages.western : codePage;
    return stored.replace(/[\x80-\u80ff]+|([\u8100-\uffff]+)/g, (codes, wide?: string) => {
      if (!wide) return decodeCodePage(Buffer.from(codes, 'latin1'), narrowCodePage);
      return decodeCodePage(Buffer.from(wide, 'utf16le').swap16(), wideCodePage ?? codePage);
    });
  }

  private firstDoubleByteCodePage(): number | undefined {
    return this.fonts.find(({ codePage }) => codePage && isDoubleByte(codePage))?.codePage;
  }
}

/** SttbfFfn (§2.9.286): each FFN (§2.9.82) after a byte that holds its length. */
function readFontTable(file: WordFile): Font[] {
  const table = file.part('SttbfFfn');
  const { isWord6 } = file.fib;
  const fonts: Font[] = [];
  for (let offset = isWord6 ? 2 : 4; offset < table.length; offset += table[offset]! + 1) {
    const end = offset + table[offset]! + 1;
    const names = isWord6
      ? table.toString('latin1', offset + 6, end)
      : table.toString('utf16le', offset + 40, end);
    const name = names.includes('\0') ? names.slice(0, names.indexOf('\0')) : names;
    const stated = codePageOfCharset(table[offset + 4] ?? 0);
    const bySuffix = codePageOfFontName(name);
    fonts.push({
      symbolFont: symbolFontOf(name),
      codePage: stated === undefined || stated === codePages.western ? bySuffix : stated,
    });
  }
  return fonts;
}
