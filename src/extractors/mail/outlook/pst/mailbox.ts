// An Outlook mailbox, PST or OST: each item is a part, named by its folders and its subject ([MS-PST], §2.4).
import { codePages } from '../../../../document/encodings/code-pages.js';
import { corrupt, partial } from '../../../../document/errors.js';
import { limits } from '../../../../document/limits.js';
import { documentOf } from '../../../../document/model.js';
import type { ByteSource } from '../../../containers/byte-source.js';
import type { Attachment, Built, Extraction, Reading } from '../../../extractor.js';
import { subjectOf } from '../envelope.js';
import { builtItem } from '../item.js';
import { namedKeysOf, property, propertyType, settleCodePage, statedCodePageOf } from '../properties.js';
import { isAttachedItem, Properties, type Attached, type Item, type NamedKeys } from '../properties.js';
import { Heap } from './heap.js';
import { Nodes, nodeType, typeOfNode, type Node } from './nodes.js';

/** §2.4.1. */
const nodeId = { store: 0x21, namedProperties: 0x61, rootFolder: 0x122, recipients: 0x692 };
const namedProperty = { sets: 2, entries: 3 };
/** Of the store: the folder under which Outlook shows the others. It ends in that folder's identifier. */
const topFolderEntry = 0x35e0;
/** What that folder is called in an OST. */
const topFolderName = 'IPM_SUBTREE';

export function readMailbox(file: ByteSource, reading: Reading): Extraction {
  const mailbox = new Mailbox(new Nodes(file), reading);
  reading.attach(mailbox.parts());
  const warnings = [...mailbox.losses].map((loss) => partial(loss));
  return { document: documentOf({}), warnings, engine: 'native' };
}

class Mailbox {
  readonly losses = new Set<string>();
  /** From the index of nodes, and not from the folders' own tables, so that no item depends on those. */
  private readonly itemsByFolder = new Map<number, number[]>();
  private readonly parentOfFolder = new Map<number, number>();
  private readonly namedKeys: NamedKeys | undefined;
  private readonly topFolderId: number | undefined;

  constructor(
    private readonly nodes: Nodes,
    reading: Reading,
  ) {
    for (const { id, folderId } of nodes.all(() =>
      this.losses.add("a part of the mailbox's index is damaged"),
    )) {
      if (typeOfNode(id) === nodeType.folder) this.parentOfFolder.set(id, folderId);
      if (typeOfNode(id) !== nodeType.message) continue;
      reading.onProgress();
      const ids = this.itemsByFolder.get(folderId);
      if (ids) ids.push(id);
      else this.itemsByFolder.set(folderId, [id]);
    }
    this.namedKeys = attempt(() => {
      const streams = this.propertiesOf(nodeId.namedProperties);
      return namedKeysOf(streams.bytes(namedProperty.sets), streams.bytes(namedProperty.entries));
    });
    if (!this.namedKeys) this.losses.add('some fields of contacts and appointments cannot be read');
    const store = attempt(() => this.propertiesOf(nodeId.store));
    if (!store) this.losses.add("the mailbox's own properties cannot be read");
    this.topFolderId = attempt(() => store?.bytes(topFolderEntry)?.subarray(-4).readUInt32LE(0));
  }

  /** The folders are named at once, so that a name that is lost is among the `losses`. */
  parts(): Iterable<Attachment<Built>> {
    const itemsByPath = new Map<string, number[]>();
    for (const [folderId, ids] of this.itemsByFolder) {
      // A folder states no code page for its name, but its items do.
      const codePage = attempt(() => statedCodePageOf(this.propertiesOf(ids[0]!)));
      const path = this.pathOf(folderId, codePage ?? codePages.western);
      itemsByPath.set(path, (itemsByPath.get(path) ?? []).concat(ids));
    }
    return this.partsIn(itemsByPath);
  }

  private *partsIn(itemsByPath: Map<string, number[]>): Generator<Attachment<Built>> {
    for (const path of [...itemsByPath.keys()].sort()) {
      for (const id of itemsByPath.get(path)!) {
        const { name, open } = this.partOf(id);
        yield { name: path + name, open };
      }
    }
  }

  private partOf(id: number): Attachment<Built> {
    try {
      const item = this.itemOf(this.nodes.get(id));
      settleCodePage(item);
      const title = subjectOf(item.properties) ?? item.properties.text(property.displayName);
      return { name: nameInPath(title) || '(no subject)', open: () => builtItem(item) };
    } catch (error) {
      return {
        name: `item-${id}`,
        open: () => {
          throw error;
        },
      };
    }
  }

  /** Ends in a slash, unless it is empty. */
  private pathOf(folderId: number, codePage: number): string {
    const names: string[] = [];
    for (let id: number | undefined = folderId; id !== undefined; id = this.parentOfFolder.get(id)) {
      if (id === nodeId.rootFolder || id === this.topFolderId || names.length > limits.maxNesting) break;
      const name = this.nameOfFolder(id, codePage);
      if (name === topFolderName) break;
      names.unshift(name);
    }
    return names.map((name) => `${name}/`).join('');
  }

  private nameOfFolder(id: number, codePage: number): string {
    try {
      const properties = this.propertiesOf(id);
      properties.codePage = codePage;
      return nameInPath(properties.text(property.displayName)) || `folder-${id}`;
    } catch {
      this.losses.add("a folder's name cannot be read");
      return `folder-${id}`;
    }
  }

  private propertiesOf(id: number): Properties {
    return new Heap(this.nodes, this.nodes.get(id)).properties();
  }

  private itemOf(node: Node): Item {
    const heap = new Heap(this.nodes, node);
    const table = heap.subnodes.get(nodeId.recipients);
    const recipients = table ? attempt(() => new Heap(this.nodes, table).rows()) : [];
    const attachments = [...heap.subnodes.values()]
      .filter(({ id }) => typeOfNode(id) === nodeType.attachment)
      // One without properties is reported as lacking its data.
      .map((each) => attempt(() => this.attachedOf(each)) ?? { properties: new Properties() });
    const properties = heap.properties(this.namedKeys);
    return { properties, recipients: recipients ?? [], attachments, isDamaged: () => !recipients };
  }

  private attachedOf(node: Node): Attached {
    const heap = new Heap(this.nodes, node);
    const properties = heap.properties();
    if (properties.typeOf(property.attachData) !== propertyType.object) return { properties };
    // The value of an object names the subnode that holds it (§2.3.3.5).
    const id = properties.integer(property.attachData);
    if (id === undefined) throw corrupt('the message lacks its data');
    const read = (): Buffer => Buffer.concat(this.nodes.dataOf(heap.subnode(id)));
    if (isAttachedItem(properties)) return { properties, item: () => this.itemOf(heap.subnode(id)) };
    properties.set(property.attachData, propertyType.binary, read);
    return { properties };
  }
}

/** For what the rest can be read without. */
function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** A slash would read as one more folder. */
function nameInPath(text = ''): string {
  return text
    .replace(/[/\\]/g, '_')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, 255);
}
