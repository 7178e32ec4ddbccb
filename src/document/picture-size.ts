/** In pixels. A smaller picture is an icon or a logo: a line of legible words does not fit into it. */
const minLongSide = 320;
const minShortSide = 20;
const minPixels = 24_000;

export function hasRoomForWords({ width, height }: { width: number; height: number }): boolean {
  const [shortSide, longSide] = width < height ? [width, height] : [height, width];
  return longSide >= minLongSide && shortSide >= minShortSide && width * height >= minPixels;
}
