// Makes a new index for a file whose own is missing or wrong, by looking at every object in turn.
import { Dictionary, type PdfObject } from './objects.js';
import { Parser, streamEnd, streamStart } from './parser.js';
import { Scanner } from './scanner.js';
import type { FileIndex, ObjectReader } from './xref.js';

export interface RebuiltIndex extends FileIndex {
  /** Their objects are not among the places yet: the file may have to be decrypted first. */
  objectStreams: number[];
}

/** Room for two numbers and the spaces around them. */
const maxHeaderBytes = 32;
const headerStart = /(\d{1,10})[\s\0]+\d{1,5}[\s\0]*$/;

export function rebuildIndex(file: ObjectReader): RebuiltIndex {
  const { bytes } = file;
  const index: RebuiltIndex = { places: new Map(), trailer: new Dictionary(file), objectStreams: [] };
  const headers = findHeaders(bytes);
  let dataEnd = 0;
  for (const [order, { number, offset, bodyOffset }] of headers.entries()) {
    // A stream may hold a whole PDF file, whose objects are not ours.
    if (offset < dataEnd) continue;
    // Each look ends at the next header, which keeps the work linear however damaged the objects are.
    const scanner = new Scanner(bytes.subarray(0, headers[order + 1]?.offset), bodyOffset);
    const object = readOrNull(scanner, file);
    if (object !== null || !index.places.has(number)) index.places.set(number, offset);
    if (object instanceof Dictionary) {
      const type = object.entries.get('Type');
      if (type === 'ObjStm') index.objectStreams.push(number);
      if (type === 'XRef') addTrailer(index.trailer, object);
      if (scanner.accept('stream')) dataEnd = statedEnd(bytes, scanner.position, object);
    }
    const keyword = scanner.bytes.indexOf('trailer', Math.max(scanner.position, dataEnd));
    if (keyword < 0) continue;
    scanner.position = keyword + 'trailer'.length;
    addTrailer(index.trailer, readOrNull(scanner, file));
  }
  return index;
}

function findHeaders(bytes: Buffer): { number: number; offset: number; bodyOffset: number }[] {
  const headers = [];
  for (let keyword = bytes.indexOf('obj'); keyword >= 0; keyword = bytes.indexOf('obj', keyword + 1)) {
    const match = headerStart.exec(bytes.toString('latin1', Math.max(keyword - maxHeaderBytes, 0), keyword));
    if (!match) continue;
    headers.push({ number: Number(match[1]), offset: keyword - match[0].length, bodyOffset: keyword + 3 });
  }
  return headers;
}

function readOrNull(scanner: Scanner, file: ObjectReader): PdfObject {
  try {
    return new Parser(scanner, file).readObject();
  } catch {
    return null;
  }
}

/** Where the data of a stream ends, if its dictionary says so rightly; else where it starts. */
function statedEnd(bytes: Buffer, keywordEnd: number, dictionary: Dictionary): number {
  const start = streamStart(bytes, keywordEnd);
  return streamEnd(bytes, start, dictionary.entries.get('Length')) ?? start;
}

/** Later trailers belong to later updates. */
function addTrailer(trailer: Dictionary, found: PdfObject): void {
  if (!(found instanceof Dictionary)) return;
  for (const key of found.entries.keys()) trailer.entries.set(key, found.entries.get(key)!);
}
