// Turns light print on a dark panel, such as the head of a table, into dark print on white.
import type { Bitmap } from '../bitmap.js';
import { quantileOf, type Box } from '../box.js';
import { shadesBeside, shadesIn } from '../shades.js';

/** Of 255. The ground of a panel varies by less. */
const groundBand = 24;
/** A row or column belongs to the panel if this share of it is ground. The rest may be letters. */
const minGroundShare = 0.3;
/** The share of what lies around a line that is its ground. */
const minRimShare = 0.85;
const minContrast = 64;

/** `lines` are where writing of either kind was seen. */
export function withLightPanels(bitmap: Bitmap, lines: Box[]): Bitmap {
  let page = bitmap;
  for (const line of lines) {
    const shades = shadesIn(page, line);
    const [ground, lightest] = [quantileOf(shades), quantileOf(shades, 0.97)];
    // Between two rules, the rows next to a line are dark too, but its own ground is not.
    const rim = shadesBeside(page, line);
    const dark = quantileOf(rim, minRimShare);
    const isLightPrint =
      lightest - dark > minContrast &&
      ground < (dark + lightest) / 2 &&
      dark - quantileOf(shades, 0.03) < groundBand;
    if (rim.length === 0 || !isLightPrint) continue;

    if (page === bitmap) page = { ...bitmap, pixels: new Uint8Array(bitmap.pixels) };
    const { left, top, right, bottom } = panelAround(page, line, quantileOf(rim));
    const gain = 255 / (lightest - dark);
    const shown = Uint8ClampedArray.from({ length: 256 }, (_, shade) => 255 - (shade - dark) * gain);
    for (let y = top; y < bottom; y++)
      for (let at = y * page.width + left; at < y * page.width + right; at++)
        page.pixels[at] = shown[page.pixels[at]!]!;
  }
  return page;
}

/** Grows the box on each side for as long as it meets the ground. */
function panelAround(page: Bitmap, line: Box, ground: number): Box {
  const box = { ...line };
  const isGround = (edge: Partial<Box>): boolean => {
    const shades = shadesIn(page, { ...box, ...edge });
    return (
      shades.filter((shade) => Math.abs(shade - ground) < groundBand).length > minGroundShare * shades.length
    );
  };
  while (isGround({ top: box.top - 1, bottom: box.top })) box.top--;
  while (isGround({ top: box.bottom, bottom: box.bottom + 1 })) box.bottom++;
  while (isGround({ left: box.left - 1, right: box.left })) box.left--;
  while (isGround({ left: box.right, right: box.right + 1 })) box.right++;
  return box;
}
