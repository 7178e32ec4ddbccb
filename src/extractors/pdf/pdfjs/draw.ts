import type { PDFDocumentProxy } from 'pdfjs-dist';
import { openDocument, withPdfjs } from './library.js';

/** A page in shades of grey, as a binary PGM file. */
export interface PagePicture {
  file: Buffer;
  pixelsPerPoint: number;
}

/** Tesseract reads best at 300 dots an inch. */
const bestPixelsPerPoint = 300 / 72;
/** A3 at that resolution. A larger page is drawn more coarsely. */
const maxPixels = 3508 * 4961;
/** Tesseract's own limit is 32,767. */
const maxSidePixels = 30_000;

interface CanvasAndContext {
  context: { getImageData(x: number, y: number, width: number, height: number): { data: Uint8ClampedArray } };
}

interface CanvasFactory {
  create(width: number, height: number): CanvasAndContext;
  destroy(canvas: CanvasAndContext): void;
}

export class PageDrawer {
  private document: PDFDocumentProxy | undefined;

  constructor(
    private readonly bytes: Buffer,
    private readonly passwords: readonly string[],
  ) {}

  /** `turn` is in degrees, clockwise. */
  draw(number: number, turn: number): Promise<PagePicture> {
    return withPdfjs(async (pdfjs, warnings) => {
      this.document ??= await openDocument(pdfjs, this.bytes, this.passwords, {});
      const page = await this.document.getPage(number);
      const size = page.getViewport({ scale: 1 });
      const scale = Math.min(
        bestPixelsPerPoint,
        Math.sqrt(maxPixels / (size.width * size.height)),
        maxSidePixels / Math.max(size.width, size.height),
      );
      const viewport = page.getViewport({ scale, rotation: page.rotate + turn });
      const [width, height] = [Math.ceil(viewport.width), Math.ceil(viewport.height)];
      const factory = this.document.canvasFactory as CanvasFactory;
      const canvas = factory.create(width, height);
      try {
        // Form values and notes are read from the file, so they are not drawn.
        const annotationMode = pdfjs.AnnotationMode.DISABLE;
        await page.render({ canvas: null, canvasContext: canvas.context, viewport, annotationMode }).promise;
        if (warnings.some((warning) => warning.includes('Unable to decode image'))) {
          throw new Error('a picture on the page is damaged');
        }
        const { data } = canvas.context.getImageData(0, 0, width, height);
        return { file: greyFile(data, width, height), pixelsPerPoint: scale };
      } finally {
        factory.destroy(canvas);
        page.cleanup();
      }
    });
  }

  async close(): Promise<void> {
    const { document } = this;
    if (document) await withPdfjs(() => document.destroy());
  }
}

function greyFile(colours: Uint8ClampedArray, width: number, height: number): Buffer {
  const header = `P5 ${width} ${height} 255\n`;
  const file = Buffer.allocUnsafe(header.length + width * height);
  let offset = file.write(header, 'latin1');
  for (let red = 0; red < colours.length; red += 4) {
    // The luma weights of ITU-R BT.601, in 256ths.
    file[offset++] = (77 * colours[red]! + 150 * colours[red + 1]! + 29 * colours[red + 2]!) >> 8;
  }
  return file;
}
