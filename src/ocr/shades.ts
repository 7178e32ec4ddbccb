// Samples the shades in and around a line of writing.
import type { Bitmap } from './bitmap.js';
import type { Box } from './box.js';

const maxSamples = 200;

/** Empty where the box leaves the picture. */
export function shadesIn({ width, height, pixels }: Bitmap, { left, top, right, bottom }: Box): number[] {
  if (left < 0 || top < 0 || right > width || bottom > height) return [];
  const columns = right - left;
  const area = columns * (bottom - top);
  const shades: number[] = [];
  for (let place = 0; place < area; place += Math.max(area / maxSamples, 1)) {
    const index = Math.floor(place);
    shades.push(pixels[(top + Math.floor(index / columns)) * width + left + (index % columns)]!);
  }
  return shades;
}

/** Of the rows just above and below the line, which show its ground. */
export function shadesBeside(bitmap: Bitmap, line: Box): number[] {
  return [line.top - 2, line.bottom + 1].flatMap((top) =>
    shadesIn(bitmap, { ...line, top, bottom: top + 1 }),
  );
}
