// Decodes and scales pictures, with libvips.
import { createRequire } from 'node:module';
import type Sharp from 'sharp';
import { ConversionError } from '../document/errors.js';
import { greyOf, oriented, type Bitmap, type Orientation } from './bitmap.js';

/** A picture as it is stored, and what is needed to show it. */
export interface Raster {
  /** In stored pixels. */
  width: number;
  height: number;
  /** A file in JPEG, PNG, GIF, WebP or TIFF, of which 0 is the first page; grey pixels, or a way to get them; or a way to draw on a canvas. */
  content:
    | { file: Buffer; page?: number }
    | { pixels: Uint8Array }
    | { decode(): Promise<Uint8Array> }
    | { draw(width: number, height: number): Promise<Uint8ClampedArray> };
  orientation?: Orientation;
  /** A stored pixel's height over its width: about 2 in a fax of standard resolution. */
  pixelAspect?: number;
}

let library: typeof Sharp | undefined;

function loadSharp(): typeof Sharp {
  if (library) return library;
  const sharp = requireSharp();
  // The pool shares out the cores, and no picture is decoded often enough for a cache.
  sharp.concurrency(1);
  sharp.cache(false);
  // What a document calls a JPEG must not reach the readers of SVG and the like.
  sharp.block({ operation: ['VipsForeignLoad'] });
  const decoders = ['Jpeg', 'Png', 'Nsgif', 'Webp', 'Tiff'].map((name) => `VipsForeignLoad${name}Buffer`);
  sharp.unblock({ operation: decoders });
  return (library = sharp);
}

function requireSharp(): typeof Sharp {
  try {
    // As CommonJS it loads in a quarter of the time.
    return createRequire(import.meta.url)('sharp') as typeof Sharp;
  } catch (cause) {
    const message =
      'The library sharp, which decodes pictures, does not load on this machine. ' +
      `Run "npm install --include=optional" in textmill's folder, then convert with --force.`;
    throw new ConversionError('unsupported_format', message, { cause });
  }
}

/** In square pixels, before the orientation is applied. The finer of two resolutions is kept. */
export function squareSizeOf({ width, height, pixelAspect = 1 }: Raster): { width: number; height: number } {
  return pixelAspect > 1 ? { width, height: height * pixelAspect } : { width: width / pixelAspect, height };
}

export interface Rendered extends Bitmap {
  /** The decoder has met errors, and has made up some of the pixels or all. */
  isDamaged?: boolean;
}

/** The picture as it is shown, on white. A scale of 1 is its own resolution. */
export async function render(raster: Raster, scale: number): Promise<Rendered> {
  const size = squareSizeOf(raster);
  const width = Math.max(Math.round(size.width * scale), 1);
  const height = Math.max(Math.round(size.height * scale), 1);
  const { pixels, isDamaged } = await scaledPixels(raster, width, height);
  const bitmap = { width, height, pixels };
  return { ...(raster.orientation ? oriented(bitmap, raster.orientation) : bitmap), isDamaged };
}

async function scaledPixels(
  raster: Raster,
  width: number,
  height: number,
): Promise<Pick<Rendered, 'pixels' | 'isDamaged'>> {
  const { content } = raster;
  if ('draw' in content) return { pixels: greyOf(await content.draw(width, height), 4) };
  const scaling = { width, height, fit: 'fill', kernel: 'cubic' } as const;
  const limitInputPixels = raster.width * raster.height;
  if (!('file' in content)) {
    const pixels = 'pixels' in content ? content.pixels : await content.decode();
    if (width === raster.width && height === raster.height) return { pixels };
    const raw = { width: raster.width, height: raster.height, channels: 1 } as const;
    const picture = loadSharp()(pixels, { raw, limitInputPixels });
    return { pixels: await picture.resize(scaling).toColourspace('b-w').raw().toBuffer() };
  }
  const sharp = loadSharp();
  const decode = async (failOn: 'error' | 'none'): Promise<Uint8Array> => {
    const picture = sharp(content.file, { failOn, ignoreIcc: true, limitInputPixels, page: content.page });
    // libvips turns colours into grey by way of linear light, which takes as long as decoding does.
    const colours = await picture.resize(scaling).raw({ depth: 'uchar' }).toBuffer();
    return greyOf(colours, colours.length / (width * height));
  };
  try {
    return { pixels: await decode('error') };
  } catch {
    // Faxes have bad rows, and their other rows are still worth reading.
    return { pixels: await decode('none'), isDamaged: true };
  }
}
