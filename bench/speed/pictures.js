// Changes the bytes of a document's pictures, and not what they show.
import JSZip from 'jszip';

const pictureName = /\.(png|jpe?g|gif|bmp|tiff?|[ew]mf)$/i;
const packedPictureName = /\.(png|jpe?g|gif)$/i;

/** Each pattern ends just before a byte that no decoder looks at: a JPEG's density, the checksum after a PNG's end. */
const beforeUnreadByte = /JFIF\0[^]{4}|\0\0\0\0IEND/g;
/** The same in the hexadecimal digits of RTF. */
const beforeUnreadDigits = /4a46494600[0-9a-f]{8}(?=[0-9a-f]{2})|0000000049454e44(?=[0-9a-f]{2})/gi;
const beforeZlibHeader = /\/Subtype\s*\/Image[^]{0,600}?stream\r?\n(?=\x78[\x01\x5e\x9c\xda])/g;

/** `copy` is from 1 to 31. */
export async function withOtherPictures(bytes, copy) {
  const text = bytes.toString('latin1');
  if (text.startsWith('PK')) return inPackage(bytes, copy);
  const endsOf = (pattern) => [...text.matchAll(pattern)].map((match) => match.index + match[0].length);
  for (const end of endsOf(beforeUnreadByte)) bytes[end] ^= copy;
  if (text.startsWith('{\\rtf'))
    for (const end of endsOf(beforeUnreadDigits)) bytes.write(copy.toString(16).padStart(2, '0'), end);
  if (text.startsWith('%PDF'))
    for (const end of endsOf(beforeZlibHeader)) bytes.writeUInt16BE(otherZlibHeader(bytes, end, copy), end);
  return bytes;
}

/** Decoders heed neither the size of the window nor the level, which gives 32 headers (RFC 1950, §2.2). */
function otherZlibHeader(bytes, offset, copy) {
  const header = (bytes.readUInt16BE(offset) & 0xffc0) ^ ((copy & 3) << 6) ^ ((copy >> 2) << 12);
  return header + ((31 - (header % 31)) % 31);
}

/** The other members stay as they were packed. A package that is damaged or encrypted stays as it is. */
async function inPackage(bytes, copy) {
  try {
    const zip = await JSZip.loadAsync(bytes);
    const pictures = zip.file(pictureName);
    if (pictures.length === 0) return bytes;
    for (const picture of pictures) {
      const longer = Buffer.concat([await picture.async('nodebuffer'), Buffer.from([copy])]);
      const compression = packedPictureName.test(picture.name) ? 'STORE' : 'DEFLATE';
      zip.file(picture.name, longer, { compression, createFolders: false });
    }
    const mediaType = zip.file('mimetype');
    if (mediaType) mediaType.options.compression = 'STORE';
    return await zip.generateAsync({ type: 'nodebuffer', compression: 'DEFLATE' });
  } catch {
    return bytes;
  }
}
