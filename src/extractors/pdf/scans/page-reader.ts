// Reads pages, or the pictures on them, by OCR, and joins what it finds to the page's own text.
import type { OcrLine } from '../../../document/model.js';
import type { ReadOptions } from '../../../document/options.js';
import type { Glyphs } from '../../../layout/glyphs.js';
import { addWords } from '../../../layout/recognized.js';
import { linePlacesOf } from '../../../ocr/line-places.js';
import type { OcrResult } from '../../../ocr/index.js';
import type { Recognition } from '../../../ocr/recognition.js';
import type { Scans } from '../../extractor.js';
import type { Box, PageFacts } from '../source.js';
import { boxOfPage, boxOnPage, Cover } from './cover.js';
import { WritingFinder, type Writing } from './finder.js';
import { choose, type Choice, type OwnText } from './own-text.js';
import { isScannedPage } from './scanned-page.js';
import type { Suspects } from './suspects.js';

interface Found {
  recognition: Recognition;
  box: Box;
  /** A drawing shows the page's real text too. */
  source: 'picture' | 'drawing' | 'wholePage';
  isDoubtful: boolean;
}

export class PageReader {
  /** Those that have gone into the text. */
  readonly lines: OcrLine[] = [];
  private readonly finder: WritingFinder;
  private readonly begun: (Pick<Found, 'box' | 'source'> & { page: number; result: Promise<OcrResult> })[] =
    [];
  private readonly foundByPage = new Map<number, Found[]>();

  constructor(
    private readonly scans: Scans,
    bytes: Buffer,
    options: ReadOptions,
  ) {
    this.finder = new WritingFinder(bytes, options.passwords);
  }

  /** Where the page's own text can be relied on, `cover` says where it is: a poor reading of that is no loss. */
  async readWhole(page: number, facts: PageFacts, cover?: Cover): Promise<void> {
    try {
      await this.begin(page, await this.finder.wholePage(page, facts, cover), 'wholePage', !cover);
    } catch (error) {
      this.scans.leaveUnread(page, error);
    }
  }

  /** Gives the parts of the page that are read, or named as a gap. */
  async readSuspects(page: number, facts: PageFacts, suspects: Suspects): Promise<Box[]> {
    try {
      const writings = await this.finder.find(page, facts, suspects);
      for (const writing of writings)
        await this.begin(
          page,
          writing,
          'draw' in writing.raster.content ? 'drawing' : 'picture',
          isScannedPage(writing.box, facts, suspects),
        );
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

  addWords(page: number, facts: PageFacts, glyphs: Glyphs, own: OwnText): Choice | 'added' {
    const found = this.foundByPage
      .get(page)!
      .sort((a, b) => a.box.top - b.box.top || a.box.left - b.box.left);
    this.foundByPage.delete(page);
    const ownText = Array.from(glyphs.codes.subarray(0, glyphs.count), (code) => glyphs.textOf(code)).join(
      '',
    );
    const cover = new Cover(glyphs, facts);
    const first = found[0]!;
    const choice =
      first.source === 'wholePage'
        ? choose(own, ownText, rivalWords(first, own, cover), first.isDoubtful)
        : 'added';
    if (choice === 'replaced') glyphs.clear();
    else if (choice !== 'added' && own !== 'sound') return choice;

    const ownCount = glyphs.count;
    for (const { recognition, box, source } of found) {
      // A stamp may lie across other words of a scan.
      const isThere = (text: string, place: Box): boolean =>
        ownCount > 0 && cover.covers(place) && (source !== 'picture' || ownText.includes(text));
      addWords(glyphs, recognition, box, isThere);
    }
    if (glyphs.count === ownCount) return 'kept';
    for (const { recognition, box } of found)
      this.lines.push(...linePlacesOf(recognition, page, sharesOf(box, facts)));
    return choice === 'replaced' ? choice : 'added';
  }

  async close(): Promise<void> {
    await this.scans.finish();
    await this.finder.close();
  }

  private async begin(
    page: number,
    writing: Writing,
    source: Found['source'],
    isAlone: boolean,
  ): Promise<void> {
    const { box, raster, look, verdict } = writing;
    const { result } = await this.scans.begin(page, { raster, look, isPrint: verdict === 'print', isAlone });
    this.begun.push({ page, box, source, result });
  }
}

/** Sound text is judged by the lines that lie where it does, and not by those of a picture beside it. */
function rivalWords({ recognition, box }: Found, own: OwnText, cover: Cover): string[] {
  const isRival = (line: { box: Box }): boolean =>
    own !== 'sound' || cover.covers(boxOnPage(line.box, recognition, box));
  return recognition.lines.filter(isRival).flatMap((line) => line.words.map((word) => word.text));
}

function sharesOf({ left, top, right, bottom }: Box, { width, height }: PageFacts): Box {
  return { left: left / width, top: top / height, right: right / width, bottom: bottom / height };
}
