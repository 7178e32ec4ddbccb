// Writes and reads compound files with the `cfb` package, which shares no code with textmill's reader.
import CFB from 'cfb';

/** `streams` maps paths such as `ObjectPool/_1/Equation Native` to bytes. */
export function compoundFile(streams) {
  const container = CFB.utils.cfb_new();
  for (const [path, bytes] of Object.entries(streams)) CFB.utils.cfb_add(container, path, bytes);
  return Buffer.from(CFB.write(container, { type: 'buffer' }));
}

export function streamsOf(bytes) {
  const { FullPaths, FileIndex } = CFB.parse(bytes);
  const entries = FileIndex.map((entry, index) => [FullPaths[index].replace(/^[^/]*\//, ''), entry]);
  const streams = entries.filter(([, entry]) => entry.type === 2);
  return Object.fromEntries(streams.map(([path, entry]) => [path, Buffer.from(entry.content ?? [])]));
}

/** Joins bytes, arrays of bytes and buffers. */
export function bytesOf(...parts) {
  return Buffer.concat(
    parts.flat(Infinity).map((part) => (typeof part === 'number' ? Buffer.of(part) : part)),
  );
}

export function u16(...values) {
  return bytesOf(values.map((value) => [value & 0xff, (value >> 8) & 0xff]));
}

export function u32(...values) {
  return bytesOf(values.map((value) => u16(value, value >>> 16)));
}

export function zeros(count) {
  return Buffer.alloc(count);
}

export function utf16(text) {
  return Buffer.from(text, 'utf16le');
}
