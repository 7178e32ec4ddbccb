import type { PDFDocumentProxy, PDFPageProxy } from 'pdfjs-dist';
import type { Attachment } from '../../extractor.js';
import {
  attachmentName,
  type OutlineEntry,
  type PageFacts,
  type PdfInfo,
  type PdfSource,
  placePicture,
  lostAttachment,
} from '../source.js';
import { Glyphs, GlyphTexts } from '../../../layout/glyphs.js';
import { removeUnmapped } from '../drawn/unmapped.js';
import { readAnnotations, showsText, type Annotation, type AttachedFile } from './annotations.js';
import { type FormNode, paragraphsOf } from './dynamic-form.js';
import { PdfjsFont, type LoadedFont } from './fonts.js';
import { openDocument, withPdfjs, type Library } from './library.js';
import { readOutline } from './outline.js';
import { OperatorReader, type Matrix, type OperatorList } from './operators.js';

const noBytes = new Uint8Array();
/** pdf.js gives this box to a page that states none, and does not say so. */
const usLetter = '0,0,612,792';

/** The warnings of pdf.js 5.5 that mean that text may have been passed over. */
const lostText =
  /Invalid stream|Filter ".*" is not supported|ignoring (?:errors|XObject|sub-stream)|Unterminated|Error during font loading|ensureStateFont|Unknown command/;
const droppedImage = /Image exceeded maximum allowed size/;

export function openPdfjs(bytes: Buffer, passwords: readonly string[]): Promise<PdfSource> {
  return withPdfjs(async (pdfjs) => {
    const document = await openDocument(pdfjs, bytes, passwords, {
      maxImageSize: 0,
      fontExtraProperties: true,
      enableXfa: true,
    });
    return new PdfjsSource(document, await readInfo(document));
  });
}

async function readInfo(document: PDFDocumentProxy): Promise<PdfInfo> {
  // Damaged metadata costs no text.
  const found = await document.getMetadata().catch(() => undefined);
  const entries = (found?.info ?? {}) as Record<string, string | undefined>;
  return {
    title: entries.Title,
    author: entries.Author,
    subject: entries.Subject,
    keywords: entries.Keywords,
    created: entries.CreationDate,
    modified: entries.ModDate,
    generator: entries.Creator,
    producer: entries.Producer,
    language: entries.Language ?? undefined,
    pdfVersion: entries.PDFFormatVersion ?? undefined,
    isEncrypted: Boolean(entries.EncryptFilterName),
    readXmp: () => found?.metadata?.getRaw() as string | undefined,
  };
}

class PdfjsSource implements PdfSource {
  readonly pageCount: number;
  private readonly texts = new GlyphTexts();
  private readonly fonts = new Map<string, PdfjsFont>();
  private readonly annotationFiles: AttachedFile[] = [];

  constructor(
    private readonly document: PDFDocumentProxy,
    readonly info: PdfInfo,
  ) {
    this.pageCount = document.numPages;
  }

  readPage(number: number): Promise<PageFacts> {
    return withPdfjs(async (pdfjs, warnings) => {
      const page = await this.document.getPage(number);
      try {
        return await this.read(pdfjs, page, warnings);
      } finally {
        page.cleanup();
      }
    });
  }

  readOutline(): Promise<OutlineEntry[]> {
    // A damaged outline costs no text.
    return withPdfjs(() => readOutline(this.document)).catch(() => []);
  }

  async attachments(): Promise<Attachment[]> {
    const named = (await withPdfjs(() => this.document.getAttachments())) as Record<
      string,
      AttachedFile
    > | null;
    const distinct: AttachedFile[] = [];
    for (const file of [...Object.values(named ?? {}), ...this.annotationFiles]) {
      const isSame = (other: AttachedFile): boolean =>
        other.filename === file.filename &&
        Buffer.compare(other.content ?? noBytes, file.content ?? noBytes) === 0;
      if (!distinct.some(isSame)) distinct.push(file);
    }
    return distinct.map((file) => ({
      name: attachmentName(file.filename),
      open: () => {
        if (!file.content) throw lostAttachment();
        return Buffer.from(file.content);
      },
    }));
  }

  close(): Promise<void> {
    return withPdfjs(() => this.document.destroy());
  }

  private async read(pdfjs: Library, page: PDFPageProxy, warnings: readonly string[]): Promise<PageFacts> {
    const viewport = page.getViewport({ scale: 1 });
    const glyphs = new Glyphs(this.texts);
    if (this.document.isPureXfa) {
      const { width, height } = viewport;
      const paragraphs = paragraphsOf((await page.getXfa()) as FormNode);
      return { glyphs, width, height, unmappedGlyphs: 0, paragraphs, fields: [], notes: [], authors: [] };
    }
    const list = await page.getOperatorList({ annotationMode: pdfjs.AnnotationMode.ENABLE });
    await this.loadFonts(pdfjs, page, list);
    const isPartial = warnings.some((warning) => lostText.test(warning));
    const annotations = (await page.getAnnotations()) as Annotation[];
    for (const { file } of annotations) if (file) this.annotationFiles.push(file);

    const fontNamed = (name: string): PdfjsFont => this.fonts.get(name) ?? new PdfjsFont({}, this.texts);
    const reader = new OperatorReader(pdfjs.OPS, fontNamed, glyphs, viewport.transform as Matrix);
    reader.read(list, new Set(annotations.filter(showsText).map(({ id }) => id)));
    const pictures = warnings.some((warning) => droppedImage.test(warning)) ? reader.emptyPlaces : [];
    return {
      glyphs,
      width: viewport.width,
      height: viewport.height,
      isSizeGuessed: page.view.join() === usLetter,
      pictures: pictures.map((matrix) => placePicture(matrix)),
      ...reader.paths.found(),
      invisibleGlyphs: reader.invisibleGlyphs,
      ...removeUnmapped(glyphs, []),
      ...readAnnotations(annotations, viewport, reader.printedAnnotations),
      isPartial,
    };
  }

  private async loadFonts(pdfjs: Library, page: PDFPageProxy, list: OperatorList): Promise<void> {
    for (const [index, operator] of list.fnArray.entries()) {
      if (operator !== pdfjs.OPS.dependency) continue;
      for (const name of list.argsArray[index] as string[]) {
        if (this.fonts.has(name) || !/^g_d\d+_f\d/.test(name)) continue;
        const loaded = await new Promise<LoadedFont | string>((resolve) =>
          page.commonObjs.get(name, resolve),
        );
        this.fonts.set(name, new PdfjsFont(typeof loaded === 'string' ? {} : loaded, this.texts));
      }
    }
  }
}
