// Looks at the suspects of a page, and keeps those that show writing where no text lies over it.
import { limits, tooLarge } from '../../../document/limits.js';
import { lookAt, verdictOn, type Look, type Verdict } from '../../../ocr/look.js';
import type { Raster } from '../../../ocr/raster.js';
import { PageDrawer } from '../pdfjs/draw.js';
import type { Box, PageFacts, PdfImage, PlacedPicture } from '../source.js';
import { areaOf, boxAround, boxOfPage, boxOnPage, intersectionOf, widened, type Cover } from './cover.js';
import { drawnRaster, ownRaster } from './rasters.js';
import { isScannedPage } from './scanned-page.js';
import type { Suspects } from './suspects.js';

export interface Writing {
  /** Where the raster lies on the page. */
  box: Box;
  raster: Raster;
  look: Look;
  verdict: Verdict;
}

/** In points. It takes in the plain letters at the edges of outlined text, which are no contours. */
const marginOfDrawing = 24;

export class WritingFinder {
  private readonly drawer: PageDrawer;
  /** A letterhead or a background is looked at once. */
  private readonly looks = new WeakMap<PdfImage, { look: Look; shape: string }>();

  constructor(bytes: Buffer, passwords: readonly string[]) {
    this.drawer = new PageDrawer(bytes, passwords);
  }

  async wholePage(number: number, facts: PageFacts, cover?: Cover): Promise<Writing> {
    const box = boxOfPage(facts);
    const raster = drawnRaster(this.drawer, number, box);
    const look = await lookAt(raster);
    const verdict = cover ? verdictOn(uncovered(look, box, cover), 'inDocument') : verdictOn(look, 'page');
    return { box, raster, look, verdict };
  }

  async find(number: number, facts: PageFacts, suspects: Suspects): Promise<Writing[]> {
    const found: Writing[] = [];
    const toDraw: PlacedPicture[] = [];
    for (const picture of suspects.pictures) {
      const outcome = await this.judgeOwnPixels(picture, facts, suspects);
      if (!outcome) continue;
      if (outcome === 'draw' || mayBePieceOfScan(picture, suspects)) toDraw.push(picture);
      else found.push(outcome);
    }
    const drawn = await this.findInDrawing(number, facts, suspects, toDraw, found);
    return drawn ? [drawn] : found;
  }

  close(): Promise<void> {
    return this.drawer.close();
  }

  /** The drawing takes in what has been `found`, so that the page is read in one piece. */
  private async findInDrawing(
    number: number,
    facts: PageFacts,
    suspects: Suspects,
    pictures: PlacedPicture[],
    found: Writing[],
  ): Promise<Writing | undefined> {
    const toDraw = [...suspects.tiles, ...suspects.outlines, ...pictures];
    if (toDraw.length === 0) return undefined;
    const touching = suspects.pictures.filter((picture) => toDraw.some((box) => touches(box, picture)));
    const around = boxAround([...toDraw, ...touching, ...found.map(({ box }) => box)]);
    const box = intersectionOf(widened(around, marginOfDrawing), boxOfPage(facts));
    if (areaOf(box) === 0) return undefined;
    const raster = drawnRaster(this.drawer, number, box);
    const look = await lookAt(raster);
    const verdict = verdictAmong(look, box, facts, suspects);
    return verdict === 'nothing' ? undefined : { box, raster, look, verdict };
  }

  private async judgeOwnPixels(
    picture: PlacedPicture,
    facts: PageFacts,
    suspects: Suspects,
  ): Promise<Writing | 'draw' | undefined> {
    const { image } = picture;
    if (image && image.width * image.height > limits.maxPicturePixels) throw tooLarge('maxPicturePixels');
    if (!image || (image.isMasked && isScannedPage(picture, facts, suspects))) return 'draw';
    const shape = picture.matrix.slice(0, 4).join();
    const known = this.looks.get(image);
    let look = known?.shape === shape ? known.look : undefined;
    if (look && verdictAmong(look, picture, facts, suspects) === 'nothing') return undefined;

    const raster = ownRaster(picture);
    look ??= raster && (await lookAt(raster).catch(() => undefined));
    // Where a masked picture is all of one colour, whatever it shows is in its mask.
    if (!raster || !look || (image.isMasked && look.ink === 0 && look.isPaper)) return 'draw';
    const verdict = verdictAmong(look, picture, facts, suspects);
    if (look.isDamaged && verdict === 'nothing' && isScannedPage(picture, facts, suspects)) return 'draw';
    this.looks.set(image, { look, shape });
    return verdict === 'nothing' ? undefined : { box: picture, raster, look, verdict };
  }
}

function verdictAmong(look: Look, box: Box, facts: PageFacts, suspects: Suspects): Verdict {
  return verdictOn(
    uncovered(look, box, suspects.cover),
    isScannedPage(box, facts, suspects) ? 'page' : 'inDocument',
  );
}

/** Without the lines that real text lies over. */
function uncovered(look: Look, box: Box, cover: Cover): Look {
  const lines = look.lines.filter((line) => !cover.covers(boxOnPage(line, look, box)));
  return { ...look, lines, ink: look.ink - inkOf(look.lines) + inkOf(lines) };
}

/** A scan may be cut into strips, or into layers for its ink and its paper. */
function mayBePieceOfScan(picture: PlacedPicture, { isBare, pictures }: Suspects): boolean {
  return isBare && pictures.some((other) => other !== picture && touches(other, picture));
}

function inkOf(lines: Look['lines']): number {
  return lines.reduce((sum, line) => sum + line.ink, 0);
}

function touches(a: Box, b: Box): boolean {
  return areaOf(intersectionOf(widened(a, 1), b)) > 0;
}
