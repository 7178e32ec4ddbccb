// What a picture's header says, so that most pictures are passed over without being decoded.
import { corrupt, unsupportedFormat } from '../../document/errors.js';
import type { Orientation } from '../../ocr/bitmap.js';
import type { Raster } from '../../ocr/raster.js';
import type { PictureFormat } from './index.js';
import { directoriesOf, tag, type Tags } from './tiff-tags.js';

type Header = Omit<Raster, 'content'> & Pick<Pages, 'isCutShort'>;

export interface Pages {
  rasters: Raster[];
  /** Pages, or the end of the last one, are missing. */
  isCutShort?: boolean;
}

export async function pagesOf(format: PictureFormat, file: Buffer): Promise<Pages> {
  if (format === 'heic') return { rasters: await (await import('./heic.js')).heicRasters(file) };
  if (format === 'tiff') return tiffPages(file);
  try {
    const { isCutShort, ...header } = headerReaders[format](file);
    const draw = async (width: number, height: number): Promise<Uint8ClampedArray> =>
      (await import('./bmp.js')).drawBmp(file, width, height);
    return { rasters: [{ ...header, content: format === 'bmp' ? { draw } : { file } }], isCutShort };
  } catch (error) {
    throw corrupt('its header is cut short', error);
  }
}

const headerReaders: Record<Exclude<PictureFormat, 'tiff' | 'heic'>, (file: Buffer) => Header> = {
  png: (file) => ({
    width: file.readUInt32BE(16),
    height: file.readUInt32BE(20),
    isCutShort: file.lastIndexOf('IEND') < 0,
  }),
  gif: (file) => ({ width: file.readUInt16LE(6), height: file.readUInt16LE(8) }),
  bmp: bmpHeader,
  webp: webpHeader,
  jpeg: jpegHeader,
};

const os2HeaderBytes = 12;

function bmpHeader(file: Buffer): Header {
  if (file[14] === os2HeaderBytes) return { width: file.readUInt16LE(18), height: file.readUInt16LE(20) };
  // The height is negative where the top row comes first.
  return { width: file.readInt32LE(18), height: Math.abs(file.readInt32LE(22)) };
}

/** RFC 9649: the first chunk is an extended header, a lossless picture or a lossy one. */
function webpHeader(file: Buffer): Header {
  const chunk = file.toString('latin1', 12, 16);
  if (chunk === 'VP8X') return { width: file.readUIntLE(24, 3) + 1, height: file.readUIntLE(27, 3) + 1 };
  if (chunk !== 'VP8L')
    return { width: file.readUInt16LE(26) & 0x3fff, height: file.readUInt16LE(28) & 0x3fff };
  const bits = file.readUInt32LE(21);
  return { width: (bits & 0x3fff) + 1, height: ((bits >> 14) & 0x3fff) + 1 };
}

const exifMarker = 0xe1;
const startMarker = Buffer.from([0xff, 0xd8]);
const scanMarker = Buffer.from([0xff, 0xda]);
const endMarker = Buffer.from([0xff, 0xd9]);
const exifPrefix = 'Exif\0\0';
/** ITU-T T.81, table B.1: these three among the markers from C0 to CF start no frame. */
const otherMarkers = [0xc4, 0xc8, 0xcc];

function jpegHeader(file: Buffer): Header {
  let orientation: Orientation | undefined;
  for (let offset = 2; ;) {
    const marker = file.readUInt8(offset + 1);
    // Decoders pass over stray bytes and fill bytes between segments.
    if (file[offset] !== 0xff || marker === 0xff || marker === 0) {
      offset++;
      continue;
    }
    const end = offset + 2 + file.readUInt16BE(offset + 2);
    const segment = file.subarray(offset + 4, end);
    if (marker >> 4 === 0xc && !otherMarkers.includes(marker)) {
      const isCutShort = file.lastIndexOf(endMarker) < end;
      return { width: segment.readUInt16BE(3), height: segment.readUInt16BE(1), orientation, isCutShort };
    }
    if (marker === exifMarker && segment.toString('latin1', 0, exifPrefix.length) === exifPrefix)
      orientation ??= exifOrientation(segment.subarray(exifPrefix.length));
    offset = end;
  }
}

function exifOrientation(exif: Buffer): Orientation | undefined {
  try {
    const [tags] = directoriesOf(exif);
    return tags && orientationOf(tags);
  } catch {
    // OCR also finds out which way up a page is.
    return undefined;
  }
}

function orientationOf(tags: Tags): Orientation {
  const code = tags.get(tag.orientation) ?? 1;
  return {
    swapsAxes: [5, 6, 7, 8].includes(code),
    mirrorsX: [2, 3, 6, 7].includes(code),
    mirrorsY: [3, 4, 7, 8].includes(code),
  };
}

/** The bits of the subfile type that mark a thumbnail or a mask. */
const notAPage = 0b101;
/** Faxes go up to 4. More is a wrong tag. */
const maxPixelAspect = 4.5;

function tiffPages(file: Buffer): Pages {
  const rasters: Raster[] = [];
  let page = 0;
  let isCutShort = false;
  try {
    for (const tags of directoriesOf(file)) {
      const aspect = (tags.get(tag.resolutionX) ?? 1) / (tags.get(tag.resolutionY) ?? 1);
      const raster = {
        width: tags.get(tag.width) ?? 0,
        height: tags.get(tag.height) ?? 0,
        content: tiffContent(file, page, tags),
        orientation: orientationOf(tags),
        pixelAspect: Math.max(aspect, 1 / aspect) <= maxPixelAspect ? aspect : 1,
      };
      isCutShort ||= (tags.get(tag.stripOffset) ?? 0) + (tags.get(tag.stripBytes) ?? 0) > file.length;
      if (page++ === 0 || ((tags.get(tag.subfileType) ?? 0) & notAPage) === 0) rasters.push(raster);
    }
  } catch (error) {
    if (rasters.length === 0) throw error;
    return { rasters, isCutShort: true };
  }
  if (rasters.length === 0) throw corrupt('it has no pages');
  return { rasters, isCutShort };
}

/** None, the three of faxes, LZW, JPEG, Deflate under both its numbers, and PackBits. */
const decodedCompressions = [1, 2, 3, 4, 5, 7, 8, 32946, 32773];
const oldJpeg = 6;
const otherCompressions: Record<number, string> = {
  [oldJpeg]: 'old-style JPEG',
  34661: 'JBIG',
  34712: 'JPEG 2000',
  34925: 'LZMA',
  50000: 'Zstandard',
  50001: 'WebP',
};

function tiffContent(file: Buffer, page: number, tags: Tags): Raster['content'] {
  const compression = tags.get(tag.compression) ?? 1;
  if (decodedCompressions.includes(compression)) return { file, page };
  const jpeg = compression === oldJpeg ? wholeJpegIn(file, tags) : undefined;
  if (jpeg) return { file: jpeg };
  const kind = `a TIFF compressed with ${otherCompressions[compression] ?? `method ${compression}`}`;
  const remedy = 'Open it in a picture viewer, and save it as PNG or as a TIFF with LZW.';
  return { decode: () => Promise.reject(unsupportedFormat(kind, remedy)) };
}

/** TIFF 6.0, §22. Most scanners that wrote it stored a page as one ordinary JPEG, with the strips pointing into that. */
function wholeJpegIn(file: Buffer, tags: Tags): Buffer | undefined {
  const stripOffset = tags.get(tag.stripOffset) ?? 0;
  const start = tags.get(tag.oldJpegOffset) ?? stripOffset;
  const end = Math.max(
    start + (tags.get(tag.oldJpegBytes) ?? 0),
    stripOffset + (tags.get(tag.stripBytes) ?? 0),
  );
  const jpeg = file.subarray(start, end);
  // Where the tables or the strips stand apart, the stream has no scan, or ends before the last strip does.
  const isWhole =
    jpeg.indexOf(startMarker) === 0 &&
    jpeg.includes(scanMarker) &&
    jpeg.indexOf(endMarker, jpeg.lastIndexOf(scanMarker)) >= jpeg.length - 4;
  return isWhole ? jpeg : undefined;
}
