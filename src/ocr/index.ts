// OCR is a function from a picture to words and findings.
import type { Bitmap } from './bitmap.js';
import { adviceOn, hasUnreadWriting } from './doubts.js';
import { earlierVersion, migrated, type EarlierRecognition } from './earlier-pages.js';
import { chooseRecognizer, type Recognizer } from './engines/engine.js';
import { failed, unread, type Finding } from './findings.js';
import type { Look } from './look.js';
import { languageAdvice } from './other-language.js';
import type { Raster } from './raster.js';
import {
  goodConfidence,
  recognize,
  renderForReading,
  withSureLinesOnly,
  type Recognition,
} from './recognition.js';
import { StoredPage } from './store.js';

export interface OcrPicture {
  raster: Raster;
  look: Look;
  /** There is surely writing, so a bad reading is a loss. Otherwise it shows that the picture has no words. */
  isPrint: boolean;
  /** It is a page or a file of its own and no figure, so the reading too may show that it is print. */
  isAlone: boolean;
}

export interface OcrOptions {
  ocrLanguage: string;
  /** Where the pages that have been read are kept. */
  ocrFolder?: string;
}

export interface OcrResult {
  /** Absent where OCR fails, or finds nothing worth keeping. */
  recognition?: Recognition;
  /** The reading as a whole is poor or in the wrong language, and so should not take the place of other text. */
  isDoubtful: boolean;
  findings: Finding[];
}

/** So much of either is print, whatever the look has made of it. */
const print = { sureLetters: 100, lostLines: 1 };

/** Keeps one core busy, mostly outside this thread, so several calls may run side by side. Never rejects. */
export function readByOcr(picture: OcrPicture, options: OcrOptions): Promise<OcrResult> {
  return read(picture, options).catch((error: unknown) => ({ isDoubtful: true, findings: [failed(error)] }));
}

async function read(picture: OcrPicture, options: OcrOptions): Promise<OcrResult> {
  const { raster, look } = picture;
  const recognizer = await chooseRecognizer(options.ocrLanguage);
  const { languages, missing } = recognizer;
  if (languages.length === 0) return { isDoubtful: true, findings: [unread(lacking(missing))] };
  const bitmap = await renderForReading(raster, look);
  const recognition = await recognizedOnce(bitmap, picture, recognizer, options.ocrFolder);
  const { tally, confidence, lines } = recognition;
  const isPrint =
    picture.isPrint ||
    (picture.isAlone && (tally.sure >= print.sureLetters || tally.lostLines >= print.lostLines));
  const isPoor = confidence < goodConfidence;
  const otherLanguage = languageAdvice(lines, languages);

  const findings: Finding[] = [];
  const doubt = (problem: string, remedy: string): void =>
    void findings.push({ code: 'doubtful_text', problem, remedy });
  const used = languages.join('+');
  if (missing.length > 0) doubt(`OCR had only ${used} to read`, lacking(missing));
  else if (isPrint && otherLanguage) doubt(`OCR in ${used} has misread words in`, otherLanguage);
  else if (isPrint && (isPoor || hasUnreadWriting(tally)))
    doubt('OCR could not make out some lines of', adviceOn(tally, raster, look, bitmap));

  const kept = isPoor && !isPrint ? withSureLinesOnly(recognition) : recognition;
  const isDoubtful = isPoor || otherLanguage !== undefined;
  return { recognition: kept.lines.length > 0 ? kept : undefined, isDoubtful, findings };
}

async function recognizedOnce(
  bitmap: Bitmap,
  { look, isPrint }: OcrPicture,
  recognizer: Recognizer,
  folder?: string,
): Promise<Recognition> {
  if (folder === undefined) return recognize(bitmap, look, isPrint, recognizer);
  const stored = new StoredPage(folder, bitmap, recognizer);
  const known = stored.read();
  if (known) return known;
  const earlier = new StoredPage<EarlierRecognition>(folder, bitmap, recognizer, earlierVersion).read();
  const recognition =
    (earlier && migrated(earlier, look)) ?? (await recognize(bitmap, look, isPrint, recognizer));
  stored.write(recognition);
  return recognition;
}

function lacking(languages: string[]): string {
  const [language] = languages;
  return (
    `Tesseract lacks the language "${languages.join('", "')}". Run "npm install @tesseract.js-data/${language}" ` +
    `in textmill's folder, or put ${language}.traineddata into the folder tessdata there.`
  );
}
