// What a mirror keeps of a source beside its text.
import type { Warning } from '../document/errors.js';
import type { OcrLine, TextDocument } from '../document/model.js';
import { propertiesOf, type PartProperties } from '../document/properties.js';
import type { ReadPart, ReadSource } from '../document/read-source.js';
import type { SourcePictures } from '../extractors/loop/source-pictures.js';

export interface Asides {
  /** Of every part, and of the source itself if it has any. */
  properties: PartProperties[];
  ocrLines: { part: string | null; lines: OcrLine[] }[];
}

const waiting: Warning = {
  code: 'needs_ocr',
  message:
    'Its pictures have not been read yet, because all text comes first. ' +
    'Wait for the conversion to end, or run it again if it was stopped.',
};

/** Hands the parts on, and fills `asides` as they pass. The warning comes last, as a writer expects. */
export function gathering(
  { document, warnings }: ReadSource,
  parts: AsyncIterable<ReadPart>,
  pictures: SourcePictures,
  asides: Asides,
): AsyncGenerator<ReadPart> {
  function add(part: string | null, read: TextDocument | undefined): void {
    const properties = read ? propertiesOf(read) : [];
    if (part !== null || properties.length > 0) asides.properties.push({ part, properties });
    if (read?.ocrLines?.length) asides.ocrLines.push({ part, lines: read.ocrLines });
  }

  async function* passing(): AsyncGenerator<ReadPart> {
    for await (const part of parts) {
      add(part.name, part.read?.document);
      yield part;
    }
    if (pictures.arePutOff && pictures.noted > 0) warnings.push(waiting);
  }

  add(null, document);
  return passing();
}
