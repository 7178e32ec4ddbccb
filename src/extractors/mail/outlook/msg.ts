// An item that Outlook has saved as a file ([MS-OXMSG]).
import type { Storage } from '../../containers/compound-file.js';
import type { Extraction, Reading } from '../../extractor.js';
import { readItem } from './item.js';
import { namedKeysOf, Properties, property, propertyType } from './properties.js';
import type { Attached, Item, NamedKeys } from './properties.js';

/** §2.4.2. */
const fixedEntryBytes = 16;
const fixedTypes = [propertyType.integer, propertyType.boolean, propertyType.time];
const fixedStream = '__properties_version1.0';
const attachedStorage = '__substg1.0_3701000d';

export function readMsg(root: Storage, reading: Reading): Promise<Extraction> {
  // The names stand once, at the top, for the attached items too (§2.2.3).
  const names = root.storage('__nameid_version1.0');
  const namedKeys = namedKeysOf(names?.stream('__substg1.0_00020102'), names?.stream('__substg1.0_00030102'));
  return readItem(itemOf(root, namedKeys), reading);
}

function itemOf(storage: Storage, namedKeys: NamedKeys): Item {
  const within = (prefix: string): Storage[] =>
    storage
      .names()
      .filter((name) => name.startsWith(prefix))
      .sort()
      .flatMap((name) => storage.storage(name) ?? []);
  return {
    properties: propertiesOf(storage, namedKeys),
    recipients: within('__recip_').map((each) => propertiesOf(each, namedKeys)),
    attachments: within('__attach_').map((each) => attachedOf(each, namedKeys)),
    isDamaged: () => storage.damaged,
  };
}

function attachedOf(attachment: Storage, namedKeys: NamedKeys): Attached {
  const properties = propertiesOf(attachment, namedKeys);
  // Opened now, since only that shows whether it is whole.
  properties.bytes(property.attachData);
  const storage = attachment.storage(attachedStorage);
  if (!storage?.has(fixedStream)) return { properties, storage };
  return { properties, item: () => itemOf(storage.alone(), namedKeys) };
}

function propertiesOf(storage: Storage, namedKeys: NamedKeys): Properties {
  const properties = new Properties();
  const keyOf = (tag: number): number | string => namedKeys.get(tag >>> 16) ?? tag >>> 16;

  // The header is 8, 24 or 32 bytes long. Read as entries, its counts have no type that is looked for.
  const fixed = storage.stream(fixedStream) ?? Buffer.alloc(0);
  for (let at = fixed.length % fixedEntryBytes; at < fixed.length; at += fixedEntryBytes) {
    const tag = fixed.readUInt32LE(at);
    if (fixedTypes.includes(tag & 0xffff))
      properties.set(keyOf(tag), tag & 0xffff, () => fixed.subarray(at + 8, at + fixedEntryBytes));
  }
  // Sorted, so that a Unicode string replaces its 8-bit twin.
  const names = storage.names().sort();
  for (const name of names) {
    const digits = /^__substg1\.0_([\da-f]{8})$/.exec(name)?.[1];
    if (!digits) continue;
    const tag = parseInt(digits, 16);
    // Each value of a list is a stream, whose name ends in its number (§2.1.4.2.2).
    const values = (): Buffer[] =>
      names.filter((each) => each.startsWith(`${name}-`)).flatMap((each) => storage.stream(each) ?? []);
    if ((tag & 0xffff) === propertyType.binaryList) properties.setList(keyOf(tag), values);
    else properties.set(keyOf(tag), tag & 0xffff, () => storage.stream(name));
  }
  return properties;
}
