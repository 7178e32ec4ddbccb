// The OLE container of Word 6 to 2003 files and of encrypted Office packages ([MS-CFB]).
// Only the sectors that are asked for are touched, so a look at the root's names is cheap.
import { corrupt } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import { int32At, uint16At } from './little-endian.js';

export const signature = Buffer.from('d0cf11e0a1b11ae1', 'hex');

/** Offsets in the header (§2.2). */
const header = {
  sectorShift: 30,
  firstDirectorySector: 48,
  firstMiniFatSector: 60,
  firstDifatSector: 68,
  difat: 76,
  size: 512,
};

/** Offsets in a directory entry (§2.6.1). */
const entry = {
  nameBytes: 64,
  type: 66,
  left: 68,
  right: 72,
  child: 76,
  start: 116,
  length: 120,
  size: 128,
};

const storageType = 1;
const streamType = 2;
/** Numbers of sectors and entries are read as signed, which makes all the special values negative. */
const endOfChain = -2;
const miniSectorBytes = 64;
/** Shorter streams are kept in the mini stream (§2.4). */
const miniStreamCutoffBytes = 4096;

/** A folder in the file. Names are matched in any letter case. */
export interface Storage {
  /** Tells storages apart. In a damaged file one can be within itself. */
  id: number;
  /** In lower case. */
  names(): string[];
  has(name: string): boolean;
  /** May share memory with the file. A damaged stream is cut short, and sets `damaged`. */
  stream(name: string): Buffer | undefined;
  storage(name: string): Storage | undefined;
  /** Whether a storage of this document that was opened lacks entries, or a stream that was read came out too short. */
  readonly damaged: boolean;
  /** The same storage as a document of its own, whose damage is not its holder's. */
  alone(): Storage;
  /** What the streams in it state, at any depth. */
  size(): number;
}

interface Damage {
  isFound: boolean;
}

export function isCompoundFile(bytes: Buffer): boolean {
  return bytes.length >= signature.length && signature.compare(bytes, 0, signature.length) === 0;
}

/** Equal sectors in a buffer, and the table that links them into chains. */
interface SectorSpace {
  bytes: Buffer;
  sectorBytes: number;
  next(sector: number): number;
}

export class CompoundFile {
  readonly root: Storage;

  private readonly header: Buffer;
  private readonly sectors: SectorSpace;
  private readonly directory: Buffer;
  private miniSectors: SectorSpace | undefined;
  private bytesRead = 0;

  /** Throws `corrupt` when the header or the directory cannot be read. */
  constructor(bytes: Buffer) {
    if (bytes.length < header.size) throw corrupt('it ends within its header');
    this.header = bytes.subarray(0, header.size);
    this.sectors = mainSectors(bytes);
    this.directory = readChain(this.sectors, bytes.readInt32LE(header.firstDirectorySector));
    if (this.directory.length < entry.size) throw corrupt('its directory of streams is missing');
    this.root = this.storageAt(0, { isFound: false });
  }

  get damaged(): boolean {
    return this.root.damaged;
  }

  private storageAt(offset: number, damage: Damage): Storage {
    const children = this.childrenOf(offset, damage);
    const find = (name: string, type: number): number | undefined => {
      const child = children.get(name.toLowerCase());
      return child !== undefined && this.directory[child + entry.type] === type ? child : undefined;
    };
    return {
      id: offset / entry.size,
      names: () => [...children.keys()],
      has: (name) => children.has(name.toLowerCase()),
      stream: (name) => {
        const child = find(name, streamType);
        return child === undefined ? undefined : this.streamAt(child, damage);
      },
      storage: (name) => {
        const child = find(name, storageType);
        return child === undefined ? undefined : this.storageAt(child, damage);
      },
      get damaged() {
        return damage.isFound;
      },
      alone: () => this.storageAt(offset, { isFound: false }),
      size: () => this.sizeAt(offset),
    };
  }

  private sizeAt(offset: number): number {
    let size = 0;
    const entries = new Set([offset]);
    for (const at of entries) {
      if (this.directory[at + entry.type] === streamType)
        size += this.directory.readUInt32LE(at + entry.length);
      else for (const child of this.childrenOf(at, { isFound: false }).values()) entries.add(child);
    }
    return Math.min(size, this.sectors.bytes.length);
  }

  /** Walks the whole tree of siblings, because many producers do not keep it sorted. */
  private childrenOf(parent: number, damage: Damage): Map<string, number> {
    const { directory } = this;
    const children = new Map<string, number>();
    // A set visits what is added while it is walked, and nothing twice.
    const ids = new Set([directory.readInt32LE(parent + entry.child)]);
    for (const id of ids) {
      const offset = id * entry.size;
      if (id <= 0) continue;
      if (offset + entry.size > directory.length) {
        damage.isFound = true;
        continue;
      }
      const nameBytes = Math.min(uint16At(directory, offset + entry.nameBytes), entry.nameBytes);
      let nameEnd = offset;
      while (nameEnd + 2 <= offset + nameBytes && uint16At(directory, nameEnd) !== 0) nameEnd += 2;
      const name = directory.toString('utf16le', offset, nameEnd);
      if (name !== '') children.set(name.toLowerCase(), offset);
      ids.add(int32At(directory, offset + entry.left));
      ids.add(int32At(directory, offset + entry.right));
    }
    return children;
  }

  private streamAt(offset: number, damage: Damage): Buffer {
    const length = this.directory.readUInt32LE(offset + entry.length);
    const space =
      length < miniStreamCutoffBytes ? (this.miniSectors ??= this.readMiniSectors()) : this.sectors;
    const stream = readChain(space, this.directory.readInt32LE(offset + entry.start), length);
    if (stream.length < length) damage.isFound = true;
    // Any number of streams can claim the same sectors.
    this.bytesRead += stream.length;
    if (this.bytesRead > limits.maxInflatedBytes) throw tooLarge('maxInflatedBytes');
    return stream;
  }

  private readMiniSectors(): SectorSpace {
    const miniFat = readChain(this.sectors, this.header.readInt32LE(header.firstMiniFatSector));
    return {
      bytes: readChain(this.sectors, this.directory.readInt32LE(entry.start)),
      sectorBytes: miniSectorBytes,
      next: (sector) => linkAt(miniFat, sector * 4),
    };
  }
}

function mainSectors(file: Buffer): SectorSpace {
  const sectorShift = file.readUInt16LE(header.sectorShift);
  if (sectorShift !== 9 && sectorShift !== 12) throw corrupt('its header states an impossible sector size');
  const sectorBytes = 1 << sectorShift;
  const linksPerSector = sectorBytes / 4;
  const bytes = file.subarray(sectorBytes);

  // The header lists the first sectors of the FAT, and a chain of DIFAT sectors the rest (§2.5).
  const fatSectorsNeeded = bytes.length / sectorBytes / linksPerSector;
  const fatSectors: number[] = [];
  let list = file.subarray(header.difat, header.size);
  let nextList = file.readInt32LE(header.firstDifatSector);
  while (list.length > 0) {
    for (let offset = 0; offset < list.length && fatSectors.length < fatSectorsNeeded; offset += 4)
      fatSectors.push(linkAt(list, offset));
    if (nextList < 0 || fatSectors.length >= fatSectorsNeeded) break;
    const linkOffset = (nextList + 1) * sectorBytes - 4;
    list = bytes.subarray(nextList * sectorBytes, linkOffset);
    nextList = linkAt(bytes, linkOffset);
  }

  const next = (sector: number): number => {
    const fatSector = fatSectors[Math.floor(sector / linksPerSector)] ?? endOfChain;
    return linkAt(bytes, fatSector * sectorBytes + (sector % linksPerSector) * 4);
  };
  return { bytes, sectorBytes, next };
}

function linkAt(table: Buffer, offset: number): number {
  return offset >= 0 && offset + 4 <= table.length ? int32At(table, offset) : endOfChain;
}

/** Consecutive sectors, by their offsets. */
interface Run {
  start: number;
  end: number;
}

function startsIn(runs: Run[], sectorBytes: number): Set<number> {
  const starts = new Set<number>();
  for (const { start, end } of runs) for (let at = start; at < end; at += sectorBytes) starts.add(at);
  return starts;
}

/** Stops where the chain ends, leaves the file or meets itself. Consecutive sectors are not copied. */
function readChain(space: SectorSpace, firstSector: number, maxBytes = Infinity): Buffer {
  const { bytes, sectorBytes } = space;
  const runs: Run[] = [];
  // A chain that only goes forward cannot meet itself, and most do.
  let seen: Set<number> | undefined;
  let run: Run | undefined;
  let length = 0;
  for (let sector = firstSector; length < maxBytes; sector = space.next(sector)) {
    const start = sector * sectorBytes;
    if (sector < 0 || start >= bytes.length) break;
    if (start < (run?.end ?? 0)) seen ??= startsIn(runs, sectorBytes);
    if (seen?.has(start)) break;
    seen?.add(start);
    length += sectorBytes;
    if (run?.end === start) run.end += sectorBytes;
    else runs.push((run = { start, end: start + sectorBytes }));
    // What follows a sector that was cut short would land at the wrong offset.
    if (start + sectorBytes > bytes.length) break;
  }
  if (runs.length === 1) return bytes.subarray(run!.start, Math.min(run!.end, run!.start + maxBytes));
  const parts = runs.map(({ start, end }) => bytes.subarray(start, end));
  const chain = Buffer.concat(parts);
  return chain.subarray(0, Math.min(chain.length, maxBytes));
}
