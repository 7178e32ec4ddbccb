// Adobe's CMaps for Chinese, Japanese and Korean, in the packed form in which pdfjs-dist ships them.
// The form is described in external/cmapscompress/README.md of the pdf.js repository.
import { systemCodeOf } from '../../../../document/errors.js';
import { readBigEndian } from '../file/xref.js';
import { readPdfjsFile } from '../tables.js';
import { CMap, textOfBytes } from './cmap.js';

const loaded = new Map<string, CMap>();

export function predefinedCMap(name: string): CMap | undefined {
  // The name comes from the document, and must not lead out of the folder.
  if (!/^[A-Za-z\d-]{1,40}$/.test(name)) return undefined;
  const cmap = loaded.get(name) ?? (/^Identity-[HV]$/.test(name) ? identity(name) : load(name));
  if (cmap) loaded.set(name, cmap);
  return cmap;
}

function identity(name: string): CMap {
  const cmap = new CMap();
  cmap.isVertical = name.endsWith('V');
  cmap.codeSpaces.push({ byteCount: 2, first: 0, last: 0xffff });
  cmap.cids.add(0, 0xffff, 0);
  return cmap;
}

function load(name: string): CMap | undefined {
  try {
    return new Unpacker(readPdfjsFile('cmaps', `${name}.bcmap`)).unpack();
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

const records = { codeSpace: 0, notDefined: 1, cid: 2, cidRange: 3, text: 4, textRange: 5, metadata: 7 };
const useCMapId = 1;
/** In a sequence each entry starts right after the one before it, so no gaps are stored. */
const sequenceFlag = 0x10;
const textCodeBytes = 2;

class Unpacker {
  private readonly cmap = new CMap();
  private position = 1;

  constructor(private readonly bytes: Buffer) {}

  unpack(): CMap {
    this.cmap.isVertical = (this.bytes[0]! & 1) === 1;
    while (this.position < this.bytes.length) {
      const head = this.bytes[this.position++]!;
      const type = head >> 5;
      const low = head & 0x0f;
      if (type === records.metadata) this.readMetadata(low);
      else this.readEntries(type, low + 1, type >= records.cid && (head & sequenceFlag) !== 0);
    }
    return this.cmap;
  }

  private readMetadata(id: number): void {
    const text = Array.from({ length: this.readNumber() }, () => String.fromCharCode(this.readNumber()));
    const parent = id === useCMapId ? predefinedCMap(text.join('')) : undefined;
    if (parent) this.cmap.inheritFrom(parent);
  }

  private readEntries(type: number, byteCount: number, isSequence: boolean): void {
    const { cmap } = this;
    const count = this.readNumber();
    const isRange = type !== records.cid && type !== records.text;
    let last = 0;
    let cid = 0;
    let text: Uint8Array = new Uint8Array();
    for (let index = 0; index < count; index++) {
      let first = last + 1;
      if (index === 0) first = this.readCode(type >= records.text ? textCodeBytes : byteCount);
      else if (!isSequence) first += this.readNumber();
      last = isRange ? first + this.readNumber() : first;
      // After the first of them, single entries give their value as a distance from the next one up.
      const isRelative = !isRange && index > 0;
      if (type === records.codeSpace) cmap.codeSpaces.push({ byteCount, first, last });
      else if (type === records.notDefined) this.readNumber();
      else if (type < records.text) {
        cid = isRelative ? cid + 1 + Number(this.readSigned()) : this.readNumber();
        cmap.cids.add(first, last, cid);
      } else {
        text = isRelative ? sum(text, 1n + this.readSigned()) : this.readBytes(byteCount);
        cmap.texts.add(first, last, textOfBytes(text, byteCount));
      }
    }
  }

  private readBytes(count: number): Uint8Array {
    return this.bytes.subarray(this.position, (this.position += count));
  }

  private readCode(byteCount: number): number {
    return readBigEndian(this.readBytes(byteCount), 0, byteCount);
  }

  /** Seven bits a byte; the high bit says that more follow. */
  private readNumber(): number {
    let value = 0;
    for (let byte = 0x80; byte >= 0x80; value = value * 0x80 + (byte & 0x7f))
      byte = this.bytes[this.position++]!;
    return value;
  }

  /** The lowest bit is the sign. Distances between texts of several characters outgrow a number. */
  private readSigned(): bigint {
    let value = 0n;
    for (let byte = 0x80; byte >= 0x80; value = (value << 7n) | BigInt(byte & 0x7f))
      byte = this.bytes[this.position++]!;
    return value & 1n ? ~(value >> 1n) : value >> 1n;
  }
}

/** Adds to a number that is written as bytes, the highest first. */
function sum(bytes: Uint8Array, addend: bigint): Uint8Array {
  const result = new Uint8Array(bytes.length);
  let carry = addend;
  for (let index = bytes.length - 1; index >= 0; index--) {
    carry += BigInt(bytes[index]!);
    result[index] = Number(carry & 0xffn);
    carry >>= 8n;
  }
  return result;
}
