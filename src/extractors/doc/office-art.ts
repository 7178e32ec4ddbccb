// The text that a drawing's own records hold ([MS-ODRAW]).
import { limits, tooLarge } from '../../document/limits.js';

export interface Shape {
  spid: number;
  /** Its text box, counted from 1; 0 for none. */
  textBoxNumber: number;
  wordArt: string;
  description: string;
  isHidden: boolean;
}

/** Record types (§2.2). */
const groupContainer = 0xf003;
const shapeContainer = 0xf004;
const shapeRecord = 0xf00a;
const propertyTable = 0xf00b;
const clientTextBox = 0xf00d;
const headerBytes = 8;

/** Property identifiers (§2.3). */
const lTxid = 0x0080;
const gtextUnicode = 0x00c0;
const wzDescription = 0x0381;
const groupShapeFlags = 0x03bf;
/** The flag, and the bit which says that it is set on purpose (§2.3.4.44). */
const fHidden = 0x0002_0002;
const fComplex = 0x8000;
const propertyBytes = 6;

interface ArtRecord {
  type: number;
  instance: number;
  body: Buffer;
}

function recordAt(bytes: Buffer, offset: number): ArtRecord {
  const start = offset + headerBytes;
  return {
    type: bytes.readUInt16LE(offset + 2),
    instance: bytes.readUInt16LE(offset) >> 4,
    body: bytes.subarray(start, start + bytes.readUInt32LE(offset + 4)),
  };
}

function recordsIn(bytes: Buffer): ArtRecord[] {
  const records: ArtRecord[] = [];
  for (let offset = 0; offset + headerBytes <= bytes.length;) {
    const record = recordAt(bytes, offset);
    records.push(record);
    offset += headerBytes + record.body.length;
  }
  return records;
}

/** Each shape that can be anchored, by its identifier, together with all that it groups. */
export function readDrawings(content: Buffer): Map<number, Shape[]> {
  const drawings = new Map<number, Shape[]>();
  if (content.length === 0) return drawings;
  // After the records that all share come the drawings, each behind a byte that names its story.
  let offset = headerBytes + recordAt(content, 0).body.length + 1;
  while (offset + headerBytes <= content.length) {
    const drawing = recordAt(content, offset).body;
    for (const { type, body } of recordsIn(drawing)) {
      for (const member of type === groupContainer ? recordsIn(body) : []) {
        const shapes = collectShapes(member, [], 0);
        if (shapes[0]) drawings.set(shapes[0].spid, shapes);
      }
    }
    offset += headerBytes + drawing.length + 1;
  }
  return drawings;
}

/** The size of a PICF, and the mapping modes with which a shape follows it ([MS-DOC] §2.9.192). */
const picfBytes = 68;
const mmShape = 0x64;
const mmShapeFile = 0x66;

/** The shape of a picture that stands in the line, at `offset` in the Data stream. */
export function readInlineShape(data: Buffer, offset: number): Shape | undefined {
  if (offset + picfBytes + headerBytes > data.length) return undefined;
  const mode = data.readUInt16LE(offset + 6);
  if (mode !== mmShape && mode !== mmShapeFile) return undefined;
  const nameBytes = mode === mmShapeFile ? 1 + data[offset + picfBytes]! : 0;
  const { type, body } = recordAt(data, offset + picfBytes + nameBytes);
  return type === shapeContainer ? readShape(body) : undefined;
}

function collectShapes({ type, body }: ArtRecord, shapes: Shape[], depth: number): Shape[] {
  if (depth > limits.maxNesting) throw tooLarge('maxNesting');
  if (type === shapeContainer) shapes.push(readShape(body));
  if (type === groupContainer) for (const member of recordsIn(body)) collectShapes(member, shapes, depth + 1);
  return shapes;
}

function readShape(container: Buffer): Shape {
  const shape = { spid: 0, textBoxNumber: 0, wordArt: '', description: '', isHidden: false };
  for (const { type, instance, body } of recordsIn(container)) {
    if (type === shapeRecord) shape.spid = body.readUInt32LE(0);
    else if (type === clientTextBox && body.length >= 4) shape.textBoxNumber ||= body.readUInt16LE(2);
    else if (type === propertyTable) readProperties(shape, body, instance);
  }
  return shape;
}

/** The values that are too long for their entry follow the table, in its order (§2.2.9). */
function readProperties(shape: Shape, table: Buffer, count: number): void {
  const tableEnd = Math.min(count * propertyBytes, table.length);
  let extraEnd = tableEnd;
  for (let offset = 0; offset + propertyBytes <= tableEnd; offset += propertyBytes) {
    const flaggedId = table.readUInt16LE(offset);
    const id = flaggedId & 0x3fff;
    const value = table.readUInt32LE(offset + 2);
    if (id === lTxid) shape.textBoxNumber = value >>> 16;
    if (id === groupShapeFlags) shape.isHidden = (value & fHidden) === fHidden;
    if (!(flaggedId & fComplex)) continue;
    const extraStart = extraEnd;
    extraEnd += value;
    if (id !== gtextUnicode && id !== wzDescription) continue;
    const [text = ''] = table.toString('utf16le', extraStart, extraEnd).split('\0', 1);
    shape[id === gtextUnicode ? 'wordArt' : 'description'] = text;
  }
}
