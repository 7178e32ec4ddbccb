import { ConversionError, corrupt, messageOf, unsupportedFormat } from '../document/errors.js';
import { limits, tooLarge } from '../document/limits.js';
import type { Extraction, ExtractOptions, Extractor } from './extractor.js';

import { extractors } from './registry.js';

export function detect(bytes: Buffer): Extractor | undefined {
  return extractors.find((extractor) => extractor.matches(bytes));
}

/** Reads a document of any format. Every failure is a `ConversionError`. */
export async function extract(
  bytes: Buffer,
  options: ExtractOptions,
): Promise<Extraction & { extractor: Extractor }> {
  if (bytes.length > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
  if (bytes.length === 0) throw corrupt('it is empty (0 bytes)');
  const extractor = detect(bytes);
  if (!extractor) throw unsupportedFormat((await import('./foreign.js')).describeForeignFile(bytes));
  try {
    return { ...(await extractor.extract(bytes, options)), extractor };
  } catch (error) {
    if (error instanceof ConversionError) throw error;
    throw corrupt(`it cannot be read as ${extractor.format.toUpperCase()} (${messageOf(error)})`, error);
  }
}
