/** A byte for each pixel, row by row; 0 is black. */
export interface Bitmap {
  width: number;
  height: number;
  pixels: Uint8Array;
}

/** How stored pixels are moved to be shown: rows become columns first, and then the result is mirrored. */
export interface Orientation {
  swapsAxes: boolean;
  mirrorsX: boolean;
  mirrorsY: boolean;
}

/** In degrees, clockwise. */
export type Turn = 0 | 90 | 180 | 270;

export function oriented(bitmap: Bitmap, { swapsAxes, mirrorsX, mirrorsY }: Orientation): Bitmap {
  if (!swapsAxes && !mirrorsX && !mirrorsY) return bitmap;
  const [width, height] = swapsAxes ? [bitmap.height, bitmap.width] : [bitmap.width, bitmap.height];
  const [strideX, strideY] = swapsAxes ? [bitmap.width, 1] : [1, bitmap.width];
  const step = mirrorsX ? -strideX : strideX;
  const pixels = new Uint8Array(width * height);
  for (let y = 0, to = 0; y < height; y++) {
    let from = (mirrorsY ? height - 1 - y : y) * strideY + (mirrorsX ? width - 1 : 0) * strideX;
    for (let x = 0; x < width; x++, from += step) pixels[to++] = bitmap.pixels[from]!;
  }
  return { width, height, pixels };
}

/** As a fax is, and most of what copiers scan. */
export function isBlackAndWhite({ pixels }: Bitmap): boolean {
  for (let at = 0; at < pixels.length; at++) if (pixels[at] !== 0 && pixels[at] !== 255) return false;
  return true;
}

export function inverted(bitmap: Bitmap): Bitmap {
  return withShades(bitmap, (shade) => 255 - shade);
}

/** Makes greys darker by this power, and so thin strokes bolder. */
export function darkened(bitmap: Bitmap, power: number): Bitmap {
  return withShades(bitmap, (shade) => 255 * (shade / 255) ** power);
}

function withShades({ width, height, pixels }: Bitmap, shadeOf: (shade: number) => number): Bitmap {
  const table = Uint8Array.from({ length: 256 }, (_, shade) => shadeOf(shade));
  const result = new Uint8Array(pixels.length);
  for (let at = 0; at < pixels.length; at++) result[at] = table[pixels[at]!]!;
  return { width, height, pixels: result };
}

/** Takes red, green and blue, and opacity where there are four channels. What is clear becomes white. */
export function greyOf(samples: Uint8Array | Uint8ClampedArray, channels: number): Uint8Array {
  const pixels = new Uint8Array(samples.length / channels);
  for (let pixel = 0, red = 0; pixel < pixels.length; pixel++, red += channels) {
    // The luma weights of ITU-R BT.601, in 256ths.
    const grey = (77 * samples[red]! + 150 * samples[red + 1]! + 29 * samples[red + 2]!) >> 8;
    pixels[pixel] = channels === 3 ? grey : 255 - (((255 - grey) * (samples[red + 3]! + 1)) >> 8);
  }
  return pixels;
}
