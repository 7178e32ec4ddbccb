export const engines = ['native', 'pdfjs', 'mammoth'] as const;
export type Engine = (typeof engines)[number];

/** `auto` is `native`, with a general library behind it for what it declines. */
export const engineChoices = ['auto', ...engines] as const;
export type EngineChoice = (typeof engineChoices)[number];

export const ocrModes = ['auto', 'off', 'force'] as const;
export type OcrMode = (typeof ocrModes)[number];

/** How a document is read. */
export interface ReadOptions {
  /** Tried in turn on an encrypted file. */
  passwords: string[];
  /** Include hidden text. */
  hidden: boolean;
  /** Use this engine alone for the formats that have it. By default `native` goes first. */
  engine?: Engine;
  ocr: OcrMode;
  /** As tesseract names them: `eng`, `deu+fra`. */
  ocrLanguage: string;
}

export const defaultReadOptions: ReadOptions = {
  passwords: [],
  hidden: false,
  ocr: 'auto',
  ocrLanguage: 'eng',
};

/** How text is encoded. */
export interface WriteOptions {
  crlf: boolean;
  bom: boolean;
}

/** What a user may set for a conversion, the same on the command line, over HTTP and in the library. */
export interface ConvertOptions extends Partial<Omit<ReadOptions, 'engine'>>, Partial<WriteOptions> {
  engine?: EngineChoice;
  timeoutSeconds?: number;
}

/** Language names joined by `+`. */
export const ocrLanguagePattern = /^[A-Za-z][\w/]*(\+[A-Za-z][\w/]*)*$/;

export function readOptionsOf({ passwords, hidden, engine, ocr, ocrLanguage }: ConvertOptions): ReadOptions {
  return {
    passwords: passwords ?? defaultReadOptions.passwords,
    hidden: hidden ?? defaultReadOptions.hidden,
    engine: engine === 'auto' ? undefined : engine,
    ocr: ocr ?? defaultReadOptions.ocr,
    ocrLanguage: ocrLanguage ?? defaultReadOptions.ocrLanguage,
  };
}
