// Type 1, TrueType and Type 3 fonts, in which each byte is a code (ISO 32000-1, §9.6).
import { symbolCharacter, type SymbolFont, symbolFontOf } from '../../../shared/symbols.js';
import { Dictionary } from '../file/objects.js';
import { type NameTable, namesOf, once } from '../tables.js';
import { type FontProgram, isEmbedded, readFontProgram } from './font-program.js';
import { baseNameOf, type Typeface } from './font.js';
import { isPrivateUse, textOfGlyphName } from './glyph-names.js';
import { standardWidths } from './standard-widths.js';
import { asGlyphNumber, asWindowsCode, judge, type Reading } from './width-evidence.js';

const namedEncodings: NameTable[] = [
  'WinAnsiEncoding',
  'MacRomanEncoding',
  'MacExpertEncoding',
  'StandardEncoding',
];
const symbolEncodings = new Map<SymbolFont | undefined, NameTable>([
  ['Symbol', 'SymbolSetEncoding'],
  ['ZapfDingbats', 'ZapfDingbatsEncoding'],
]);
const symbolicFlag = 1 << 2;
const glyphUnit = 0.001;
const usualWidthEms = 0.5;
const spaceCode = 0x20;
const lastCode = 0xff;

/** The ligatures, quotes and dashes of TeX's text fonts: OT1 below code 16, T1 from there on. */
const texNames = new Map(
  Object.entries({
    ...{ 11: 'ff', 12: 'fi', 13: 'fl', 14: 'ffi', 15: 'ffl', 16: 'quotedblleft', 17: 'quotedblright' },
    ...{ 21: 'endash', 22: 'emdash', 27: 'ff', 28: 'fi', 29: 'fl', 30: 'ffi', 31: 'ffl' },
  }),
);

export class SimpleFont implements Typeface {
  readonly name: string;
  readonly descriptor: Dictionary | undefined;
  readonly emSize: number = 1;

  private readonly subtype: string | undefined;
  private readonly symbolFont: SymbolFont | undefined;
  private readonly baseEncoding: NameTable | undefined;
  private readonly differences = new Map<number, string>();
  /** By code, in glyph space. */
  private readonly widths = new Map<number, number>();
  private readonly unit: number = glyphUnit;
  private readonly program = once((): FontProgram => readFontProgram(this.descriptor));
  private readonly reading = once(() => this.findReading());

  constructor(font: Dictionary) {
    this.name = baseNameOf(font);
    this.descriptor = font.dictionary('FontDescriptor');
    this.subtype = font.name('Subtype');
    this.symbolFont = symbolFontOf(this.name);
    const encoding = font.get('Encoding');
    const baseName = encoding instanceof Dictionary ? encoding.name('BaseEncoding') : encoding;
    this.baseEncoding = namedEncodings.find((name) => name === baseName);
    let code = 0;
    for (const item of encoding instanceof Dictionary ? encoding.list('Differences') : []) {
      if (typeof item === 'number') code = item;
      else if (typeof item === 'string') this.differences.set(code++, item);
    }
    code = font.number('FirstChar') ?? 0;
    for (const width of font.list('Widths')) this.widths.set(code++, typeof width === 'number' ? width : 0);
    if (this.subtype !== 'Type3') return;
    this.unit = font.numbers('FontMatrix')[0] ?? glyphUnit;
    this.emSize = estimateEm([...this.widths.values()].map((width) => Math.abs(width * this.unit)));
  }

  widthOf(code: number): number {
    if (this.widths.size > 0)
      return (this.widths.get(code) ?? this.descriptor?.number('MissingWidth') ?? 0) * this.unit;
    const widths = standardWidths(this.name);
    const name = this.differences.get(code) ?? this.baseNames()?.[code] ?? '';
    return (widths.get(name) ?? widths.get('space')!) * glyphUnit;
  }

  textOf(code: number): string | undefined {
    const difference = this.differences.get(code);
    if (this.symbolFont && this.symbolFont !== 'Symbol')
      return this.dingbatOf(this.symbolFont, code, difference);
    const name = difference ?? this.baseNames()?.[code];
    if (name === '.notdef') return code === spaceCode ? ' ' : undefined;
    const text = name ? textOfGlyphName(name) : undefined;
    if (text !== undefined) return text;
    const { trueType } = this.program();
    const glyph = trueType?.glyphsByCode.get(code);
    const own = glyph === undefined ? undefined : trueType?.textOfGlyph(glyph);
    if (own !== undefined && !isPrivateUse(own)) return own;
    return textOfGlyphName(this.reading()?.(code) ?? '');
  }

  /** Glyph names by code, where the file or the font gives them. */
  private baseNames(): string[] | undefined {
    const embedded = isEmbedded(this.descriptor);
    const isTrueType = this.subtype === 'TrueType';
    const symbolEncoding = symbolEncodings.get(this.symbolFont);
    // Producers name a Latin encoding for Symbol too, and viewers ignore it.
    if (symbolEncoding && (!embedded || isTrueType))
      return this.isRenumbered() ? undefined : namesOf(symbolEncoding);
    if (this.baseEncoding) return namesOf(this.baseEncoding);
    if (this.subtype === 'Type3') return undefined;
    if (embedded && !isTrueType) return this.program().encoding;
    if (embedded && ((this.descriptor?.number('Flags') ?? 0) & symbolicFlag) !== 0) return undefined;
    return namesOf(isTrueType ? 'WinAnsiEncoding' : 'StandardEncoding');
  }

  private dingbatOf(font: SymbolFont, code: number, difference: string | undefined): string | undefined {
    if (difference === undefined) return this.isRenumbered() ? undefined : symbolCharacter(font, code);
    const names = namesOf(symbolEncodings.get(font) ?? 'WinAnsiEncoding');
    return names.includes(difference)
      ? symbolCharacter(font, names.indexOf(difference))
      : textOfGlyphName(difference);
  }

  /** A subset whose codes were given out in the order of first use: from 0 or 1, or on macOS from 33. */
  private isRenumbered(): boolean {
    const codes = [...this.widths].filter(([, width]) => width > 0).map(([code]) => code);
    const [first = spaceCode] = codes;
    const last = codes.at(-1) ?? lastCode;
    return (first <= 1 || first === spaceCode + 1) && last < lastCode && last - first < codes.length;
  }

  /** For the codes that have no name, or one such as `a65`, `G41` or `g36` that only numbers the glyph. */
  private findReading(): Reading | undefined {
    const names = this.baseNames();
    const nameOf = (code: number): string => this.differences.get(code) ?? names?.[code] ?? '';
    const isNumbered = (code: number): boolean => /^$|\d|^.{0,3}$/.test(nameOf(code));
    const decimalOf = (code: number): number => Number(/\d+$/.exec(nameOf(code).slice(-6))?.[0]);
    const hexOf = (code: number): number => parseInt(nameOf(code).slice(-2), 16);
    const macNames = this.program().trueType?.hasOnlyMacCodes ? namesOf('MacRomanEncoding') : undefined;
    const byCode: Reading = (code) => {
      if (!isNumbered(code)) return undefined;
      if (this.subtype === 'Type3' && code < spaceCode) return texNames.get(String(code));
      return macNames ? macNames[code] : asWindowsCode(code);
    };
    const readings: Reading[] = [
      byCode,
      (code) => asWindowsCode(decimalOf(code)),
      (code) => asWindowsCode(hexOf(code)),
      (code) => asGlyphNumber(decimalOf(code)),
      (code) => asGlyphNumber(hexOf(code)),
    ];
    const fitting = readings.find((reading) => judge(reading, this.widths) === 'fits');
    if (fitting) return fitting;
    return this.isRenumbered() || judge(byCode, this.widths) === 'contradicts' ? undefined : byCode;
  }
}

const minUsualWidthEms = 0.2;
const maxUsualWidthEms = 1.3;

/** A Type 3 font states no em, and bitmap fonts count in pixels. A glyph is about half an em wide. */
function estimateEm(allWidths: number[]): number {
  const widths = allWidths.filter((width) => width > 0);
  const mean = widths.reduce((total, width) => total + width, 0) / widths.length;
  return mean < minUsualWidthEms || mean > maxUsualWidthEms ? mean / usualWidthEms : 1;
}
