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
import { Glyphs, type GlyphStyle, GlyphTexts } from '../../../layout/glyphs.js';
import { removeUnmapped } from '../drawn/unmapped.js';
import { appearanceOf, authorOf, isShown, linksOf, noteOf } from './annotations.js';
import type { Matrix } from './content/matrix.js';
import { Drawables, Interpreter } from './content/interpreter.js';
import { Dictionary, Stream, type StreamData } from './file/objects.js';
import { PdfFile, unlessDamaged } from './file/pdf-file.js';
import { textOf } from './file/text-string.js';
import { valueOf, xfaValuesOf } from './fields.js';
import { readOutline } from './outline.js';
import { listPages, viewOf } from './pages.js';
import type { Font } from './fonts/font.js';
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

export function openNative(bytes: Buffer, passwords: readonly string[], isPlain = false): NativeSource {
  // Offsets count from the header, whatever a mail program or web server has put before it.
  const header = bytes.subarray(0, maxBytesBeforeHeader).indexOf('%PDF-');
  return new NativeSource(new PdfFile(bytes.subarray(Math.max(header, 0)), passwords), isPlain);
}

export class NativeSource implements PdfSource {
  readonly pageCount: number;
  readonly info: PdfInfo;
  readonly xfa: XfaForm | undefined;

  private readonly pages: (Dictionary | undefined)[];
  private readonly drawables = new Drawables(new GlyphTexts());
  private readonly form: Dictionary | undefined;
  private readonly structure: Structure | undefined;

  constructor(
    private readonly file: PdfFile,
    isPlain: boolean,
  ) {
    this.pages = listPages(file);
    this.pageCount = this.pages.length;
    this.info = readInfo(file);
    const form = (this.form = unlessDamaged(() => file.catalog?.dictionary('AcroForm')));
    this.xfa = form?.entries.has('XFA')
      ? {
          isDynamic: file.catalog?.get('NeedsRendering') === true,
          ...(unlessDamaged(() => xfaValuesOf(form)) ?? { values: [], isDamaged: true }),
        }
      : undefined;
    const structureRoot = unlessDamaged(() => file.catalog?.dictionary('StructTreeRoot'));
    this.structure = structureRoot && new Structure(structureRoot, !isPlain);
  }

  readPage(number: number, spent?: Glyphs): PageFacts {
    const glyphs = spent?.successor(this.drawables.texts) ?? new Glyphs(this.drawables.texts);
    const interpreter = new Interpreter(this.file, this.drawables, glyphs);
    interpreter.isPartial = this.file.isCutShort && number === this.pageCount;
    return this.draw(this.pages[number - 1], interpreter);
  }

  readOutline(): OutlineEntry[] {
    const { catalog } = this.file;
    return (catalog && unlessDamaged(() => readOutline(catalog, this.pages))) ?? [];
  }

  attachments(): Iterable<Attachment> {
    const { catalog } = this.file;
    return catalog ? attachmentsOf(catalog, this.pages) : [];
  }

  private draw(page: Dictionary | undefined, interpreter: Interpreter): PageFacts {
    const { toPage, width, height, isSizeGuessed } =
      interpreter.orPartial(() => viewOf(page)) ?? viewOf(undefined);
    if (page) interpreter.draw(contentOf(page, interpreter), page, toPage);
    const { glyphs, paths, marked } = interpreter;
    const { shapes, contours } = paths.found();
    const pictures = interpreter.pictures.slice();
    const facts: PageFacts = {
      glyphs,
      width,
      height,
      isSizeGuessed,
      shapes,
      contours,
      pictures,
      unmappedGlyphs: 0,
      fields: [],
      notes: [],
      authors: [],
    };
    if (!page) return { ...facts, isPartial: true };
    if (this.paintsPicture(page, glyphs)) pictures.push(placePicture([width, 0, 0, -height, 0, height]));
    facts.tags = this.tagsOf(page, interpreter);
    this.readAnnotations(page, toPage, facts, interpreter);
    const doubtfulGlyphs = countDoubtful(interpreter.glyphs);
    const mayHaveBlanks = marked.hasReplaced || interpreter.typesetter.hasUnmapped;
    const { unmappedGlyphs = 0, lostLetters = 0 } = mayHaveBlanks
      ? removeUnmapped(glyphs, facts.tags ?? [])
      : {};
    facts.unmappedGlyphs = unmappedGlyphs + doubtfulGlyphs;
    facts.lostLetters = lostLetters + doubtfulGlyphs;
    facts.invisibleGlyphs = interpreter.invisibleGlyphs;
    facts.isPartial = interpreter.isPartial;
    return facts;
  }

  private tagsOf(page: Dictionary, { marked: { spans }, glyphs }: Interpreter): TaggedSpan[] | undefined {
    if (spans.length === 0) return undefined;
    unlessDamaged(() => this.structure?.assignRoles(page, spans, glyphs));
    return spans.filter((span) => span.heading ?? span.cell);
  }

  /** A page with no more text than a stamp may show a scan through a pattern. */
  private paintsPicture(page: Dictionary, glyphs: Glyphs): boolean {
    if (glyphs.count > maxStampGlyphs) return false;
    const hasPicture = (): boolean => {
      const patterns = page.dictionary('Resources')?.dictionary('Pattern');
      const names = patterns?.entries.keys() ?? [];
      return names.some(
        (name) =>
          patterns?.stream(name)?.dictionary('Resources')?.dictionary('XObject')?.entries.isEmpty === false,
      );
    };
    return unlessDamaged(hasPicture) ?? false;
  }

  private readAnnotations(
    page: Dictionary,
    toPage: Matrix,
    facts: PageFacts,
    interpreter: Interpreter,
  ): void {
    const annotations = interpreter.orPartial(() => page.get('Annots'));
    // Whole files also refer to annotations that were deleted.
    if (this.file.isRepaired && interpreter.orPartial(() => hasLostAnnotations(page)))
      interpreter.isPartial = true;
    for (const item of Array.isArray(annotations) ? annotations : []) {
      interpreter.orPartial(() => {
        const annotation = this.file.resolve(item);
        if (annotation instanceof Dictionary && isShown(annotation))
          this.readAnnotation(annotation, toPage, facts, interpreter);
      });
    }
  }

  private readAnnotation(
    annotation: Dictionary,
    toPage: Matrix,
    facts: PageFacts,
    interpreter: Interpreter,
  ): void {
    for (const link of linksOf(annotation, toPage)) (facts.links ??= []).push(link);
    const author = authorOf(annotation);
    if (author) facts.authors.push(author);
    const isWidget = annotation.name('Subtype') === 'Widget';
    const value = isWidget
      ? valueOf(annotation, () => this.drawnTextOf(annotation, toPage, interpreter))
      : '';
    if (value !== '') return void facts.fields.push({ value, ...toPage.place(annotation.numbers('Rect')) });
    const glyphCount = interpreter.glyphs.count;
    this.drawAppearance(annotation, toPage, interpreter);
    const isOnPage = annotation.name('Subtype') === 'FreeText' && interpreter.glyphs.count > glyphCount;
    const note = isOnPage ? undefined : noteOf(annotation);
    if (note !== undefined) facts.notes.push(note);
  }

  private drawAppearance(annotation: Dictionary, toPage: Matrix, interpreter: Interpreter): void {
    const appearance = appearanceOf(annotation, toPage);
    if (appearance) interpreter.draw(appearance.form, this.form, appearance.toPage);
  }

  /** Leaves the page as it was. Empty where the drawing is out of date, or cannot be read whole. */
  private drawnTextOf(widget: Dictionary, toPage: Matrix, interpreter: Interpreter): string {
    const { isPartial } = interpreter;
    const glyphCount = interpreter.glyphs.count;
    if (this.form?.get('NeedAppearances') === true) return '';
    try {
      interpreter.isPartial = false;
      this.drawAppearance(widget, toPage, interpreter);
      const text = interpreter.glyphs.spacedText(glyphCount, interpreter.glyphs.count);
      return interpreter.isPartial || text.includes('\ufffd') ? '' : text.trim();
    } catch (error) {
      if (error instanceof Declined) return '';
      throw error;
    } finally {
      interpreter.glyphs.count = glyphCount;
      interpreter.isPartial = isPartial;
    }
  }
}

/** The streams of a page are one: an operator may be in the next stream after its operands. */
function contentOf(page: Dictionary, interpreter: Interpreter): StreamData {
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

/** The glyphs of fonts whose characters are probably not those that they show. */
function countDoubtful({ styles, styleIndexes, count }: Glyphs): number {
  if (!styles.some(isDoubtful)) return 0;
  return styleIndexes.subarray(0, count).filter((index) => isDoubtful(styles[index]!)).length;
}

function isDoubtful({ font }: GlyphStyle): boolean {
  return (font as Font).isDoubtful;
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
