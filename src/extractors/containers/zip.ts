import { crc32 } from 'node:zlib';
import { unsupportedEncryption } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import { byteSourceOf, type ByteSource } from './byte-source.js';
import { inflateInChunks, type LargePart } from './inflate-chunks.js';
import {
  dataOf,
  deflatedMethod,
  encryptedFlag,
  endSignature,
  localSignature,
  maxStrayBytes,
  normalizeName,
  readCentralDirectory,
  scanLocalHeaders,
  storedMethod,
  type ZipEntry,
} from './zip-directory.js';
import { inflateOrSalvage, type ZipPart } from './zip-inflate.js';

export type { ZipPart };

/** A smaller entry is inflated at once, which is quicker. */
const largeEntryBytes = 32 * 1024 * 1024;
/** These may hold a whole ZIP file near their start: a compound file, a PDF. */
const holderSignatures = /^(?:\xd0\xcf\x11\xe0|%PDF-)/;

export function isZipFile(file: ByteSource): boolean {
  const start = file.read(0, maxStrayBytes);
  const offset = start.indexOf(localSignature);
  if (offset <= 0) return offset === 0;
  const end = file.read(Math.max(file.size - maxStrayBytes, 0), maxStrayBytes);
  return end.includes(endSignature) && !holderSignatures.test(start.toString('latin1', 0, 5));
}

/** Inflates only the parts asked for. Names match in any letter case and with either slash. */
export class ZipArchive {
  /** The central directory was unusable, so entries may be missing. */
  readonly recovered: boolean;
  /** In the order of the file, namesakes too. */
  readonly listed: ZipEntry[];
  readonly file: ByteSource;
  /** By their names in lower case. */
  private readonly entries = new Map<string, ZipEntry>();
  private unpackedBytes = 0;

  constructor(source: Buffer | ByteSource) {
    this.file = Buffer.isBuffer(source) ? byteSourceOf(source) : source;
    const listed = readCentralDirectory(this.file);
    this.recovered = !listed;
    this.listed = listed ?? scanLocalHeaders(this.file);
    // An entry that was appended replaces its namesake.
    for (const entry of this.listed) this.entries.set(entry.name.toLowerCase(), entry);
  }

  /** In the order of the file. */
  get names(): string[] {
    const names: string[] = [];
    for (const entry of this.entries.values()) names.push(entry.name);
    return names;
  }

  has(name: string): boolean {
    return this.entryOf(name) !== undefined;
  }

  /** Every read counts against `maxInflatedBytes`, a second one of the same part too. */
  read(name: string): ZipPart | undefined {
    const entry = this.entryOf(name);
    if (!entry) return undefined;
    const part = this.unpack(entry, this.dataOf(entry));
    part.damaged ||= entry.crc !== 0 && crc32(part.bytes) !== entry.crc;
    return part;
  }

  /** Like `read`, but a large entry comes in chunks, as they are asked for. */
  readLarge(name: string): LargePart | undefined {
    const entry = this.entryOf(name);
    if (entry?.method === deflatedMethod && entry.inflatedBytes >= largeEntryBytes) {
      const data = this.dataOf(entry);
      // Chunks take no memory, and an ODS of a million rows has more than a gibibyte. Only what no ordinary data
      // would unpack to counts against the limit.
      let freeBytes = data.length * limits.maxUnpackRatio;
      return inflateInChunks(data, entry.crc, (chunk) => {
        freeBytes -= chunk.length;
        if (freeBytes < 0) this.counted(chunk);
      });
    }
    const part = this.read(name);
    return part && { content: part.bytes, damaged: part.damaged };
  }

  /** Inflates raw deflate data on this archive's account. `expectedBytes` only sizes the buffer. */
  inflate(data: Buffer, expectedBytes: number): ZipPart {
    const part = inflateOrSalvage(data, expectedBytes, limits.maxInflatedBytes - this.unpackedBytes);
    if (!part) throw tooLarge('maxInflatedBytes');
    this.counted(part.bytes);
    return part;
  }

  /** Most names are asked for as they are kept. */
  private entryOf(name: string): ZipEntry | undefined {
    return this.entries.get(name) ?? this.entries.get(normalizeName(name).toLowerCase());
  }

  private dataOf(entry: ZipEntry): Buffer {
    if (entry.flags & encryptedFlag) throw unsupportedEncryption('a ZIP password');
    const data = dataOf(this.file, entry);
    return data.read(0, data.size);
  }

  private unpack(entry: ZipEntry, data: Buffer): ZipPart {
    if (entry.method === storedMethod || entry.compressedBytes === 0) {
      return { bytes: this.counted(data), damaged: data.length < entry.compressedBytes };
    }
    if (entry.method === deflatedMethod) return this.inflate(data, entry.inflatedBytes);
    return { bytes: Buffer.alloc(0), damaged: true };
  }

  private counted(bytes: Buffer): Buffer {
    this.unpackedBytes += bytes.length;
    if (this.unpackedBytes > limits.maxInflatedBytes) throw tooLarge('maxInflatedBytes');
    return bytes;
  }
}
