// A picture in, placed words out, whichever way up it lies.
import { darkened, inverted, type Bitmap } from './bitmap.js';
import { boxAround, scaledBox, widthOf } from './box.js';
import { evened } from './cleaning/evening.js';
import { straightened, type CleanPage } from './cleaning/index.js';
import { withLightPanels } from './cleaning/panels.js';
import type { Recognizer } from './engines/engine.js';
import { boxOnPicture } from './frame.js';
import { confidenceOf, wordsOf, type FoundLine, type FoundWord } from './engines/hocr.js';
import { letterHeightOf, type Look } from './look.js';
import { languageAdvice } from './other-language.js';
import { placeLines, type RecognizedLine } from './placing.js';
import { render, squareSizeOf, type Raster } from './raster.js';
import { reread, rereadWornPrint, turnOf } from './rereading/index.js';
import { lostRowCount, tallyOf, type Tally } from './tally.js';

/** Lengths are in pixels of the bitmap as it was given. */
export interface Recognition {
  width: number;
  height: number;
  lines: RecognizedLine[];
  /** The mean over the characters, from 0 to 100. */
  confidence: number;
  tally: Tally;
}

/** Print that is the right way up, and in a language that the engine has, scores about 90; other print about 40. */
export const goodConfidence = 65;

/** In pixels. Tesseract misreads smaller letters, and gains nothing but work from larger ones. */
const letterHeights = { least: 13, best: 21, most: 25 };
/** A3 at 400 dots an inch. */
const maxPixels = 31_000_000;
/** Tesseract's own limit is 32,767. */
const maxSidePixels = 30_000;
/** In heights of a letter. Narrower print has no columns of prose, and the search for some tears a till's lines apart. */
const maxSlipWidth = 50;

/** At its own resolution, unless its letters are then too small or too large. Stored pages are found by these pixels. */
export function renderForReading(raster: Raster, look: Look): Promise<Bitmap> {
  const { width, height } = squareSizeOf(raster);
  const letterHeight = letterHeightOf(look) * Math.sqrt((width * height) / (look.width * look.height));
  const isFit =
    letterHeight === 0 || (letterHeight >= letterHeights.least && letterHeight <= letterHeights.most);
  // A few large letters may be the heading over print too small for the look to see.
  const wanted = isFit ? 1 : Math.max(letterHeights.best / letterHeight, 0.5);
  const most = Math.min(Math.sqrt(maxPixels / (width * height)), maxSidePixels / Math.max(width, height));
  return render(raster, Math.min(wanted, most));
}

export async function recognize(
  bitmap: Bitmap,
  look: Look,
  isPrint: boolean,
  recognizer: Recognizer,
): Promise<Recognition> {
  const scale = bitmap.width / look.width;
  const letterHeight = letterHeightOf(look) * scale || letterHeights.best;
  const seen = look.lines.map((line) => scaledBox(line, scale));
  const even = evened(withLightPanels(look.isLightOnDark ? inverted(bitmap) : bitmap, seen), letterHeight);

  const angle = look.isSideways ? -Math.PI / 2 : 0;
  let page = straightened(even, letterHeight, angle);
  let lines = await readWhole(page, look, recognizer);
  const turn = confidenceOf(wordsOf(lines)) < goodConfidence ? await turnOf(page, recognizer) : 0;
  if (turn !== 0) {
    page = straightened(even, letterHeight, angle + (turn * Math.PI) / 180);
    lines = await readWhole(page, look, recognizer);
  }
  // Where nothing says that there is writing, a closer look would only find rubbish.
  if (isPrint || wordsOf(lines).some(isSureWord)) {
    lines = await reread(page, lines, recognizer);
    if (isInEnglish(lines, recognizer)) lines = await rereadWornPrint(page, lines);
  }

  const words = wordsOf(lines).map((word) => ({ ...word, ...boxOnPicture(page.frame, word) }));
  const tally = tallyOf(words, look, scale);
  const lostLines = Math.max(tally.lostLines, lostRowCount(wordsOf(lines), page));
  return {
    width: bitmap.width,
    height: bitmap.height,
    lines: placeLines(withoutSpecks(lines), page.frame, bitmap),
    confidence: confidenceOf(words),
    tally: { ...tally, lostLines },
  };
}

function readWhole(page: CleanPage, look: Look, { engine, languages }: Recognizer): Promise<FoundLine[]> {
  const isSlip =
    !look.isSideways &&
    look.lines.length > 0 &&
    widthOf(boxAround(look.lines)) < maxSlipWidth * letterHeightOf(look);
  return engine.recognize(darkened(page, page.boldness), languages, isSlip ? 'list' : 'page');
}

function isSureWord({ text, confidence }: FoundWord): boolean {
  return confidence >= goodConfidence && /[\p{L}\p{N}]{3}/u.test(text);
}

/** The second reader would write any other language without its accents, and be sure of it. */
function isInEnglish(lines: FoundLine[], { languages, missing }: Recognizer): boolean {
  const isAsked = [...languages, ...missing].join() === 'eng';
  return isAsked && confidenceOf(wordsOf(lines)) >= minEnglishConfidence && !languageAdvice(lines, languages);
}

/** Other scripts score less when they are read as English. */
const minEnglishConfidence = 50;
/** Tesseract reads dust, ticks and dotted lines as a few letters or signs, and is never as sure of them as this. */
const maxSpeckConfidence = { letters: 45, signs: 65 };

function withoutSpecks(lines: FoundLine[]): FoundLine[] {
  const isSpeck = ({ text, confidence }: FoundWord): boolean =>
    /[\p{L}\p{N}]/u.test(text)
      ? confidence < maxSpeckConfidence.letters && /^[\p{P}\p{S}]*[a-z]{1,3}[\p{P}\p{S}]*$/iu.test(text)
      : confidence < maxSpeckConfidence.signs;
  return lines
    .map((line) => ({ ...line, words: line.words.filter((word) => !isSpeck(word)) }))
    .filter((line) => line.words.length > 0);
}

/** For a picture that may have no writing at all, in which Tesseract still finds a letter here and there. */
export function withSureLinesOnly(recognition: Recognition): Recognition {
  const isSure = ({ confidence, words }: RecognizedLine): boolean =>
    confidence >= goodConfidence && words.some(({ text }) => /[\p{L}\p{N}]{2}/u.test(text));
  return { ...recognition, lines: recognition.lines.filter(isSure) };
}
