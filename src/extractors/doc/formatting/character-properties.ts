// What decides whether a character is shown, and as what (§2.4.6.2).
import type { WordFile } from '../file/fib.js';
import { forEachSprm, sprm } from './sprms.js';
import type { Grpprl } from './sprms.js';
import { styleChain } from './styles.js';
import type { StyleSheet } from './styles.js';

export interface CharacterProperties {
  deleted: boolean;
  hidden: boolean;
  isRaised: boolean;
  font: number;
  farEastFont: number | undefined;
  /** The language, which in Word 6 hints at the code page; 0 where it is not stated. */
  lid: number;
  /** Shown in place of the character that is stored. */
  symbol: { font: number; code: number } | undefined;
  /** An offset in the Data stream, or the number of an embedded object. */
  picLocation: number | undefined;
  /** `picLocation` leads to a field's data instead of a picture. */
  isData: boolean;
  isObject: boolean;
}

const plain: CharacterProperties = {
  deleted: false,
  hidden: false,
  isRaised: false,
  font: 0,
  farEastFont: undefined,
  lid: 0,
  symbol: undefined,
  picLocation: undefined,
  isData: false,
  isObject: false,
};

/** One literal gives all copies one hidden class, where a spread does not. There is a copy for each run. */
function copyOf(properties: CharacterProperties): CharacterProperties {
  const { deleted, hidden, isRaised, font, farEastFont, lid, symbol, picLocation, isData, isObject } =
    properties;
  return { deleted, hidden, isRaised, font, farEastFont, lid, symbol, picLocation, isData, isObject };
}

/** ToggleOperand (§2.9.327): besides off and on, as the style has it, or the opposite. */
const asStyle = 0x80;
const againstStyle = 0x81;
const superscript = 1;

export class CharacterFormatter {
  private readonly byStyles = new Map<number, CharacterProperties>();
  private readonly file: WordFile;
  private readonly styleSheet: StyleSheet;

  constructor(file: WordFile, styleSheet: StyleSheet) {
    this.file = file;
    this.styleSheet = styleSheet;
  }

  resolve(paragraphIstd: number, chpx: Grpprl, pieceGrpprl: Grpprl): CharacterProperties {
    let styled = this.ofStyles(paragraphIstd);
    if (chpx.end === 0 && pieceGrpprl.end === 0) return styled;
    const properties = copyOf(styled);
    for (const grpprl of [chpx, pieceGrpprl]) {
      const { bytes } = grpprl;
      forEachSprm(grpprl, this.file.fib, (code, start, end) => {
        if (code !== sprm.CIstd && code !== sprm.CPlain) {
          this.apply(properties, styled, code, bytes, start, end);
          return;
        }
        // Both reset the formatting, and keep what the character is.
        styled = this.ofStyles(paragraphIstd, code === sprm.CIstd ? bytes.readUInt16LE(start) : undefined);
        properties.hidden = styled.hidden;
        properties.isRaised = styled.isRaised;
        properties.font = styled.font;
        properties.lid = styled.lid;
      });
    }
    return properties;
  }

  private ofStyles(paragraphIstd: number, characterIstd?: number): CharacterProperties {
    const key = paragraphIstd + (characterIstd === undefined ? 0 : (characterIstd + 1) * 0x10000);
    let properties = this.byStyles.get(key);
    if (properties) return properties;
    properties =
      characterIstd === undefined
        ? copyOf({ ...plain, font: this.styleSheet.defaultFont })
        : this.ofStyles(paragraphIstd);
    for (const { character } of styleChain(this.styleSheet, characterIstd ?? paragraphIstd)) {
      const base: CharacterProperties = properties;
      const derived = copyOf(base);
      forEachSprm(character, this.file.fib, (code, start, end) => {
        this.apply(derived, base, code, character.bytes, start, end);
      });
      properties = derived;
    }
    this.byStyles.set(key, properties);
    return properties;
  }

  private apply(
    properties: CharacterProperties,
    styled: CharacterProperties,
    code: number,
    bytes: Buffer,
    start: number,
    end: number,
  ): void {
    const value = bytes[start]!;
    switch (code) {
      case sprm.CFRMarkDel:
        properties.deleted = toggled(value, false);
        break;
      case sprm.CFVanish:
        properties.hidden = toggled(value, styled.hidden);
        break;
      case sprm.CIss:
        properties.isRaised = value === superscript;
        break;
      case sprm.CRgFtc0:
        properties.font = bytes.readUInt16LE(start);
        break;
      case sprm.CRgFtc1:
        properties.farEastFont = bytes.readUInt16LE(start);
        break;
      case sprm.CLid:
        properties.lid = bytes.readUInt16LE(start);
        break;
      case sprm.CSymbol:
        // The code has one byte in Word 6, and two later.
        if (end - start < 3) break;
        properties.symbol = {
          font: bytes.readUInt16LE(start),
          code: bytes.readUIntLE(start + 2, this.file.fib.isWord6 ? 1 : 2),
        };
        break;
      case sprm.CPicLocation:
        if (end - start >= 4) properties.picLocation = bytes.readUInt32LE(start);
        break;
      case sprm.CFData:
        properties.isData = value !== 0;
        break;
      case sprm.CFOle2:
        properties.isObject = value !== 0;
        break;
    }
  }
}

function toggled(operand: number, styleValue: boolean): boolean {
  if (operand === asStyle) return styleValue;
  return operand === againstStyle ? !styleValue : operand !== 0;
}
