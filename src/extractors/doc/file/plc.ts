import type { Range } from './fib.js';

/** A PLC (§2.2.2): rising positions, and a record of fixed size for each but the last. */
export class Plc {
  readonly count: number;
  private readonly bytes: Buffer;
  private readonly recordBytes: number;

  constructor(bytes: Buffer, recordBytes: number) {
    this.bytes = bytes;
    this.recordBytes = recordBytes;
    this.count = Math.max(Math.floor((bytes.length - 4) / (4 + recordBytes)), 0);
  }

  position(index: number): number {
    return this.bytes.readInt32LE(index * 4);
  }

  record(index: number): Buffer {
    const offset = (this.count + 1) * 4 + index * this.recordBytes;
    return this.bytes.subarray(offset, offset + this.recordBytes);
  }

  /** The parts into which the positions divide `story`. Whatever the file states, they never overlap. */
  divide(story: Range): Range[] {
    const ranges: Range[] = [];
    let end = story.start;
    for (let index = 0; index < this.count; index++) {
      const start = Math.min(Math.max(story.start + this.position(index), end), story.end);
      end = Math.min(Math.max(story.start + this.position(index + 1), start), story.end);
      ranges.push({ start, end });
    }
    return ranges;
  }
}

/** The index of the first of the rising `ends` that lies beyond `position`; their count if none does. */
export function indexOfSpan(ends: number[], position: number): number {
  let low = 0;
  let high = ends.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ends[middle]! > position) high = middle;
    else low = middle + 1;
  }
  return low;
}
