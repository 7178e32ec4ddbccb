/** Why a document gave no text. Callers branch on these, so they never change. */
export const errorCodes = [
  'unsupported_format',
  'too_large',
  'encrypted',
  'corrupt',
  'timeout',
  'out_of_memory',
  'disk_full',
  'unreadable',
  'output_exists',
] as const;

export type ErrorCode = (typeof errorCodes)[number];

export const warningCodes = [
  'needs_ocr',
  'partial',
  'unmapped_characters',
  'wrong_extension',
  'doubtful_text',
  'unread_format',
] as const;

export type WarningCode = (typeof warningCodes)[number];

/** Something a reader of the text should know, above all that words may be missing. */
export interface Warning {
  /** A failure's code says that a part gave no text, or that the rest of an archive was not read. */
  code: WarningCode | ErrorCode;
  message: string;
  pages?: number[];
  /** The path of the part that it is about, such as `old.zip/invoice.pdf`. */
  part?: string;
  /** No word is at stake, as with a few symbols that have no character, so a search is still complete. */
  isMinor?: true;
}

/**
 * Callers see `code` and `message`; `cause` is for the log. A message gives the cause and the remedy.
 * Extractors know no file, so whoever does puts its name in front.
 */
export class ConversionError extends Error {
  override readonly name = 'ConversionError';
  readonly code: ErrorCode;
  /** The file is of a kind that has no words, such as a film or a font, so nothing is missed. */
  holdsNoText = false;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function withFileName(error: unknown, name: string | undefined): unknown {
  if (!(error instanceof ConversionError) || !name) return error;
  return new ConversionError(error.code, `${name}: ${error.message}`, { cause: error.cause });
}

/** What fits a document in a folder. The reading loop gives other advice for a file inside another. */
export const usualAdvice = {
  damaged: 'Restore it from a backup, or open it in its program and save it again.',
  unread: 'Save it as PDF, or in a format of Microsoft Office or LibreOffice.',
};

/** `fault` is a clause, such as "its piece table is missing". */
export function corrupt(fault: string, cause?: unknown): ConversionError {
  return new ConversionError('corrupt', `The file is damaged: ${fault}. ${usualAdvice.damaged}`, { cause });
}

/** `kind` is a noun with its article, such as "an Excel spreadsheet". */
export function unsupportedFormat(kind: string, remedy = usualAdvice.unread): ConversionError {
  return new ConversionError(
    'unsupported_format',
    `The file is ${kind}, which textmill cannot read. ${remedy}`,
  );
}

/** `group` is one of those that `--formats` chooses from. */
export function leftOutGroup(group: string): ConversionError {
  const cause = `The file belongs to the group "${group}", which this mirror leaves out`;
  return new ConversionError('unsupported_format', `${cause}. Convert with --formats all to take it in.`);
}

/** No password was given, or none of those given opens the file. */
export function passwordNeeded(passwordsTried: readonly string[]): ConversionError {
  const message =
    passwordsTried.length === 0
      ? 'The file is protected by a password. Give it with --password, or the Password header.'
      : 'The file is protected by a password, and the password given is wrong. Give the right one.';
  return new ConversionError('encrypted', message);
}

export function unsupportedEncryption(scheme: string): ConversionError {
  const remedy = 'Open it in its program and save it without protection.';
  return new ConversionError(
    'encrypted',
    `The file is encrypted with ${scheme}, which is not supported. ${remedy}`,
  );
}

/** `fault` is a clause, such as "the footnotes cannot be read". */
export function partial(fault: string, pages?: number[]): Warning {
  return { code: 'partial', message: `Some text may be missing: ${fault}.`, ...(pages && { pages }) };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of an error from the operating system, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why a request, as opposed to one document, was refused. Callers branch on these too. */
export type RequestErrorCode =
  | 'bad_request'
  | 'bad_pattern'
  | 'unauthorized'
  | 'forbidden'
  | 'outside_root'
  | 'not_found'
  | 'unsupported_media_type'
  | 'too_many_jobs'
  | 'search_timeout'
  | 'not_implemented'
  | 'unavailable';

export class RequestError extends Error {
  override readonly name = 'RequestError';
  readonly code: RequestErrorCode;

  constructor(code: RequestErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
