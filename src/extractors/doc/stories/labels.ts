// Numbers the paragraphs of one story, from the list tables or, as Word 6 does, from each one's own ANLD.
import { bullet } from '../../../document/model.js';
import { NumberFields } from '../../office/fields/numbers.js';
import { formatNumber, formatOfNfc } from '../../office/numbering/formats.js';
import { ListCounters, listLevelCount } from '../../office/numbering/numbering.js';
import type { List } from '../../office/numbering/numbering.js';
import type { Fonts } from '../formatting/fonts.js';
import { bodyOutlineLevel } from '../formatting/paragraph-properties.js';
import type { ParagraphProperties } from '../formatting/paragraph-properties.js';
import { headingLevelOf } from '../../office/paragraphs/headings.js';
import type { Label } from '../../office/paragraphs/paragraph.js';

export interface Numbering {
  /** `ilfo` counts from 1. */
  listOf(ilfo: number): List | undefined;
  fonts: Fonts;
  /** The size of a character in an ANLD. */
  anldCharacterBytes: 1 | 2;
}

/** Word 97 gives this list number to the paragraphs that keep their Word 6 numbering. */
const ilfoOfWord6 = 2047;

/** Values of `nLvlAnm` beyond the outline's levels 1 to 9 ("Microsoft Word 6.0 Binary File Format", PAP). */
const numbered = 10;
const bulleted = 11;
const skipped = 12;

/** Offsets in an ANLD. */
const anld = { nfc: 0, lengthBefore: 1, lengthAfter: 2, flags: 3, font: 6, start: 10, text: 20 };
const fPrev = 0x04;

/** The number and the label that each level has reached. */
type Outline = ({ value: number; text: string } | undefined)[];

export class Labeller {
  private readonly counters = new ListCounters();
  private readonly numberFields = new NumberFields(this.counters);
  private readonly headingOutline: Outline = [];
  private readonly listOutline: Outline = [];
  private readonly numbering: Numbering;
  private sideLabeller: Labeller | undefined;

  constructor(numbering: Numbering) {
    this.numbering = numbering;
  }

  /** Notes and text boxes count on among themselves, apart from the story that refers to them. */
  ofSideStories(): Labeller {
    return (this.sideLabeller ??= new Labeller(this.numbering));
  }

  /** Call for every paragraph, in order. */
  next(properties: ParagraphProperties): Label | undefined {
    const { ilfo, ilvl, nLvlAnm } = properties;
    const list = ilfo > 0 ? this.numbering.listOf(ilfo) : undefined;
    if (list) {
      return ilvl < listLevelCount
        ? { text: this.counters.nextLabel(list, ilvl), level: ilvl + 1 }
        : undefined;
    }
    const level = nLvlAnm || (ilfo === ilfoOfWord6 ? ilvl + 1 : 0);
    const isHeading = properties.outlineLevel < bodyOutlineLevel && level < numbered;
    // A Word 6 list ends at the first paragraph that is not part of it. Headings count on.
    if (level === 0 || isHeading) this.listOutline.length = 0;
    if (level === 0 || level >= skipped || !properties.anld || properties.anld.length < anld.text)
      return undefined;
    return this.nextOfWord6(properties.anld, level, isHeading ? this.headingOutline : this.listOutline);
  }

  /** The number of a field. Call after `next` for its paragraph. */
  nextOfField(words: string[], { ilfo, ilvl, outlineLevel }: ParagraphProperties): string {
    const list = ilfo > 0 ? this.numbering.listOf(ilfo) : undefined;
    const headingLevel = headingLevelOf(outlineLevel);
    return this.numberFields.next(words, { headingLevel, numbering: list && { list, levelIndex: ilvl } });
  }

  private nextOfWord6(bytes: Buffer, level: number, outline: Outline): Label {
    const index = level >= numbered ? 0 : level - 1;
    const format = formatOfNfc(bytes[anld.nfc]!);
    if (level === bulleted) outline.length = 0;
    if (level === bulleted || format === 'bullet') return { text: bullet, level: index + 1 };

    const value = (outline[index]?.value ?? bytes.readUInt16LE(anld.start) - 1) + 1;
    const lengthBefore = bytes[anld.lengthBefore]!;
    const above = bytes[anld.flags]! & fPrev ? (outline[index - 1]?.text ?? '') : '';
    const before = this.textOf(bytes, 0, lengthBefore);
    const after = this.textOf(bytes, lengthBefore, bytes[anld.lengthAfter]!);
    const text = above + before + formatNumber(value, format) + after;
    outline.length = index;
    outline[index] = { value, text };
    return { text: text.trim(), level: index + 1 };
  }

  private textOf(bytes: Buffer, start: number, length: number): string {
    const { fonts, anldCharacterBytes: size } = this.numbering;
    const stored = bytes.subarray(anld.text + start * size, anld.text + (start + length) * size);
    const text =
      size === 2 ? stored.toString('utf16le') : fonts.decodeBytes(stored, bytes.readUInt16LE(anld.font));
    return text.split('\0', 1)[0] ?? '';
  }
}
