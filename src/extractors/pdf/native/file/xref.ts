// Cross-reference tables, streams and their updates (ISO 32000-1, §7.5.4 to §7.5.8).
import { corrupt } from '../../../../document/errors.js';
import { Dictionary, type PdfObject, type Resolver, Stream } from './objects.js';
import { Parser } from './parser.js';
import { Scanner } from './scanner.js';

/** What the readers of the index need from the file. */
export interface ObjectReader extends Resolver {
  readonly bytes: Buffer;
  /** The indirect object that starts at `offset`. */
  readObjectAt(offset: number): PdfObject;
}

/**
 * Where each object is, by its number: above 0 its offset in the file, below 0 the negated number of the
 * object stream that holds it, and 0 for an object that was deleted.
 */
export type Places = Map<number, number>;

const free = 0;

export interface FileIndex {
  places: Places;
  trailer: Dictionary;
}

export function readIndex(file: ObjectReader): FileIndex {
  const keyword = file.bytes.lastIndexOf('startxref');
  const scanner = new Scanner(file.bytes, Math.max(keyword, 0));
  if (!scanner.accept('startxref') || !scanner.isAtNumber()) throw corrupt('its index is missing');
  const index: FileIndex = { places: new Map(), trailer: new Dictionary(file) };
  const seen = new Set<number>();
  // The newest section comes first, so the first mention of an object or a trailer entry holds.
  let offset: number | undefined = scanner.readNumber();
  while (offset && !seen.has(offset)) {
    seen.add(offset);
    const trailer = readSection(file, offset, index.places);
    for (const key of trailer.entries.keys()) {
      if (!index.trailer.entries.has(key)) index.trailer.entries.set(key, trailer.entries.get(key)!);
    }
    offset = trailer.number('Prev');
    if (trailer.isLost('Prev')) throw corrupt('an earlier part of its index is missing');
  }
  return index;
}

function readSection(file: ObjectReader, offset: number, places: Places): Dictionary {
  const scanner = new Scanner(file.bytes, offset);
  if (!scanner.accept('xref')) return readStreamSection(file, offset, places);
  const deleted = readTable(scanner, places);
  const trailer = scanner.accept('trailer') && new Parser(scanner, file).readObject();
  if (!(trailer instanceof Dictionary)) throw corrupt('its trailer is missing');
  // A hybrid file marks as deleted in the table what it lists in the stream.
  const streamOffset = trailer.number('XRefStm');
  if (streamOffset) readStreamSection(file, streamOffset, places);
  for (const number of deleted) if (!places.has(number)) places.set(number, free);
  return trailer;
}

/** Gives the numbers of the deleted objects. */
function readTable(scanner: Scanner, places: Places): number[] {
  const deleted: number[] = [];
  const readField = (): number => {
    if (!scanner.isAtNumber()) throw corrupt('its index is cut short');
    return scanner.readNumber();
  };
  while (scanner.isAtNumber()) {
    const first = readField();
    const end = first + readField();
    for (let number = first; number < end; number++) {
      const offset = readField();
      readField();
      if (scanner.accept('f')) deleted.push(number);
      else if (!scanner.accept('n')) throw corrupt('its index has an entry of no known kind');
      else if (!places.has(number)) places.set(number, offset);
    }
  }
  return deleted;
}

const entryTypes = { inFile: 1, inObjectStream: 2 };

function readStreamSection(file: ObjectReader, offset: number, places: Places): Dictionary {
  const stream = file.readObjectAt(offset);
  if (!(stream instanceof Stream)) throw corrupt('its index is not where it should be');
  const [typeBytes = 0, placeBytes = 0, lastBytes = 0] = stream.numbers('W');
  if (typeBytes < 0 || placeBytes < 1 || lastBytes < 0) throw corrupt('its index has no entries');
  const entryBytes = typeBytes + placeBytes + lastBytes;
  const { bytes } = stream.decode();
  const ranges = stream.entries.has('Index') ? stream.numbers('Index') : [0, stream.number('Size') ?? 0];
  let position = 0;
  for (let range = 0; range + 1 < ranges.length; range += 2) {
    const first = ranges[range]!;
    const count = ranges[range + 1]!;
    if (position + count * entryBytes > bytes.length) throw corrupt('its index is cut short');
    // No object takes less than a byte, however well the index compresses.
    if (places.size + count > file.bytes.length) throw corrupt('its index lists more than it can hold');
    for (let number = first; number < first + count; number++, position += entryBytes) {
      if (places.has(number)) continue;
      const type = typeBytes === 0 ? entryTypes.inFile : readBigEndian(bytes, position, typeBytes);
      const place = readBigEndian(bytes, position + typeBytes, placeBytes);
      if (type === entryTypes.inFile) places.set(number, place);
      else places.set(number, type === entryTypes.inObjectStream ? -place : free);
    }
  }
  return stream;
}

export function readBigEndian(bytes: Uint8Array, start: number, length: number): number {
  let value = 0;
  for (let index = start; index < start + length; index++) value = value * 256 + bytes[index]!;
  return value;
}

/** Objects follow the last complete index. The first index of a linearized file, with offset 0, is none. */
export function endsInsideUpdate(bytes: Buffer): boolean {
  const keyword = bytes.lastIndexOf('startxref');
  if (keyword < 0 || !bytes.includes(' obj', keyword)) return false;
  const scanner = new Scanner(bytes, keyword + 'startxref'.length);
  return scanner.isAtNumber() && scanner.readNumber() > 0;
}
