// The header of a PST or OST file, and its two B-trees of nodes and of blocks ([MS-PST], §2.2.2).
import { crc32 } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import { ConversionError, corrupt, unsupportedEncryption } from '../../../../document/errors.js';
import type { ByteSource } from '../../../containers/byte-source.js';
import { ciphers, type Cipher } from './ciphers.js';

/** What differs between the three forms of the file. The numbers from `roots` on are offsets. */
export interface Form {
  /** Of an identifier or a place in the file. */
  wordBytes: 4 | 8;
  pageBytes: number;
  /** A block is padded so that its trailer ends at a multiple of this. */
  blockUnitBytes: number;
  blockTrailerBytes: number;
  /** Has 16-bit counts in its pages, may pack its blocks, and gives more bits to an item in a heap. */
  isLarge: boolean;
  roots: number;
  cipher: number;
  pageCounts: number;
  pageTrailer: number;
  /** Within the trailer of a page or a block. */
  checksum: number;
}

/** Outlook 97 to 2002. */
const ansi: Form = {
  wordBytes: 4,
  pageBytes: 512,
  blockUnitBytes: 64,
  blockTrailerBytes: 12,
  isLarge: false,
  roots: 184,
  cipher: 461,
  pageCounts: 496,
  pageTrailer: 500,
  checksum: 8,
};
const unicode: Form = {
  ...ansi,
  wordBytes: 8,
  blockTrailerBytes: 16,
  roots: 216,
  cipher: 513,
  pageCounts: 488,
  pageTrailer: 496,
  checksum: 4,
};
/** The OST of Outlook 2013 and later, which the specification leaves out. */
const large: Form = {
  ...unicode,
  pageBytes: 4096,
  blockUnitBytes: 512,
  blockTrailerBytes: 24,
  isLarge: true,
  pageCounts: 4056,
  pageTrailer: 4072,
};

const headerBytes = 514;
const versionOffset = 10;
const firstUnicodeVersion = 21;
const firstLargeVersion = 36;
const protectedByWindows = 0x10;
const cachedPageBytes = 4 * 1024 * 1024;

interface Page {
  /** 0 for a leaf. The entries of any other are a key, and the identifier and place of a page below. */
  level: number;
  entries: Buffer[];
}

export class Pages {
  readonly form: Form;
  readonly cipher: Cipher;
  /** The places of the root pages. */
  readonly nodeTree: number;
  readonly blockTree: number;
  private readonly cache: LRUCache<number, Page>;

  constructor(private readonly file: ByteSource) {
    const header = file.read(0, headerBytes);
    if (header.length < headerBytes) throw corrupt('it ends within its header');
    const version = header.readUInt16LE(versionOffset);
    this.form = version < firstUnicodeVersion ? ansi : version < firstLargeVersion ? unicode : large;
    const method = header[this.form.cipher]!;
    if (method === protectedByWindows) throw unsupportedEncryption('Windows Information Protection');
    if (method >= ciphers.length) throw corrupt('its header makes no sense');
    this.cipher = ciphers[method]!;
    this.nodeTree = this.word(header.subarray(this.form.roots), 1);
    this.blockTree = this.word(header.subarray(this.form.roots), 3);
    this.cache = new LRUCache({ max: cachedPageBytes / this.form.pageBytes });
  }

  /** Of eight bytes, real files use fewer than the six that fit a number. */
  word(bytes: Buffer, index: number): number {
    const { wordBytes } = this.form;
    return bytes.readUIntLE(index * wordBytes, Math.min(wordBytes, 6));
  }

  /** The entry of a leaf that has this key. */
  find(tree: number, key: number): Buffer | undefined {
    let page = this.pageAt(tree);
    for (;;) {
      const entry = page.entries.findLast((each) => this.word(each, 0) <= key);
      if (!entry) return undefined;
      if (page.level === 0) return this.word(entry, 0) === key ? entry : undefined;
      page = this.pageAt(this.word(entry, 2), page.level - 1);
    }
  }

  /** The entries of all leaves. Below the root, a page that is damaged costs only what is under it. */
  *walk(tree: number, onLoss: () => void): Generator<Buffer> {
    const waiting = [this.pageAt(tree)];
    const seen = new Set<number>();
    for (let page = waiting.pop(); page; page = waiting.pop()) {
      if (page.level === 0) yield* page.entries;
      for (const entry of page.level === 0 ? [] : page.entries.toReversed()) {
        const place = this.word(entry, 2);
        try {
          if (seen.has(place)) throw corrupt('its index runs in a circle');
          waiting.push(this.pageAt(place, page.level - 1));
        } catch (error) {
          if (!(error instanceof ConversionError)) throw error;
          onLoss();
        }
        seen.add(place);
      }
    }
  }

  private pageAt(place: number, level?: number): Page {
    const page = this.cache.get(place) ?? this.readPage(place);
    if (level !== undefined && page.level !== level) throw corrupt('its index is out of order');
    return page;
  }

  private readPage(place: number): Page {
    const { pageBytes, pageCounts, pageTrailer, checksum, isLarge } = this.form;
    const bytes = this.file.read(place, pageBytes);
    if (bytes.length < pageBytes) throw corrupt('it is cut short');
    // A page of zeros has the right checksum, but no type.
    const isSound = bytes.readUInt32LE(pageTrailer + checksum) === checksumOf(bytes.subarray(0, pageTrailer));
    if (!isSound || bytes[pageTrailer] === 0) throw corrupt('a page of its index fails its checksum');
    const countBytes = isLarge ? 2 : 1;
    const entryBytes = bytes[pageCounts + 2 * countBytes]!;
    const entries = Array.from({ length: bytes.readUIntLE(pageCounts, countBytes) }, (_, index) =>
      bytes.subarray(index * entryBytes, (index + 1) * entryBytes),
    );
    const page = { level: bytes[pageCounts + 2 * countBytes + 1]!, entries };
    this.cache.set(place, page);
    return page;
  }
}

/** CRC-32 without its two inversions (§5.3). */
export function checksumOf(bytes: Buffer): number {
  return ~crc32(bytes, 0xffffffff) >>> 0;
}
