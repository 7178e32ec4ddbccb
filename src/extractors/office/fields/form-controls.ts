// What the ActiveX controls of Office's forms show: text boxes, lists, check boxes, labels and buttons ([MS-OFORMS]).
import type { Storage } from '../../containers/compound-file.js';
import { checkBox } from '../../../document/model.js';

/** For each bit of a control's mask, the bytes that its property takes in the data block (§2.2.1, §2.2.4, §2.2.5). */
const buttonSizes = [4, 4, 4, 4, 4, 0, 1, 2, 2, 0, 2];
const labelSizes = [4, 4, 4, 4, 4, 0, 1, 4, 2, 2, 2, 2, 2];
// prettier-ignore
const morphDataSizes = [
  4, 4, 4, 4, 1, 1, 1, 1, 0, 2, 4, 2, 2, 2, 2, 2, 1, 1, 1, 0, 1, 1, 4, 4, 4, 4, 4, 2, 2, 2, 0, 0, 4,
];
const captionBit = 3;
const morphDataBits = { size: 8, passwordChar: 9, value: 22, caption: 23 };

/** By the first number of the class's identifier. */
const readers = new Map<number, (data: Buffer) => string>([
  [0xd7053240, (data) => new Properties(data, buttonSizes).string(captionBit)],
  [0x978c9e23, (data) => new Properties(data, labelSizes).string(captionBit)],
  [0x8bd21d10, valueOf], // text box
  [0x8bd21d20, valueOf], // list box
  [0x8bd21d30, valueOf], // combo box
  [0x8bd21d40, choiceOf], // check box
  [0x8bd21d50, choiceOf], // option button
  [0x8bd21d60, choiceOf], // toggle button
]);

/** Nothing for a control of another kind. Throws a `RangeError` where the data are cut short. */
export function controlText(classId: Buffer, data: Buffer): string | undefined {
  return classId.length < 4 ? undefined : readers.get(classId.readUInt32LE(0))?.(data);
}

export function storedControlText(storage: Storage): string | undefined {
  const classId = storage.stream('\x01CompObj')?.subarray(12);
  const data = classId && storage.stream('Contents');
  return data && controlText(classId, data);
}

function valueOf(data: Buffer): string {
  const { value, isMasked } = readMorphData(data);
  return isMasked ? '' : value;
}

function choiceOf(data: Buffer): string {
  const { value, caption } = readMorphData(data);
  return `${checkBox(value === '1')} ${caption}`.trimEnd();
}

function readMorphData(data: Buffer): { value: string; caption: string; isMasked: boolean } {
  const properties = new Properties(data, morphDataSizes);
  if (properties.numbers.has(morphDataBits.size)) properties.skip(8);
  return {
    value: properties.string(morphDataBits.value),
    caption: properties.string(morphDataBits.caption),
    isMasked: Boolean(properties.numbers.get(morphDataBits.passwordChar)),
  };
}

/** A mask, then the numbers that it names, each aligned to its size, then the strings and sizes (§2.1.1.2). */
class Properties {
  /** By their bit. For a string it is the length. */
  readonly numbers = new Map<number, number>();
  private offset: number;

  constructor(
    private readonly data: Buffer,
    sizes: number[],
  ) {
    const maskStart = 4;
    this.offset = maskStart + 4 * Math.ceil(sizes.length / 32);
    sizes.forEach((size, bit) => {
      if (!(data.readUInt8(maskStart + (bit >> 3)) & (1 << (bit & 7)))) return;
      this.numbers.set(bit, size === 0 ? 0 : data.readUIntLE(this.skip(size, size), size));
    });
  }

  /** Gives the offset of what it skips. */
  skip(length: number, alignment = 4): number {
    const start = Math.ceil(this.offset / alignment) * alignment;
    this.offset = start + length;
    return start;
  }

  /** Strings must be taken in their order. */
  string(bit: number): string {
    const flaggedLength = this.numbers.get(bit) ?? 0;
    const start = this.skip(flaggedLength & 0x7fff_ffff);
    const isCompressed = flaggedLength >>> 31 === 1;
    return this.data
      .toString(isCompressed ? 'latin1' : 'utf16le', start, this.offset)
      .replace(/[\r\n]+/g, ' ');
  }
}
