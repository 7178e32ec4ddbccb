import { ConversionError, corrupt } from '../../../../document/errors.js';
import { limits, tooLarge } from '../../../../document/limits.js';
import { applyFilters } from './filters.js';
import { Dictionary, type PdfObject, Reference, Stream, type StreamData } from './objects.js';
import { Parser, readObjectHeader, streamEnd, streamStart } from './parser.js';
import { rebuildIndex } from './repair.js';
import { Scanner } from './scanner.js';
import { type Decryption, openEncryption } from './security.js';
import { endsInsideUpdate, type FileIndex, type ObjectReader, readIndex } from './xref.js';

interface ObjectStream {
  bytes: Buffer;
  /** By object number. */
  offsets: Map<number, number>;
}

/** The objects of a file. Each is parsed when it is first asked for, and then kept. */
export class PdfFile implements ObjectReader {
  /** The file's own index was of no use, so the file may be cut short. */
  isRepaired = false;
  /** The file ends inside an update, and nothing tells what the rest of that held. */
  readonly isCutShort: boolean;

  private spentBytes = 0;
  private index: FileIndex = { places: new Map(), trailer: new Dictionary(this) };
  private decryption: Decryption | undefined;
  private readonly objects = new Map<number, PdfObject>();
  private readonly objectStreams = new Map<number, ObjectStream>();
  private readonly loading: number[] = [];

  constructor(
    readonly bytes: Buffer,
    private readonly passwords: readonly string[],
  ) {
    this.isCutShort = endsInsideUpdate(bytes);
    try {
      this.useIndex(readIndex(this));
      if (this.isCutShort || !this.catalog?.dictionary('Pages')) this.repair();
    } catch (error) {
      if (!isDamage(error) || this.isRepaired) throw error;
      this.repair();
    }
  }

  get trailer(): Dictionary {
    return this.index.trailer;
  }

  get catalog(): Dictionary | undefined {
    return this.trailer.dictionary('Root');
  }

  /** Counts bytes that are unpacked, or read once more, against the limit of the document. */
  spend(byteCount: number): void {
    this.spentBytes += byteCount;
    if (this.spentBytes > limits.maxInflatedBytes) throw tooLarge('maxInflatedBytes');
  }

  resolve(value: PdfObject | undefined): PdfObject {
    if (!(value instanceof Reference)) return value ?? null;
    const { number } = value;
    const known = this.objects.get(number);
    if (known !== undefined) return known;
    if (this.loading.includes(number)) throw corrupt('its objects refer to each other in a loop');
    if (this.loading.length > limits.maxNesting) throw tooLarge('maxNesting');
    this.loading.push(number);
    try {
      const object = this.resolve(this.load(number));
      if (object instanceof Dictionary) object.objectNumber = number;
      this.objects.set(number, object);
      return object;
    } finally {
      this.loading.pop();
    }
  }

  /** Every readable dictionary with this `Type`, in the order of the object numbers. */
  findAll(type: string): Dictionary[] {
    return [...this.index.places.keys()]
      .sort((first, second) => first - second)
      .map((number) => unlessDamaged(() => this.resolve(new Reference(number))))
      .filter(
        (object): object is Dictionary => object instanceof Dictionary && object.entries.get('Type') === type,
      );
  }

  readObjectAt(offset: number): PdfObject {
    const scanner = new Scanner(this.bytes, offset);
    const header = readObjectHeader(scanner);
    if (!header) throw corrupt('an object is not where its index says');
    return this.readBody(scanner, header);
  }

  private readBody(scanner: Scanner, header: { number: number; generation: number }): PdfObject {
    const { decryption } = this;
    const decrypt = decryption && ((bytes: Buffer) => decryption.decryptString(bytes, header));
    const object = new Parser(scanner, this, decrypt).readObject();
    if (!(object instanceof Dictionary) || !scanner.accept('stream')) return object;
    const start = streamStart(this.bytes, scanner.position);
    return new Stream(this, object, (how): StreamData => {
      const end =
        streamEnd(this.bytes, start, object.get('Length')) ?? this.bytes.indexOf('endstream', start);
      const stored = this.bytes.subarray(start, end < 0 ? undefined : end);
      const encoded = decryption?.decryptStream(stored, header, object) ?? stored;
      const maxBytes = limits.maxInflatedBytes - (how ? 0 : this.spentBytes);
      const data = applyFilters(object, encoded, maxBytes);
      if (!how) this.spend(data.bytes.length);
      return { bytes: data.bytes, isDamaged: data.isDamaged || end < 0 };
    });
  }

  private load(number: number): PdfObject {
    const place = this.index.places.get(number);
    if (!place) return null;
    if (place > 0) {
      const scanner = new Scanner(this.bytes, place);
      const header = readObjectHeader(scanner);
      if (header?.number === number) return this.readBody(scanner, header);
    } else {
      const { bytes, offsets } = this.objectStream(-place);
      const offset = offsets.get(number);
      if (offset !== undefined) return new Parser(new Scanner(bytes, offset), this).readObject();
    }
    if (this.isRepaired) return null;
    this.repair();
    return this.load(number);
  }

  /** ISO 32000-1, §7.5.7. */
  private objectStream(number: number): ObjectStream {
    const known = this.objectStreams.get(number);
    if (known) return known;
    const stream = this.resolve(new Reference(number));
    if (!(stream instanceof Stream)) throw corrupt('an object stream is missing');
    const { bytes } = stream.decode();
    const first = stream.number('First') ?? 0;
    const scanner = new Scanner(bytes.subarray(0, first));
    const offsets = new Map<number, number>();
    while (scanner.isAtNumber()) {
      const member = scanner.readNumber();
      if (scanner.isAtNumber()) offsets.set(member, first + scanner.readNumber());
    }
    this.objectStreams.set(number, { bytes, offsets });
    return { bytes, offsets };
  }

  private useIndex(index: FileIndex): void {
    this.index = index;
    this.objects.clear();
    this.objectStreams.clear();
    // The encryption dictionary is itself in the clear.
    this.decryption = undefined;
    const encryption = this.trailer.dictionary('Encrypt');
    if (encryption) this.decryption = openEncryption(encryption, this.trailer, this.passwords);
    else if (this.trailer.isLost('Encrypt')) throw corrupt('it is encrypted, and the key is missing');
  }

  private repair(): void {
    this.isRepaired = true;
    // Objects that wait for the repair are asked for again from the new index, which is no loop.
    this.loading.length = 0;
    const { places, trailer, objectStreams } = rebuildIndex(this);
    this.useIndex({ places, trailer });
    const offsets = new Map(places);
    for (const number of objectStreams) {
      for (const member of unlessDamaged(() => this.objectStream(number))?.offsets.keys() ?? []) {
        // Of two versions of an object, the later in the file is the newer.
        if ((offsets.get(member) ?? 0) < offsets.get(number)!) places.set(member, -number);
      }
    }
    this.objects.clear();
    if (!unlessDamaged(() => this.catalog))
      trailer.entries.set('Root', this.findAll('Catalog').at(-1) ?? null);
  }
}

export function isDamage(error: unknown): boolean {
  return error instanceof ConversionError && error.code === 'corrupt';
}

/** For the parts that the rest can do without. Limits and all other errors pass through. */
export function unlessDamaged<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (isDamage(error)) return undefined;
    throw error;
  }
}
