// A picture's text is what OCR finds in it, if it looks like writing.
import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { ConversionError, corrupt, messageOf, partial, type Warning } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import { documentOf, type Block, type OcrLine, type Page } from '../../document/model.js';
import type { Extraction, Reading } from '../extractor.js';
import { hasShapeOfPage } from '../../document/page-shape.js';
import { pagesPhrase } from '../../document/pages-phrase.js';
import { hasRoomForName, hasRoomForWords } from '../../document/picture-size.js';
import type { OcrResult } from '../../ocr/index.js';
import { linePlacesOf } from '../../ocr/line-places.js';
import { lookAt, verdictOn, type Look } from '../../ocr/look.js';
import type { Raster } from '../../ocr/raster.js';
import type { Recognition } from '../../ocr/recognition.js';
import { pagesOf } from './headers.js';
import type { PictureFormat } from './index.js';

export async function readPicture(
  format: PictureFormat,
  bytes: Buffer,
  reading: Reading,
): Promise<Extraction> {
  const { rasters, isCutShort } = await pagesOf(format, bytes);
  for (const { width, height } of rasters) {
    if (width * height > limits.maxPicturePixels) throw tooLarge('maxPicturePixels');
    if (!(width > 0 && height > 0)) throw corrupt('it does not state its size');
  }
  const hasPages = format === 'tiff' || rasters.length > 1;
  const { blocks, ocrLines, isPassedOver, ...text } = await textOf(bytes, rasters, hasPages, reading);
  // Half a logo is no loss to a document. Where the end is missing, that is the damage.
  const warnings =
    isCutShort && !(isPassedOver && reading.isPicture)
      ? [...text.warnings.filter(({ code }) => code !== 'partial'), partial('the picture is cut short')]
      : text.warnings;
  if (!hasPages)
    return { document: documentOf({ body: blocks.flat(), ocrLines }), warnings, engine: 'native' };

  const body = rasters.map((_, index): Page => {
    return { kind: 'page', number: index + 1, blocks: blocks[index] ?? [], comments: [] };
  });
  return {
    document: documentOf({ metadata: { pageCount: body.length }, body, ocrLines }),
    warnings,
    engine: 'native',
  };
}

/** In pixels. Tesseract reads nothing that is lower. */
const minForcedSide = 10;

function isWorthALook(raster: Raster, { ocr, isPicture }: Reading): boolean {
  if (ocr === 'force') return Math.min(raster.width, raster.height) >= minForcedSide;
  return isPicture || ocr === 'off' ? hasRoomForWords(raster) : hasRoomForName(raster);
}

interface Text {
  /** Of each page. */
  blocks: Block[][];
  ocrLines?: OcrLine[];
  warnings: Warning[];
  /** No page looks like writing. */
  isPassedOver: boolean;
}

function passedOver(): Text {
  return { blocks: [], warnings: [], isPassedOver: true };
}

async function textOf(bytes: Buffer, rasters: Raster[], hasPages: boolean, reading: Reading): Promise<Text> {
  const { pictures, isPicture, ocr } = reading;
  const noted = rasters.filter((raster) => isWorthALook(raster, reading));
  pictures.noted += noted.length;
  if (noted.length === 0 || pictures.arePutOff) return passedOver();
  if (!isPicture || ocr === 'force') return readRasters(rasters, hasPages, reading);
  return ocr === 'off' ? judgeByShape(noted, reading) : readUnlessWordless(bytes, rasters, hasPages, reading);
}

/** Without OCR, a picture in a document is not decoded. One that has the shape of a page is taken for a scan. */
async function judgeByShape(rasters: Raster[], reading: Reading): Promise<Text> {
  if (!rasters.some(hasShapeOfPage)) {
    reading.pictures.notRead += rasters.length;
    return passedOver();
  }
  const scans = await reading.scans(0);
  scans.leaveUnread(1);
  return { blocks: [], warnings: await scans.finish(), isPassedOver: false };
}

/** The documents of one office share their logos and backgrounds, so the process remembers those by their hash. */
const wordlessPictures = new LRUCache<string, number>({ max: 10_000 });

async function readUnlessWordless(
  bytes: Buffer,
  rasters: Raster[],
  hasPages: boolean,
  reading: Reading,
): Promise<Text> {
  const hash = createHash('sha1').update(bytes).digest('base64');
  const knownCount = wordlessPictures.get(hash);
  if (knownCount !== undefined) {
    reading.pictures.notRead += knownCount;
    return passedOver();
  }
  const text = await readRasters(rasters, hasPages, reading);
  if (text.isPassedOver) wordlessPictures.set(hash, rasters.filter(hasRoomForWords).length);
  return text;
}

async function readRasters(rasters: Raster[], hasPages: boolean, reading: Reading): Promise<Text> {
  const { ocr, isPicture, pictures } = reading;
  const scans = await reading.scans(hasPages ? rasters.length : 0);
  const results: (Promise<OcrResult> | undefined)[] = rasters.map(() => undefined);
  const damagedPages: number[] = [];
  const failures: unknown[] = [];
  for (const [index, raster] of rasters.entries()) {
    if (!isWorthALook(raster, reading)) continue;
    reading.onProgress();
    const page = index + 1;
    let look: Look;
    try {
      look = await lookAt(raster);
    } catch (error) {
      if (failures.push(error) === rasters.length) throw undecodable(error);
      if (error instanceof ConversionError) scans.leaveUnread(page, error);
      else damagedPages.push(page);
      continue;
    }
    const verdict = verdictOn(look, isPicture ? 'inDocument' : hasPages ? 'page' : 'alone');
    // Damage may have wiped out all the writing of a scan. A logo is no loss to a document.
    if (look.isDamaged && (!isPicture || verdict !== 'nothing' || hasShapeOfPage(raster)))
      damagedPages.push(page);
    const mayShowName = !isPicture && ocr !== 'off' && look.hasPlainLine;
    if (verdict === 'nothing' && !mayShowName && ocr !== 'force')
      pictures.notRead += Number(hasRoomForWords(raster));
    else if (ocr === 'off') scans.leaveUnread(page);
    else
      results[index] = (
        await scans.begin(page, { raster, look, isPrint: verdict === 'print', isAlone: !isPicture })
      ).result;
  }
  const warnings = await scans.finish();
  if (damagedPages.length > 0)
    warnings.push(
      partial(
        hasPages ? `the file is damaged on ${pagesPhrase(damagedPages)}` : 'the picture is damaged',
        damagedPages,
      ),
    );
  const recognitions = (await Promise.all(results)).map((result) => result?.recognition);
  return {
    blocks: await blocksOf(recognitions, reading),
    ocrLines: recognitions.flatMap((each, index) => (each ? linePlacesOf(each, index + 1) : [])),
    warnings,
    isPassedOver: warnings.length === 0 && results.every((result) => !result),
  };
}

async function blocksOf(pages: (Recognition | undefined)[], { isPlain }: Reading): Promise<Block[][]> {
  if (pages.every((page) => !page)) return [];
  return (await import('../../layout/recognized.js')).layOutPictures(pages, { structure: !isPlain });
}

function undecodable(error: unknown): ConversionError {
  if (error instanceof ConversionError) return error;
  return corrupt(`its pixels cannot be decoded (${messageOf(error).split('\n')[0]})`, error);
}
