// An item that Outlook has saved as a file ([MS-OXMSG]).
import { partial } from '../../../document/errors.js';
import { fileOfStorage } from '../../containers/storage-file.js';
import type { Storage } from '../../containers/compound-file.js';
import type { Extraction, Reading } from '../../extractor.js';
import { readItem } from './item.js';
import { namedKey, Properties, property, propertyType, type PropertyKey } from './properties.js';

/** §2.4.2. */
const fixedEntryBytes = 16;
const fixedTypes = [propertyType.integer, propertyType.boolean, propertyType.time];
/** §2.2.3. */
const firstNamedNumber = 0x8000;
const nameEntryBytes = 8;
const guidBytes = 16;
const firstListedSet = 3;

export async function readMsg(root: Storage, reading: Reading): Promise<Extraction> {
  const within = (prefix: string): Properties[] =>
    root
      .names()
      .filter((name) => name.startsWith(prefix))
      .sort()
      .flatMap((name) => root.storage(name) ?? [])
      .map((storage) => propertiesOf(storage, new Map()));
  const properties = propertiesOf(root, namedKeysOf(root));
  const item = { properties, recipients: within('__recip_'), attachments: within('__attach_') };
  // Opened now, since only that shows whether they are whole.
  for (const attachment of item.attachments) {
    reading.budget.spend(attachment.bytes(property.attachData)?.length ?? 0);
  }
  const extraction = await readItem(item, reading);
  if (root.damaged) extraction.warnings.push(partial('some of its streams are cut short'));
  return extraction;
}

function propertiesOf(storage: Storage, namedKeys: Map<number, PropertyKey>): Properties {
  const properties = new Properties();
  const set = (tag: number, read: () => Buffer | undefined): void =>
    properties.set(namedKeys.get(tag >>> 16) ?? tag >>> 16, tag & 0xffff, read);

  // The header is 8, 24 or 32 bytes long. Read as entries, its counts have no type that is looked for.
  const fixed = storage.stream('__properties_version1.0') ?? Buffer.alloc(0);
  for (let at = fixed.length % fixedEntryBytes; at < fixed.length; at += fixedEntryBytes) {
    const tag = fixed.readUInt32LE(at);
    if (fixedTypes.includes(tag & 0xffff)) set(tag, () => fixed.subarray(at + 8, at + fixedEntryBytes));
  }
  // Sorted, so that a Unicode string replaces its 8-bit twin.
  for (const name of storage.names().sort()) {
    const tag = /^__substg1\.0_([\da-f]{8})$/.exec(name)?.[1];
    if (tag) set(parseInt(tag, 16), () => storage.stream(name) ?? fileOf(storage.storage(name)));
  }
  return properties;
}

function fileOf(storage: Storage | undefined): Buffer | undefined {
  return storage && fileOfStorage(storage);
}

/** Each file gives the named properties numbers of its own. */
function namedKeysOf(root: Storage): Map<number, PropertyKey> {
  const storage = root.storage('__nameid_version1.0');
  const sets = storage?.stream('__substg1.0_00020102') ?? Buffer.alloc(0);
  const entries = storage?.stream('__substg1.0_00030102') ?? Buffer.alloc(0);
  const keys = new Map<number, PropertyKey>();
  for (let at = 0; at + nameEntryBytes <= entries.length; at += nameEntryBytes) {
    const setAndKind = entries.readUInt16LE(at + 4);
    const setOffset = ((setAndKind >> 1) - firstListedSet) * guidBytes;
    const isNamedByString = (setAndKind & 1) === 1;
    if (isNamedByString || setOffset < 0 || setOffset + guidBytes > sets.length) continue;
    const key = namedKey(sets.readUInt32LE(setOffset), entries.readUInt32LE(at));
    keys.set(firstNamedNumber + entries.readUInt16LE(at + 6), key);
  }
  return keys;
}
