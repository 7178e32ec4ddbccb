// Sends the pages of a PDF to OCR where they show words that their text lacks.
import type { Warning } from '../../../document/errors.js';
import type { Reading } from '../../extractor.js';
import { pagesPhrase } from '../../../document/pages-phrase.js';
import type { Glyphs } from '../glyphs.js';
import type { PageFacts } from '../source.js';
import type { PageReader } from './page-reader.js';
import { findSuspects, hasOcrLayer } from './suspects.js';
import { hasGarbledFont } from './wording.js';

/** Below this share, unmapped glyphs are symbols, and the page's own text is better than OCR. */
const unreadableShare = 0.3;

export class PdfScans {
  /** Their words were read from a picture, here or by the program that made the file. */
  readonly ocrPages = new Set<number>();
  private readonly garbledPages = new Set<number>();
  /** True where letters are lost, and not only symbols. */
  private readonly unmappedPages = new Map<number, boolean>();
  private reader: PageReader | undefined;

  constructor(
    private readonly bytes: Buffer,
    private readonly pageCount: number,
    private readonly reading: Reading,
  ) {}

  /** Begins to read the page by OCR, if it needs that. */
  async consider(number: number, facts: PageFacts, glyphs: Glyphs): Promise<void> {
    const { unmappedGlyphs, lostLetters = 0 } = facts;
    const { ocr } = this.reading;
    const isUnreadable = unmappedGlyphs > unreadableShare * (unmappedGlyphs + glyphs.count);
    if (unmappedGlyphs > 0) this.unmappedPages.set(number, isUnreadable || lostLetters > 0);
    const isGarbled = !isUnreadable && hasGarbledFont(glyphs);
    if (isGarbled) this.garbledPages.add(number);

    if (ocr === 'force' || isUnreadable || (isGarbled && ocr !== 'off'))
      return (await this.openReader()).readWhole(number, facts);
    if (hasOcrLayer(facts, glyphs)) return void this.ocrPages.add(number);
    const suspects = findSuspects(facts, glyphs);
    if (suspects) await (await this.openReader()).readSuspects(number, facts, suspects);
  }

  /** Waits for OCR, and gives the pages on which it has found words. */
  async finish(): Promise<number[]> {
    return (await this.reader?.finish()) ?? [];
  }

  /** Puts those words among the page's own glyphs, or in their place. */
  addWords(number: number, facts: PageFacts, glyphs: Glyphs): PageFacts {
    const outcome = this.reader!.addWords(number, facts, glyphs, this.garbledPages.has(number));
    if (outcome === 'confirmed' || outcome === 'replaced') this.garbledPages.delete(number);
    if (outcome === 'added' || outcome === 'replaced') this.ocrPages.add(number);
    if (outcome !== 'replaced') return facts;
    this.unmappedPages.delete(number);
    // Tags are indexes of glyphs.
    return { ...facts, tags: undefined };
  }

  warnings(): Warning[] {
    const warnings = [...(this.reader?.warnings ?? [])];
    if (this.garbledPages.size > 0) {
      const pages = [...this.garbledPages];
      const remedy =
        this.reading.ocr === 'off'
          ? 'With --ocr auto, such a page is read from its picture.'
          : 'Name its language with --ocr-language, so that it can be read from its picture.';
      const message = `Text on ${pagesPhrase(pages)} does not read as words: a font maps its letters wrongly. ${remedy}`;
      warnings.push({ code: 'doubtful_text', message, pages });
    }
    if (this.unmappedPages.size > 0) {
      const losing = [...this.unmappedPages].filter(([, losesLetters]) => losesLetters).map(([page]) => page);
      const pages = losing.length > 0 ? losing : [...this.unmappedPages.keys()];
      const message =
        `A font on ${pagesPhrase(pages)} does not say which characters it shows, ` +
        'so some may be missing or misread. With --ocr force, every page is read from its picture.';
      warnings.push({
        code: 'unmapped_characters',
        message,
        pages,
        ...(losing.length === 0 && { isMinor: true }),
      });
    }
    return warnings;
  }

  async close(): Promise<void> {
    await this.reader?.close();
  }

  private async openReader(): Promise<PageReader> {
    const { bytes, pageCount, reading } = this;
    this.reader ??= new (await import('./page-reader.js')).PageReader(
      await reading.scans(pageCount),
      bytes,
      reading,
    );
    return this.reader;
  }
}
