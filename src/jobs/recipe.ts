// A recipe is all that decides a result besides the source. When it differs, the source is converted again.
import { errorCodes } from '../document/errors.js';
import { fingerprintOf } from '../document/fingerprint.js';
import { formatNames, formats, stageVersions, type Format, type FormatFacts } from '../document/formats.js';
import { limits } from '../document/limits.js';
import { readOptionsOf, rememberedOptionNames, type RememberedOptions } from '../document/options.js';
import { propertiesVersion } from '../document/properties.js';
import type { MirrorForm } from '../mirror/forms.js';
import type { Entry } from '../mirror/record/lines.js';
import { OcrLanguages } from '../workers/ocr-languages.js';

type Outcome = Pick<Entry, 'format' | 'innerFormats' | 'warnings' | 'hasPictures'>;

interface Case {
  form: MirrorForm;
  options: RememberedOptions;
  /** False for a source that failed or was ignored, where nothing tells what might have read it. */
  isRead: boolean;
  hasPictures: boolean;
  anyUsed(test: (facts: FormatFacts) => unknown): boolean;
}

/**
 * Every option that the mirror remembers is part of a recipe. These rules only spare work, by saying
 * when an option bears on a source.
 */
const bearing: Partial<Record<keyof RememberedOptions, (it: Case) => boolean>> = {
  naming: () => false,
  formats: ({ isRead }) => !isRead,
  pageNumbers: ({ form }) => form === 'markdown' || form === 'chunks',
  maxChars: ({ form }) => form === 'chunks',
  engine: ({ isRead, anyUsed, options }) =>
    !isRead || anyUsed(({ engines }) => engines?.some((engine) => engine === options.engine)),
  ocr: dependsOnOcr,
  ocrLanguage: (it) => it.options.ocr !== 'off' && dependsOnOcr(it),
};

const codesOfUnreadParts: ReadonlySet<string> = new Set([...errorCodes, 'unread_format', 'partial']);

/** Made anew for each run, because a language for OCR may have been installed since the last. */
export class Recipes {
  private readonly ocrLanguages = new OcrLanguages();
  /** Another reader or a higher limit may read what could not be read before. */
  private readonly readers = fingerprintOf(
    JSON.stringify([formatNames.map(readerOf), stageVersions, sizeLimits()]),
  );
  /** Those of sources that are nothing but their format, as most of a large folder are. */
  private readonly plain = new WeakMap<RememberedOptions, Map<Format, string>>();

  constructor(private readonly form: MirrorForm) {}

  of(outcome: Outcome, options: RememberedOptions): string {
    const { format, innerFormats, warnings, hasPictures } = outcome;
    if (!format || innerFormats || warnings || hasPictures) return this.made(outcome, options);
    const byFormat = this.plain.get(options) ?? new Map<Format, string>();
    const recipe = byFormat.get(format) ?? this.made(outcome, options);
    this.plain.set(options, byFormat.set(format, recipe));
    return recipe;
  }

  private made(
    { format, innerFormats = [], warnings = [], hasPictures }: Outcome,
    given: RememberedOptions,
  ): string {
    const used = format ? [format, ...innerFormats] : [];
    const anyUsed: Case['anyUsed'] = (test) => used.some((each) => each in formats && test(formats[each]));
    // With the defaults filled in, so that naming one changes nothing.
    const options = Object.assign({}, given, readOptionsOf(given));
    const it: Case = {
      form: this.form,
      options,
      isRead: format !== undefined,
      hasPictures: hasPictures === true,
      anyUsed,
    };

    const words = [...used.map(readerOf), `properties${propertiesVersion}`];
    if (anyUsed(mayHoldScans)) words.push(`layout${stageVersions.layout}`, `ocr${stageVersions.ocr}`);
    if (!format || warnings.some(({ code }) => codesOfUnreadParts.has(code))) words.push(this.readers);
    for (const name of rememberedOptionNames) {
      if (options[name] && (bearing[name]?.(it) ?? true)) words.push(`${name}=${String(options[name])}`);
    }
    // Only where OCR fell short, so that removing a language does not cost text that was read well.
    const fellShort = warnings.some(({ code }) => code === 'needs_ocr' || code === 'doubtful_text');
    if (hasPictures && fellShort && options.ocr !== 'off')
      words.push(
        ...this.ocrLanguages.missingOf(options.ocrLanguage).map((language) => `without=${language}`),
      );
    return words.join(' ');
  }
}

function dependsOnOcr({ isRead, hasPictures, options, anyUsed }: Case): boolean {
  return !isRead || hasPictures || (options.ocr === 'force' && anyUsed(mayHoldScans));
}

/** A record may name a format that only a later release has. */
function readerOf(format: Format): string {
  return `${format}${formats[format]?.version}`;
}

function mayHoldScans({ engines, group }: FormatFacts): boolean {
  return engines?.includes('pdfjs') === true || group === 'pictures';
}

function sizeLimits(): number[] {
  return [
    limits.maxDocumentBytes,
    limits.maxInflatedBytes,
    limits.maxTextBytes,
    limits.maxUnpackRatio,
    limits.maxPicturePixels,
    limits.maxNesting,
    limits.maxZipEntries,
  ];
}
