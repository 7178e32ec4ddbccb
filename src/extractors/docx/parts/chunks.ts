// Documents in other formats that a DOCX includes through `w:altChunk` (§17.17.2.1).
import { ConversionError } from '../../../document/errors.js';
import type { TextDocument } from '../../../document/model.js';
import type { Reading } from '../../extractor.js';
import type { WordDocument } from '../document.js';

/** Reads them ahead of the body, because other extractors load on demand and the body is read in one go. */
export async function readChunks(word: WordDocument, partNames: string[]): Promise<void> {
  const { parts, reading } = word;
  for (const partName of new Set(partNames)) {
    const bytes = parts.readBytes(partName, 'an included document');
    if (bytes?.length === 0) word.chunks.set(partName, []);
    if (!bytes?.length) continue;
    const chunk = await readChunk(bytes, parts.contentTypeOf(partName), reading);
    if (!chunk) continue;
    const { body, headers, comments, footers, mentions = [] } = chunk;
    for (const { label, value } of mentions) word.mentions.add(label, value);
    word.chunks.set(partName, body);
    for (const header of headers) word.headers.push(header);
    for (const comment of comments) word.annotations.comments.push(comment);
    for (const footer of footers) word.footers.push(footer);
  }
}

/** Nothing if it cannot be read, which the caller reports. */
async function readChunk(
  bytes: Buffer,
  mediaType: string,
  reading: Reading,
): Promise<TextDocument | undefined> {
  try {
    return await reading.include({ mediaType, open: () => bytes });
  } catch (error) {
    if (error instanceof ConversionError && error.code === 'too_large') throw error;
    return undefined;
  }
}
