// A picture's text is what OCR finds in it, if it looks like writing.
import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { corrupt, messageOf, partial, type Warning } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import { documentOf, type Block, type Page } from '../../document/model.js';
import type { Extraction, Reading } from '../extractor.js';
import { hasShapeOfPage } from '../../document/page-shape.js';
import { pagesPhrase } from '../../document/pages-phrase.js';
import { hasRoomForWords } from '../../document/picture-size.js';
import type { OcrResult, Raster } from '../loop/scans.js';
import { pagesOf } from './headers.js';
import type { PictureFormat } from './index.js';

export async function readPicture(
  format: PictureFormat,
  bytes: Buffer,
  reading: Reading,
): Promise<Extraction> {
  const { rasters, isCutShort } = pagesOf(format, bytes);
  for (const { width, height } of rasters) {
    if (width * height > limits.maxPicturePixels) throw tooLarge('maxPicturePixels');
    if (!(width > 0 && height > 0)) throw corrupt('it does not state its size');
  }
  const hasPages = format === 'tiff';
  const { blocks, warnings, isPassedOver } = await textOf(bytes, rasters, hasPages, reading);
  // Half a logo is no loss to a document.
  if (isCutShort && !(isPassedOver && reading.isPicture)) warnings.push(partial('the picture is cut short'));
  if (!hasPages) return { document: documentOf({ body: blocks.flat() }), warnings, engine: 'native' };

  const body = rasters.map((_, index): Page => {
    return { kind: 'page', number: index + 1, blocks: blocks[index] ?? [], comments: [] };
  });
  return { document: documentOf({ metadata: { pageCount: body.length }, body }), warnings, engine: 'native' };
}

/** In pixels. Tesseract reads nothing that is lower. */
const minForcedSide = 10;

function isWorthALook(raster: Raster, { ocr }: Reading): boolean {
  return ocr === 'force' ? Math.min(raster.width, raster.height) >= minForcedSide : hasRoomForWords(raster);
}

interface Text {
  /** Of each page. */
  blocks: Block[][];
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
  const scans = await reading.scans(hasPages ? rasters.length : 0);
  const results: (Promise<OcrResult> | undefined)[] = rasters.map(() => undefined);
  const damagedPages: number[] = [];
  for (const [index, raster] of rasters.entries()) {
    if (!isWorthALook(raster, reading)) continue;
    reading.onProgress();
    const page = index + 1;
    const look = await scans.lookAt(raster).catch((error: unknown) => {
      if (damagedPages.push(page) < rasters.length) return undefined;
      throw corrupt(`its pixels cannot be decoded (${messageOf(error).split('\n')[0]})`, error);
    });
    if (!look) continue;
    const verdict = scans.verdictOn(look, reading.isPicture ? 'inDocument' : hasPages ? 'page' : 'alone');
    if (verdict === 'nothing' && reading.ocr !== 'force') reading.pictures.notRead += 1;
    else if (reading.ocr === 'off') scans.leaveUnread(page);
    else results[index] = (await scans.begin(page, { raster, look, isPrint: verdict === 'print' })).result;
  }
  const warnings = await scans.finish();
  if (damagedPages.length > 0)
    warnings.push(partial(`the file is damaged on ${pagesPhrase(damagedPages)}`, damagedPages));
  const read = await Promise.all(results);
  return {
    blocks: await scans.layOut(read.map((result) => result?.recognition)),
    warnings,
    isPassedOver: warnings.length === 0 && read.every((result) => !result),
  };
}
