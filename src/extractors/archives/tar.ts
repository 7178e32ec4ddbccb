// The ustar and pax formats of POSIX.1-2017, and GNU tar's additions.
import { decodeText } from '../../document/encodings/code-pages.js';
import { corrupt } from '../../document/errors.js';
import { chunksOf, type ByteSource } from '../containers/byte-source.js';
import type { Extraction, Reading } from '../extractor.js';
import { ByteStream } from './byte-stream.js';
import { isTarHeader, tarBlockBytes } from './detect.js';
import { archiveExtraction, isPart, streamOf, type Chunks, type Member } from './members.js';

interface Entry {
  name: string;
  type: string;
  size: number;
}

/** Offsets in a header. */
const field = {
  name: 0,
  mode: 100,
  size: 124,
  time: 136,
  type: 156,
  magic: 257,
  prefix: 345,
  prefixEnd: 500,
};
/** In GNU's header of a sparse file, and in each block that goes on with its map: whether another follows. */
const sparseMapGoesOn = { header: 482, block: 504 };

/** Links, devices, folders and pipes. No data follows them, whatever size they state. */
const typesWithoutData = '123456';
/** Notes for the whole archive, long targets of links, lists of folders and labels of tapes. */
const typesWithoutFile = 'gKDV';

const chunkBytes = 1024 * 1024;
const maxExtendedHeaderBytes = 8 * 1024 * 1024;
const emptyBlock = Buffer.alloc(tarBlockBytes);

export function readTar(file: ByteSource, reading: Reading): Extraction {
  reading.attach(tarMembers(new ByteStream(chunksOf(file, chunkBytes), reading.onProgress)));
  return archiveExtraction();
}

export async function* tarMembers(stream: ByteStream): AsyncGenerator<Member> {
  for (let entry = await nextEntry(stream); entry; entry = await nextEntry(stream)) {
    const { name, type, size } = entry;
    if (typesWithoutData.includes(type)) continue;
    const end = stream.position + size;
    const member: Member = { name, open: () => streamOf(member, dataUntil(end, stream)) };
    if (!typesWithoutFile.includes(type) && isPart(name)) yield member;
    await stream.skip(end + paddingOf(size) - stream.position);
  }
}

async function* dataUntil(end: number, stream: ByteStream): Chunks {
  yield* stream.pieces(end - stream.position);
  return stream.position === end;
}

/** Takes in the extended headers that go before an entry. */
async function nextEntry(stream: ByteStream): Promise<Entry | undefined> {
  const extended: Partial<Entry> = {};
  for (let header = await nextHeader(stream); header; header = await nextHeader(stream)) {
    const type = header.toString('latin1', field.type, field.type + 1);
    const size = sizeOf(header);
    if (type === 'S') await skipSparseMap(header, stream);
    if (!'xXL'.includes(type)) {
      const name = (extended.name ?? nameOf(header)).replace(/^(?:\.?\/)+(?=.)/, '');
      return { name, type, size: extended.size ?? size };
    }
    if (size > maxExtendedHeaderBytes) throw corrupt('one of its headers states an impossible size');
    const data = (await stream.read(size + paddingOf(size))).subarray(0, size);
    Object.assign(extended, type === 'L' ? { name: textOf(data) } : paxFieldsOf(data));
  }
  return undefined;
}

/** Empty blocks end an archive, but another may have been joined to it. */
async function nextHeader(stream: ByteStream): Promise<Buffer | undefined> {
  let hasEnded = false;
  let block = await stream.read(tarBlockBytes);
  while (block.equals(emptyBlock)) {
    hasEnded = true;
    block = await stream.read(tarBlockBytes);
  }
  if (isTarHeader(block)) return block;
  const isAtEnd = block.length < tarBlockBytes;
  if (hasEnded && isAtEnd) return undefined;
  throw corrupt(isAtEnd ? 'the archive is cut short' : 'the rest of the archive cannot be read');
}

/** A sparse file is read without its holes, in which there are no words. */
async function skipSparseMap(header: Buffer, stream: ByteStream): Promise<void> {
  let goesOn = header[sparseMapGoesOn.header];
  while (goesOn) goesOn = (await stream.read(tarBlockBytes))[sparseMapGoesOn.block];
}

function nameOf(header: Buffer): string {
  const name = textOf(header.subarray(field.name, field.mode));
  // GNU's signature ends in spaces, and its headers have other things in the place of the prefix.
  const isUstar = header.toString('latin1', field.magic, field.magic + 6) === 'ustar\0';
  const prefix = isUstar ? textOf(header.subarray(field.prefix, field.prefixEnd)) : '';
  return prefix === '' ? name : `${prefix}/${name}`;
}

/** Octal, or from 8 GiB on binary, which the first bit marks. */
function sizeOf(header: Buffer): number {
  if (header[field.size]! & 0x80) return header.readUIntBE(field.time - 6, 6);
  return Math.max(parseInt(header.toString('latin1', field.size, field.time), 8) || 0, 0);
}

/** Each record is `LENGTH KEY=VALUE` and a line end. */
function paxFieldsOf(data: Buffer): Partial<Entry> {
  const values = new Map<string, string>();
  let at = 0;
  while (at < data.length) {
    const length = parseInt(data.toString('latin1', at, at + 10), 10);
    if (!(length > 0)) break;
    const [, key = '', value = ''] =
      /^\d+ ([^=]+)=(.*)\n$/s.exec(data.toString('utf8', at, at + length)) ?? [];
    values.set(key, value);
    at += length;
  }
  const name = values.get('GNU.sparse.name') ?? values.get('path');
  const size = Number(values.get('size') || NaN);
  return { ...(name && { name }), ...(Number.isSafeInteger(size) && size >= 0 && { size }) };
}

function textOf(bytes: Buffer): string {
  const end = bytes.indexOf(0);
  return decodeText(end < 0 ? bytes : bytes.subarray(0, end));
}

function paddingOf(size: number): number {
  return (tarBlockBytes - (size % tarBlockBytes)) % tarBlockBytes;
}
