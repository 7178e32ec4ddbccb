// The two engines, and the choice between them.
import { findProgram } from '../../document/programs.js';
import type { Arrangement } from '../arrangement.js';
import type { Bitmap } from '../bitmap.js';
import type { FoundLine } from './hocr.js';
import { shippedEngine } from './shipped-engine.js';
import { systemEngine } from './system-engine.js';

export interface OcrEngine {
  /** Pages that another engine has read are not taken for this one's. */
  name: string;
  has(language: string): boolean;
  /** It must have the languages, so that nothing else reaches a command line or a path. */
  recognize(bitmap: Bitmap, languages: string[], arrangement: Arrangement): Promise<FoundLine[]>;
}

export interface Recognizer {
  engine: OcrEngine;
  /** Those that were asked for, and that the engine has or lacks. */
  languages: string[];
  missing: string[];
}

/** The system's tesseract is the quicker, so it goes first unless the shipped one has more of the languages. */
export async function chooseRecognizer(ocrLanguage: string): Promise<Recognizer> {
  const wanted = ocrLanguage.split('+');
  const recognizerOf = (engine: OcrEngine): Recognizer => ({
    engine,
    languages: wanted.filter((language) => engine.has(language)),
    missing: wanted.filter((language) => !engine.has(language)),
  });
  const shipped = recognizerOf(shippedEngine());
  const program = findProgram('tesseract');
  const installed = program === undefined ? undefined : await systemEngine(program);
  const system = installed && recognizerOf(installed);
  return system && system.missing.length <= shipped.missing.length ? system : shipped;
}
