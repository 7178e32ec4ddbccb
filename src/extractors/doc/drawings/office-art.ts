// Where a Word file keeps its drawings.
import type { InnerFile } from '../../extractor.js';
import {
  artHeaderBytes,
  artRecordType,
  readShape,
  recordAt,
  recordsIn,
  shapesIn,
} from '../../office/drawings/office-art.js';
import type { Shape } from '../../office/drawings/office-art.js';
import { pictureOf } from '../../office/drawings/office-art-pictures.js';

/** Each shape that can be anchored, by its identifier, together with all that it groups. */
export function readDrawings(content: Buffer): Map<number, Shape[]> {
  const drawings = new Map<number, Shape[]>();
  if (content.length === 0) return drawings;
  // After the records that all share come the drawings, each behind a byte that names its story.
  let offset = artHeaderBytes + recordAt(content, 0).body.length + 1;
  while (offset + artHeaderBytes <= content.length) {
    const drawing = recordAt(content, offset).body;
    for (const { type, body } of recordsIn(drawing)) {
      for (const member of type === artRecordType.groupContainer ? recordsIn(body) : []) {
        const shapes = shapesIn(member);
        if (shapes[0]) drawings.set(shapes[0].spid, shapes);
      }
    }
    offset += artHeaderBytes + drawing.length + 1;
  }
  return drawings;
}

/** Offsets in a PICF (§2.9.192), and the mapping modes with which a shape follows it. */
const picf = { lcb: 0, cbHeader: 4, mm: 6, size: 68 };
const mmShape = 0x64;
const mmShapeFile = 0x66;

/** The picture that stands in the line, at `offset` in the Data stream. */
export function readInlinePicture(data: Buffer, offset: number): { shape?: Shape; picture?: InnerFile } {
  if (offset + picf.size + artHeaderBytes > data.length) return {};
  const stored = data.subarray(offset, offset + data.readUInt32LE(offset + picf.lcb));
  const mode = data.readUInt16LE(offset + picf.mm);
  // Word 6 has a bare metafile there.
  if (mode !== mmShape && mode !== mmShapeFile)
    return { picture: { open: () => stored.subarray(data.readUInt16LE(offset + picf.cbHeader)) } };
  const nameBytes = mode === mmShapeFile ? 1 + data[offset + picf.size]! : 0;
  const start = picf.size + nameBytes;
  const container = recordAt(data, offset + start);
  if (container.type !== artRecordType.shapeContainer) return {};
  const blipStart = start + artHeaderBytes + container.body.length;
  const picture =
    blipStart + artHeaderBytes <= stored.length ? pictureOf(recordAt(stored, blipStart)) : undefined;
  return { shape: readShape(container.body), picture };
}

/** Counted from 1; 0 for none. */
export function textBoxNumberOf({ textId, records }: Shape): number {
  const box = records.find(({ type, body }) => type === artRecordType.clientTextBox && body.length >= 4);
  return textId >>> 16 || (box?.body.readUInt16LE(2) ?? 0);
}
