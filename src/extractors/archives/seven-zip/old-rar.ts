// In a RAR file from before version 5, 7-Zip does not miss the end, and skips a block whose type is damaged.
import { crc32 } from 'node:zlib';
import type { ByteSource } from '../../containers/byte-source.js';

const signatureBytes = 7;
/** Offsets in a block's header (RAR's "technote.txt", version 4). */
const field = { type: 2, flags: 3, headerBytes: 5, dataBytes: 7, highDataBytes: 32 };
const blockType = { archive: 0x73, end: 0x7b };
const flag = { encryptedHeaders: 0x80, large: 0x100, hasData: 0x8000 };

/** Whether sound headers lead from the start to the block that ends the archive. */
export function reachesItsEnd(file: ByteSource): boolean {
  let offset = signatureBytes;
  for (let header = headerAt(file, offset); header; header = headerAt(file, offset)) {
    const type = header[field.type];
    const flags = header.readUInt16LE(field.flags);
    // Encrypted headers are left to 7-Zip, which has the password.
    if (type === blockType.end || (type === blockType.archive && flags & flag.encryptedHeaders)) return true;
    offset += header.length;
    if (!(flags & flag.hasData)) continue;
    offset += numberAt(header, field.dataBytes);
    if (flags & flag.large) offset += numberAt(header, field.highDataBytes) * 2 ** 32;
  }
  return false;
}

function headerAt(file: ByteSource, offset: number): Buffer | undefined {
  const start = file.read(offset, field.dataBytes);
  if (start.length < field.dataBytes) return undefined;
  const header = file.read(offset, start.readUInt16LE(field.headerBytes));
  const isSound =
    header.length >= field.dataBytes &&
    (crc32(header.subarray(field.type)) & 0xffff) === start.readUInt16LE(0);
  return isSound ? header : undefined;
}

function numberAt(header: Buffer, offset: number): number {
  return offset + 4 <= header.length ? header.readUInt32LE(offset) : 0;
}
