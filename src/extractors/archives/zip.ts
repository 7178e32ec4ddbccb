// A ZIP file as an archive of other files. Section numbers are those of PKWARE's APPNOTE 6.3.10.
import { crc32 } from 'node:zlib';
import { ConversionError, corrupt, partial } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import type { ByteSource } from '../containers/byte-source.js';
import { dataOf, deflatedMethod, encryptedFlag, storedMethod } from '../containers/zip-directory.js';
import type { ZipEntry } from '../containers/zip-directory.js';
import { inflateOrSalvage, type ZipPart } from '../containers/zip-inflate.js';
import type { Attachment, Extraction, Reading } from '../extractor.js';
import type { ZipArchive } from '../containers/zip.js';
import { archiveExtraction, isPart, largeMemberBytes, refuseIfWordless, startBytes } from './members.js';
import { namesOf } from './zip-names.js';
import { unpackEncrypted } from './zip-passwords.js';
import { fileOfPart } from '../containers/part-file.js';

/** §4.4.5. */
const methodNames = new Map([
  [9, 'Deflate64'],
  [12, 'bzip2'],
  [14, 'LZMA'],
  [93, 'Zstandard'],
  [95, 'xz'],
  [98, 'PPMd'],
]);

export function readZip(
  { file, listed: entries, recovered: isRecovered }: ZipArchive,
  reading: Reading,
): Extraction {
  reading.attach(new ZipMembers(file, reading, isRecovered).of(entries));
  return archiveExtraction(
    isRecovered ? [partial('the directory of the ZIP file is missing or damaged')] : [],
  );
}

class ZipMembers {
  private packedBytes = 0;

  constructor(
    private readonly file: ByteSource,
    private readonly reading: Reading,
    private readonly isRecovered: boolean,
  ) {}

  *of(entries: ZipEntry[]): Generator<Attachment> {
    const names = namesOf(entries);
    for (const [index, entry] of entries.entries()) {
      const name = names[index] ?? '';
      if (!isPart(name)) continue;
      this.requireOwnData(entry);
      yield fileOfPart(name, () => this.open(entry));
    }
  }

  /** A bomb lists the same data thousands of times. */
  private requireOwnData(entry: ZipEntry): void {
    if (this.packedBytes > this.file.size) {
      const message =
        'The rest was not read: its members overlap, so it unpacks past any limit. Pack the files again.';
      throw new ConversionError('too_large', message);
    }
    this.packedBytes += Math.min(entry.compressedBytes, this.file.size - entry.headerOffset);
  }

  private open(entry: ZipEntry): ZipPart {
    if (entry.inflatedBytes > largeMemberBytes) refuseIfWordless(this.startOf(entry));
    if (Math.max(entry.inflatedBytes, entry.compressedBytes) > limits.maxDocumentBytes)
      throw tooLarge('maxDocumentBytes');
    const data = dataOf(this.file, entry);
    if (!(entry.flags & encryptedFlag)) return this.unpack(entry, data);
    return unpackEncrypted(entry, data, this.reading.passwords, (plain, method) =>
      this.unpack({ ...entry, method }, plain),
    );
  }

  private startOf(entry: ZipEntry): Buffer {
    const data = dataOf(this.file, { ...entry, compressedBytes: startBytes });
    if (entry.flags & encryptedFlag) return Buffer.alloc(0);
    if (entry.method === storedMethod) return data;
    return inflateOrSalvage(data, 0, Infinity)?.bytes.subarray(0, startBytes) ?? Buffer.alloc(0);
  }

  private unpack(entry: ZipEntry, data: Buffer): ZipPart {
    const isStored = entry.method === storedMethod || entry.compressedBytes === 0;
    const { bytes, damaged } = isStored ? { bytes: data, damaged: false } : this.inflate(entry, data);
    const failsChecksum = entry.crc !== 0 && crc32(bytes) !== entry.crc;
    return { bytes, damaged: damaged || failsChecksum || bytes.length < entry.inflatedBytes };
  }

  private inflate(entry: ZipEntry, data: Buffer): ZipPart {
    if (entry.method !== deflatedMethod) throw unknownMethod(entry.method);
    const { budget } = this.reading;
    // The header in front of a member may leave its size out.
    const isSizeKnown = entry.inflatedBytes > 0 || !this.isRecovered;
    if (isSizeKnown) budget.admit(entry.inflatedBytes, data.length);
    const maxBytes = isSizeKnown
      ? entry.inflatedBytes
      : Math.min(budget.maxUnpackedBytes(data.length), limits.maxDocumentBytes);
    const part = inflateOrSalvage(data, entry.inflatedBytes, maxBytes);
    if (!isSizeKnown) budget.admit(part?.bytes.length ?? maxBytes, data.length);
    if (part) return part;
    budget.spend(maxBytes);
    throw isSizeKnown ? corrupt('it unpacks to more than its stated size') : tooLarge('maxUnpackRatio');
  }
}

function unknownMethod(method: number): ConversionError {
  const cause = `The file is packed with ${methodNames.get(method) ?? `method ${method}`}`;
  const remedy = 'Unpack the archive into the folder, or pack it again with Deflate.';
  return new ConversionError('unsupported_format', `${cause}, which textmill cannot unpack. ${remedy}`);
}
