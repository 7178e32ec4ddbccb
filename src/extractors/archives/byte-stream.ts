/** Reads once from start to end, which is all that packed data allows. Each call gives less where the data ends. */
export class ByteStream {
  /** How many bytes have been taken. */
  position = 0;
  private rest: Buffer = Buffer.alloc(0);

  constructor(
    private readonly chunks: Iterator<Buffer> | AsyncIterator<Buffer>,
    private readonly onProgress: () => void,
  ) {}

  async read(length: number): Promise<Buffer> {
    const pieces: Buffer[] = [];
    for await (const piece of this.pieces(length)) pieces.push(piece);
    return pieces.length === 1 ? pieces[0]! : Buffer.concat(pieces);
  }

  async peek(length: number): Promise<Buffer> {
    if (this.rest.length >= length) return this.rest.subarray(0, length);
    const bytes = await this.read(length);
    this.rest = this.rest.length === 0 ? bytes : Buffer.concat([bytes, this.rest]);
    this.position -= bytes.length;
    return bytes;
  }

  async skip(length: number): Promise<void> {
    const pieces = this.pieces(length);
    while (!(await pieces.next()).done) continue;
  }

  /** Whoever stops early leaves the rest in the stream. */
  async *pieces(length = Infinity): AsyncGenerator<Buffer> {
    const end = this.position + length;
    while (this.position < end) {
      if (this.rest.length === 0) {
        const next = await this.chunks.next();
        if (next.done) return;
        this.rest = next.value;
        this.onProgress();
      }
      const piece = this.rest.subarray(0, end - this.position);
      this.rest = this.rest.subarray(piece.length);
      this.position += piece.length;
      yield piece;
    }
  }
}
