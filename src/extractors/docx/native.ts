import { corrupt } from '../../document/errors.js';
import type { TextDocument } from '../../document/model.js';
import { writeText } from '../../document/writers/text.js';
import type { Extraction, Reading } from '../extractor.js';
import { mainContentType, usualMainPart } from './detect.js';
import { WordDocument } from './document.js';
import { packageMetadata } from '../office/metadata/package-metadata.js';
import { OpcPackage, type PartSource } from '../containers/opc-package.js';

export interface NativeExtraction extends Extraction {
  /** The XML of the body has a fault, and what follows it was not read. */
  stoppedEarly: boolean;
}

/** `hasObjects` is for a file whose objects are no parts. */
export async function extractNatively(
  source: PartSource,
  reading: Reading,
  hasObjects = false,
): Promise<NativeExtraction> {
  const parts = new OpcPackage(source);
  const mainPart = parts.mainPart(usualMainPart, mainContentType);
  if (mainPart === undefined) throw corrupt('the part that holds its text is missing');

  const word = new WordDocument(parts, mainPart, reading);
  word.metadata = packageMetadata(parts);
  const stories = storyPartsOf(parts, mainPart);
  const relatedParts = (type: string): string[] => stories.flatMap((story) => parts.partsByType(story, type));
  const chunkParts = relatedParts('aFChunk');
  if (chunkParts.length > 0) await (await import('./parts/chunks.js')).readChunks(word, chunkParts);
  if (hasObjects || ['oleObject', 'package', 'control'].flatMap(relatedParts).length > 0)
    word.objects = await import('./content/objects.js');

  const stoppedEarly = parts.readXml(mainPart, 'the body', (xml) => {
    word.readRoot(xml);
    return xml.damage !== undefined;
  });
  const document = word.finish();
  const { warnings } = parts;
  const isPartial = warnings.some((warning) => warning.code === 'partial');
  if (!document || (isPartial && textLengthOf(document) === 0)) throw corrupt('none of its text can be read');
  return { document, warnings, engine: 'native', stoppedEarly: stoppedEarly ?? true };
}

function storyPartsOf(parts: OpcPackage, mainPart: string): string[] {
  const types = ['header', 'footer', 'footnotes', 'endnotes', 'comments'];
  return [mainPart, ...types.flatMap((type) => parts.partsByType(mainPart, type))];
}

export function textLengthOf(document: TextDocument): number {
  return writeText(document).trim().length;
}
