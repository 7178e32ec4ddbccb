// Lists the entries of a ZIP file. Section numbers are those of PKWARE's APPNOTE 6.3.10.
import { limits, tooLarge } from '../../document/limits.js';
import { uint16At, uint32At } from './little-endian.js';
import { offsetsOf, sliceOf, type ByteSource } from './byte-source.js';

export class ZipEntry {
  /** Read as UTF-8, with forward slashes and none in front. */
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  /** In the form of MS-DOS. */
  readonly time: number;
  /** 0 where it is not known. */
  crc: number;
  compressedBytes: number;
  /** What the file claims, so only a hint. */
  inflatedBytes: number;
  /** In `bytes`, where the name and the extra fields end. */
  readonly extraEnd: number;
  private readonly nameEnd: number;

  /** Local and central headers have the same fields from the flags on. */
  constructor(
    private readonly bytes: Buffer,
    flagsOffset: number,
    private readonly nameOffset: number,
    public headerOffset: number,
  ) {
    this.flags = uint16At(bytes, flagsOffset);
    this.method = uint16At(bytes, flagsOffset + 2);
    this.time = uint16At(bytes, flagsOffset + 4);
    this.crc = uint32At(bytes, flagsOffset + 8);
    this.compressedBytes = uint32At(bytes, flagsOffset + 12);
    this.inflatedBytes = uint32At(bytes, flagsOffset + 16);
    this.nameEnd = nameOffset + uint16At(bytes, flagsOffset + 20);
    this.extraEnd = this.nameEnd + uint16At(bytes, flagsOffset + 22);
    this.name = normalizeName(bytes.toString(undefined, nameOffset, this.nameEnd));
    if (Math.max(this.compressedBytes, this.inflatedBytes, headerOffset) >= seeZip64) applyZip64(this);
  }

  get nameBytes(): Buffer {
    return this.bytes.subarray(this.nameOffset, this.nameEnd);
  }

  /** The extra fields (§4.5). */
  get extra(): Buffer {
    return this.bytes.subarray(this.nameEnd, this.extraEnd);
  }
}

export const localSignature = Buffer.from('PK\x03\x04');
const recordStart = Buffer.from('PK');
export const endSignature = Buffer.from('PK\x05\x06');
const localMagic = 0x04034b50;
const descriptorMagic = 0x08074b50;
const centralMagic = 0x02014b50;
const endMagic = 0x06054b50;
const zip64EndMagic = 0x06064b50;
const zip64LocatorMagic = 0x07064b50;

const localHeaderBytes = 30; // §4.3.7
/** Without its signature, in the usual form and in that of ZIP64 (§4.3.9). */
const descriptorLengths = [12, 20];
const centralHeaderBytes = 46; // §4.3.12
const zip64EndBytes = 56; // §4.3.14
const zip64LocatorBytes = 20; // §4.3.15
const endBytes = 22; // §4.3.16
/** A server that sends a file may put line ends or a warning of its own before it, and after it. */
export const maxStrayBytes = 1024;
const maxCommentBytes = 0xffff;
/** Room for a million long names. */
const maxDirectoryBytes = 256 * 1024 * 1024;

export const encryptedFlag = 0x01; // §4.4.4
export const storedMethod = 0; // §4.4.5
export const deflatedMethod = 8;

/** The sizes follow the data instead of leading it (§4.4.4). */
export const descriptorFlag = 0x08;
/** A field with this value has its real one in the ZIP64 extra field (§4.5.3). */
const seeZip64 = 0xffffffff;
const zip64ExtraId = 1;

const irregularName = /^[./]|\\/;

export function normalizeName(name: string): string {
  if (!irregularName.test(name)) return name;
  return name.replaceAll('\\', '/').replace(/^\.?\/+/, '');
}

/** Where the data of the entry at `headerOffset` begins, if a local header is there. */
function dataOffsetOf(file: ByteSource, headerOffset: number): number | undefined {
  const header = recordAt(file, headerOffset, localHeaderBytes, localMagic);
  return header && headerOffset + localHeaderBytes + uint16At(header, 26) + uint16At(header, 28);
}

/** As much of the entry's data as the file has. */
export function dataOf(file: ByteSource, entry: ZipEntry): ByteSource {
  return sliceOf(file, dataOffsetOf(file, entry.headerOffset) ?? file.size, entry.compressedBytes);
}

export function extraFieldOf({ extra }: ZipEntry, id: number): Buffer | undefined {
  let at = 0;
  while (at + 4 <= extra.length) {
    const end = at + 4 + extra.readUInt16LE(at + 2);
    if (extra.readUInt16LE(at) === id) return extra.subarray(at + 4, end);
    at = end;
  }
  return undefined;
}

/** Gives nothing where the central directory is missing or damaged, or is not that of the whole file. */
export function readCentralDirectory(file: ByteSource): ZipEntry[] | undefined {
  const directory = findDirectory(file);
  if (!directory || !recordAt(file, directory.offset, centralHeaderBytes, centralMagic)) return undefined;
  // In a file that was cut short, the last directory may be that of a member which is itself a ZIP file.
  if (directory.shift > 0 && file.read(0, Math.min(directory.shift, maxStrayBytes)).includes(localSignature))
    return undefined;
  const bytes = file.read(directory.offset, maxDirectoryBytes);
  const entries: ZipEntry[] = [];
  let at = 0;
  while (hasRecord(bytes, at, centralHeaderBytes, centralMagic)) {
    const entry = new ZipEntry(bytes, at + 8, at + centralHeaderBytes, uint32At(bytes, at + 42));
    entry.headerOffset += directory.shift;
    add(entries, entry);
    at = entry.extraEnd + uint16At(bytes, at + 32);
  }
  if (entries.length < directory.count) return undefined;
  relocate(
    entries.filter((entry) => dataOffsetOf(file, entry.headerOffset) === undefined),
    file,
  );
  return entries;
}

/** Of a split archive, only the last volume has the end record, which numbers it (§4.4.19). */
export function isLastVolume(file: ByteSource): boolean {
  const end = recordAt(file, file.size - endBytes, endBytes, endMagic);
  return end !== undefined && end.readUInt16LE(4) > 0 && end.readUInt16LE(4) < 0xffff;
}

/** Where bytes were lost or added, a member is not at its stated place. One that is not found stays without data. */
function relocate(entries: ZipEntry[], file: ByteSource): void {
  if (entries.length === 0) return;
  const keyOf = ({ name, crc }: ZipEntry): string => `${crc} ${name}`;
  const found = new Map(scanLocalHeaders(file).map((entry) => [keyOf(entry), entry.headerOffset]));
  for (const entry of entries) entry.headerOffset = found.get(keyOf(entry)) ?? entry.headerOffset;
}

/**
 * Finds the entries by the header in front of each, for a file that was cut off or overwritten. It never looks
 * within an entry's data, where the headers are those of an inner archive.
 */
export function scanLocalHeaders(file: ByteSource): ZipEntry[] {
  const entries: ZipEntry[] = [];
  let [at] = offsetsOf(file, localSignature, 0);
  while (at !== undefined) {
    const dataOffset = dataOffsetOf(file, at);
    if (dataOffset === undefined || dataOffset > file.size) break;
    const entry = new ZipEntry(file.read(at, dataOffset - at), 6, localHeaderBytes, at);
    if (entry.flags & descriptorFlag) measureData(entry, file, dataOffset);
    add(entries, entry);
    [at] = offsetsOf(file, localSignature, dataOffset + entry.compressedBytes);
  }
  return entries;
}

function recordAt(file: ByteSource, offset: number, length: number, magic: number): Buffer | undefined {
  if (offset < 0) return undefined;
  const record = file.read(offset, length);
  return hasRecord(record, 0, length, magic) ? record : undefined;
}

function hasRecord(bytes: Buffer, offset: number, length: number, magic: number): boolean {
  return offset >= 0 && offset + length <= bytes.length && uint32At(bytes, offset) === magic;
}

/** `shift` is the length of whatever was put in front of the archive, which its offsets leave out. */
function findDirectory(file: ByteSource): { offset: number; count: number; shift: number } | undefined {
  const tailOffset = Math.max(0, file.size - endBytes - maxCommentBytes);
  const tail = file.read(tailOffset, file.size);
  const found = tail.lastIndexOf(endSignature);
  if (found < 0 || found + endBytes > tail.length) return undefined;
  // Members after the end are those of a second archive that was joined to this one, and cut.
  if (tail.includes(localSignature, found)) return undefined;
  const end = tailOffset + found;
  const locator = recordAt(file, end - zip64LocatorBytes, zip64LocatorBytes, zip64LocatorMagic);
  if (!locator) {
    const stated = tail.readUInt32LE(found + 16);
    const measured = end - tail.readUInt32LE(found + 12);
    const offset = recordAt(file, measured, centralHeaderBytes, centralMagic) ? measured : stated;
    return { offset, count: tail.readUInt16LE(found + 10), shift: offset - stated };
  }
  const zip64End = recordAt(file, readUInt64(locator, 8), zip64EndBytes, zip64EndMagic);
  return zip64End && { offset: readUInt64(zip64End, 48), count: readUInt64(zip64End, 32), shift: 0 };
}

function applyZip64(entry: ZipEntry): void {
  const values = extraFieldOf(entry, zip64ExtraId);
  if (!values) return;
  let at = 0;
  for (const field of ['inflatedBytes', 'compressedBytes', 'headerOffset'] as const) {
    if (entry[field] !== seeZip64 || at + 8 > values.length) continue;
    entry[field] = readUInt64(values, at);
    at += 8;
  }
}

/** Data of unknown length runs to the descriptor that states this very length (§4.3.9), or else to the file's end. */
function measureData(entry: ZipEntry, file: ByteSource, dataOffset: number): void {
  for (const at of offsetsOf(file, recordStart, dataOffset)) {
    // A descriptor need not have its signature, and then ends where the next record begins.
    const isSigned = recordAt(file, at, 4, descriptorMagic) !== undefined;
    for (const end of isSigned ? [at] : descriptorLengths.map((length) => at - length)) {
      const descriptor = end < dataOffset ? undefined : file.read(isSigned ? end + 4 : end, 8);
      if (descriptor?.length !== 8 || descriptor.readUInt32LE(4) !== (end - dataOffset) % 2 ** 32) continue;
      if (!isSigned && ![localMagic, centralMagic].some((magic) => recordAt(file, at, 4, magic))) continue;
      entry.compressedBytes = end - dataOffset;
      entry.crc = descriptor.readUInt32LE(0);
      return;
    }
  }
  entry.compressedBytes = file.size - dataOffset;
}

function add(entries: ZipEntry[], entry: ZipEntry): void {
  if (entries.push(entry) > limits.maxZipEntries) throw tooLarge('maxZipEntries');
}

function readUInt64(bytes: Buffer, offset: number): number {
  return Number(bytes.readBigUInt64LE(offset));
}
