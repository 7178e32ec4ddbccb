// The OCR stage of the reading loop: gives the pictures of one file their cores, and gathers what OCR says of them.
import type { Warning } from '../../document/errors.js';
import type { ReadOptions } from '../../document/options.js';
import { failed, switchedOff, warningsOf, type Finding } from '../../ocr/findings.js';
import type { OcrPicture, OcrResult } from '../../ocr/index.js';
import type { Look } from '../../ocr/look.js';
import type { Begun } from './side-by-side.js';
import type { SourcePictures } from './source-pictures.js';

/** What the process that reads a source offers to the reading. */
export interface Surroundings {
  /** Moves the deadline. */
  onProgress?: () => void;
  /** Another page has been read by OCR. `share` is how far into the source that is, or 0 where none can say. */
  onOcrPage?: (share: number) => void;
  /** Where the pages that OCR has read are kept. */
  ocrFolder?: string;
  pictures: SourcePictures;
}

export class Scans {
  /** A picture that stands on many pages has one look, and is read once. */
  private readonly results = new WeakMap<Look, Promise<OcrResult>>();
  private readonly awaited: Promise<void>[] = [];
  private readonly findings: (Finding & { page: number })[] = [];

  constructor(
    private readonly options: ReadOptions & Surroundings,
    /** 0 for a picture, which has no pages to name. */
    private readonly pageCount: number,
    private readonly isSource: boolean,
  ) {}

  /** Resolves once the page has a core, so that the next is prepared while this one is read. */
  async begin(page: number, picture: OcrPicture): Promise<Begun<OcrResult>> {
    const { options } = this;
    options.onProgress?.();
    const read = async (): Promise<OcrResult> =>
      (await import('../../ocr/index.js')).readByOcr(picture, options);
    const result = this.results.get(picture.look) ?? (await options.pictures.sideBySide.begin(read)).result;
    this.results.set(picture.look, result);
    this.awaited.push(this.noteWhenRead(page, result));
    return { result };
  }

  /** Without an error, the reason is that OCR is off. */
  leaveUnread(page: number, error?: unknown): void {
    this.findings.push({ ...(error === undefined ? switchedOff : failed(error)), page });
  }

  /** Waits for the pages that are being read. */
  async finish(): Promise<Warning[]> {
    await Promise.all(this.awaited);
    return warningsOf(
      this.findings.sort((a, b) => a.page - b.page),
      this.pageCount > 0,
    );
  }

  private async noteWhenRead(page: number, result: Promise<OcrResult>): Promise<void> {
    for (const finding of (await result).findings) this.findings.push({ ...finding, page });
    this.options.onOcrPage?.(this.isSource ? page / (this.pageCount || 1) : 0);
  }
}
