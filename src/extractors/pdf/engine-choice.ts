import { ConversionError, corrupt, messageOf } from '../../document/errors.js';
import type { Engine, ReadOptions } from '../../document/options.js';
import type { Glyphs } from '../../layout/glyphs.js';
import type { Attachment } from '../extractor.js';
import { Declined, type OutlineEntry, type PageFacts, type PdfSource } from './source.js';
import { OldCodePages } from './drawn/old-code-pages.js';
import { UnshownValues } from './forms/unshown-values.js';
import { type NativeSource, openNative } from './native/index.js';

function rethrowIfCoded(error: unknown): void {
  if (error instanceof ConversionError) throw error;
}

function declinedError(error: unknown): ConversionError {
  if (!(error instanceof Declined)) return corrupt(`it cannot be read as PDF (${messageOf(error)})`, error);
  const message = `The native engine does not read this file: ${error.message}. Leave out --engine, or choose pdfjs.`;
  return new ConversionError('unsupported_format', message, { cause: error });
}

/** Acrobat Distiller attaches its own settings to the files that it makes. */
function* withoutSettings(files: Iterable<Attachment>): Generator<Attachment> {
  for (const file of files) if (!file.name.endsWith('.joboptions')) yield file;
}

/** The native engine, with pdf.js behind it for the file or the pages that it declines. */
export class Engines {
  /** `pdfjs` once it has read any page. */
  used: Engine = 'native';
  private native: NativeSource | undefined;
  /** The native engine reads the pages too, and not only what belongs to the whole file. */
  private hasNativePages = true;
  private pageCount = 0;
  private isDynamicForm = false;
  private unshownValues: UnshownValues | undefined;
  private readonly oldCodePages = new OldCodePages();
  private pdfjs: Promise<PdfSource> | undefined;

  constructor(
    private readonly bytes: Buffer,
    private readonly options: ReadOptions,
  ) {}

  async open(): Promise<Pick<PdfSource, 'pageCount' | 'info'>> {
    const source = await this.openFile();
    const { xfa } = source;
    if (xfa) this.unshownValues = new UnshownValues(xfa.values, xfa.isDamaged);
    const { pageCount } = xfa?.isDynamic ? await this.openDynamicForm(source) : source;
    this.pageCount = pageCount;
    return { pageCount, info: source.info };
  }

  /** Only pdf.js lays out a dynamic form. Where it cannot, the stand-in pages are read, and marked as partial. */
  private async openDynamicForm(source: PdfSource): Promise<PdfSource> {
    if (this.options.engine === 'native') throw declinedError(new Declined('it is a dynamic XFA form'));
    const form = await this.openPdfjs().catch(() => source);
    this.isDynamicForm = true;
    this.hasNativePages = form === source;
    return form;
  }

  private async openFile(): Promise<PdfSource> {
    const { engine, passwords, isPlain } = this.options;
    if (engine === 'pdfjs') return this.openPdfjs();
    try {
      this.native = openNative(this.bytes, passwords, isPlain);
      return this.native;
    } catch (error) {
      const mayBeRepaired =
        error instanceof ConversionError && error.code === 'corrupt' && engine !== 'native';
      if (mayBeRepaired) return this.repair(error);
      rethrowIfCoded(error);
      if (engine === 'native') throw declinedError(error);
      return this.openPdfjs();
    }
  }

  /** Gives nothing for a page that is damaged beyond reading. It may overwrite `spent`, the glyphs of an earlier page. */
  async readPage(number: number, spent?: Glyphs): Promise<PageFacts | undefined> {
    const facts = await this.readWithEither(number, spent);
    if (!facts) return undefined;
    this.oldCodePages.mend(facts.glyphs);
    this.unshownValues?.strikeOff(facts);
    if (number === this.pageCount) this.unshownValues?.addTo(facts);
    if (this.isDynamicForm && !facts.paragraphs && facts.fields.length === 0) facts.isPartial = true;
    return facts;
  }

  private async readWithEither(number: number, spent?: Glyphs): Promise<PageFacts | undefined> {
    const facts = this.hasNativePages ? this.readNativePage(number, spent) : undefined;
    if (facts && (!facts.isPartial || this.options.engine === 'native')) return facts;
    const second = await this.openPdfjs()
      .then((source) => source.readPage(number))
      .catch(() => undefined);
    // The engines get past different kinds of damage, so the one that saves more of a damaged page reads it.
    if (facts && (!second || second.glyphs.count <= facts.glyphs.count)) return facts;
    if (second) this.used = 'pdfjs';
    return second && facts ? { ...second, isPartial: true } : second;
  }

  async readOutline(): Promise<OutlineEntry[]> {
    return (this.native ?? (await this.openPdfjs())).readOutline();
  }

  async attachments(): Promise<Iterable<Attachment>> {
    try {
      return withoutSettings(await (this.native ?? (await this.openPdfjs())).attachments());
    } catch (error) {
      // A damaged list is a gap of its own, and does not cost the pages.
      return [{ name: 'attachments', open: () => Promise.reject(error) }];
    }
  }

  private readNativePage(number: number, spent?: Glyphs): PageFacts | undefined {
    try {
      return this.native?.readPage(number, spent);
    } catch (error) {
      rethrowIfCoded(error);
      if (this.options.engine === 'native') throw declinedError(error);
      return undefined;
    }
  }

  async close(): Promise<void> {
    const source = await this.pdfjs?.catch(() => undefined);
    await source?.close?.();
  }

  /** pdf.js repairs in other ways. Where it fails too, the native engine's account is the more exact. */
  private repair(damage: ConversionError): Promise<PdfSource> {
    return this.openPdfjs().catch((error: unknown) => {
      throw error instanceof ConversionError && error.code === 'encrypted' ? error : damage;
    });
  }

  private openPdfjs(): Promise<PdfSource> {
    const { bytes, options } = this;
    this.pdfjs ??= import('./pdfjs/index.js').then(({ openPdfjs }) => openPdfjs(bytes, options.passwords));
    return this.pdfjs;
  }
}
