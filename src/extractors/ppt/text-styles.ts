// The formatting of text, of which only bullets, levels, fonts and raising matter here (§2.9).
import type { ArtRecord } from '../office/drawings/office-art.js';
import type { AutoNumber } from '../office/slides/bullets.js';
import { numberAt } from './records.js';

export interface ParagraphRun {
  /** The place after its last character. */
  end: number;
  levelIndex: number;
  hasBullet?: boolean;
}

export interface CharacterRun {
  end: number;
  /** The last four bits of the index of its entry in the StyleTextProp9Atom. */
  pp9rt: number;
  /** The whole index: the next one that ends in those bits (§2.9.67). */
  style9Index: number;
  fontRef?: number;
  symbolFontRef?: number;
  isRaised: boolean;
}

/** The fields of an exception are there only if their bits are set in the mask that it starts with. */
class Fields {
  offset = 0;
  private mask = 0;

  constructor(private readonly record: ArtRecord) {}

  get isAtEnd(): boolean {
    return this.offset >= this.record.body.length;
  }

  next(bytes: number): number {
    this.offset += bytes;
    return numberAt(this.record, this.offset - bytes, bytes);
  }

  readMask(): number {
    return (this.mask = this.next(4));
  }

  optional(bits: number, bytes = 2): number | undefined {
    return this.mask & bits ? this.next(bytes) : undefined;
  }

  skip(twoByteFields: number[], fourByteFields: number[] = []): void {
    for (const bits of twoByteFields) this.optional(bits);
    for (const bits of fourByteFields) this.optional(bits, 4);
  }
}

/** Bits of PFMasks (§2.9.21), CFMasks (§2.9.15) and TextSIException (§2.9.32). */
const pf = {
  hasBullet: 0x1,
  bulletFlags: 0xf,
  bulletColor: 0x20,
  /** The bullet's character, font and size; alignment; three spacings; margin, indent and the size of tabs. */
  beforeTabStops: [0x80, 0x10, 0x40, 0x800, 0x1000, 0x2000, 0x4000, 0x100, 0x400, 0x8000],
  tabStops: 0x10_0000,
  /** Font alignment, wrapping and direction. */
  afterTabStops: [0x1_0000, 0xe_0000, 0x20_0000],
  bulletBlip: 0x80_0000,
  bulletScheme: 0x100_0000,
  bulletHasScheme: 0x200_0000,
};
const cf = {
  fontStyle: 0xffff,
  typeface: 0x1_0000,
  size: 0x2_0000,
  color: 0x4_0000,
  position: 0x8_0000,
  pp10ext: 0x10_0000,
  oldEATypeface: 0x20_0000,
  ansiTypeface: 0x40_0000,
  symbolTypeface: 0x80_0000,
};
const si = { spell: 0x1, lang: 0x2, altLang: 0x4, pp10ext: 0x20, bidi: 0x40, smartTag: 0x200 };

const deepestLevelIndex = 8;

/** Reads a TextPFException (§2.9.20). */
function readHasBullet(fields: Fields): boolean | undefined {
  const mask = fields.readMask();
  const bulletFlags = fields.optional(pf.bulletFlags) ?? 0;
  fields.skip(pf.beforeTabStops, [pf.bulletColor]);
  const tabCount = fields.optional(pf.tabStops) ?? 0;
  fields.offset += tabCount * 4;
  fields.skip(pf.afterTabStops);
  return mask & pf.hasBullet ? (bulletFlags & pf.hasBullet) !== 0 : undefined;
}

/** Reads a TextCFException (§2.9.14). */
function readCharacterRun(fields: Fields, end: number, previousIndex = 0): CharacterRun {
  fields.readMask();
  const pp9rt = ((fields.optional(cf.fontStyle) ?? 0) >> 10) & 0xf;
  const fontRef = fields.optional(cf.typeface);
  fields.skip([cf.oldEATypeface, cf.ansiTypeface]);
  const symbolFontRef = fields.optional(cf.symbolTypeface);
  fields.skip([cf.size], [cf.color]);
  // A signed share of the line's height.
  const isRaised = (fields.optional(cf.position) ?? 0) << 16 > 0;
  const style9Index = previousIndex + ((pp9rt - previousIndex) & 0xf);
  return { end, pp9rt, style9Index, fontRef, symbolFontRef, isRaised };
}

/** Takes a StyleTextPropAtom (§2.9.44). Its runs cover the text and a last paragraph mark, which is not stored. */
export function readRuns(
  record: ArtRecord | undefined,
  textLength: number,
): { paragraphs: ParagraphRun[]; characters: CharacterRun[] } {
  const paragraphs: ParagraphRun[] = [];
  const characters: CharacterRun[] = [];
  const fields = record && new Fields(record);
  for (let end = 0; fields && !fields.isAtEnd && end <= textLength;) {
    end += fields.next(4);
    const levelIndex = Math.min(fields.next(2), deepestLevelIndex);
    paragraphs.push({ end, levelIndex, hasBullet: readHasBullet(fields) });
  }
  for (let end = 0; fields && !fields.isAtEnd && end <= textLength;) {
    end += fields.next(4);
    characters.push(readCharacterRun(fields, end, characters.at(-1)?.style9Index));
  }
  return { paragraphs, characters };
}

/** From this type of text on, each level of a master's style says which it is. */
const firstDerivedType = 5;

/** Takes a TextMasterStyleAtom (§2.9.35), and says for each level whether it has a bullet. */
export function readMasterBullets(record: ArtRecord): (boolean | undefined)[] {
  const fields = new Fields(record);
  const levels: (boolean | undefined)[] = [];
  const levelCount = Math.min(fields.next(2), deepestLevelIndex + 1);
  while (levels.length < levelCount) {
    if (record.instance >= firstDerivedType) fields.next(2);
    levels.push(readHasBullet(fields) ?? levels.at(-1));
    readCharacterRun(fields, 0);
  }
  return levels;
}

/** TextAutoNumberSchemeEnum (§2.13.28), under the names that PPTX has for them. */
const schemes =
  `alphaLcPeriod alphaUcPeriod arabicParenR arabicPeriod romanLcParenBoth romanLcParenR romanLcPeriod
  romanUcPeriod alphaLcParenBoth alphaLcParenR alphaUcParenBoth alphaUcParenR arabicParenBoth arabicPlain
  romanUcParenBoth romanUcParenR ea1ChsPlain ea1ChsPeriod circleNumDbPlain circleNumWdWhitePlain circleNumWdBlackPlain
  ea1ChtPlain ea1ChtPeriod arabic1Minus arabic2Minus hebrew2Minus ea1JpnKorPlain ea1JpnKorPeriod arabicDbPlain
  arabicDbPeriod thaiAlphaPeriod thaiAlphaParenR thaiAlphaParenBoth thaiNumPeriod thaiNumParenR thaiNumParenBoth
  hindiAlphaPeriod hindiNumPeriod ea1JpnChsDbPeriod hindiNumParenR hindiAlpha1Period`.split(/\s+/);

/** Takes a StyleTextProp9Atom (§2.9.67), which PowerPoint 2000 added for numbered lists. */
export function readAutoNumbers(record: ArtRecord | undefined): (AutoNumber | undefined)[] {
  const numbers: (AutoNumber | undefined)[] = [];
  const fields = record && new Fields(record);
  while (fields && !fields.isAtEnd) {
    fields.readMask();
    fields.optional(pf.bulletBlip);
    const isNumbered = fields.optional(pf.bulletHasScheme);
    const scheme = schemes[fields.optional(pf.bulletScheme) ?? -1] ?? 'arabicPeriod';
    const start = fields.optional(pf.bulletScheme) || 1;
    numbers.push(isNumbered ? { scheme, start } : undefined);

    fields.readMask();
    fields.optional(cf.pp10ext, 4);
    fields.readMask();
    fields.skip([si.spell, si.lang, si.altLang, si.bidi], [si.pp10ext]);
    const smartTagCount = fields.optional(si.smartTag, 4) ?? 0;
    fields.offset += smartTagCount * 4;
  }
  return numbers;
}
