// The records of the drawings in Word, Excel and PowerPoint binary files ([MS-ODRAW]).
import { limits, tooLarge } from '../../../document/limits.js';
import { mailLinkIn } from '../metadata/mentions.js';

/** §2.2. PowerPoint's own records have the same header. */
export const artRecordType = {
  drawingGroup: 0xf000,
  blipStore: 0xf001,
  drawing: 0xf002,
  groupContainer: 0xf003,
  shapeContainer: 0xf004,
  blipStoreEntry: 0xf007,
  shape: 0xf00a,
  propertyTable: 0xf00b,
  clientTextBox: 0xf00d,
  childAnchor: 0xf00f,
  clientAnchor: 0xf010,
  clientData: 0xf011,
};

export const artHeaderBytes = 8;

export interface ArtRecord {
  type: number;
  instance: number;
  /** Its body is further records. */
  isContainer: boolean;
  /** Cut short where the bytes end. */
  body: Buffer;
}

/** Throws a `RangeError` where there is no whole header. */
export function recordAt(bytes: Buffer, offset: number): ArtRecord {
  const start = offset + artHeaderBytes;
  const versionAndInstance = bytes.readUInt16LE(offset);
  return {
    type: bytes.readUInt16LE(offset + 2),
    instance: versionAndInstance >> 4,
    isContainer: (versionAndInstance & 0xf) === 0xf,
    body: bytes.subarray(start, start + bytes.readUInt32LE(offset + 4)),
  };
}

export function recordsIn(bytes: Buffer): ArtRecord[] {
  const records: ArtRecord[] = [];
  for (let offset = 0; offset + artHeaderBytes <= bytes.length;) {
    const record = recordAt(bytes, offset);
    records.push(record);
    offset += artHeaderBytes + record.body.length;
  }
  return records;
}

export interface Shape {
  spid: number;
  /** Identifies its text, in a way that each program has to itself; 0 for none. */
  textId: number;
  /** Its picture, or the one that fills it, in the BLIP store, counted from 1; 0 for none. */
  pictureNumber: number;
  wordArt: string;
  description: string;
  isHidden: boolean;
  /** Where a click on it leads, if that is a mail address. */
  mailLink?: string;
  /** All that its container holds, the program's own anchor, data and text box included. */
  records: ArtRecord[];
}

/** The shape of a shape container, or all within a group container, the group's own first. */
export function shapesIn(record: ArtRecord): Shape[] {
  const shapes: Shape[] = [];
  const collect = ({ type, body }: ArtRecord, depth: number): void => {
    if (depth > limits.maxNesting) throw tooLarge('maxNesting');
    if (type === artRecordType.shapeContainer) shapes.push(readShape(body));
    if (type === artRecordType.groupContainer)
      for (const member of recordsIn(body)) collect(member, depth + 1);
  };
  collect(record, 0);
  return shapes;
}

/** Property identifiers (§2.3). */
const lTxid = 0x0080;
const gtextUnicode = 0x00c0;
const pib = 0x0104;
const fillType = 0x0180;
const fillBlip = 0x0186;
const wzDescription = 0x0381;
const pihlShape = 0x0382;
const groupShapeFlags = 0x03bf;
/** The flag, and the bit which says that it is set on purpose (§2.3.4.44). */
const fHidden = 0x0002_0002;
/** The value of `fillType` for a picture that is not tiled. */
const pictureFill = 3;
const fComplex = 0x8000;
const propertyBytes = 6;

/** `container` is the body of a shape container. */
export function readShape(container: Buffer): Shape {
  const records = recordsIn(container);
  const shape = {
    spid: 0,
    textId: 0,
    pictureNumber: 0,
    wordArt: '',
    description: '',
    isHidden: false,
    records,
  };
  for (const { type, instance, body } of records) {
    if (type === artRecordType.shape && body.length >= 4) shape.spid = body.readUInt32LE(0);
    else if (type === artRecordType.propertyTable) readProperties(shape, body, instance);
  }
  return shape;
}

/** The values that are too long for their entry follow the table, in its order (§2.2.9). */
function readProperties(shape: Shape, table: Buffer, count: number): void {
  const tableEnd = Math.min(count * propertyBytes, table.length);
  let extraEnd = tableEnd;
  let hasPictureFill = false;
  for (let offset = 0; offset + propertyBytes <= tableEnd; offset += propertyBytes) {
    const flaggedId = table.readUInt16LE(offset);
    const id = flaggedId & 0x3fff;
    const value = table.readUInt32LE(offset + 2);
    if (id === lTxid) shape.textId = value;
    if (id === pib) shape.pictureNumber = value;
    if (id === fillType) hasPictureFill = value === pictureFill;
    if (id === fillBlip && hasPictureFill) shape.pictureNumber ||= value;
    if (id === groupShapeFlags) shape.isHidden = (value & fHidden) === fHidden;
    if (!(flaggedId & fComplex)) continue;
    const extraStart = extraEnd;
    extraEnd += value;
    if (id === pihlShape) shape.mailLink = mailLinkIn(table.subarray(extraStart, extraEnd));
    if (id !== gtextUnicode && id !== wzDescription) continue;
    const [text = ''] = table.toString('utf16le', extraStart, extraEnd).split('\0', 1);
    shape[id === gtextUnicode ? 'wordArt' : 'description'] = text;
  }
}
