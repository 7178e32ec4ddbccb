// Property modifiers (§2.2.5). Those of Word 6 are reported under the codes of Word 97.
import type { FibBase } from '../file/fib.js';

/** The sprms that bear on text (§2.6). */
export const sprm = {
  CFRMarkDel: 0x0800,
  CPicLocation: 0x6a03,
  CFData: 0x0806,
  CSymbol: 0x6a09,
  CFOle2: 0x080a,
  CIstd: 0x4a30,
  CPlain: 0x2a33,
  CFVanish: 0x083c,
  CIss: 0x2a48,
  CLid: 0x4a41,
  CRgFtc0: 0x4a4f,
  CRgFtc1: 0x4a50,
  PIstd: 0x4600,
  PIlvl: 0x260a,
  PIlfo: 0x460b,
  PChgTabs: 0xc615,
  PFInTable: 0x2416,
  PFTtp: 0x2417,
  PDcs: 0x442c,
  PAnld: 0xc63e,
  PNLvlAnm: 0x25ff,
  POutLvl: 0x2640,
  PHugePapx: 0x6646,
  PHugePapx97: 0x6645,
  PItap: 0x6649,
  PDtap: 0x664a,
  PFInnerTableCell: 0x244b,
  PFInnerTtp: 0x244c,
  PTableProps: 0x646b,

  SGprfIhdt: 0x3014,
  TDefTable: 0xd608,
  TMerge: 0x5624,
  TVertMerge: 0xd62b,
} as const;

/** Some modifiers, in place within a stream. */
export interface Grpprl {
  bytes: Buffer;
  start: number;
  end: number;
}

export const noGrpprl: Grpprl = { bytes: Buffer.alloc(0), start: 0, end: 0 };

export function grpprlAt(bytes: Buffer, start: number, length: number): Grpprl {
  return { bytes, start, end: Math.min(start + length, bytes.length) };
}

/** The operand lies in the grpprl's bytes from `start` to `end`, without its length prefix. */
export type SprmVisitor = (code: number, start: number, end: number) => void;

/** Operand sizes by the top three bits of a code; 0 where the operand states its own (§2.2.5.1). */
const operandBytes = [1, 1, 2, 4, 2, 2, 0, 3];

/** A modifier that is cut short ends the walk. */
export function forEachSprm(grpprl: Grpprl, fib: FibBase, visit: SprmVisitor): void {
  const { bytes, end } = grpprl;
  let offset = grpprl.start;
  while (offset + 1 < end) {
    let code = bytes[offset++]!;
    let size: number | undefined;
    if (fib.isWord6) {
      const isFarEastFont = fib.isFarEastWord6 && code >= farEastFontSprm && code <= farEastFontSprm + 2;
      size = isFarEastFont ? 2 : word6OperandBytes.get(code);
      code = isFarEastFont && code === farEastFontSprm + 1 ? sprm.CRgFtc1 : (word6Codes.get(code) ?? 0);
    } else {
      code |= bytes[offset++]! << 8;
      size = operandBytes[code >> 13] || undefined;
    }

    if (size === undefined) {
      size = bytes[offset++] ?? 0;
      if (code === sprm.TDefTable) size = Math.max(size + 256 * (bytes[offset++] ?? 0) - 1, 0);
      else if (code === sprm.PChgTabs && size === 0xff) size = tabChangeBytes(bytes, offset);
    }
    if (offset + size > end) return;
    visit(code, offset, offset + size);
    offset += size;
  }
}

/** Too many tab stops for the length byte: four bytes for each one removed, three for each added (§2.9.182). */
function tabChangeBytes(bytes: Buffer, offset: number): number {
  const removedBytes = 1 + 4 * (bytes[offset] ?? 0);
  return removedBytes + 1 + 3 * (bytes[offset + removedBytes] ?? 0);
}

/** A modifier with a one-byte operand can be packed into a piece's `prm`, under a short number (§2.9.215). */
export function grpprlOfPrm0(isprm: number, operand: number, fib: FibBase): Grpprl {
  if (fib.isWord6) return grpprlAt(Buffer.of(isprm, operand), 0, 2);
  const code =
    isprm === isprmOfIlvl ? sprm.PIlvl : isprm === isprmOfOutLvl ? sprm.POutLvl : word6Codes.get(isprm);
  return code === undefined ? noGrpprl : grpprlAt(Buffer.of(code & 0xff, code >> 8, operand), 0, 3);
}

/** The other short numbers that matter are those of Word 6. */
const isprmOfIlvl = 0x0c;
const isprmOfOutLvl = 0x78;

/** The East Asian editions name the Latin, the Asian and a third font with this sprm and the next two. */
const farEastFontSprm = 111;

/** From the sprm table of "Microsoft Word 6.0 Binary File Format". */
const word6Codes = new Map<number, number>([
  [2, sprm.PIstd],
  [12, sprm.PAnld],
  [13, sprm.PNLvlAnm],
  [23, sprm.PChgTabs],
  [24, sprm.PFInTable],
  [25, sprm.PFTtp],
  [46, sprm.PDcs],
  [65, sprm.CFRMarkDel],
  [68, sprm.CPicLocation],
  [71, sprm.CFData],
  [74, sprm.CSymbol],
  [75, sprm.CFOle2],
  [80, sprm.CIstd],
  [83, sprm.CPlain],
  [92, sprm.CFVanish],
  [93, sprm.CRgFtc0],
  [97, sprm.CLid],
  [104, sprm.CIss],

  [153, sprm.SGprfIhdt],
  [190, sprm.TDefTable],
  [197, sprm.TMerge],
]);

/** Word 6's sprms by the size of their operand. Every other one states its size. */
const word6SprmsBySize = {
  0: '0 52 83 163',
  1: '4-11 13 14 24 25 29 37 44 50 51 65-67 71 75 85-92 94 98 100 102 104 117-119 131 132 138 139 142 143 146 147 150-153 158 159 162 185 186',
  2: '2 16-19 21 22 26-28 30-36 38-43 45-49 69 72 80 93 96 97 99 101 107 109 110 121-124 140 141 144 145 148 149 154-157 160 161 164-171 182-184 189 195 197 198',
  3: '73 95 136 137',
  4: '20 70 192 194 196 200',
  5: '193 199',
  12: '187',
};

const word6OperandBytes = new Map<number, number>();
for (const [size, spans] of Object.entries(word6SprmsBySize)) {
  for (const span of spans.split(' ')) {
    const [first = 0, last = first] = span.split('-').map(Number);
    for (let code = first; code <= last; code++) word6OperandBytes.set(code, Number(size));
  }
}
