// The libvips that comes with sharp has no decoder for HEVC, so HEIC goes through libheif as WebAssembly.
import heic from 'heic-decode';
import { corrupt } from '../../document/errors.js';
import { greyOf } from '../../ocr/bitmap.js';
import type { Raster } from '../../ocr/raster.js';

/** One for each picture of the file, as it is shown. Thumbnails and depth maps are none. */
export async function heicRasters(file: Buffer): Promise<Raster[]> {
  const pictures = await heic.all({ buffer: file }).catch((error: unknown) => {
    throw corrupt('its list of pictures cannot be read', error);
  });
  pictures.dispose();
  return pictures.map(({ width, height }, index) => {
    // It is rendered for the look and again for the reading, and decoding takes about a second.
    let pixels: Promise<Uint8Array> | undefined;
    return { width, height, content: { decode: () => (pixels ??= greyPixelsOf(file, index)) } };
  });
}

async function greyPixelsOf(file: Buffer, index: number): Promise<Uint8Array> {
  const pictures = await heic.all({ buffer: file });
  try {
    return greyOf((await pictures[index]!.decode()).data, 4);
  } finally {
    pictures.dispose();
  }
}
