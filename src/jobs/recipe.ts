// A recipe is all that decides a result besides the source. When it differs, the source is converted again.
import { fingerprintOf } from '../document/fingerprint.js';
import type { Format } from '../document/formats.js';
import { limits } from '../document/limits.js';
import { defaultReadOptions, type EngineChoice } from '../document/options.js';
import { findProgram } from '../document/programs.js';
import type { Entry, MirrorOptions } from '../mirror/record-lines.js';
import { extractorVersions } from '../workers/readers.js';

const enginesByFormat: Partial<Record<Format, EngineChoice[]>> = {
  pdf: ['native', 'pdfjs'],
  docx: ['native', 'mammoth'],
};

/** Made anew for each run, because tesseract may have been installed since the last. */
export class Recipes {
  private readonly hasTesseract = findProgram('tesseract') !== undefined;
  /** Another extractor or a higher limit may read what could not be read before. */
  private readonly readers = fingerprintOf(JSON.stringify([[...extractorVersions], sizeLimits()]));

  of(outcome: Pick<Entry, 'format' | 'warnings'>, options: MirrorOptions): string {
    const { format, warnings } = outcome;
    if (!format) return `${this.readers} ${options.engine ?? 'auto'}`;

    let recipe = `${format}${extractorVersions.get(format)}`;
    if (options.hidden) recipe += ' hidden';
    if (options.crlf) recipe += ' crlf';
    if (options.bom) recipe += ' bom';
    if (options.engine && enginesByFormat[format]?.includes(options.engine)) recipe += ` ${options.engine}`;
    const { ocr = defaultReadOptions.ocr, ocrLanguage = defaultReadOptions.ocrLanguage } = options;
    if (format !== 'pdf' || ocr === 'off') return recipe;

    recipe += ` ocr-${ocr}-${ocrLanguage}`;
    // Only where OCR was missed, so that removing tesseract never costs text that it has read.
    const wantsOcr = warnings?.some(({ code }) => code === 'needs_ocr' || code === 'unmapped_characters');
    return wantsOcr && !this.hasTesseract ? `${recipe} without-tesseract` : recipe;
  }
}

function sizeLimits(): number[] {
  return [
    limits.maxDocumentBytes,
    limits.maxInflatedBytes,
    limits.maxTextBytes,
    limits.maxNesting,
    limits.maxZipEntries,
  ];
}
