// The File Information Block (§2.5), which says where everything else is.
import { corrupt, unsupportedFormat } from '../../../document/errors.js';

/** The stories share one run of character positions, in this order (§2.3). */
const storyNames = [
  'main',
  'footnotes',
  'headers',
  'macros',
  'comments',
  'endnotes',
  'textBoxes',
  'headerTextBoxes',
] as const;
export type StoryName = (typeof storyNames)[number];

/** Places in FibRgFcLcb97 (§2.5.6). Word 6 has the same order, and ends before the lists. */
const partIndexes = {
  Stshf: 1,
  PlcffndRef: 2,
  PlcffndTxt: 3,
  PlcfandRef: 4,
  PlcfandTxt: 5,
  PlcfSed: 6,
  PlcfHdd: 11,
  PlcfBteChpx: 12,
  PlcfBtePapx: 13,
  SttbfFfn: 15,
  Dop: 31,
  Clx: 33,
  GrpXstAtnOwners: 36,
  PlcfdoaMom: 38,
  PlcfdoaHdr: 39,
  PlcSpaMom: 40,
  PlcSpaHdr: 41,
  PlcfendRef: 46,
  PlcfendTxt: 47,
  DggInfo: 50,
  SttbfRMark: 51,
  PlcftxbxTxt: 56,
  PlcfHdrtxbxTxt: 58,
  PlfLst: 73,
  PlfLfo: 74,
};
export type PartName = keyof typeof partIndexes;

/** Character positions, from `start` up to but not including `end`. */
export interface Range {
  start: number;
  end: number;
}

/** FibBase (§2.5.2), which is never encrypted. */
export interface FibBase {
  /** Word 6 or 95: one stream, one-byte sprms, text in code pages. */
  isWord6: boolean;
  /** The East Asian editions of Word 6 and 95. */
  isFarEastWord6: boolean;
  lid: number;
  fComplex: boolean;
  fEncrypted: boolean;
  fObfuscated: boolean;
  fExtChar: boolean;
  tableName: string;
  lKey: number;
  /** Word 6: the text is in the Macintosh character set. */
  isMacText: boolean;
  fcMin: number;
  fcMac: number;
}

/** The decrypted streams. Word 6 keeps all three in one. */
export interface Streams {
  main: Buffer;
  table: Buffer;
  data: Buffer;
}

/** The high byte of `wIdent`: that of most editions, then those of the East Asian Word 6 and 95. */
const identifierStarts = [0xa5, 0xa6, 0x80];
const word97Identifier = 0xa5ec;
const firstWord6Version = 101;
const lastWord95Version = 105;
/** Word 6 has ten other bytes among its parts, before this one. */
const word6PartAfterGap = 38;

export function readFibBase(main: Buffer): FibBase {
  const wIdent = main.length < 512 ? 0 : main.readUInt16LE(0);
  if (!identifierStarts.includes(wIdent >> 8)) throw corrupt('its Word header is missing');
  const nFib = main.readUInt16LE(2);
  const isWord6 = nFib <= lastWord95Version && wIdent !== word97Identifier;
  if (isWord6 && nFib < firstWord6Version) throw unsupportedFormat('a document of Word 2 or older');
  const flags = main.readUInt16LE(10);
  return {
    isWord6,
    isFarEastWord6: isWord6 && wIdent >> 8 !== identifierStarts[0],
    lid: main.readUInt16LE(6),
    fComplex: (flags & 0x0004) !== 0,
    fEncrypted: (flags & 0x0100) !== 0,
    fObfuscated: isWord6 || (flags & 0x8000) !== 0,
    fExtChar: (flags & 0x1000) !== 0,
    tableName: flags & 0x0200 ? '1Table' : '0Table',
    lKey: main.readUInt32LE(14),
    isMacText: isWord6 && main.readUInt16LE(20) === 0x100,
    fcMin: main.readUInt32LE(24),
    fcMac: main.readUInt32LE(28),
  };
}

/** The streams of a document, with the means to find its parts and stories. */
export class WordFile {
  readonly fib: FibBase;
  readonly streams: Streams;
  readonly stories: Record<StoryName, Range>;
  readonly characterCount: number;

  constructor(fib: FibBase, streams: Streams) {
    this.fib = fib;
    this.streams = streams;
    const countsOffset = fib.isWord6 ? 52 : 76;
    let end = 0;
    const ranges = storyNames.map((name, index) => {
      const start = end;
      end += Math.max(streams.main.readInt32LE(countsOffset + index * 4), 0);
      return [name, { start, end }];
    });
    this.stories = Object.fromEntries(ranges) as Record<StoryName, Range>;
    this.characterCount = end;
  }

  /** Empty where the document has no such part. Throws where it lies outside the stream. */
  part(name: PartName): Buffer {
    const { fc, lcb } = this.placeOf(name);
    if (lcb > 0 && fc + lcb > this.streams.table.length)
      throw new RangeError(`${name} lies outside the file`);
    return this.streams.table.subarray(fc, fc + lcb);
  }

  placeOf(name: PartName): { fc: number; lcb: number } {
    const index = partIndexes[name];
    const first = this.fib.isWord6 ? (index < word6PartAfterGap ? 88 : 98) : 154;
    const { main } = this.streams;
    return { fc: main.readUInt32LE(first + index * 8), lcb: main.readUInt32LE(first + index * 8 + 4) };
  }
}
