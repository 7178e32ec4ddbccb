// Which languages the engines have.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ocrLanguagePattern } from '../../document/options.js';

/** Takes what `tesseract --list-langs` prints. */
export function languagesIn(listing: string): string[] {
  return listing.trim().split(/\r?\n/).slice(1);
}

/** For the shipped engine: a file in the folder of languages, or else the language's package. */
export function findLanguageFile(language: string): string | undefined {
  if (!ocrLanguagePattern.test(language)) return undefined;
  const folder =
    process.env.TEXTMILL_TESSDATA || fileURLToPath(new URL('../../../tessdata', import.meta.url));
  const file = join(folder, `${language}.traineddata`);
  if (existsSync(file)) return file;
  try {
    const inPackage = `@tesseract.js-data/${language}/4.0.0_best_int/${language}.traineddata.gz`;
    return createRequire(import.meta.url).resolve(inPackage);
  } catch {
    return undefined;
  }
}
