// The records of a workbook stream (§2.1.4), and the strings in them.

/** §2.3. Older versions of Excel have other numbers for some records; they are named for their BIFF version. */
export const recordType = {
  integer2: 0x0002,
  number2: 0x0003,
  label2: 0x0004,
  boolErr2: 0x0005,
  formula: 0x0006,
  string2: 0x0007,
  bof2: 0x0009,
  eof: 0x000a,
  header: 0x0014,
  footer: 0x0015,
  note: 0x001c,
  format2: 0x001e,
  date1904: 0x0022,
  filePass: 0x002f,
  font: 0x0031,
  continue: 0x003c,
  codePage: 0x0042,
  obj: 0x005d,
  imData: 0x007f,
  boundSheet: 0x0085,
  mulRk: 0x00bd,
  rString: 0x00d6,
  xf: 0x00e0,
  msoDrawingGroup: 0x00eb,
  msoDrawing: 0x00ec,
  sst: 0x00fc,
  labelSst: 0x00fd,
  rrdHead: 0x0138,
  txO: 0x01b6,
  hLink: 0x01b8,
  number: 0x0203,
  label: 0x0204,
  boolErr: 0x0205,
  formula3: 0x0206,
  string: 0x0207,
  bof3: 0x0209,
  xf3: 0x0243,
  rk: 0x027e,
  formula4: 0x0406,
  bof4: 0x0409,
  format: 0x041e,
  xf4: 0x0443,
  bof: 0x0809,
  headerFooter: 0x089c,
  seriesText: 0x100d,
} as const;

const recordHeaderBytes = 4;
const bofTypes: number[] = [recordType.bof, recordType.bof4, recordType.bof3, recordType.bof2];
/** Its version, and the kind of substream that it begins. */
const minBofBytes = 4;

/** Walks the records. It makes no object for a record, since a sheet has millions. */
export class Records {
  type = 0;
  /** Where the data of the current record lies in the stream. */
  start = 0;
  end = 0;

  constructor(readonly stream: Buffer) {}

  /** The record at `offset` is the next one. */
  seek(offset: number): void {
    this.end = offset;
  }

  /** False at the end of the stream. */
  next(): boolean {
    const { stream, end } = this;
    if (end + recordHeaderBytes > stream.length) return false;
    this.type = stream[end]! | (stream[end + 1]! << 8);
    this.start = end + recordHeaderBytes;
    this.end = Math.min(this.start + (stream[end + 2]! | (stream[end + 3]! << 8)), stream.length);
    return true;
  }

  get isBof(): boolean {
    return bofTypes.includes(this.type) && this.end - this.start >= minBofBytes;
  }

  get data(): Buffer {
    return this.stream.subarray(this.start, this.end);
  }

  /** The data of this record and of the Continue records after it, which are passed over. */
  continued(): Buffer[] {
    const pieces = [this.data];
    while (this.stream[this.end] === recordType.continue && this.stream[this.end + 1] === 0 && this.next()) {
      pieces.push(this.data);
    }
    return pieces;
  }
}

/** The flags of a string (§2.5.293). */
const fHighByte = 0x01;
const fExtSt = 0x04;
const fRichSt = 0x08;

/** Reads fields across the pieces of a continued record. Throws a `RangeError` past its end. */
export class Fields {
  private index = 0;
  private piece: Buffer;
  private offset = 0;

  constructor(private readonly pieces: Buffer[]) {
    this.piece = pieces[0] ?? Buffer.alloc(0);
  }

  get isAtEnd(): boolean {
    return this.offset >= this.piece.length && this.index + 1 >= this.pieces.length;
  }

  /** An unsigned number of so many bytes. */
  integer(byteCount: number): number {
    let value = 0;
    for (let index = 0; index < byteCount; index++) {
      while (this.offset >= this.piece.length) this.nextPiece();
      value += this.piece[this.offset++]! * 2 ** (8 * index);
    }
    return value;
  }

  skip(byteCount: number): this {
    let left = byteCount;
    while (left > this.piece.length - this.offset) {
      left -= this.piece.length - this.offset;
      this.nextPiece();
    }
    this.offset += left;
    return this;
  }

  /** The pieces that have not been begun. */
  laterPieces(): Buffer[] {
    return this.pieces.slice(this.index + 1);
  }

  /** As many as there are. */
  bytes(byteCount: number): Buffer {
    const rest = this.piece.subarray(this.offset);
    const all = rest.length >= byteCount ? rest : Buffer.concat([rest, ...this.laterPieces()]);
    const bytes = all.subarray(0, byteCount);
    this.skip(bytes.length);
    return bytes;
  }

  /** A string of Excel 97, from its flags on. Its formatting runs and its phonetic reading are passed over. */
  unicode(length: number): string {
    // Some programs leave out the flags of an empty string at the end of a record.
    if (length === 0 && this.isAtEnd) return '';
    const flags = this.integer(1);
    const runBytes = flags & fRichSt ? this.integer(2) * 4 : 0;
    const phoneticBytes = flags & fExtSt ? this.integer(4) : 0;
    let text = '';
    // Each piece states anew whether its characters take one byte or two.
    for (let isWide = flags & fHighByte; ; isWide = this.integer(1) & fHighByte) {
      const end = Math.min(this.offset + (length - text.length) * (1 + isWide), this.piece.length);
      text += this.piece.toString(isWide ? 'utf16le' : 'latin1', this.offset, end);
      this.offset = end;
      if (text.length >= length) break;
    }
    this.skip(runBytes + phoneticBytes);
    return text;
  }

  private nextPiece(): void {
    const piece = this.pieces[++this.index];
    if (!piece) throw new RangeError('A record ends too early');
    this.piece = piece;
    this.offset = 0;
  }
}
