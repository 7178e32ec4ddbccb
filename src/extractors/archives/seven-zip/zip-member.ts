// 7-Zip has the rare methods of ZIP, but takes only whole archives. So a member's data is made an archive of its own.
import type { ByteSource } from '../../containers/byte-source.js';
import type { ZipEntry } from '../../containers/zip-directory.js';

/** The flags that belong to the method, such as whether LZMA marks its end (APPNOTE 6.3.10, §4.4.4). */
const methodFlags = 0x06;
const zip64Version = 45;
const seeZip64 = 0xffffffff;
const name = Buffer.from('a');

/** Always in the form of ZIP64, since Windows uses Deflate64 just for the largest files. */
export function zipOfOne(
  { flags, crc, inflatedBytes }: ZipEntry,
  method: number,
  data: ByteSource,
): ByteSource {
  const extra = Buffer.concat([u16(1), u16(16), u64(inflatedBytes), u64(data.size)]);
  const kind = [u16(zip64Version), u16(flags & methodFlags), u16(method), u32(0)];
  const fields = [...kind, u32(crc), u32(seeZip64), u32(seeZip64), u16(name.length), u16(extra.length)];
  const local = Buffer.concat([mark(3, 4), ...fields, name, extra]);
  const central = Buffer.concat([mark(1, 2), u16(zip64Version), ...fields, Buffer.alloc(14), name, extra]);
  const centralOffset = local.length + data.size;
  const tail = Buffer.concat([central, ...endRecords(centralOffset, central.length)]);
  return {
    size: centralOffset + tail.length,
    read: (offset, length) => {
      const within = (start: number): [number, number] => [
        Math.max(offset - start, 0),
        Math.max(offset + length - start, 0),
      ];
      const [dataStart, dataEnd] = within(local.length);
      return Buffer.concat([
        local.subarray(...within(0)),
        data.read(dataStart, dataEnd - dataStart),
        tail.subarray(...within(centralOffset)),
      ]);
    },
  };
}

/** §4.3.14 to §4.3.16. */
function endRecords(offset: number, length: number): Buffer[] {
  const zip64End = [mark(6, 6), u64(44), u16(zip64Version), u16(zip64Version), u64(0), u64(1), u64(1)];
  const locator = [mark(6, 7), u32(0), u64(offset + length), u32(1)];
  const end = [mark(5, 6), u32(0), u16(1), u16(1), u32(length), u32(seeZip64), u16(0)];
  return [...zip64End, u64(length), u64(offset), ...locator, ...end];
}

function mark(third: number, fourth: number): Buffer {
  return Buffer.from([0x50, 0x4b, third, fourth]);
}

function u64(value: number): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)));
  return bytes;
}

function u32(value: number): Buffer {
  return u64(value).subarray(0, 4);
}

function u16(value: number): Buffer {
  return u64(value).subarray(0, 2);
}
