// The native engine: it reads of a PDF only what text needs.
import {
  Declined,
  type OutlineEntry,
  type PageFacts,
  type PdfInfo,
  type PdfSource,
  placePicture,
  type TaggedSpan,
  type XfaForm,
} from '../source.js';
import type { Attachment } from '../../extractor.js';
import { attachmentsOf } from './attachments.js';
import type { Glyphs } from '../../../layout/glyphs.js';
import { removeUnmapped } from '../drawn/unmapped.js';
import { appearanceOf, isShown, linksOf, noteOf } from './annotations.js';
import type { Matrix } from './content/graphics-state.js';
import { Interpreter } from './content/interpreter.js';
import { Dictionary, Stream, type StreamData } from './file/objects.js';
import { PdfFile, unlessDamaged } from './file/pdf-file.js';
import { textOf } from './file/text-string.js';
import { valueOf, xfaValuesOf } from './fields.js';
import { readOutline } from './outline.js';
import { type PackedPage, packPage, unpackPage } from './packed-page.js';
import { listPages, viewOf } from './pages.js';
import { Structure } from './structure.js';

const infoKeys = {
  title: 'Title',
  author: 'Author',
  subject: 'Subject',
  keywords: 'Keywords',
  created: 'CreationDate',
  modified: 'ModDate',
  generator: 'Creator',
  producer: 'Producer',
};
const maxBytesBeforeHeader = 1024;
const maxStampGlyphs = 150;
const lineEnd = Buffer.from('\n');

export function openNative(bytes: Buffer, glyphs: Glyphs, passwords: readonly string[]): NativeSource {
  // Offsets count from the header, whatever a mail program or web server has put before it.
  const header = bytes.subarray(0, maxBytesBeforeHeader).indexOf('%PDF-');
  return new NativeSource(new PdfFile(bytes.subarray(Math.max(header, 0)), passwords), glyphs);
}

export class NativeSource implements PdfSource {
  readonly pageCount: number;
  readonly info: PdfInfo;
  readonly xfa: XfaForm | undefined;

  private readonly pages: (Dictionary | undefined)[];
  private readonly interpreter: Interpreter;
  private readonly form: Dictionary | undefined;
  private readonly structure: Structure | undefined;

  constructor(
    private readonly file: PdfFile,
    private readonly glyphs: Glyphs,
  ) {
    this.pages = listPages(file);
    this.pageCount = this.pages.length;
    this.info = readInfo(file);
    this.interpreter = new Interpreter(file, glyphs);
    const form = (this.form = unlessDamaged(() => file.catalog?.dictionary('AcroForm')));
    this.xfa = form?.entries.has('XFA')
      ? {
          isDynamic: file.catalog?.get('NeedsRendering') === true,
          ...(unlessDamaged(() => xfaValuesOf(form)) ?? { values: [], isDamaged: true }),
        }
      : undefined;
    const structureRoot = unlessDamaged(() => file.catalog?.dictionary('StructTreeRoot'));
    this.structure = structureRoot && new Structure(structureRoot);
  }

  readPage(number: number): PageFacts {
    const { interpreter } = this;
    const page = this.pages[number - 1];
    interpreter.startPage();
    interpreter.isPartial = this.file.isCutShort && number === this.pageCount;
    const { toPage, ...size } = interpreter.orPartial(() => viewOf(page)) ?? viewOf(undefined);
    const facts: PageFacts = { ...size, unmappedGlyphs: 0, fields: [], notes: [] };
    if (!page) return { ...facts, isPartial: true };
    interpreter.draw(this.contentOf(page), page, toPage);
    facts.shapes = interpreter.paths.foundShapes().slice();
    facts.contours = interpreter.paths.contours.slice();
    facts.pictures = interpreter.pictures.slice();
    if (this.paintsPicture(page))
      facts.pictures.push(placePicture([size.width, 0, 0, -size.height, 0, size.height]));
    facts.tags = this.tagsOf(page);
    const annotations = interpreter.orPartial(() => page.get('Annots'));
    // Whole files also refer to annotations that were deleted.
    if (this.file.isRepaired && interpreter.orPartial(() => hasLostAnnotations(page)))
      interpreter.isPartial = true;
    for (const item of Array.isArray(annotations) ? annotations : []) {
      interpreter.orPartial(() => {
        const annotation = this.file.resolve(item);
        if (annotation instanceof Dictionary && isShown(annotation))
          this.readAnnotation(annotation, toPage, facts);
      });
    }
    const { unmappedGlyphs, lostLetters } = removeUnmapped(this.glyphs, facts.tags ?? []);
    facts.unmappedGlyphs = unmappedGlyphs + interpreter.doubtfulGlyphs;
    facts.lostLetters = lostLetters + interpreter.doubtfulGlyphs;
    facts.invisibleGlyphs = interpreter.invisibleGlyphs;
    facts.isPartial = interpreter.isPartial;
    return facts;
  }

  /** Reads a page for another thread. Gives nothing where the outcome may depend on the pages read before. */
  packPage(number: number): PackedPage | undefined {
    const { file, interpreter } = this;
    const { spentBytes } = file;
    const facts = this.readPage(number);
    if (facts.isPartial || interpreter.hasNewDrawing || file.isRepaired) return undefined;
    return packPage(facts, this.glyphs, file.spentBytes - spentBytes);
  }

  /** Does what `readPage` does, for a page that another thread has packed. */
  unpackPage(page: PackedPage): PageFacts {
    this.file.spend(page.spentBytes);
    return unpackPage(page, this.glyphs, this.interpreter);
  }

  /** A repair gives the objects new places, which another thread does not know of. */
  get isRepaired(): boolean {
    return this.file.isRepaired;
  }

  readOutline(): OutlineEntry[] {
    const { catalog } = this.file;
    return (catalog && unlessDamaged(() => readOutline(catalog, this.pages))) ?? [];
  }

  attachments(): Iterable<Attachment> {
    const { catalog } = this.file;
    return catalog ? attachmentsOf(catalog, this.pages) : [];
  }

  private tagsOf(page: Dictionary): TaggedSpan[] | undefined {
    const { spans } = this.interpreter.marked;
    if (spans.length === 0) return undefined;
    unlessDamaged(() => this.structure?.assignRoles(page, spans, this.glyphs));
    return spans.filter((span) => span.heading ?? span.cell);
  }

  /** A page with no more text than a stamp may show a scan through a pattern. */
  private paintsPicture(page: Dictionary): boolean {
    if (this.glyphs.count > maxStampGlyphs) return false;
    const hasPicture = (): boolean => {
      const patterns = page.dictionary('Resources')?.dictionary('Pattern');
      const names = [...(patterns?.entries.keys() ?? [])];
      return names.some(
        (name) => patterns?.stream(name)?.dictionary('Resources')?.dictionary('XObject')?.entries.size,
      );
    };
    return unlessDamaged(hasPicture) ?? false;
  }

  /** The streams of a page are one: an operator may be in the next stream after its operands. */
  private contentOf(page: Dictionary): StreamData {
    const { interpreter } = this;
    const streams =
      interpreter.orPartial(() => (page.isLost('Contents') ? [null] : page.list('Contents'))) ?? [];
    const parts = streams
      .map((stream) => (stream instanceof Stream ? interpreter.orPartial(stream.decode) : undefined))
      .filter((part) => part !== undefined);
    interpreter.isPartial ||= parts.length < streams.length;
    if (parts.length === 1) return parts[0]!;
    const bytes = Buffer.concat(parts.flatMap((part) => [part.bytes, lineEnd]));
    return { bytes, isDamaged: parts.some((part) => part.isDamaged) };
  }

  private readAnnotation(annotation: Dictionary, toPage: Matrix, facts: PageFacts): void {
    for (const link of linksOf(annotation, toPage)) (facts.links ??= []).push(link);
    const isWidget = annotation.name('Subtype') === 'Widget';
    const value = isWidget ? valueOf(annotation, () => this.drawnTextOf(annotation, toPage)) : '';
    if (value !== '') return void facts.fields.push({ value, ...toPage.place(annotation.numbers('Rect')) });
    const glyphCount = this.glyphs.count;
    this.drawAppearance(annotation, toPage);
    const isOnPage = annotation.name('Subtype') === 'FreeText' && this.glyphs.count > glyphCount;
    const note = isOnPage ? undefined : noteOf(annotation);
    if (note !== undefined) facts.notes.push(note);
  }

  private drawAppearance(annotation: Dictionary, toPage: Matrix): void {
    const appearance = appearanceOf(annotation, toPage);
    if (appearance) this.interpreter.draw(appearance.form, this.form, appearance.toPage);
  }

  /** Leaves the page as it was. Empty where the drawing is out of date, or cannot be read whole. */
  private drawnTextOf(widget: Dictionary, toPage: Matrix): string {
    const { glyphs, interpreter } = this;
    const { isPartial, doubtfulGlyphs } = interpreter;
    const start = glyphs.count;
    if (this.form?.get('NeedAppearances') === true) return '';
    try {
      interpreter.isPartial = false;
      this.drawAppearance(widget, toPage);
      const text = glyphs.spacedText(start, glyphs.count);
      return interpreter.isPartial || text.includes('\ufffd') ? '' : text.trim();
    } catch (error) {
      if (error instanceof Declined) return '';
      throw error;
    } finally {
      glyphs.count = start;
      Object.assign(interpreter, { isPartial, doubtfulGlyphs });
    }
  }
}

function readInfo(file: PdfFile): PdfInfo {
  const info: PdfInfo = {
    language: unlessDamaged(() => textOf(file.catalog?.get('Lang'))),
    pdfVersion: /^%PDF-(\d\.\d)/.exec(file.bytes.toString('latin1', 0, '%PDF-1.7'.length))?.[1],
    isEncrypted: file.trailer.entries.has('Encrypt'),
    readXmp: () => unlessDamaged(() => file.catalog?.stream('Metadata')?.decode().bytes.toString()),
  };
  for (const [name, key] of Object.entries(infoKeys)) {
    const value = unlessDamaged(() => textOf(file.trailer.dictionary('Info')?.get(key)));
    if (value !== undefined) info[name as keyof typeof infoKeys] = value;
  }
  return info;
}

function hasLostAnnotations(page: Dictionary): boolean {
  return page.isLost('Annots') || page.list('Annots').includes(null);
}
