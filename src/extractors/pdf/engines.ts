import { ConversionError, corrupt, messageOf } from '../../document/errors.js';
import type { Engine, ReadOptions } from '../../document/options.js';
import { Declined, type PageFacts, type PdfSource } from './engine.js';
import type { Glyphs } from './glyphs.js';
import { openNative } from './native/index.js';

function rethrowIfCoded(error: unknown): void {
  if (error instanceof ConversionError) throw error;
}

function declinedError(error: unknown): ConversionError {
  if (!(error instanceof Declined)) return corrupt(`it cannot be read as PDF (${messageOf(error)})`, error);
  const message = `The native engine does not read this file: ${error.message}. Leave out --engine, or choose pdfjs.`;
  return new ConversionError('unsupported_format', message, { cause: error });
}

/** The native engine, with pdf.js behind it for the file or the pages that it declines. */
export class Engines {
  private native: PdfSource | undefined;
  private pdfjs: Promise<PdfSource> | undefined;

  constructor(
    private readonly bytes: Buffer,
    private readonly glyphs: Glyphs,
    private readonly options: ReadOptions,
  ) {}

  /** `native` only if pdf.js was needed for no page. */
  get used(): Engine {
    return this.pdfjs ? 'pdfjs' : 'native';
  }

  async open(): Promise<Pick<PdfSource, 'pageCount' | 'info'>> {
    const { engine, passwords } = this.options;
    if (engine === 'pdfjs') return this.openPdfjs();
    try {
      this.native = await openNative(this.bytes, this.glyphs, passwords);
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

  /** Gives nothing for a page that is damaged beyond reading. */
  async readPage(number: number): Promise<PageFacts | undefined> {
    try {
      if (this.native) return await this.native.readPage(number);
    } catch (error) {
      rethrowIfCoded(error);
      if (this.options.engine === 'native') throw declinedError(error);
    }
    try {
      return await (await this.openPdfjs()).readPage(number);
    } catch {
      return undefined;
    }
  }

  async close(): Promise<void> {
    await this.native?.close?.();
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
    const { bytes, glyphs, options } = this;
    this.pdfjs ??= import('./pdfjs/index.js').then(({ openPdfjs }) =>
      openPdfjs(bytes, glyphs, options.passwords),
    );
    return this.pdfjs;
  }
}
