// The records of a part of an XLSB ([MS-XLSB] §2.1.4).

/** Its type has at most two bytes, and its size four. */
const maxHeadBytes = 6;
const noString = 0xffff_ffff;

/** Walks the records and their fields. It makes no object for a record, since a sheet has millions. */
export class Records {
  type = -1;
  size = 0;
  private bytes: Buffer = Buffer.alloc(0);
  private readonly chunks: Iterator<Buffer, undefined>;
  private offset = 0;
  private end = 0;

  constructor(content: Buffer | Iterable<Buffer>) {
    this.chunks = (Buffer.isBuffer(content) ? [content] : content)[Symbol.iterator]();
  }

  /** False where no whole record is left. */
  next(): boolean {
    this.offset = this.end;
    this.has(maxHeadBytes);
    const type = this.headNumber(2);
    const size = this.headNumber(4);
    if (!this.has(size)) return false;
    this.type = type;
    this.size = size;
    this.end = this.offset + size;
    return true;
  }

  /** An unsigned number of so many bytes. Like the other fields, it throws a `RangeError` past the record's end. */
  integer(byteCount: number): number {
    return this.bytes.readUIntLE(this.skip(byteCount), byteCount);
  }

  double(): number {
    return this.bytes.readDoubleLE(this.skip(8));
  }

  /** An XLWideString, or an XLNullableWideString, which gives an empty one for none. */
  string(): string {
    const length = this.integer(4);
    return length === noString ? '' : this.bytes.toString('utf16le', this.skip(length * 2), this.offset);
  }

  /** A RichStr: flags, the text, and then formatting and the spoken form. */
  richString(): string {
    this.skip(1);
    return this.string();
  }

  /** Gives the place where the skipped bytes begin. */
  skip(byteCount: number): number {
    const start = this.offset;
    this.offset += byteCount;
    if (this.offset > this.end) throw new RangeError('A record ends too early');
    return start;
  }

  /** Each byte has seven bits of it, and says by the eighth whether another follows. */
  private headNumber(maxBytes: number): number {
    let value = 0;
    for (let index = 0; index < maxBytes; index++) {
      const byte = this.bytes[this.offset++] ?? 0;
      value |= (byte & 0x7f) << (7 * index);
      if (byte < 0x80) break;
    }
    return value;
  }

  /** Takes in chunks until so many bytes lie ahead. */
  private has(byteCount: number): boolean {
    let available = this.bytes.length - this.offset;
    if (available >= byteCount) return true;
    if (available < 0) return false;
    const pieces = available > 0 ? [this.bytes.subarray(this.offset)] : [];
    while (available < byteCount) {
      const chunk = this.chunks.next().value;
      if (!chunk) break;
      pieces.push(chunk);
      available += chunk.length;
    }
    this.bytes = pieces.length === 1 ? pieces[0]! : Buffer.concat(pieces);
    this.offset = this.end = 0;
    return available >= byteCount;
  }
}
