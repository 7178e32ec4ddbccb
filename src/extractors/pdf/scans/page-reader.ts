// Reads pages, or the pictures on them, by OCR, and joins what it finds to the page's own text.
import type { ReadOptions } from '../../../document/options.js';
import type { Glyphs } from '../../../layout/glyphs.js';
import { addWords } from '../../../layout/recognized.js';
import type { Begun, OcrResult, Recognition, Scans } from '../../loop/scans.js';
import type { Box, PageFacts } from '../source.js';
import { boxOfPage, Cover } from './cover.js';
import { WritingFinder, type Writing } from './finder.js';
import type { Suspects } from './suspects.js';

interface Found {
  recognition: Recognition;
  box: Box;
  /** A drawing shows the page's real text too. */
  source: 'picture' | 'drawing' | 'wholePage';
  isDoubtful: boolean;
}

/** `confirmed`: the page does show what its own text says. */
type Outcome = 'added' | 'replaced' | 'confirmed' | 'kept';

/** Of the longer words that OCR has read, the share that the page's own text must have. */
const confirmingShare = 0.7;
/** OCR replaces text that is in doubt only if it finds about as much. */
const minReplacingShare = 0.8;

export class PageReader {
  private readonly finder: WritingFinder;
  private readonly begun: (Pick<Found, 'box' | 'source'> & Begun<OcrResult> & { page: number })[] = [];
  private readonly foundByPage = new Map<number, Found[]>();

  constructor(
    private readonly scans: Scans,
    bytes: Buffer,
    private readonly options: ReadOptions,
  ) {
    this.finder = new WritingFinder(scans, bytes, options.passwords);
  }

  async readWhole(page: number, facts: PageFacts): Promise<void> {
    try {
      await this.begin(page, await this.finder.wholePage(page, facts), 'wholePage');
    } catch (error) {
      this.scans.leaveUnread(page, error);
    }
  }

  /** Gives the parts of the page that are read, or named as a gap. */
  async readSuspects(page: number, facts: PageFacts, suspects: Suspects): Promise<Box[]> {
    try {
      const writings = await this.finder.find(page, facts, suspects);
      for (const writing of writings)
        await this.begin(page, writing, 'draw' in writing.raster.content ? 'drawing' : 'picture');
      return writings.map(({ box }) => box);
    } catch (error) {
      this.scans.leaveUnread(page, error);
      return [boxOfPage(facts)];
    }
  }

  /** Waits for OCR, and gives the pages on which it has found words. */
  async finish(): Promise<number[]> {
    for (const { page, result, ...place } of this.begun) {
      const { recognition, isDoubtful } = await result;
      const others = this.foundByPage.get(page) ?? [];
      if (recognition) this.foundByPage.set(page, [...others, { ...place, recognition, isDoubtful }]);
    }
    return [...this.foundByPage.keys()];
  }

  addWords(page: number, facts: PageFacts, glyphs: Glyphs, isGarbled: boolean): Outcome {
    const found = this.foundByPage
      .get(page)!
      .sort((a, b) => a.box.top - b.box.top || a.box.left - b.box.left);
    this.foundByPage.delete(page);
    const ownText = Array.from(glyphs.codes.subarray(0, glyphs.count), (code) => glyphs.textOf(code)).join(
      '',
    );
    if (found[0]!.source === 'wholePage') return this.replaceText(found[0]!, ownText, glyphs, isGarbled);
    const cover = new Cover(glyphs, facts);
    for (const { recognition, box, source } of found) {
      // A stamp may lie across other words of a scan.
      const isThere = (text: string, place: Box): boolean =>
        cover.covers(place) && (source === 'drawing' || ownText.includes(text));
      addWords(glyphs, recognition, box, isThere);
    }
    return 'added';
  }

  async close(): Promise<void> {
    await this.scans.finish();
    await this.finder.close();
  }

  private async begin(page: number, writing: Writing, source: Found['source']): Promise<void> {
    const { box, raster, look, verdict } = writing;
    const { result } = await this.scans.begin(page, { raster, look, isPrint: verdict === 'print' });
    this.begun.push({ page, box, source, result });
  }

  private replaceText(found: Found, ownText: string, glyphs: Glyphs, isGarbled: boolean): Outcome {
    const words = found.recognition.lines.flatMap((line) => line.words.map((word) => word.text));
    const isForced = this.options.ocr === 'force';
    const longer = words.filter((word) => word.length > 3);
    const isConfirmed =
      longer.filter((word) => ownText.includes(word)).length > confirmingShare * longer.length;
    if (isGarbled && isConfirmed && !isForced) return 'confirmed';
    const needed = isForced ? 0 : minReplacingShare * ownText.replace(/\s/g, '').length;
    if (words.join('').length <= needed || (isGarbled && found.isDoubtful)) return 'kept';
    glyphs.clear();
    addWords(glyphs, found.recognition, found.box);
    return 'replaced';
  }
}
