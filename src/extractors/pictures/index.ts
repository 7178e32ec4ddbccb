import type { Extractor } from '../extractor.js';

export type PictureFormat = 'tiff' | 'png' | 'jpeg' | 'bmp' | 'gif' | 'webp' | 'heic';

/** Enough for the longest signature. */
const headBytes = 40;

function pictureExtractor(format: PictureFormat, signature: RegExp): Extractor {
  return {
    format,
    accepts: ({ head }) => signature.test(head.toString('latin1', 0, headBytes)),
    read: async (input, reading) => (await import('./reader.js')).readPicture(format, input.bytes(), reading),
  };
}

/** Canon's raw photographs are TIFF too, with `CR` after the header. */
export const tiffExtractor = pictureExtractor('tiff', /^(?:II[*+]\0|MM\0[*+])(?!.{4}CR\x02)/s);
export const pngExtractor = pictureExtractor('png', /^\x89PNG\r\n\x1a\n/);
export const jpegExtractor = pictureExtractor('jpeg', /^\xff\xd8\xff/);
/** A text may begin with `BM`, so the size of the second header must be a known one. */
export const bmpExtractor = pictureExtractor('bmp', /^BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\0\0\0/s);
export const gifExtractor = pictureExtractor('gif', /^GIF8[79]a/);
export const webpExtractor = pictureExtractor('webp', /^RIFF.{4}WEBP/s);
/** The general brand `mif1` is also that of AVIF, so a brand of HEVC must follow it. */
export const heicExtractor = pictureExtractor('heic', /^....ftyp(?:m(?:if|sf)1(?:....)+?)?he[iv][cx]/s);
