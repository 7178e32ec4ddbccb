// The directories of TIFF 6.0 (§2) and BigTIFF. EXIF data has the same form.
import { corrupt } from '../../document/errors.js';

/** Of a tag with several numbers, such as the offsets of a page's strips, the last. */
export type Tags = Map<number, number>;

export const tag = {
  subfileType: 254,
  width: 256,
  height: 257,
  compression: 259,
  stripOffset: 273,
  orientation: 274,
  stripBytes: 279,
  resolutionX: 282,
  resolutionY: 283,
  oldJpegOffset: 513,
  oldJpegBytes: 514,
};

const rational = 5;
/** By the type of a value: short, long, rational, and BigTIFF's long. */
const valueBytes: Record<number, number> = { 3: 2, 4: 4, [rational]: 8, 16: 8 };
const bigTiffVersion = 43;

/** One for each page. Throws where the chain of directories leaves the file. */
export function* directoriesOf(bytes: Buffer): Generator<Tags> {
  const isLittleEndian = bytes[0] === 0x49;
  const numberAt = (offset: number, size: number): number => {
    if (offset + size > bytes.length) throw corrupt('it is cut short');
    // No file is so large that it needs more than the six lower bytes of eight.
    const used = Math.min(size, 6);
    return isLittleEndian ? bytes.readUIntLE(offset, used) : bytes.readUIntBE(offset + size - used, used);
  };
  const [countBytes, offsetBytes] = numberAt(2, 2) === bigTiffVersion ? [8, 8] : [2, 4];
  const entryBytes = 4 + 2 * offsetBytes;

  const valueOf = (entry: number): number | undefined => {
    const kind = numberAt(entry + 2, 2);
    const field = entry + 4 + offsetBytes;
    const count = numberAt(entry + 4, offsetBytes);
    const size = valueBytes[kind];
    if (size === undefined || count === 0) return undefined;
    // Values that fit stand in the entry itself.
    const last = (count * size <= offsetBytes ? field : numberAt(field, offsetBytes)) + (count - 1) * size;
    if (last + size > bytes.length) return undefined;
    return kind === rational ? numberAt(last, 4) / numberAt(last + 4, 4) : numberAt(last, size);
  };

  // Directories do not overlap, so they cannot take more bytes than the file has.
  let unusedBytes = bytes.length;
  const seen = new Set<number>();
  for (let offset = numberAt(offsetBytes, offsetBytes); offset !== 0 && !seen.has(offset);) {
    seen.add(offset);
    const end = offset + countBytes + numberAt(offset, countBytes) * entryBytes;
    unusedBytes -= end - offset;
    if (unusedBytes < 0) throw corrupt('its list of pages is garbled');
    const tags: Tags = new Map();
    for (let entry = offset + countBytes; entry < end; entry += entryBytes) {
      const value = valueOf(entry);
      if (value !== undefined) tags.set(numberAt(entry, 2), value);
    }
    yield tags;
    offset = numberAt(end, offsetBytes);
  }
}
