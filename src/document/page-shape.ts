interface PictureSize {
  width: number;
  height: number;
  /** A pixel's height over its width. */
  pixelAspect?: number;
}

/** Height over width: Letter, the A series, Folio and Legal. */
const paperAspects = [11 / 8.5, Math.SQRT2, 13 / 8.5, 14 / 8.5];
/** A scanner crops a little. The 4:3, 3:2 and 16:10 of cameras and screens are further from any paper than this. */
const maxAspectError = 0.018;
/** A4 at 72 dots an inch. A page of print cannot be read from fewer. */
const minPageWidthPixels = 595;
/** At 150 dots an inch. A page that lies on its side is told from a figure only by being as fine as a scan. */
const minSidewaysPixels = 1240;

/** Whether a picture has the proportions of a sheet of paper, and enough pixels to show one. */
export function hasShapeOfPage({ width, height, pixelAspect = 1 }: PictureSize): boolean {
  const shownHeight = height * pixelAspect;
  const [shortSide, longSide] = [Math.min(width, shownHeight), Math.max(width, shownHeight)];
  if (shortSide < (width < shownHeight ? minPageWidthPixels : minSidewaysPixels)) return false;
  return paperAspects.some((aspect) => Math.abs(longSide / shortSide / aspect - 1) <= maxAspectError);
}
