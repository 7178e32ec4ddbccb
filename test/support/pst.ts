// Writes Outlook mailboxes by [MS-PST], with as much of the format as a reader needs.
import { crc32, deflateSync } from 'node:zlib';
import { ciphers, forward } from '../../src/extractors/mail/outlook/pst/ciphers.js';
import { bytesOf, u16, u32, utf16, zeros } from './compound-files.js';

const forms = {
  ansi: { version: 14, word: 4, page: 512, counts: 496, unit: 64, trailer: 12, roots: 184, cipher: 461 },
  unicode: { version: 23, word: 8, page: 512, counts: 488, unit: 64, trailer: 16, roots: 216, cipher: 513 },
  ost: { version: 36, word: 8, page: 4096, counts: 4056, unit: 512, trailer: 24, roots: 216, cipher: 513 },
};
const scramblers = [(bytes) => bytes, (bytes) => bytes.map((byte) => forward[byte]), ciphers[2]];
const headerBytes = 0x4400;
const maxHeapValueBytes = 200;
const [rootFolder, topFolder] = [0x122, 0x8022];

/** `folders` has the items of each path, as `msgOf` takes them. `names` are the named properties from 0x8000 on. */
export function pstOf(folders, options) {
  const pieces = [];
  const header = writePst(folders, (piece) => pieces.push(piece), options);
  return Buffer.concat([header, ...pieces.slice(1)]);
}

/** Writes the file in order, and gives the header to put over its start. */
export function writePst(folders, write, { form = 'unicode', cipher = 1, names = [] } = {}) {
  const file = new PstWriter(forms[form], cipher, write);
  const named = (name) => ({ [form === 'ansi' ? '3001001E' : '3001001F']: name });
  file.addNode(0x21, 0, { ...named('Store'), '35E00102': bytesOf(zeros(20), u32(topFolder)) });
  const [sets, entries] = nameStreamsOf(names);
  file.addNode(0x61, 0, { '00020102': sets, '00030102': entries, '00040102': zeros(0) });
  file.addNode(rootFolder, rootFolder, named(''));
  file.addNode(topFolder, rootFolder, named('Top of Personal Folders'));
  const folderIds = new Map([['', topFolder]]);
  const folderOf = (path) => {
    if (!folderIds.has(path)) {
      const steps = path.split('/');
      const parent = folderOf(steps.slice(0, -1).join('/'));
      folderIds.set(path, file.newId(2));
      file.addNode(folderIds.get(path), parent, named(steps.at(-1)));
    }
    return folderIds.get(path);
  };
  for (const [path, items] of Object.entries(folders)) {
    const folder = folderOf(path);
    for (const item of items) file.addNode(file.newId(4), folder, item);
  }
  return file.finish();
}

/** Each name is the start of its set's identifier, and its number. */
export function nameStreamsOf(names) {
  return [
    bytesOf(names.map(([set]) => [u32(set), Buffer.from('00000000c000000000000046', 'hex')])),
    bytesOf(names.map(([, number], index) => [u32(number), u16((index + 3) << 1, index)])),
  ];
}

const checksumOf = (bytes) => ~crc32(bytes, 0xffffffff);
const chunksOf = (all, size) =>
  Array.from({ length: Math.ceil(all.length / size) }, (_, index) =>
    all.slice(index * size, (index + 1) * size),
  );

class PstWriter {
  nodes = [];
  blocks = [];
  size = 0;
  count = 0x1000;

  constructor(form, cipher, write) {
    Object.assign(this, { form, cipher, write });
    this.append(zeros(headerBytes));
  }

  newId(type) {
    return ++this.count * 32 + type;
  }

  words(...values) {
    const bytes = zeros(values.length * this.form.word);
    values.forEach((value, index) =>
      bytes.writeUIntLE(value, index * this.form.word, Math.min(this.form.word, 6)),
    );
    return bytes;
  }

  append(bytes) {
    this.write(bytes);
    this.size += bytes.length;
    return this.size - bytes.length;
  }

  /** Of a page or a block. */
  trailer(start, id, bytes) {
    const mixed = this.size ^ id;
    const [checksum, word] = [u32(checksumOf(bytes)), this.words(id)];
    return bytesOf(
      start,
      u16((mixed >>> 16) ^ mixed),
      this.form.word === 4 ? [word, checksum] : [checksum, word],
    );
  }

  block(data, isInternal = false) {
    const id = 4 * (this.blocks.length + 1) + (isInternal ? 2 : 0);
    const scrambled = isInternal ? data : scramblers[this.cipher](data, id);
    const packed = this.form.page === 4096 ? deflateSync(scrambled) : scrambled;
    const stored = packed.length < data.length ? packed : scrambled;
    const { unit, trailer } = this.form;
    const padded = zeros(Math.ceil((stored.length + trailer) / unit) * unit);
    stored.copy(padded);
    this.trailer(u16(stored.length), id, stored).copy(padded, padded.length - trailer);
    this.blocks.push([id, this.append(padded), stored.length, this.form.page === 4096 ? data.length : 2]);
    return id;
  }

  /** A block, or a tree of one or two levels. */
  data(bytes) {
    const list = (level, ids) =>
      this.block(bytesOf(1, level, u16(ids.length), u32(bytes.length), this.words(...ids)), true);
    const ids = chunksOf(bytes, 8176).map((piece) => this.block(piece));
    if (ids.length === 1) return ids[0];
    const lists = chunksOf(ids, 16).map((each) => list(1, each));
    return lists.length === 1 ? lists[0] : list(2, lists);
  }

  /** Small leaves, so that a few attachments need two levels. */
  subnodes(entries) {
    const list = (level, rows) =>
      this.block(
        bytesOf(2, level, u16(rows.length), zeros(this.form.word - 4), this.words(...rows.flat())),
        true,
      );
    const sorted = entries.toSorted(([first], [second]) => first - second);
    const leaves = chunksOf(sorted, 8).map((rows) => [rows[0][0], list(0, rows)]);
    return leaves.length > 1 ? list(1, leaves) : (leaves[0]?.[1] ?? 0);
  }

  /** `fill` adds the items, and gives the one at the root. */
  heap(kind, subnodes, fill) {
    const items = [];
    const add = (bytes) => items.push(bytes) << 5;
    const valueOf = (tag, value) => {
      if (typeof value === 'number') return value;
      const id = this.newId(0x1f);
      if (tag.endsWith('000D')) {
        subnodes.push([id, ...this.item(value)]);
        return add(u32(id, 0));
      }
      const bytes =
        typeof value !== 'string' ? value : tag.endsWith('E') ? Buffer.from(value, 'latin1') : utf16(value);
      if (bytes.length <= maxHeapValueBytes) return bytes.length === 0 ? 0 : add(bytes);
      subnodes.push([id, this.data(bytes), 0]);
      return id;
    };
    const root = add(fill(add, valueOf));
    const ends = items.reduce((all, item) => [...all, all.at(-1) + item.length], [12]);
    const padding = zeros(ends.at(-1) % 2);
    const header = [u16(ends.at(-1) + padding.length), 0xec, kind, u32(root, 0)];
    return [
      this.block(bytesOf(header, items, padding, u16(items.length, 0, ...ends))),
      this.subnodes(subnodes),
    ];
  }

  /** Gives the blocks of its data and of its subnodes. */
  item({ recipients = [], attachments = [], ...properties }) {
    const subnodes = attachments.map((each) => [this.newId(5), ...this.item(each)]);
    if (recipients.length > 0) subnodes.push([0x692, ...this.table(recipients)]);
    return this.heap(0xbc, subnodes, (add, valueOf) => {
      const entries = Object.keys(properties)
        .sort()
        .map((tag) => [
          u16(parseInt(tag.slice(0, 4), 16), parseInt(tag.slice(4), 16)),
          u32(valueOf(tag, properties[tag])),
        ]);
      return bytesOf(0xb5, 2, 6, 0, u32(entries.length > 0 ? add(bytesOf(entries)) : 0));
    });
  }

  /** Of at most eight columns. */
  table(rows) {
    const tags = [...new Set(rows.flatMap(Object.keys))];
    return this.heap(0x7c, [], (add, valueOf) => {
      const cells = rows.map((row) => [
        tags.map((tag) => u32(tag in row ? valueOf(tag, row[tag]) : 0xffff)),
        tags.reduce((bits, tag, index) => bits | (tag in row ? 0x80 >> index : 0), 0),
      ]);
      const end = 4 * tags.length;
      const columns = tags.map((tag, index) => [u32(parseInt(tag, 16)), u16(4 * index), 4, index]);
      return bytesOf(0x7c, tags.length, u16(end, end, end, end + 1), u32(0, add(bytesOf(cells)), 0), columns);
    });
  }

  addNode(id, parent, item) {
    this.nodes.push([id, ...this.item(item), parent]);
  }

  /** Gives the identifier and the place of its root. */
  tree(type, rows, entryOf, level = 0) {
    const { page, counts } = this.form;
    const entryBytes = entryOf(rows[0]).length;
    const pages = chunksOf(rows, Math.floor(counts / entryBytes)).map((chunk) => {
      const bytes = zeros(page);
      Buffer.concat(chunk.map(entryOf)).copy(bytes);
      const sizes = [chunk.length, Math.floor(counts / entryBytes)];
      bytesOf(page === 4096 ? u16(...sizes) : sizes, entryBytes, level).copy(bytes, counts);
      const [id, end] = [++this.count, page - this.form.trailer];
      this.trailer([type, type], id, bytes.subarray(0, end)).copy(bytes, end);
      return [chunk[0][0], id, this.append(bytes)];
    });
    return pages.length === 1
      ? pages[0].slice(1)
      : this.tree(type, pages, (row) => this.words(...row), level + 1);
  }

  finish() {
    const { version, word, page, roots, cipher } = this.form;
    this.append(zeros(-this.size & (page - 1)));
    const nodes = this.nodes.toSorted(([first], [second]) => first - second);
    const nodeTree = this.tree(0x81, nodes, (row) => this.words(...row));
    const blockTree = this.tree(0x80, this.blocks, ([id, place, ...sizes]) =>
      Buffer.concat([this.words(id, place), u16(...sizes), zeros(word - 4)]),
    );
    const header = zeros(headerBytes);
    bytesOf(Buffer.from('!BDN'), zeros(4), Buffer.from('SM'), u16(version, 19), 1, 1).copy(header);
    this.words(this.size, 0, 0, 0, ...nodeTree, ...blockTree).copy(header, roots - 4 * word);
    bytesOf(0x80, this.cipher).copy(header, cipher - 1);
    u32(checksumOf(header.subarray(8, 479))).copy(header, 4);
    if (word === 8) u32(checksumOf(header.subarray(8, 524))).copy(header, 524);
    return header;
  }
}
