// Sends the pages of a PDF to OCR where they show words that their text lacks.
import type { Warning } from '../../../document/errors.js';
import type { OcrLine } from '../../../document/model.js';
import type { Reading, Scans } from '../../extractor.js';
import { pagesPhrase } from '../../../document/pages-phrase.js';
import { hasRoomForWords } from '../../../document/picture-size.js';
import type { Glyphs } from '../../../layout/glyphs.js';
import type { Box, PageFacts, PdfImage, PlacedPicture } from '../source.js';
import { areaOf, boxOfPage, Cover, intersectionOf } from './cover.js';
import { hasOcrLayer, isPoorLayer } from './hidden-layer.js';
import type { OwnText } from './own-text.js';
import type { PageReader } from './page-reader.js';
import { mayBeScan } from './scanned-page.js';
import { findSuspects, type Suspects } from './suspects.js';
import { hasGarbledFont } from './wording.js';

/** Below this share, unmapped glyphs are symbols, and the page's own text is better than OCR. */
const unreadableShare = 0.3;

export class PdfScans {
  /** Their words were read from a picture, here or by the program that made the file. */
  readonly ocrPages = new Set<number>();
  private readonly garbledPages = new Set<number>();
  private readonly poorLayerPages = new Set<number>();
  /** True where letters are lost, and not only symbols. */
  private readonly unmappedPages = new Map<number, boolean>();
  /** True for those that have been read, or named as a gap, on some page. */
  private readonly largePictures = new Map<PdfImage | PlacedPicture, boolean>();
  private ocrWarnings: Warning[] = [];
  private scans: Scans | undefined;
  private reader: PageReader | undefined;

  constructor(
    private readonly bytes: Buffer,
    private readonly pageCount: number,
    private readonly reading: Reading,
  ) {}

  /** Begins to read the page by OCR if it needs that, or in the first pass notes that it may. True where OCR may add to it. */
  async consider(number: number, facts: PageFacts, glyphs: Glyphs): Promise<boolean> {
    const { unmappedGlyphs, lostLetters = 0 } = facts;
    const { ocr, pictures } = this.reading;
    const isUnreadable = unmappedGlyphs > unreadableShare * (unmappedGlyphs + glyphs.count);
    if (unmappedGlyphs > 0) this.unmappedPages.set(number, isUnreadable || lostLetters > 0);
    const isGarbled = !isUnreadable && hasGarbledFont(glyphs);
    if (isGarbled) this.garbledPages.add(number);

    const hasLayer = hasOcrLayer(facts, glyphs);
    if (hasLayer) this.ocrPages.add(number);
    if (hasLayer && !isUnreadable && !isGarbled && isPoorLayer(glyphs)) this.poorLayerPages.add(number);
    const isInDoubt = isGarbled || this.poorLayerPages.has(number);

    const isWanted = ocr === 'force' || isUnreadable || (isInDoubt && ocr !== 'off');
    if (!isWanted && hasLayer && !isInDoubt) return false;
    const suspects = isWanted || hasLayer ? undefined : findSuspects(facts, glyphs);
    if (isWanted || isInDoubt || suspects) pictures.noted += 1;
    const isDue = (isWanted || suspects) && !pictures.arePutOff;
    const readBoxes = isDue ? await this.read(number, facts, glyphs, suspects) : [];
    this.tally(facts, suspects, readBoxes);
    return readBoxes.length > 0 && ocr !== 'off';
  }

  /** Waits for OCR, and gives the pages on which it has found words. */
  async finish(): Promise<number[]> {
    this.ocrWarnings = (await this.scans?.finish()) ?? [];
    for (const isRead of this.largePictures.values()) if (!isRead) this.reading.pictures.notRead += 1;
    return (await this.reader?.finish()) ?? [];
  }

  /** Puts those words among the page's own glyphs, or in their place. */
  addWords(number: number, facts: PageFacts, glyphs: Glyphs): PageFacts {
    const outcome = this.reader!.addWords(number, facts, glyphs, this.ownTextOf(number));
    if (outcome === 'confirmed' || outcome === 'replaced') this.garbledPages.delete(number);
    if (outcome === 'added' || outcome === 'replaced') this.ocrPages.add(number);
    if (outcome !== 'replaced') return facts;
    this.unmappedPages.delete(number);
    this.poorLayerPages.delete(number);
    // Tags are indexes of glyphs.
    return { ...facts, tags: undefined };
  }

  get lines(): OcrLine[] | undefined {
    return this.reader?.lines;
  }

  warnings(): Warning[] {
    const warnings = [...this.ocrWarnings];
    const remedy =
      this.reading.ocr === 'off'
        ? 'With --ocr auto, such a page is read from its picture.'
        : 'Name its language with --ocr-language, so that it can be read from its picture.';
    const doubt = (set: Set<number>, cause: string): void => {
      if (set.size === 0) return;
      const pages = [...set];
      const message = `Text on ${pagesPhrase(pages)} does not read as words: ${cause}. ${remedy}`;
      warnings.push({ code: 'doubtful_text', message, pages });
    };
    doubt(this.garbledPages, 'a font maps its letters wrongly');
    doubt(this.poorLayerPages, 'the program that scanned it has misread it');
    if (this.unmappedPages.size > 0) {
      const losing = [...this.unmappedPages].filter(([, losesLetters]) => losesLetters).map(([page]) => page);
      const pages = losing.length > 0 ? losing : [...this.unmappedPages.keys()];
      const message =
        `A font on ${pagesPhrase(pages)} does not say which characters it shows, ` +
        'so some may be missing or misread. Convert this file with --ocr force and --glob, so that such pages are read from their pictures.';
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

  /** Without suspects, all of the page. Gives the parts of it that are read, or named as a gap. */
  private async read(
    number: number,
    facts: PageFacts,
    glyphs: Glyphs,
    suspects: Suspects | undefined,
  ): Promise<Box[]> {
    const { bytes, pageCount, reading } = this;
    if (reading.ocr === 'off' && suspects && !mayBeScan(facts, suspects)) return [];
    const scans = (this.scans ??= await reading.scans(pageCount));
    if (reading.ocr === 'off') {
      scans.leaveUnread(number);
    } else {
      this.reader ??= new (await import('./page-reader.js')).PageReader(scans, bytes, reading);
      if (suspects) return this.reader.readSuspects(number, facts, suspects);
      const own = this.ownTextOf(number);
      const isReliable = own === 'sound' || (own === 'layer' && !this.poorLayerPages.has(number));
      await this.reader.readWhole(
        number,
        facts,
        isReliable && glyphs.count > 0 ? new Cover(glyphs, facts) : undefined,
      );
    }
    return [boxOfPage(facts)];
  }

  private ownTextOf(number: number): OwnText {
    if (this.garbledPages.has(number)) return 'garbled';
    if (this.unmappedPages.get(number)) return 'lacking';
    return this.ocrPages.has(number) ? 'layer' : 'sound';
  }

  private tally({ pictures = [] }: PageFacts, suspects: Suspects | undefined, readBoxes: Box[]): void {
    for (const picture of pictures) {
      const { image } = picture;
      if (!(image ? hasRoomForWords(image) : suspects?.pictures.includes(picture))) continue;
      const isRead = readBoxes.some((box) => areaOf(intersectionOf(box, picture)) > areaOf(picture) / 2);
      const key = image ?? picture;
      this.largePictures.set(key, isRead || this.largePictures.get(key) === true);
    }
  }
}
