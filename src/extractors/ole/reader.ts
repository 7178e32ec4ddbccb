// The wrapping in which a document holds an embedded object or a packaged file.
import { unsupportedFormat } from '../../document/errors.js';
import { documentOf, paragraphOf, type Block } from '../../document/model.js';
import type { Extraction, Input, Reading } from '../extractor.js';
import { contentOfObject, openObject, programOf } from '../office/objects/ole-objects.js';

export async function readOle(input: Input, reading: Reading): Promise<Extraction> {
  const root = input.peekStorage();
  const object = root ?? openObject(input.bytes());
  if (!root && !Buffer.isBuffer(object)) return reading.unwrap(object);

  const content = contentOfObject(object);
  switch (content.kind) {
    case 'text':
      return extractionOf([paragraphOf(content.text)]);
    case 'packaged':
      reading.attach([{ name: content.name, open: () => content.bytes, isDamaged: content.isDamaged }]);
      return extractionOf([]);
    case 'file':
      return reading.unwrap(content.bytes);
    default: {
      const program = programOf(object);
      const error = unsupportedFormat(`an embedded object of another program${program && ` (${program})`}`);
      error.holdsNoText = content.kind === 'none';
      throw error;
    }
  }
}

function extractionOf(body: Block[]): Extraction {
  return { document: documentOf({ body }), warnings: [], engine: 'native' };
}
