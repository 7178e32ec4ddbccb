// Documents use the same few hundred names and keywords over and over. Each is made a string only once, and is
// then known by its bytes, which are compared four at a time.

const bucketCount = 4096;
/** Keeps look-ups quick, whatever a file invents. */
const maxChainLength = 4;
/** A table that has taken in more starts anew. */
const maxTableBytes = 1024 * 1024;
/** What an entry takes besides its letters. */
const entryBytes = 128;

/** A run of bytes. One object stands for all its occurrences. */
export class Spelling {
  readonly length: number = 0;
  /** The next with the same hash. */
  next: this | undefined;
  /** The last four bytes, and the fours from the start on. Fields are far quicker than an array. */
  readonly ending: number = 0;
  private readonly first: number = 0;
  private readonly second: number = 0;
  private readonly third: number = 0;
  private readonly further: number[] = [];

  constructor(view: DataView, start: number, end: number) {
    this.length = end - start;
    this.ending = endingOf(view, start, end);
    if (this.length >= 4) this.first = view.getInt32(start, true);
    if (this.length > 8) this.second = view.getInt32(start + 4, true);
    if (this.length > 12) this.third = view.getInt32(start + 8, true);
    for (let at = start + 12; at < end - 4; at += 4) this.further.push(view.getInt32(at, true));
  }

  /** The view must have `length` bytes from `start` on. */
  isAt(view: DataView, start: number): boolean {
    const { length } = this;
    if (length < 4) return endingOf(view, start, start + length) === this.ending;
    if (view.getInt32(start + length - 4, true) !== this.ending) return false;
    if (view.getInt32(start, true) !== this.first) return false;
    if (length <= 8) return true;
    if (view.getInt32(start + 4, true) !== this.second) return false;
    if (length <= 12) return true;
    if (view.getInt32(start + 8, true) !== this.third) return false;
    for (let offset = 12; offset < length - 4; offset += 4)
      if (view.getInt32(start + offset, true) !== this.further[(offset >> 2) - 3]) return false;
    return true;
  }
}

/** The last four bytes as a number, or all of fewer. */
function endingOf(view: DataView, start: number, end: number): number {
  if (end - start >= 4) return view.getInt32(end - 4, true);
  if (end === start) return 0;
  return view.getUint8(start) | (view.getUint8((start + end) >> 1) << 8) | (view.getUint8(end - 1) << 16);
}

export class Spellings<Entry extends Spelling> {
  private readonly buckets = new Array<Entry | undefined>(bucketCount).fill(undefined);
  private heldBytes = 0;

  constructor(
    private readonly entryOf: (view: DataView, start: number, end: number, text: string) => Entry,
  ) {}

  lookUp(view: DataView, start: number, end: number): Entry {
    const length = end - start;
    // A few bytes tell most apart, and the comparison settles the rest.
    const middle = length > 4 ? view.getInt32(start + (length >> 1) - 2, true) : 0;
    const ending = endingOf(view, start, end);
    const hash = Math.imul(ending ^ Math.imul(middle + length, 0x2c1b3c6d), 0x297a2d39);
    const bucket = (hash >>> 20) & (bucketCount - 1);
    for (let entry = this.buckets[bucket]; entry !== undefined; entry = entry.next)
      if (entry.ending === ending && entry.length === length && entry.isAt(view, start)) return entry;
    return this.add(view, start, end, bucket);
  }

  private add(view: DataView, start: number, end: number, bucket: number): Entry {
    const text = Buffer.from(view.buffer, view.byteOffset + start, end - start).toString();
    const entry = this.entryOf(view, start, end, text);
    entry.next = this.buckets[bucket];
    this.buckets[bucket] = entry;
    let last: Entry | undefined = entry;
    for (let length = 1; last && length < maxChainLength; length++) last = last.next;
    if (last) last.next = undefined;

    this.heldBytes += entryBytes + entry.length;
    if (this.heldBytes > maxTableBytes) {
      this.buckets.fill(undefined);
      this.heldBytes = 0;
    }
    return entry;
  }
}
