import { readSync } from 'node:fs';

/** A file that is read in pieces, because it may be larger than memory. */
export interface ByteSource {
  size: number;
  /** Gives fewer bytes where the file ends. */
  read(offset: number, length: number): Buffer;
}

const searchWindowBytes = 64 * 1024;

export function byteSourceOf(bytes: Buffer): ByteSource {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** For a file of our own on a local disk, where one read gives all that is asked for. */
export function openFileOf(descriptor: number, size: number): ByteSource {
  const read = (position: number, length: number): Buffer => {
    const bytes = Buffer.allocUnsafe(Math.max(Math.min(length, size - position), 0));
    return bytes.length === 0 ? bytes : bytes.subarray(0, readSync(descriptor, bytes, { position }));
  };
  return { size, read };
}

/** As much of the stretch as the file has. */
export function sliceOf(file: ByteSource, start: number, length: number): ByteSource {
  const size = Math.max(Math.min(length, file.size - start), 0);
  return {
    size,
    read: (offset, wanted) => file.read(start + offset, Math.max(Math.min(wanted, size - offset), 0)),
  };
}

export function* chunksOf(file: ByteSource, chunkBytes: number): Generator<Buffer> {
  for (let offset = 0; offset < file.size; offset += chunkBytes) yield file.read(offset, chunkBytes);
}

/** Each place from `start` on at which the file has these bytes. */
export function* offsetsOf(file: ByteSource, wanted: Buffer, start: number): Generator<number> {
  for (let offset = start; offset < file.size; offset += searchWindowBytes) {
    const window = file.read(offset, searchWindowBytes + wanted.length - 1);
    for (let at = window.indexOf(wanted); at >= 0; at = window.indexOf(wanted, at + 1)) yield offset + at;
  }
}
