// The OCR stage of the reading loop: judges the pictures of one file, and reads those that show writing.
import { ConversionError, messageOf, type Warning } from '../../document/errors.js';
import type { Block } from '../../document/model.js';
import type { ReadOptions } from '../../document/options.js';
import type { Recognizer } from '../../ocr/engine.js';
import { lookAt, verdictOn, type Look, type Verdict } from '../../ocr/look.js';
import { adviceOnLanguage } from '../../ocr/other-language.js';
import type { Raster } from '../../ocr/raster.js';
import {
  goodConfidence,
  recognize,
  renderForReading,
  withSureLinesOnly,
  type Recognition,
} from '../../ocr/recognition.js';
import { pagesPhrase } from '../../document/pages-phrase.js';
import { SideBySide, type Begun, type IdleCores } from './side-by-side.js';

export type { Orientation } from '../../ocr/bitmap.js';
export type { Look, Raster, Recognition, Verdict };

/** What the process that reads a source offers to the reading. */
export interface Surroundings {
  /** Moves the deadline. */
  onProgress?: () => void;
  /** Another page has been read by OCR. `share` is how far into the source that is, or 0 where none can say. */
  onOcrPage?: (share: number) => void;
  cores?: IdleCores;
  /** Where the pages that OCR has read are kept. */
  ocrFolder?: string;
}

export interface Scan {
  /** 1 is the first. */
  page: number;
  raster: Raster;
  look: Look;
  /** There is surely writing, so a bad reading is a loss. Otherwise it shows that the picture has no words. */
  isPrint: boolean;
  /** Not called where OCR fails, or finds nothing worth keeping. */
  onRead(recognition: Recognition, isDoubtful: boolean): void;
}

const switchedOff = 'It is switched off: convert with --ocr auto.';
const generalAdvice =
  'If it is in another language or script, name that with --ocr-language, such as rus for Russian, ara for ' +
  'Arabic or chi_sim for Chinese. Handwriting and faint copies must be read by eye.';

export class Scans {
  readonly lookAt = lookAt;
  readonly verdictOn = verdictOn;
  private readonly sideBySide: SideBySide;
  private recognizer: Recognizer | undefined;
  /** A picture that stands on many pages has one look, and is read once. */
  private readonly readings = new WeakMap<Look, Promise<Recognition>>();
  private readonly awaited: Promise<void>[] = [];
  /** By the reason, with its remedy. */
  private readonly unreadPages = new Map<string, Set<number>>();
  /** By the advice. */
  private readonly doubtfulPages = new Map<string, Set<number>>();
  private readonly readPages = new Set<number>();

  constructor(
    private readonly options: ReadOptions & Surroundings,
    /** 0 for a picture, which has no pages to name. */
    private readonly pageCount: number,
    private readonly isSource: boolean,
  ) {
    this.sideBySide = new SideBySide(options.cores);
  }

  /** Resolves once the page has a core, so that the next is prepared while this one is read. */
  async read(scan: Scan): Promise<void> {
    this.options.onProgress?.();
    if (this.options.ocr === 'off') return this.leaveUnread(scan.page);
    try {
      this.recognizer ??= await (
        await import('../../ocr/engine.js')
      ).chooseRecognizer(this.options.ocrLanguage);
      const { recognizer } = this;
      if (recognizer.languages.length === 0) return this.leaveUnread(scan.page, lacking(recognizer.missing));
      const recognition = this.readings.get(scan.look) ?? (await this.begin(scan, recognizer)).result;
      this.readings.set(scan.look, recognition);
      const onFailure = (error: unknown): void => this.leaveUnread(scan.page, error);
      this.awaited.push(recognition.then((read) => this.accept(scan, read), onFailure));
    } catch (error) {
      this.leaveUnread(scan.page, error);
    }
  }

  /** `reason` is a sentence with its remedy, or an error. */
  leaveUnread(page: number, reason: unknown = switchedOff): void {
    addPage(this.unreadPages, typeof reason === 'string' ? reason : failure(reason), page);
  }

  /** Waits for the pages that are being read. */
  async finish(): Promise<Warning[]> {
    await Promise.all(this.awaited);
    const warnings = [...this.unreadPages].map(([reason, pages]) =>
      this.warning('needs_ocr', pages, (where) => `OCR is needed to read ${where}. ${reason}`),
    );
    const { languages = [], missing = [] } = this.recognizer ?? {};
    const used = languages.join('+');
    if (missing.length > 0 && this.readPages.size > 0) {
      const message = (where: string): string => `OCR read ${where} in ${used} alone. ${lacking(missing)}`;
      warnings.push(this.warning('doubtful_text', this.readPages, message));
    }
    for (const [advice, pages] of this.doubtfulPages) {
      const message = (where: string): string => `OCR in ${used} has misread words in ${where}. ${advice}`;
      warnings.push(this.warning('doubtful_text', pages, message));
    }
    return warnings;
  }

  /** The blocks of each page of a picture file, by the rules for PDF. */
  async layOut(pages: (Recognition | undefined)[]): Promise<Block[][]> {
    if (pages.every((page) => !page)) return pages.map(() => []);
    return (await import('../pdf/scans/words.js')).layOutPictures(pages);
  }

  private async begin({ raster, look }: Scan, recognizer: Recognizer): Promise<Begun<Recognition>> {
    const bitmap = await renderForReading(raster, look);
    const { ocrFolder } = this.options;
    const stored =
      ocrFolder === undefined
        ? undefined
        : new (await import('../../ocr/store.js')).StoredPage(ocrFolder, bitmap, recognizer);
    const known = stored?.read();
    if (known) return { result: Promise.resolve(known) };
    const work = async (): Promise<Recognition> => {
      const recognition = await recognize(bitmap, look, recognizer);
      stored?.write(recognition);
      return recognition;
    };
    return this.sideBySide.begin(work, recognizer.engine.maxPages(bitmap));
  }

  private accept(scan: Scan, recognition: Recognition): void {
    this.readPages.add(scan.page);
    this.options.onOcrPage?.(this.isSource ? scan.page / (this.pageCount || 1) : 0);
    const isDoubtful = recognition.confidence < goodConfidence;
    const { languages, missing } = this.recognizer!;
    // A language that is missing has a warning of its own.
    const hint = missing.length === 0 ? adviceOnLanguage(recognition, languages) : undefined;
    if (scan.isPrint && (isDoubtful || hint)) addPage(this.doubtfulPages, hint ?? generalAdvice, scan.page);
    const kept = isDoubtful && !scan.isPrint ? withSureLinesOnly(recognition) : recognition;
    if (kept.lines.length > 0) scan.onRead(kept, isDoubtful);
  }

  private warning(code: Warning['code'], set: Set<number>, message: (where: string) => string): Warning {
    const pages = [...set].sort((a, b) => a - b);
    return { code, message: message(this.pageCount === 0 ? 'a picture' : pagesPhrase(pages)), pages };
  }
}

function addPage(pagesByText: Map<string, Set<number>>, text: string, page: number): void {
  pagesByText.set(text, (pagesByText.get(text) ?? new Set<number>()).add(page));
}

function lacking(languages: string[]): string {
  const [language] = languages;
  return (
    `Tesseract lacks the language "${languages.join('", "')}". Run "npm install @tesseract.js-data/${language}" ` +
    `in textmill's folder, or put ${language}.traineddata into the folder tessdata there.`
  );
}

function failure(error: unknown): string {
  if (error instanceof ConversionError) return error.message;
  return `It failed (${messageOf(error).split('\n')[0]}). Check that the picture opens in another program.`;
}
