/** In pixels. A smaller picture is an icon or a logo: a line of legible words does not fit into it. */
const minLongSide = 320;
const minShortSide = 20;
const minPixels = 24_000;

export function hasRoomForWords({ width, height }: { width: number; height: number }): boolean {
  const [shortSide, longSide] = width < height ? [width, height] : [height, width];
  return longSide >= minLongSide && shortSide >= minShortSide && width * height >= minPixels;
}

/** In pixels. A picture that someone has saved or sent may show no more than a name. Icons are smaller or square. */
const minForName = { width: 100, height: 14 };

export function hasRoomForName(size: { width: number; height: number }): boolean {
  return hasRoomForWords(size) || (size.width >= minForName.width && size.height >= minForName.height);
}
