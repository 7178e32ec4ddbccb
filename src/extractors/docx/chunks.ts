// Documents in other formats that a DOCX includes through `w:altChunk` (§17.17.2.1).
import { ConversionError } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import { detect } from '../extract.js';
import type { Extraction, Extractor } from '../extractor.js';
import { extractors } from '../registry.js';
import type { WordDocument } from './document.js';
import type { NestedOptions } from './native.js';
import type { WordPackage } from './package.js';

/** Reads them ahead of the body, because other extractors load on demand and the body is read in one go. */
export async function readChunks(
  word: WordDocument,
  partNames: string[],
  options: NestedOptions,
): Promise<void> {
  const { parts } = word;
  for (const partName of new Set(partNames)) {
    const bytes = parts.readBytes(partName, 'an included document');
    if (bytes?.length === 0) word.chunks.set(partName, []);
    if (!bytes?.length) continue;
    const chunk = await readChunk(bytes, parts.contentTypeOf(partName), optionsOfNested(parts, options));
    if (!chunk) continue;
    const { body, headers, comments, footers } = chunk.document;
    word.chunks.set(partName, body);
    for (const header of headers) word.headers.push(header);
    for (const comment of comments) word.annotations.comments.push(comment);
    for (const footer of footers) word.footers.push(footer);
    for (const warning of chunk.warnings) parts.warn(warning);
  }
}

export function optionsOfNested({ account }: WordPackage, options: NestedOptions): NestedOptions {
  const depth = (options.nesting?.depth ?? 0) + 1;
  if (depth > limits.maxNesting) throw tooLarge('maxNesting');
  return { ...options, nesting: { depth, account } };
}

/** Nothing if it cannot be read, which the caller reports. */
export async function readChunk(
  bytes: Buffer,
  type: string,
  options: NestedOptions,
): Promise<Extraction | undefined> {
  try {
    return await extractorOf(bytes, type)?.extract(bytes, options);
  } catch (error) {
    if (error instanceof ConversionError && error.code === 'too_large') throw error;
    return undefined;
  }
}

/** A fragment of HTML can look like plain text and the reverse, so between these the stated type decides. */
function extractorOf(bytes: Buffer, contentType: string): Extractor | undefined {
  const detected = detect(bytes);
  if (detected?.format === 'pdf') return undefined;
  if (detected && detected.format !== 'text' && detected.format !== 'html') return detected;
  const stated = /html/i.test(contentType) ? 'html' : /^text\/plain/i.test(contentType) ? 'text' : undefined;
  return extractors.find((extractor) => extractor.format === stated) ?? detected;
}
