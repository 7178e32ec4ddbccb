// Draws a picture file. Browsers decode all but TIFF, in which most scanners and faxes save.
import UTIF from 'utif2';
import type { Drawing, Original } from './original.js';

export const pictureName = /\.(png|jpe?g|jfif|gif|bmp|webp|avif|hei[cf]|tiff?)$/i;

/** TIFF 6.0, section 8. */
const tags = { subfileType: 't254', orientation: 't274', xResolution: 't282', yResolution: 't283' };
const thumbnailFlag = 1;

export async function openPicture(file: Blob): Promise<Original> {
  if (!/^(II|MM)/.test(await file.slice(0, 2).text())) {
    const bitmap = await createImageBitmap(file);
    return { pageCount: 1, draw: async () => drawingOf(bitmap, 1) };
  }
  const bytes = await file.arrayBuffer();
  const pages = UTIF.decode(bytes).filter((page) => !(valueOf(page, tags.subfileType) & thumbnailFlag));
  if (pages.length === 0 || pages.some((page) => valueOf(page, tags.orientation) > 1))
    throw new Error('The marks would not lie on their words.');
  return { pageCount: pages.length, draw: (number) => drawTiffPage(bytes, pages[number - 1] as UTIF.IFD) };
}

/** 0 where the page lacks it. A fraction is a pair. */
function valueOf(page: UTIF.IFD, tag: string): number {
  const [value = 0, divisor = 1] = ((page[tag] ?? []) as number[]).flat();
  return value / divisor;
}

async function drawTiffPage(bytes: ArrayBuffer, page: UTIF.IFD): Promise<Drawing> {
  UTIF.decodeImage(bytes, page);
  const pixels = new ImageData(new Uint8ClampedArray(UTIF.toRGBA8(page)), page.width, page.height);
  // The pixels of a fax are twice as high as they are wide.
  const stretch = valueOf(page, tags.xResolution) / valueOf(page, tags.yResolution) || 1;
  return drawingOf(await createImageBitmap(pixels), stretch);
}

function drawingOf(bitmap: ImageBitmap, stretch: number): Drawing {
  const canvas = document.createElement('canvas');
  Object.assign(canvas, { width: bitmap.width, height: bitmap.height * stretch });
  canvas.getContext('2d')?.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  return { canvas, fields: [] };
}
