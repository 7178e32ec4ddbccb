// What a job must know of OCR without running it.
import { spawnSync } from 'node:child_process';
import { findProgram } from '../document/programs.js';
import { findLanguageFile, languagesIn } from '../ocr/engines/languages.js';

const listingTimeoutMs = 10_000;

/** Remembers what it finds, so each run needs a new one. */
export class OcrLanguages {
  private readonly missingByChoice = new Map<string, string[]>();

  /** Those of a choice, such as `eng+deu`, that neither engine has. */
  missingOf(choice: string): string[] {
    let missing = this.missingByChoice.get(choice);
    if (!missing) {
      const unshipped = choice.split('+').filter((language) => !findLanguageFile(language));
      const installed = unshipped.length > 0 ? systemLanguages() : [];
      missing = unshipped.filter((language) => !installed.includes(language));
      this.missingByChoice.set(choice, missing);
    }
    return missing;
  }
}

function systemLanguages(): string[] {
  const program = findProgram('tesseract');
  if (program === undefined) return [];
  const options = { encoding: 'utf8', timeout: listingTimeoutMs, windowsHide: true } as const;
  return languagesIn(spawnSync(program, ['--list-langs'], options).stdout ?? '');
}
