// A picture of a PDF as OCR takes it: its own pixels where they can be had, or else a drawing of the page.
import type { Raster } from '../../../ocr/raster.js';
import type { PageDrawer } from '../pdfjs/draw.js';
import type { Box, ImageContent, PdfImage, PlacedPicture } from '../source.js';

/** Tesseract reads best at 300 dots an inch. */
const pixelsInPoint = 300 / 72;
/** A picture that leans by more than this is drawn. */
const maxSlant = 0.01;
/** A picture that is stretched by more is a rule or a gradient, or else is better drawn. */
const maxPixelAspect = 4.5;

export function drawnRaster(drawer: PageDrawer, page: number, box: Box): Raster {
  return {
    width: Math.ceil((box.right - box.left) * pixelsInPoint),
    height: Math.ceil((box.bottom - box.top) * pixelsInPoint),
    content: { draw: (width, height) => drawer.draw(page, box, width, height) },
  };
}

export function ownRaster({ image, matrix: [a, b, c, d] }: PlacedPicture): Raster | undefined {
  if (!image) return undefined;
  const { width, height } = image;
  const swapsAxes = Math.abs(b) > Math.abs(a);
  // A row of pixels runs along (a, b) on the page, and a column along (-c, -d).
  const [alongX, alongY, slant] = swapsAxes ? [-c, b, a / b] : [a, -d, b / a];
  const pixelAspect = Math.hypot(c, d) / height / (Math.hypot(a, b) / width);
  if (!(Math.abs(slant) <= maxSlant && Math.max(pixelAspect, 1 / pixelAspect) <= maxPixelAspect))
    return undefined;
  const content = contentOf(image);
  const orientation = { swapsAxes, mirrorsX: alongX < 0, mirrorsY: alongY < 0 };
  // Producers round a scan's size to that of the paper, which is no reason to resample it.
  const isSquare = Math.abs(pixelAspect - 1) < 0.1;
  return content && { width, height, content, orientation, pixelAspect: isSquare ? 1 : pixelAspect };
}

/** OCR finds out by itself whether the ink is dark or light. */
function contentOf(image: PdfImage): Raster['content'] | undefined {
  const content = image.read();
  if (content?.encoding === 'grey') return { pixels: content.bytes };
  if (content?.encoding === 'jpeg') return { file: content.bytes };
  if (content?.encoding !== 'ccitt' || content.k >= 0 || content.isByteAligned) return undefined;
  return { file: tiffOf(content, image.height) };
}

/** TIFF holds the same Group 4 data. Its Group 3 needs codes at the ends of rows, which PDF may leave out. */
function tiffOf({ bytes, columns }: Extract<ImageContent, { encoding: 'ccitt' }>, rows: number): Buffer {
  const [directoryOffset, entryBytes, long, group4, whiteIsZero] = [8, 12, 4, 4, 0];
  const header = Buffer.alloc(128);
  // Width, height, bits in a sample, compression, photometry, and the offset, rows and bytes of the one strip.
  const tags = {
    256: columns,
    257: rows,
    258: 1,
    259: group4,
    262: whiteIsZero,
    273: header.length,
    278: rows,
    279: bytes.length,
  };
  header.write('II*\0', 'latin1');
  header.writeUInt32LE(directoryOffset, 4);
  let offset = header.writeUInt16LE(Object.keys(tags).length, directoryOffset);
  for (const [tag, value] of Object.entries(tags)) {
    header.writeUInt16LE(Number(tag), offset);
    header.writeUInt16LE(long, offset + 2);
    header.writeUInt32LE(1, offset + 4);
    header.writeUInt32LE(value >>> 0, offset + 8);
    offset += entryBytes;
  }
  return Buffer.concat([header, bytes]);
}
