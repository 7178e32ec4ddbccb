// What a paragraph is: a heading, a list item, a cell or the end of a row (§2.4.6.1).
import type { WordFile } from '../file/fib.js';
import { forEachSprm, grpprlAt, sprm } from './sprms.js';
import type { Grpprl } from './sprms.js';
import { styleChain } from './styles.js';
import type { StyleSheet } from './styles.js';
import type { CellMerge } from '../../office/paragraphs/table.js';

export interface ParagraphProperties {
  istd: number;
  /** 0 to 8 for a heading. */
  outlineLevel: number;
  /** The list, counted from 1; 0 for none. */
  ilfo: number;
  ilvl: number;
  /** Word 6's numbering: its level, and its description. */
  nLvlAnm: number;
  anld: Buffer | undefined;
  inTable: boolean;
  /** How many tables are around the paragraph, where the file says so. */
  itap: number;
  endsInnerCell: boolean;
  endsRow: boolean;
  isDropCap: boolean;
  /** At the end of a row: how each of its cells is merged. */
  merges: CellMerge[] | undefined;
}

export const bodyOutlineLevel = 9;
const stiTitle = 62;
const stiSubtitle = 74;

const plain: ParagraphProperties = {
  istd: 0,
  outlineLevel: bodyOutlineLevel,
  ilfo: 0,
  ilvl: 0,
  nLvlAnm: 0,
  anld: undefined,
  inTable: false,
  itap: 0,
  endsInnerCell: false,
  endsRow: false,
  isDropCap: false,
  merges: undefined,
};

/** One literal gives all copies one hidden class, where a spread does not. */
function copyOf(properties: ParagraphProperties): ParagraphProperties {
  const { istd, outlineLevel, ilfo, ilvl, nLvlAnm, anld } = properties;
  const { inTable, itap, endsInnerCell, endsRow, isDropCap, merges } = properties;
  return {
    istd,
    outlineLevel,
    ilfo,
    ilvl,
    nLvlAnm,
    anld,
    inTable,
    itap,
    endsInnerCell,
    endsRow,
    isDropCap,
    merges,
  };
}

/** Properties that outgrow their page move to the Data stream, and may point on from there. */
const maxIndirections = 4;

export class ParagraphFormatter {
  private readonly byStyle = new Map<number, ParagraphProperties>();
  private readonly file: WordFile;
  private readonly styleSheet: StyleSheet;

  constructor(file: WordFile, styleSheet: StyleSheet) {
    this.file = file;
    this.styleSheet = styleSheet;
  }

  /** `papx` begins with the style; `pieceGrpprl` is laid over it. */
  resolve(papx: Grpprl, pieceGrpprl: Grpprl): ParagraphProperties {
    const { bytes, start, end } = papx;
    const properties = copyOf(this.ofStyle(start + 2 <= end ? bytes.readUInt16LE(start) : 0));
    this.apply(properties, { bytes, start: start + 2, end });
    if (pieceGrpprl.end > 0) this.apply(properties, pieceGrpprl);
    return properties;
  }

  private ofStyle(istd: number): ParagraphProperties {
    let properties = this.byStyle.get(istd);
    if (properties) return properties;
    properties = copyOf(plain);
    properties.istd = istd;
    // Stored before it is filled in, so that a style which names itself ends there.
    this.byStyle.set(istd, properties);
    for (const { sti, paragraph } of styleChain(this.styleSheet, istd)) {
      // The built-in styles 1 to 9 are the headings.
      if (sti >= 1 && sti <= bodyOutlineLevel) properties.outlineLevel = sti - 1;
      if (sti === stiTitle) properties.outlineLevel = 0;
      if (sti === stiSubtitle) properties.outlineLevel = bodyOutlineLevel;
      this.apply(properties, paragraph);
    }
    return properties;
  }

  private apply(properties: ParagraphProperties, grpprl: Grpprl, indirections = 0): void {
    const { bytes } = grpprl;
    let dataOffset: number | undefined;
    forEachSprm(grpprl, this.file.fib, (code, start, end) => {
      const value = bytes[start]!;
      switch (code) {
        case sprm.PIstd: {
          const { istd, outlineLevel, ilfo, ilvl, nLvlAnm, anld } = this.ofStyle(bytes.readUInt16LE(start));
          Object.assign(properties, { istd, outlineLevel, ilfo, ilvl, nLvlAnm, anld });
          break;
        }
        case sprm.POutLvl:
          properties.outlineLevel = value;
          break;
        case sprm.PIlfo:
          // A negative number names the same list, and only keeps the paragraph's indents (§2.6.2).
          properties.ilfo = Math.abs(bytes.readInt16LE(start));
          break;
        case sprm.PIlvl:
          properties.ilvl = value;
          break;
        case sprm.PNLvlAnm:
          properties.nLvlAnm = value;
          break;
        case sprm.PAnld:
          properties.anld = bytes.subarray(start, end);
          break;
        case sprm.PDcs:
          properties.isDropCap = (value & 7) !== 0;
          break;
        case sprm.PFInTable:
          properties.inTable = value !== 0;
          break;
        case sprm.PItap:
          properties.itap = bytes.readInt32LE(start);
          break;
        case sprm.PDtap:
          properties.itap += bytes.readInt32LE(start);
          break;
        case sprm.PFInnerTableCell:
          properties.endsInnerCell = value !== 0;
          break;
        case sprm.PFTtp:
        case sprm.PFInnerTtp:
          properties.endsRow = value !== 0;
          break;
        case sprm.TDefTable:
          properties.merges = mergesOf(bytes.subarray(start, end), this.file.fib.isWord6);
          break;
        case sprm.TMerge:
          properties.merges = properties.merges
            ?.slice()
            .fill({ joinsLeft: true }, value + 1, bytes[start + 1]);
          break;
        case sprm.TVertMerge:
          properties.merges = properties.merges
            ?.slice()
            .fill(verticalMergeOf(bytes[start + 1] ?? 0), value, value + 1);
          break;
        case sprm.PHugePapx:
        case sprm.PHugePapx97:
        case sprm.PTableProps:
          dataOffset = bytes.readUInt32LE(start);
          break;
      }
    });

    const { data } = this.file.streams;
    if (dataOffset === undefined || dataOffset + 2 > data.length || indirections >= maxIndirections) return;
    this.apply(properties, grpprlAt(data, dataOffset + 2, data.readUInt16LE(dataOffset)), indirections + 1);
  }
}

/** TDefTableOperand (§2.9.321): the count, the cells' edges, and flags for each cell (§2.9.317). */
function mergesOf(operand: Buffer, isWord6: boolean): CellMerge[] {
  const count = operand[0] ?? 0;
  const merges: CellMerge[] = [];
  for (let index = 0; index < count; index++) {
    const flags = operand[1 + (count + 1) * 2 + index * (isWord6 ? 10 : 20)] ?? 0;
    if ((flags & 0x03) === 0x02) merges.push({ joinsLeft: true });
    else merges.push(isWord6 ? {} : verticalMergeOf((flags >> 5) & 0x03));
  }
  return merges;
}

/** VerticalMergeFlag (§2.9.342). */
function verticalMergeOf(flag: number): CellMerge {
  if (flag === 1) return { down: 'continued' };
  return flag === 3 ? { down: 'first' } : {};
}
