// The formatted disk pages (§2.9.33, §2.9.174), which give stretches of the stream their direct formatting.
import { uint32At } from '../../containers/little-endian.js';
import type { WordFile } from '../file/fib.js';
import { indexOfSpan, Plc } from '../file/plc.js';
import { grpprlAt, noGrpprl } from './sprms.js';
import type { Grpprl } from './sprms.js';

const pageBytes = 512;
const pageNumberMask = 0x3fffff;

/** Word 6 may list fewer pages than it wrote; its FIB has the first page and the full count. */
const word6Offsets = {
  character: { firstPage: 394, pageCount: 398 },
  paragraph: { firstPage: 396, pageCount: 400 },
};

type RunKind = 'character' | 'paragraph';

export class Runs {
  /** The offset in the stream at which each run ends. */
  private readonly ends: number[] = [];
  /** Where each run's CHPX or PAPX is in the stream; 0 for none. */
  private readonly offsets: number[] = [];
  private latest = 0;
  private readonly file: WordFile;
  private readonly kind: RunKind;

  constructor(file: WordFile, kind: RunKind) {
    this.file = file;
    this.kind = kind;
  }

  /** Throws where a page is missing, and keeps the runs of the others. */
  load(): void {
    const { main } = this.file.streams;
    const starts = this.pageNumbers().map((pageNumber) => pageNumber * pageBytes);
    const present = starts.filter((start) => start + pageBytes <= main.length);
    for (const start of new Set(present)) this.addPage(start);
    if (present.length < starts.length) throw new RangeError('A formatting page lies outside the file');
  }

  indexAt(fc: number): number {
    const { ends, latest } = this;
    // Text is read in order, so it is mostly in the same run as before, or in the next.
    if (latest + 1 < ends.length && fc < ends[latest + 1]!) {
      if (fc >= ends[latest]!) return ++this.latest;
      if (latest > 0 && fc >= ends[latest - 1]!) return latest;
    }
    return (this.latest = indexOfSpan(ends, fc));
  }

  endOf(index: number): number {
    return this.ends[index] ?? Infinity;
  }

  offsetOf(index: number): number {
    return this.offsets[index] ?? 0;
  }

  /** That of a paragraph begins with the two bytes of its style. */
  grpprlOf(index: number): Grpprl {
    const offset = this.offsetOf(index);
    if (offset === 0) return noGrpprl;
    const { main } = this.file.streams;
    const count = main[offset]!;
    if (this.kind === 'character') return grpprlAt(main, offset + 1, count);
    // A paragraph's length is in words (§2.9.175).
    if (this.file.fib.isWord6) return grpprlAt(main, offset + 1, count * 2);
    return count > 0
      ? grpprlAt(main, offset + 1, count * 2 - 1)
      : grpprlAt(main, offset + 2, main[offset + 1]! * 2);
  }

  private pageNumbers(): number[] {
    const { file, kind } = this;
    const numberBytes = file.fib.isWord6 ? 2 : 4;
    const plc = new Plc(file.part(kind === 'character' ? 'PlcfBteChpx' : 'PlcfBtePapx'), numberBytes);
    const numbers: number[] = [];
    for (let index = 0; index < plc.count; index++) {
      numbers.push(plc.record(index).readUIntLE(0, numberBytes) & pageNumberMask);
    }
    if (file.fib.isWord6 && !file.fib.fComplex) {
      const { main } = file.streams;
      const { firstPage, pageCount } = word6Offsets[kind];
      let next = (numbers.at(-1) ?? main.readUInt16LE(firstPage) - 1) + 1;
      while (numbers.length < main.readUInt16LE(pageCount)) numbers.push(next++);
    }
    return numbers;
  }

  private addPage(start: number): void {
    const { main } = this.file.streams;
    // A paragraph's entry also caches its height.
    const entryBytes = this.kind === 'character' ? 1 : this.file.fib.isWord6 ? 7 : 13;
    const count = main[start + pageBytes - 1]!;
    const entries = start + (count + 1) * 4;
    if (entries + count * entryBytes >= start + pageBytes)
      throw new RangeError('A formatting page overflows');
    this.add(uint32At(main, start), 0);
    for (let index = 0; index < count; index++) {
      const wordOffset = main[entries + index * entryBytes]!;
      this.add(uint32At(main, start + index * 4 + 4), wordOffset && start + wordOffset * 2);
    }
  }

  private add(end: number, offset: number): void {
    if (end <= (this.ends[this.ends.length - 1] ?? 0)) return;
    this.ends.push(end);
    this.offsets.push(offset);
  }
}
