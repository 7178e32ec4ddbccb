// Office files and metafiles store a bitmap as a DIB ([MS-WMF] §2.2.2.9): a BMP file without its first header.
import { corrupt } from '../../../document/errors.js';

const fileHeaderBytes = 14;
const coreHeaderBytes = 12;
const infoHeaderBytes = 40;
/** Values of `Compression` (§2.1.1.7). */
const biBitfields = 3;
const biJpeg = 4;
const biPng = 5;

/** `pixels` is given where they are stored apart from the header and the colours. */
export function bmpOfDib(dib: Buffer, pixels?: Buffer): Buffer {
  if (dib.length < coreHeaderBytes) throw corrupt('a picture is cut short');
  const pixelsStart = pixels ? dib.length : pixelsStartOf(dib);
  const compression = compressionOf(dib);
  if (compression === biJpeg || compression === biPng) return pixels ?? dib.subarray(pixelsStart);
  const file = Buffer.concat([Buffer.alloc(fileHeaderBytes), dib, pixels ?? Buffer.alloc(0)]);
  file.write('BM', 'latin1');
  file.writeUInt32LE(file.length, 2);
  file.writeUInt32LE(Math.min(fileHeaderBytes + pixelsStart, file.length), 10);
  return file;
}

function hasInfoHeader(dib: Buffer): boolean {
  return dib.length >= infoHeaderBytes && dib.readUInt32LE(0) >= infoHeaderBytes;
}

function compressionOf(dib: Buffer): number {
  return hasInfoHeader(dib) ? dib.readUInt32LE(16) : 0;
}

function pixelsStartOf(dib: Buffer): number {
  const paletteSize = (bitCount: number): number => (bitCount >= 1 && bitCount <= 8 ? 2 ** bitCount : 0);
  if (!hasInfoHeader(dib)) return coreHeaderBytes + 3 * paletteSize(dib.readUInt16LE(10));
  const headerBytes = dib.readUInt32LE(0);
  const maskBytes = headerBytes === infoHeaderBytes && compressionOf(dib) === biBitfields ? 12 : 0;
  return headerBytes + maskBytes + 4 * (dib.readUInt32LE(32) || paletteSize(dib.readUInt16LE(14)));
}
