// A ZIP file as an archive of other files. Section numbers are those of PKWARE's APPNOTE 6.3.10.
import { crc32, createInflateRaw } from 'node:zlib';
import { ConversionError, corrupt, partial, passwordNeeded } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import { byteSourceOf, chunksOf, type ByteSource } from '../containers/byte-source.js';
import { dataOf, deflatedMethod, encryptedFlag, storedMethod } from '../containers/zip-directory.js';
import type { ZipEntry } from '../containers/zip-directory.js';
import { inflateOrSalvage } from '../containers/zip-inflate.js';
import type { ZipArchive } from '../containers/zip.js';
import type { Extraction, Reading } from '../extractor.js';
import { inflating, stepBytes, zlibOptions } from './inflating.js';
import { archiveExtraction, isPart, largeMemberBytes, streamOf } from './members.js';
import type { Chunks, Member, Unpacking } from './members.js';
import { onlyFileIn } from './seven-zip/members.js';
import { zipOfOne } from './seven-zip/zip-member.js';
import { volume, volumeError } from './volumes.js';
import { namesOf } from './zip-names.js';
import { decryptionsOf, type Decryption } from './zip-passwords.js';

type Listing = Pick<ZipArchive, 'file' | 'listed' | 'recovered'>;

const storedChunkBytes = 1024 * 1024;

export function readZip(zip: ZipArchive, reading: Reading): Extraction {
  reading.attach(new ZipMembers(zip, reading));
  if (!zip.recovered) return archiveExtraction();
  const warning = partial('the directory of the ZIP file is missing or damaged');
  if (volume.name.test(reading.name ?? '')) warning.message = volumeError().message;
  return archiveExtraction([warning]);
}

export class ZipMembers {
  /** Its directory shows that it cannot be read to its end. */
  private readonly isBomb: boolean;

  constructor(
    private readonly zip: Listing,
    private readonly unpacking: Unpacking,
  ) {
    const sizes = zip.listed.map((entry) => (this.isTooDense(entry) ? 0 : entry.inflatedBytes));
    this.isBomb =
      sizes.reduce((sum, size) => sum + size, 0) > unpacking.budget.maxUnpackedBytes(zip.file.size);
  }

  *[Symbol.iterator](): Generator<Member> {
    const { file, listed } = this.zip;
    const names = namesOf(listed);
    let packedBytes = 0;
    for (const [index, entry] of listed.entries()) {
      const name = names[index] ?? '';
      if (!isPart(name)) continue;
      // A bomb lists the same data thousands of times.
      if (packedBytes > file.size) throw overlapping();
      packedBytes += Math.max(Math.min(entry.compressedBytes, file.size - entry.headerOffset), 0);
      const member: Member = { name, open: () => this.open(entry, member) };
      yield member;
    }
  }

  private open(entry: ZipEntry, member: Member): Buffer | AsyncIterable<Buffer> {
    const data = dataOf(this.zip.file, entry);
    const { inflatedBytes, compressedBytes, method } = entry;
    const { budget } = this.unpacking;
    if (this.isTooDense(entry)) throw tooLarge('maxUnpackRatio');
    // Members that are only a little past the ratio would else be unpacked for a long while.
    if (this.isBomb && inflatedBytes > compressedBytes * limits.maxUnpackRatio)
      budget.admit(inflatedBytes, 0);
    if (entry.flags & encryptedFlag) return streamOf(member, this.decrypted(entry, data));
    const isSmall = Math.max(inflatedBytes, data.size) <= Math.min(largeMemberBytes, limits.maxDocumentBytes);
    const isStored = method === storedMethod || compressedBytes === 0;
    if (!isSmall || !this.isSizeKnown(entry) || !(isStored || method === deflatedMethod))
      return streamOf(member, this.checked(entry, this.unpacked(entry, data)));

    const packed = data.read(0, data.size);
    budget.admit(inflatedBytes, packed.length);
    const part = isStored
      ? { bytes: packed, damaged: false }
      : inflateOrSalvage(packed, inflatedBytes, inflatedBytes);
    if (!part) {
      budget.spend(inflatedBytes);
      throw largerThanStated();
    }
    member.isDamaged = part.damaged || !isAsStated(entry, part.bytes.length, crc32(part.bytes));
    return part.bytes;
  }

  /** Such a member fails alone, before anything is spent on it. */
  private isTooDense({ inflatedBytes, compressedBytes }: ZipEntry): boolean {
    return inflatedBytes > this.unpacking.budget.maxUnpackedBytes(compressedBytes);
  }

  /** The header in front of a member may leave its size out. */
  private isSizeKnown(entry: ZipEntry): boolean {
    return entry.inflatedBytes > 0 || !this.zip.recovered;
  }

  /** One wrong password in 256 passes the old cipher's test, and only the checksum tells. */
  private async *decrypted(entry: ZipEntry, data: ByteSource): Chunks {
    const { passwords } = this.unpacking;
    const decryptions = decryptionsOf(entry, data, passwords);
    const chunksBy = (decryption: Decryption): Chunks =>
      this.checked(entry, this.unpacked(entry, data, decryption));
    for (const decryption of decryptions) {
      if (decryption !== decryptions.at(-1) && !(await isWhole(chunksBy(decryption), this.unpacking)))
        continue;
      const isUnpacked = yield* chunksBy(decryption);
      if (decryption.isIntact) return isUnpacked && decryption.isIntact();
      if (isUnpacked) return true;
    }
    throw passwordNeeded(passwords);
  }

  private async *unpacked(entry: ZipEntry, data: ByteSource, decryption?: Decryption): Chunks {
    const steps = (bytes: number): Iterable<Buffer> => decryption?.steps(bytes) ?? chunksOf(data, bytes);
    const { method } = decryption ?? entry;
    if (method === storedMethod || data.size === 0) {
      yield* steps(storedChunkBytes);
      return true;
    }
    if (method === deflatedMethod)
      return yield* inflating(steps(stepBytes), createInflateRaw(zlibOptions), this.unpacking.budget);
    // 7-Zip jumps about in its data, so what is decrypted must be held.
    if (decryption && data.size > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
    const plain = decryption ? byteSourceOf(Buffer.concat([...steps(storedChunkBytes)])) : data;
    const isUnpacked = yield* onlyFileIn(zipOfOne(entry, method, plain), 'zip', this.unpacking);
    // With AES there may be no checksum for 7-Zip to agree with.
    return isUnpacked || (entry.crc === 0 && decryption?.isIntact !== undefined);
  }

  private async *checked(entry: ZipEntry, chunks: Chunks): Chunks {
    let size = 0;
    let crc = 0;
    try {
      for (let next = await chunks.next(); ; next = await chunks.next()) {
        if (next.done) return next.value && isAsStated(entry, size, crc);
        size += next.value.length;
        if (size > entry.inflatedBytes && this.isSizeKnown(entry)) return false;
        crc = crc32(next.value, crc);
        yield next.value;
      }
    } finally {
      await chunks.return(false);
    }
  }
}

function isAsStated(entry: ZipEntry, size: number, crc: number): boolean {
  return size >= entry.inflatedBytes && (entry.crc === 0 || crc === entry.crc);
}

async function isWhole(chunks: Chunks, { onProgress }: Unpacking): Promise<boolean> {
  let next = await chunks.next();
  for (; !next.done; next = await chunks.next()) onProgress();
  return next.value;
}

function largerThanStated(): ConversionError {
  return corrupt('it unpacks to more than its stated size');
}

function overlapping(): ConversionError {
  const cause = 'The rest was not read: its members overlap, so it unpacks past any limit';
  return new ConversionError('too_large', `${cause}. Pack the files again.`);
}
