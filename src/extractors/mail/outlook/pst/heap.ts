// How a node holds properties, or a table of them: in a heap of small items ([MS-PST], §2.3).
import { corrupt } from '../../../../document/errors.js';
import { Properties, propertyType, type NamedKeys } from '../properties.js';
import { nodeType, typeOfNode, type Node, type Nodes } from './nodes.js';

const heapSignature = 0xec;
const propertyEntryBytes = 8;
/** The key of a property, and the item that holds the level below. */
const branchEntryBytes = 6;
const maxTreeLevels = 2;
/** Offsets in TCINFO (§2.3.4.1). */
const table = { columnCount: 1, presenceBits: 6, rowBytes: 8, rows: 14, columns: 22 };
const columnBytes = 8;

/** Their values stand in the entry itself. Of any other, it says where the value is. */
const shortTypes = [propertyType.integer, propertyType.boolean];
const textTypes = [propertyType.string, propertyType.string8];

export class Heap {
  private readonly blocks: Buffer[];
  private readonly root: Buffer;
  private knownSubnodes: Map<number, Node> | undefined;

  constructor(
    private readonly nodes: Nodes,
    private readonly node: Node,
  ) {
    this.blocks = nodes.dataOf(node);
    const [first] = this.blocks;
    if (first?.[2] !== heapSignature) throw corrupt('an item has no properties');
    this.root = this.itemAt(first.readUInt32LE(4));
  }

  get subnodes(): Map<number, Node> {
    return (this.knownSubnodes ??= this.nodes.subnodesOf(this.node));
  }

  subnode(id: number): Node {
    const node = this.subnodes.get(id);
    if (!node) throw corrupt('a piece of an item is missing');
    return node;
  }

  /** A property context (§2.3.3). Each value is read when it is asked for. */
  properties(namedKeys?: NamedKeys): Properties {
    const properties = new Properties();
    for (const entry of this.entriesAt(this.root.readUInt32LE(4), this.root[3]!)) {
      const number = entry.readUInt16LE(0);
      const key = namedKeys?.get(number) ?? number;
      const type = entry.readUInt16LE(2);
      const read = (): Buffer => Buffer.concat(this.piecesAt(entry.readUInt32LE(4)));
      if (type === propertyType.binaryList) properties.setList(key, () => listOf(read()));
      else properties.set(key, type, shortTypes.includes(type) ? () => entry.subarray(4) : read);
    }
    return properties;
  }

  /** The numbers and strings in each row of a table context (§2.3.4). */
  rows(): Properties[] {
    const { root } = this;
    const columns = slices(root.subarray(table.columns), columnBytes).slice(0, root[table.columnCount]);
    const rows = this.piecesAt(root.readUInt32LE(table.rows)).flatMap((block) =>
      slices(block, root.readUInt16LE(table.rowBytes)),
    );
    return rows.map((row) => {
      const properties = new Properties();
      const presence = row.subarray(root.readUInt16LE(table.presenceBits));
      for (const column of columns) {
        const [type, key, bit] = [column.readUInt16LE(0), column.readUInt16LE(2), column[7]!];
        if (!(presence[bit >> 3]! & (0x80 >> (bit & 7)))) continue;
        const cell = row.subarray(column.readUInt16LE(4));
        if (type === propertyType.integer) properties.set(key, type, () => cell);
        else if (textTypes.includes(type))
          properties.set(key, type, () => Buffer.concat(this.piecesAt(cell.readUInt32LE(0))));
      }
      return properties;
    });
  }

  /** The leaves of a B-tree in the heap (§2.3.2). */
  private entriesAt(id: number, level: number): Buffer[] {
    if (level > maxTreeLevels) throw corrupt('the properties of an item are out of order');
    if (id === 0) return [];
    if (level === 0) return slices(this.itemAt(id), propertyEntryBytes);
    const branches = slices(this.itemAt(id), branchEntryBytes);
    const below = new Set(branches.map((entry) => entry.readUInt32LE(2)));
    return [...below].flatMap((each) => this.entriesAt(each, level - 1));
  }

  /** A value that is too long for the heap is a subnode. */
  private piecesAt(id: number): Buffer[] {
    if (id === 0) return [];
    return typeOfNode(id) === nodeType.inHeap ? [this.itemAt(id)] : this.nodes.dataOf(this.subnode(id));
  }

  /** §2.3.1.1 and §2.3.1.5. */
  private itemAt(id: number): Buffer {
    const blockShift = this.nodes.isLarge ? 19 : 16;
    const block = this.blocks[id >>> blockShift];
    const number = (id & ((1 << blockShift) - 1)) >>> 5;
    const map = block?.subarray(block.readUInt16LE(0));
    if (!block || !map || number === 0 || number > map.readUInt16LE(0))
      throw corrupt('a piece of an item is missing');
    return block.subarray(map.readUInt16LE(2 + 2 * number), map.readUInt16LE(4 + 2 * number));
  }
}

function slices(bytes: Buffer, size: number): Buffer[] {
  return Array.from({ length: size > 0 ? Math.floor(bytes.length / size) : 0 }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
}

/** A count, the offset of each value, and the values (§2.3.3.4.2). */
function listOf(bytes: Buffer): Buffer[] {
  if (bytes.length === 0) return [];
  const offsets = slices(bytes.subarray(4, 4 + 4 * bytes.readUInt32LE(0)), 4).map((each) =>
    each.readUInt32LE(0),
  );
  return offsets.map((offset, index) => bytes.subarray(offset, offsets[index + 1]));
}
