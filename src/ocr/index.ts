// OCR is a function from a picture to words and findings.
import { chooseRecognizer } from './engine.js';
import { failed, unread, type Finding } from './findings.js';
import type { Look } from './look.js';
import { adviceOnLanguage } from './other-language.js';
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
}

export interface OcrOptions {
  ocrLanguage: string;
  /** Where the pages that have been read are kept. */
  ocrFolder?: string;
}

export interface OcrResult {
  /** Absent where OCR fails, or finds nothing worth keeping. */
  recognition?: Recognition;
  /** The reading as a whole is poor, and so should not take the place of other text. */
  isDoubtful: boolean;
  findings: Finding[];
}

const generalAdvice =
  'If it is in another language or script, name that with --ocr-language, such as rus for Russian, ara for ' +
  'Arabic or chi_sim for Chinese. Handwriting and faint copies must be read by eye.';

/** Keeps one core busy, mostly outside this thread, so several calls may run side by side. Never rejects. */
export function readByOcr(picture: OcrPicture, options: OcrOptions): Promise<OcrResult> {
  return read(picture, options).catch((error: unknown) => ({ isDoubtful: true, findings: [failed(error)] }));
}

async function read({ raster, look, isPrint }: OcrPicture, options: OcrOptions): Promise<OcrResult> {
  const recognizer = await chooseRecognizer(options.ocrLanguage);
  const { languages, missing } = recognizer;
  if (languages.length === 0) return { isDoubtful: true, findings: [unread(lacking(missing))] };
  const bitmap = await renderForReading(raster, look);
  const stored =
    options.ocrFolder === undefined ? undefined : new StoredPage(options.ocrFolder, bitmap, recognizer);
  let recognition = stored?.read();
  if (!recognition) {
    recognition = await recognize(bitmap, look, recognizer);
    stored?.write(recognition);
  }

  const used = languages.join('+');
  const findings: Finding[] = [];
  if (missing.length > 0)
    findings.push({
      code: 'doubtful_text',
      problem: `OCR had only ${used} to read`,
      remedy: lacking(missing),
    });
  const isDoubtful = recognition.confidence < goodConfidence;
  const hint = missing.length === 0 ? adviceOnLanguage(recognition, languages) : undefined;
  if (isPrint && (isDoubtful || hint)) {
    const problem = `OCR in ${used} has misread words in`;
    findings.push({ code: 'doubtful_text', problem, remedy: hint ?? generalAdvice });
  }
  const kept = isDoubtful && !isPrint ? withSureLinesOnly(recognition) : recognition;
  return { recognition: kept.lines.length > 0 ? kept : undefined, isDoubtful, findings };
}

function lacking(languages: string[]): string {
  const [language] = languages;
  return (
    `Tesseract lacks the language "${languages.join('", "')}". Run "npm install @tesseract.js-data/${language}" ` +
    `in textmill's folder, or put ${language}.traineddata into the folder tessdata there.`
  );
}
