// The nodes of a mailbox: each has data in blocks, and may have nodes of its own ([MS-PST], §2.2.2.8).
import { inflateSync } from 'node:zlib';
import { corrupt } from '../../../../document/errors.js';
import { limits, tooLarge } from '../../../../document/limits.js';
import type { ByteSource } from '../../../containers/byte-source.js';
import { checksumOf, Pages } from './pages.js';

export interface Node {
  id: number;
  /** Blocks, or 0 for none. */
  dataId: number;
  subnodesId: number;
}

/** The lowest five bits of a node's identifier (§2.2.2.1). */
export const nodeType = { inHeap: 0, folder: 2, message: 4, attachment: 5 };

export function typeOfNode(id: number): number {
  return id & 0x1f;
}

/** Such a block lists other blocks, and is not scrambled. */
const internalFlag = 2;
const maxDataTreeLevels = 2;
const maxSubnodeTreeLevels = 2;
const dataTreeHeaderBytes = 8;

export class Nodes {
  private readonly pages: Pages;

  constructor(private readonly file: ByteSource) {
    this.pages = new Pages(file);
  }

  get isLarge(): boolean {
    return this.pages.form.isLarge;
  }

  /** The identifier of each node of the file, and of the folder that it is in. */
  *all(onLoss: () => void): Generator<{ id: number; folderId: number }> {
    const { nodeTree, form } = this.pages;
    for (const entry of this.pages.walk(nodeTree, onLoss))
      yield { id: entry.readUInt32LE(0), folderId: entry.readUInt32LE(3 * form.wordBytes) };
  }

  get(id: number): Node {
    const entry = this.pages.find(this.pages.nodeTree, id);
    if (!entry) throw corrupt('an item is missing from its index');
    return this.nodeOf(entry);
  }

  subnodesOf({ subnodesId }: Node): Map<number, Node> {
    const { wordBytes } = this.pages.form;
    const found = new Map<number, Node>();
    const add = (blockId: number, levelsLeft: number): void => {
      if (levelsLeft === 0) throw corrupt('its index is out of order');
      const block = this.block(blockId);
      const isLeaf = block[1] === 0;
      // The header is as long as a word.
      for (const entry of entriesOf(block, wordBytes, (isLeaf ? 3 : 2) * wordBytes)) {
        if (isLeaf) found.set(entry.readUInt32LE(0), this.nodeOf(entry));
        else add(this.pages.word(entry, 1), levelsLeft - 1);
      }
    };
    if (subnodesId !== 0) add(subnodesId, maxSubnodeTreeLevels);
    return found;
  }

  /** Block by block, because heaps and tables are laid out by their blocks. */
  dataOf({ dataId }: Node): Buffer[] {
    const blocks: Buffer[] = [];
    let size = 0;
    const add = (blockId: number, levelsLeft: number): void => {
      const block = this.block(blockId);
      if (!(blockId & internalFlag)) {
        blocks.push(block);
        size += block.length;
        // A tree may name one block again and again.
        if (size > this.file.size * limits.maxUnpackRatio) throw tooLarge('maxUnpackRatio');
        if (size > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
        return;
      }
      if (levelsLeft === 0) throw corrupt('its index is out of order');
      for (const entry of entriesOf(block, dataTreeHeaderBytes, this.pages.form.wordBytes))
        add(this.pages.word(entry, 0), levelsLeft - 1);
    };
    if (dataId !== 0) add(dataId, maxDataTreeLevels);
    return blocks;
  }

  private nodeOf(entry: Buffer): Node {
    const { pages } = this;
    return { id: entry.readUInt32LE(0), dataId: pages.word(entry, 1), subnodesId: pages.word(entry, 2) };
  }

  private block(id: number): Buffer {
    const { pages } = this;
    const { wordBytes, blockUnitBytes, blockTrailerBytes, checksum, isLarge } = pages.form;
    // The lowest bit is not part of the identifier.
    const entry = pages.find(pages.blockTree, id - (id % 2));
    if (!entry) throw corrupt('a block is missing from its index');
    const size = entry.readUInt16LE(2 * wordBytes);
    const paddedSize = Math.ceil((size + blockTrailerBytes) / blockUnitBytes) * blockUnitBytes;
    const padded = this.file.read(pages.word(entry, 1), paddedSize);
    if (padded.length < paddedSize) throw corrupt('it is cut short');
    const stored = padded.subarray(0, size);
    if (size === 0 || padded.readUInt32LE(paddedSize - blockTrailerBytes + checksum) !== checksumOf(stored))
      throw corrupt('a block fails its checksum');
    const unpackedSize = isLarge ? entry.readUInt16LE(2 * wordBytes + 2) : size;
    const bytes = unpackedSize > size ? inflateSync(stored, { maxOutputLength: unpackedSize }) : stored;
    return id & internalFlag ? bytes : pages.cipher(bytes, id);
  }
}

function entriesOf(block: Buffer, headerBytes: number, entryBytes: number): Buffer[] {
  return Array.from({ length: block.readUInt16LE(2) }, (_, index) =>
    block.subarray(headerBytes + index * entryBytes, headerBytes + (index + 1) * entryBytes),
  );
}
