// Writes RAR files whose members are stored, since no free program packs them.
import { crc32 } from 'node:zlib';
import { bytesOf, u16, u32 } from '../support/compound-files.js';

export function rar4Of(files, { isVolume = false } = {}) {
  const block = (type, flags, ...fields) => {
    const body = bytesOf(fields);
    const header = bytesOf(type, u16(flags, body.length + 7), body);
    return [u16(crc32(header) & 0xffff), header];
  };
  const members = Object.entries(files).map(([name, content]) => {
    const [path, data] = [Buffer.from(name), Buffer.from(content)];
    const facts = [
      u32(data.length, data.length),
      2,
      u32(crc32(data), 0),
      20,
      0x30,
      u16(path.length),
      u32(0x20),
    ];
    return [block(0x74, 0x8000, facts, path), data];
  });
  const start = [Buffer.from('Rar!\x1a\x07\0'), block(0x73, isVolume ? 0x101 : 0, u16(0), u32(0))];
  return bytesOf(start, members, block(0x7b, isVolume ? 1 : 0));
}

export function rar5Of(files) {
  const number = (value) =>
    value < 128 ? [value] : [(value % 128) + 128, ...number(Math.floor(value / 128))];
  const block = (...fields) => {
    const body = bytesOf(fields);
    const header = bytesOf(number(body.length), body);
    return [u32(crc32(header)), header];
  };
  const members = Object.entries(files).map(([name, content]) => {
    const [path, data] = [Buffer.from(name), Buffer.from(content)];
    const size = number(data.length);
    return [block(2, 2, size, 4, size, 0, u32(crc32(data)), 0, 0, number(path.length), path), data];
  });
  return bytesOf(Buffer.from('Rar!\x1a\x07\x01\0', 'latin1'), block(1, 0, 0), members, block(5, 0, 0));
}
