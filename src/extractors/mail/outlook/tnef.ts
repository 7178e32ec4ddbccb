// The `winmail.dat` in which Outlook sends a formatted body and its attachments ([MS-OXTNEF]).
import { partial } from '../../../document/errors.js';
import type { Extraction, Reading } from '../../extractor.js';
import { readItem } from './item.js';
import {
  firstNamedNumber,
  guidBytes,
  namedKey,
  Properties,
  property,
  propertyType,
  type Item,
  type PropertyKey,
} from './properties.js';

const headerBytes = 6;
const attachmentLevel = 2;
const multipleFlag = 0x1000;

/** §2.1.3.2, without the type in the upper half. */
const attribute = {
  attachmentStart: 0x9002,
  messageProperties: 0x9003,
  recipients: 0x9004,
  attachmentProperties: 0x9005,
  codePage: 0x9007,
};

/** The attributes that are older than properties, each with the property that it stands for. */
const plainAttributes = new Map([
  [0x8004, { key: property.subject, type: propertyType.string8 }],
  [0x8008, { key: property.messageClass, type: propertyType.string8 }],
  [0x800c, { key: property.body, type: propertyType.string8 }],
  [0x800f, { key: property.attachData, type: propertyType.binary }],
  [0x8010, { key: property.attachFilename, type: propertyType.string8 }],
]);

const sizedTypes = [propertyType.object, propertyType.string8, propertyType.string, propertyType.binary];
/** A double, currency, a floating time, a long integer and a time. */
const eightByteTypes = [0x05, 0x06, 0x07, 0x14, propertyType.time];
const guidType = 0x48;

export async function readTnef(bytes: Buffer, reading: Reading): Promise<Extraction> {
  const item: Item = { properties: new Properties(), recipients: [], attachments: [] };
  const cursor = new Cursor(bytes.subarray(headerBytes));
  let isWhole = true;
  // Mail servers add a line end.
  while (cursor.left > 2) {
    const [level] = cursor.take(1);
    const id = cursor.uint32() & 0xffff;
    const data = new Cursor(cursor.take(cursor.uint32()));
    cursor.take(2);
    if (id === attribute.attachmentStart) item.attachments.push({ properties: new Properties() });
    const owner = level === attachmentLevel ? item.attachments.at(-1)?.properties : item.properties;
    if (owner) addAttribute(id, data, owner, item);
    isWhole &&= !data.isCutShort && !cursor.isCutShort;
  }
  const extraction = await readItem(item, reading);
  if (!isWhole) extraction.warnings.push(partial('the file is cut short or damaged'));
  return extraction;
}

function addAttribute(id: number, data: Cursor, owner: Properties, item: Item): void {
  const plain = plainAttributes.get(id);
  if (plain) {
    const value = data.take(data.left);
    if (owner.typeOf(plain.key) === undefined) owner.set(plain.key, plain.type, () => value);
  } else if (id === attribute.messageProperties || id === attribute.attachmentProperties) {
    addProperties(data, owner);
  } else if (id === attribute.recipients) {
    for (let count = data.uint32(); count > 0 && !data.isCutShort; count--)
      item.recipients.push(addProperties(data, new Properties()));
  } else if (id === attribute.codePage) {
    item.properties.codePage = data.uint32() || undefined;
  }
}

/** §2.1.3.4. */
function addProperties(data: Cursor, properties: Properties): Properties {
  for (let count = data.uint32(); count > 0 && !data.isCutShort; count--) {
    const tag = data.uint32();
    const key = tag >>> 16 < firstNamedNumber ? tag >>> 16 : readName(data);
    const type = tag & 0xffff & ~multipleFlag;
    const isSized = sizedTypes.includes(type);
    const valueCount = isSized || tag & multipleFlag ? data.uint32() : 1;
    for (let index = 0; index < valueCount && !data.isCutShort; index++) {
      const value = data.takePadded(isSized ? data.uint32() : sizeOf(type));
      // An object begins with the identifier of its kind.
      properties.set(key, type, () => (type === propertyType.object ? value.subarray(guidBytes) : value));
    }
  }
  return properties;
}

function readName(data: Cursor): PropertyKey {
  const setStart = data.uint32();
  data.take(guidBytes - 4);
  const isNamedByString = data.uint32() === 1;
  return isNamedByString
    ? data.takePadded(data.uint32()).toString('utf16le')
    : namedKey(setStart, data.uint32());
}

function sizeOf(type: number): number {
  if (type === guidType) return guidBytes;
  return eightByteTypes.includes(type) ? 8 : 4;
}

/** Past the end it gives what there is, and zeros. */
class Cursor {
  isCutShort = false;
  private position = 0;

  constructor(private readonly bytes: Buffer) {}

  get left(): number {
    return this.bytes.length - this.position;
  }

  take(length: number): Buffer {
    const taken = this.bytes.subarray(this.position, this.position + length);
    this.position += taken.length;
    this.isCutShort ||= taken.length < length;
    return taken;
  }

  takePadded(length: number): Buffer {
    const taken = this.take(length);
    this.position += Math.min(-length & 3, this.left);
    return taken;
  }

  uint32(): number {
    const taken = this.take(4);
    return taken.length === 4 ? taken.readUInt32LE(0) : 0;
  }
}
