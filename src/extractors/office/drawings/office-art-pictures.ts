// The pictures of Office drawings, which are called BLIPs, as the files that they once were ([MS-ODRAW] §2.2.20-32).
import type { InnerFile } from '../../extractor.js';
import { bmpOfDib } from './bitmaps.js';
import { inflated } from './inflated.js';
import { artHeaderBytes, artRecordType, recordAt, recordsIn, type ArtRecord } from './office-art.js';

const uidBytes = 16;
const metafileHeader = { compression: 32, size: 34 };
const deflated = 0;
/** Offsets in an OfficeArtFBSE (§2.2.32). */
const storeEntry = { foDelay: 28, cbName: 33, size: 36 };

/** By record type: how to get the file from what follows the identifiers. A bitmap follows one more byte. */
const unpackers = new Map<number, (data: Buffer) => Buffer>([
  [0xf01a, metafileOf], // EMF
  [0xf01b, metafileOf], // WMF
  [0xf01c, metafileOf], // PICT
  [0xf01d, (data) => data.subarray(1)], // JPEG
  [0xf01e, (data) => data.subarray(1)], // PNG
  [0xf01f, (data) => bmpOfDib(data.subarray(1))],
  [0xf029, (data) => data.subarray(1)], // TIFF
  [0xf02a, (data) => data.subarray(1)], // JPEG in CMYK
]);

/**
 * The pictures of a drawing group container's body; a shape's is at `pictureNumber - 1`. `delayStream` holds those
 * that the store only points to: `WordDocument` in Word, and `Pictures` in PowerPoint.
 */
export function readBlipStore(drawingGroup: Buffer, delayStream?: Buffer): (InnerFile | undefined)[] {
  const store = recordsIn(drawingGroup).find(({ type }) => type === artRecordType.blipStore);
  return store ? recordsIn(store.body).map((record) => pictureOf(record, delayStream)) : [];
}

/** The picture of a BLIP or of a store's entry, for `reading.show`. Nothing is unpacked until it is opened. */
export function pictureOf(record: ArtRecord, delayStream?: Buffer): InnerFile | undefined {
  const blip = record.type === artRecordType.blipStoreEntry ? blipOfEntry(record.body, delayStream) : record;
  const unpack = blip && unpackers.get(blip.type);
  if (!unpack) return undefined;
  // An odd instance has a second identifier.
  return { open: () => unpack(blip.body.subarray(uidBytes * (1 + (blip.instance & 1)))) };
}

function blipOfEntry(entry: Buffer, delayStream: Buffer | undefined): ArtRecord | undefined {
  if (entry.length < storeEntry.size) return undefined;
  const start = storeEntry.size + entry.readUInt8(storeEntry.cbName);
  if (start + artHeaderBytes <= entry.length) return recordAt(entry, start);
  const offset = entry.readUInt32LE(storeEntry.foDelay);
  return delayStream && offset + artHeaderBytes <= delayStream.length
    ? recordAt(delayStream, offset)
    : undefined;
}

function metafileOf(data: Buffer): Buffer {
  const stored = data.subarray(metafileHeader.size);
  return data[metafileHeader.compression] === deflated ? inflated(stored) : stored;
}
